//! What the proof layer needs from a language of the user's own.
//!
//! `reader` reads a judgment, `meaning` makes terms of it, and `inference` says whether a node follows by a rule.

mod inference;
mod looks;
mod meaning;
mod mentions;
mod prover;
mod reader;
mod sides;
mod written;

pub use prover::Prover;
pub use reader::Proof;
pub use written::Written;
