//! What the end-to-end tests and the benchmarks share: the built command, and programs to give it.

#![forbid(unsafe_code)]

pub mod generate;
pub mod markdown;
pub mod repairs;

mod command;

pub use command::{Folder, Outcome, binary, root};
