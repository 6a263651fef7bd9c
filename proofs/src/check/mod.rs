//! Gives a document its verdict, and under a goal its mark.
//!
//! `file` goes down the document. `equations` says which of its equations define a name, and `statements` checks the rest.
//! `tree` gives one tree its meaning, and `blame` checks it. `goal` compares it with what was asked, and `marks` says how much is right.

mod assumptions;
mod blame;
mod entry;
mod equations;
mod file;
mod goal;
mod marks;
mod node;
mod renaming;
mod stated;
mod statements;
mod stuck;
mod tree;
mod variables;
mod verdict;

pub use entry::{check_goal, judge, verify_as};
pub use file::{DocumentOf, Reading};
pub use verdict::{Checked, Verdict};
