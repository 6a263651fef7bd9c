//! Messages about Impcore and Kamin's language.

mod classic;
mod habits;
mod names;
mod repairs;
mod runtime;
mod syntax;
mod unit_tests;
mod warnings;

pub use habits::{holds_comment, infix_entry, rest_of_line, spoils_its_line, spoilt_with};
pub(crate) use repairs::mended_lines;
pub use repairs::repaired;
pub use runtime::{Setting, Stuck};
pub use syntax::syntax_error;
pub use unit_tests::summary;
pub use warnings::{other_edition, warning};
