//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It reads, checks and marks a derivation that somebody wrote, and knows no language.
//!
//! [`read`] turns a text into a [`document`]: its trees, its assumptions and its other facts.
//! A language lends it a [`Notation`](read::Notation), which reads one judgment.
//!
//! [`check`] gives the document a verdict and a mark. A language lends it a [`Language`],
//! which says whether a node follows by a rule, and what the true derivation is.
//! [`names`] keeps what the writer's names stand for, and [`unknowns`] reasons about those that stand for anything.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod check;
pub mod document;
pub mod evaluator;
pub mod names;
pub mod read;
pub mod transcript;
pub mod unknowns;

mod finding;
mod language;
mod outline;

pub use finding::{Cause, Difference, Fault, Finding, Read};
pub use language::{Inferred, Language, NamesOf, Premise, Step, TrueNode, Wrong};
pub use outline::Outline;
