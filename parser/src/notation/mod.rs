//! Parsing derivation files. Each judgment is parsed alone, so an error costs one line.

#![allow(clippy::wildcard_enum_match_arm, reason = "these matches pick a few tokens out of many")]

#[doc(hidden)]
pub mod typeset;

pub(crate) mod actions;
pub(crate) mod lexer;

mod abstract_syntax;
mod error;
mod facts;
mod formula;
mod fragments;
mod layout;
mod line;
mod reader;
mod rule;
mod spelling;
mod steps;
mod traces;

pub use error::{Problem, SyntaxError};
#[doc(hidden)]
pub use rule::parse_rules;

use actions::Actions;
use impcore_ast::{Dialect, FileId, Language, impcore::AddedForm, notation::Line, proof::Proof};

crate::generated!("/notation.rs");

/// The lines of a file, and its errors. A line with an error is [`Line::Broken`].
///
/// This reads the outline notation alone, with no headings, assumptions or side conditions.
pub fn parse(text: &str, file: FileId, dialect: Dialect) -> (Vec<Line>, Vec<SyntaxError>) {
    let (proof, errors) = reader::read(Actions::new(text, text, file, dialect, true));
    (proof.lines, errors)
}

/// The same, for all of the book's notation.
#[doc(hidden)]
pub fn parse_proof(
    text: &str,
    file: FileId,
    dialect: Dialect,
    added: &[AddedForm],
) -> (Proof, Vec<SyntaxError>) {
    let respelt = spelling::respelt(text, dialect.language == Language::JavaScripty);
    reader::read(Actions { added, ..Actions::new(&respelt, text, file, dialect, false) })
}

/// Facts alone, as `derive --given` has them.
#[doc(hidden)]
pub fn parse_given(text: &str, file: FileId, dialect: Dialect) -> (Proof, Vec<SyntaxError>) {
    let respelt = spelling::respelt(text, dialect.language == Language::JavaScripty);
    reader::read_given(Actions::new(&respelt, text, file, dialect, false))
}

/// Whether a file's judgments have a turnstile or are small steps, as only JavaScripty's do.
pub fn is_about_javascripty(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_start).filter(|line| !line.starts_with(';'));
    let is_impcore = |line: &str| line.starts_with(['⟨', '<']) || line.starts_with("(define");
    let is_step = |line: &str| {
        !line.contains('⇓') && steps::is_step(steps::without_label(&spelling::respelt(line, true)))
            || steps::numbered(line).is_some_and(steps::has_rules)
    };
    match lines().find(|line| is_impcore(line) || layout::has_turnstile(line)) {
        Some(line) => !is_impcore(line),
        None => lines().any(is_step),
    }
}
