//! Parsing Impcore, and Kamin's language, which looks the same.
//!
//! The [`Reader`] cuts text into top-level forms by their brackets. Each form then goes through
//! the lexer and the generated parser alone, so an error costs one form.

#[doc(hidden)]
pub mod repair;

pub(crate) mod actions;
pub(crate) mod lexer;

mod closed_early;
mod diagnose;
mod error;
mod form;
mod reader;
mod shape;
mod unclosed;
mod words;

pub use error::{Found, Habit, Problem, SyntaxError};
pub use form::Form;
pub use reader::{Item, Reader};
pub use shape::{PartKind, Shape, ShapePart, shapes};
pub use words::{Lexeme, is_foreign_comment, lexemes};

pub(crate) use form::parse_tokens;

use impcore_ast::{Dialect, FileId, Span};

crate::generated!("/impcore.rs");

/// The forms of a whole file, one at a time.
pub fn parse(text: &str, file: FileId, dialect: Dialect) -> impl Iterator<Item = Form> {
    parse_part(text, Span::new(file, 0, text.len()), dialect)
}

/// The forms in one part of a file.
pub fn parse_part(text: &str, part: Span, dialect: Dialect) -> impl Iterator<Item = Form> {
    let mut reader = Reader::starting_at(part.file, part.start(), dialect);
    std::iter::from_fn(move || reader.next(&text[..part.end()], true)).filter_map(|item| match item
    {
        Item::Form(form) => Some(form),
        Item::MarkedComment(_) => None,
    })
}
