//! Checking a file of derivations, and marking one against a goal.

mod built_in;
mod entry;
mod goal;
mod own;
mod transcript;
mod verdict;
mod verifier;

pub use built_in::dialect_of;
pub use entry::{judge, verify};
pub use goal::Goal;
pub use verdict::Summary;
