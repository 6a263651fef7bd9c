//! Messages about Impcore and Kamin's language.

mod classic;
mod habits;
mod names;
mod runtime;
mod syntax;
mod unit_tests;
mod warnings;

pub(crate) use habits::{holds_comment, rest_of_line, spoils_its_line, spoilt_with};
pub(crate) use runtime::{Setting, Stuck};
pub(crate) use syntax::syntax_error;
pub(crate) use unit_tests::summary;
pub(crate) use warnings::{other_edition, warning};
