//! Inference rules as data, and how one is applied. It serves changes to Impcore and whole languages alike.
//!
//! A rule is made of `pattern`s. An `application` gives its metavariables their meanings, in some [`Domain`]
//! of things, by fitting its conclusion and its premises. Who establishes a premise is left to the caller.
//! A rule with `…` in it stands for one plain rule for each length of its `lists`.

pub(crate) mod names;

pub(crate) mod lists;

mod application;
mod draft;
mod pattern;
mod signs;
mod writer;

pub(crate) use application::{Application, Domain, Miss};
pub(crate) use draft::{Draft, Metavariable, Metavariables, premise};
pub(crate) use pattern::{Connective, Head, Namespace, Operator, Pattern, Sign, Spelling};
pub(crate) use signs::meaning_of_sign;
pub(crate) use writer::{Style, Writer};

pub use draft::{DEEPEST, MOST_PREMISES};
