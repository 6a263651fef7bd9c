//! Inference rules as data, and how one is applied. It serves changes to Impcore and whole languages alike.
//!
//! A rule is made of `pattern`s. An `application` gives its metavariables their meanings, in some [`Domain`]
//! of things, by fitting its conclusion and its premises. Who establishes a premise is left to the caller.

pub(crate) mod names;

mod application;
mod inference;
mod pattern;
mod writer;

pub(crate) use application::{Application, Domain, Miss};
pub(crate) use inference::{Inference, Metavariable, Metavariables, Premise};
pub(crate) use pattern::{Head, Operator, Pattern};
pub(crate) use writer::{Style, Writer};

pub use inference::{DEEPEST, MOST_PREMISES};
