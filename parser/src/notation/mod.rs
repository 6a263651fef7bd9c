//! Parsing the judgments of Impcore and JavaScripty. Each is parsed alone, so an error costs one line.

#![allow(clippy::wildcard_enum_match_arm, reason = "these matches pick a few tokens out of many")]

#[doc(hidden)]
pub mod typeset;

pub(crate) mod actions;
pub(crate) mod lexer;

mod abstract_syntax;
mod book;
mod entry;
mod error;
mod facts;
mod formula;
mod fragments;
mod looks;
mod mentions;
mod released;
mod rule;
mod schema;
mod setting;
mod spelling;
mod steps;
mod substitution;
mod traces;

pub use entry::is_about_javascripty;
pub use error::{Problem, SyntaxError};
pub use released::parse;
#[doc(hidden)]
pub use {
    entry::{Proof, parse_given, parse_proof},
    rule::parse_rules,
    setting::{Setting, Substitute},
};

crate::generated!("/notation.rs");
