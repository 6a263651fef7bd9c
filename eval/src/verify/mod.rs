//! Checks a derivation that someone wrote.
//!
//! The checker itself is the `impcore-proofs` crate, to which each language's `tools/verify` lends its rules.
//! What Impcore and JavaScripty share for that is here.

pub(crate) mod domain;
pub(crate) mod formulas;

mod obstacle;
mod released;
mod semantics;

pub use released::finding::{Cause, Difference, Fault, Finding};
pub use released::lines::{impcore, javascripty};
#[doc(hidden)]
pub use {
    obstacle::Obstacle,
    released::lines::document_of,
    semantics::{Document, Semantics},
};
