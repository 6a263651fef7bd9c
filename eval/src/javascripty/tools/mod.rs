//! The tools around JavaScripty's evaluator.

// These look at a program without running it.
pub(super) mod check;

mod probe;

// These are judges, which watch a run.
mod calls;
mod derive;

// `impcore rules` prints these.
pub(super) mod definitions;
pub(super) mod lab_names;

// These serve proofs.
pub(crate) mod unknowns;
pub(crate) mod verify;

mod guard;
mod stand_in;
