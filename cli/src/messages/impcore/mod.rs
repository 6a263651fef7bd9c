//! Messages about Impcore and Kamin's language.

mod classic;
mod habits;
mod names;
mod runtime;
mod syntax;
mod unit_tests;
mod warnings;

pub(crate) use habits::{spoils_its_form, spoils_its_line};
pub(crate) use runtime::{Setting, Stuck};
pub(crate) use syntax::syntax_error;
pub(crate) use unit_tests::summary;
pub(crate) use warnings::{other_edition, warning};
