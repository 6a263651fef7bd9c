//! No promise: but for [`Report`] and its parts, this crate serves only its neighbours, and may change.
//!
//! It words every diagnostic. The crates below give errors as data.
//!
//! Name the construct, say what was expected and then what was found, and use the course's words.
//! State facts; word a guess as a guess. Teaching belongs in `lessons.md`.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod claims;
#[doc(hidden)]
pub mod drawings;
#[doc(hidden)]
pub mod grading;
#[doc(hidden)]
pub mod impcore;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod javascripty;
#[doc(hidden)]
pub mod lessons;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod lookalikes;
#[doc(hidden)]
pub mod problems;
#[doc(hidden)]
pub mod proofs;
#[doc(hidden)]
pub mod rulebook;
#[doc(hidden)]
pub mod words;

mod brackets;
mod code;
mod diagnostic;
mod report;
mod unworded;

#[doc(hidden)]
pub use code::Code;
#[doc(hidden)]
pub use diagnostic::{Diagnostic, Label, MOST_DIAGNOSTICS, one_line};
pub use report::{Report, ReportEdit, ReportLabel, Severity};
