//! The tools around Impcore's evaluator.

// These look at a program without running it.
pub(super) mod check;
pub(super) mod warnings;

// These are judges, which watch a run.
pub(super) mod coverage;
pub(super) mod derive;
pub(super) mod profile;

mod calls;

// These serve proofs.
pub mod equivalence;
pub(crate) mod verify;

mod notation;
mod unknowns;

// A rule file plugs in here.
pub mod amendments;

// These are only for speed.
pub mod native;
pub(super) mod registers;
