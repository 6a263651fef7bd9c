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
mod reader;
mod shape;
mod unclosed;
mod words;

pub use error::{Found, Habit, Problem, SyntaxError};
pub use reader::{Item, Reader};
pub use shape::{PartKind, Shape, ShapePart, shapes};
pub use words::{Lexeme, is_foreign_comment, lexemes};

use actions::Actions;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, FileId, Ident, Language, Name, Span};
use lexer::Token;

crate::generated!("/impcore.rs");

/// A top-level form. If there are errors, the tree is [`DefKind::Broken`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Form {
    pub def: Def,
    pub errors: Vec<SyntaxError>,
}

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

/// Parses one form whose brackets are known to balance.
fn parse_form(text: &str, span: Span, dialect: Dialect) -> Form {
    let actions = Actions::new(span.file, dialect);
    let tokens = lexer::tokens(text, span, &actions);
    let parsed = generated_parser(tokens, &actions);
    let (mut errors, mut malformed) = actions.finish();
    match parsed {
        Some(def) if errors.is_empty() && malformed.is_empty() => return Form { def, errors },
        None if errors.is_empty() && malformed.is_empty() => malformed.push(span),
        _ => {}
    }
    if let Some((error, name)) = diagnose::typed_definition(text, span) {
        return Form { def: Def { kind: DefKind::Broken(Some(name)), span }, errors: vec![error] };
    }
    errors.extend(malformed.into_iter().map(|inner| diagnose::explain(text, span, inner, dialect)));
    errors.sort_by_key(|error| error.span);
    errors.dedup_by_key(|error| error.span);
    broken(text, span, errors)
}

/// Parses tokens that came from another notation, whose errors only that can explain.
pub(crate) fn parse_tokens(
    tokens: Vec<(usize, Token, usize)>,
    file: FileId,
    dialect: Dialect,
) -> Option<Def> {
    let actions = Actions::new(file, dialect);
    let def = generated_parser(tokens.into_iter(), &actions)?;
    let (errors, malformed) = actions.finish();
    (errors.is_empty() && malformed.is_empty()).then_some(def)
}

fn generated_parser<'a>(
    tokens: impl Iterator<Item = (usize, Token<'a>, usize)>,
    actions: &'a Actions,
) -> Option<Def> {
    match actions.dialect.language == Language::Kamin {
        true => crate::kamin::grammar::DefParser::new().parse(actions, tokens.map(Ok)).ok(),
        false => grammar::DefParser::new().parse(actions, tokens.map(Ok)).ok(),
    }
}

/// Keeps the name that a faulty definition was for, so that its uses are not blamed too.
fn broken(text: &str, span: Span, errors: Vec<SyntaxError>) -> Form {
    Form { def: Def { kind: DefKind::Broken(defined_name(text, span)), span }, errors }
}

fn defined_name(text: &str, form: Span) -> Option<Ident> {
    let mut words = words::code(text, form.range())
        .take(4)
        .filter(|(lexeme, _)| *lexeme == Lexeme::Word)
        .map(|(_, range)| range);
    let is_definition = words.next().is_some_and(|head| matches!(&text[head], "define" | "val"));
    words.next().filter(|_| is_definition).map(|range| Ident {
        span: Span::new(form.file, range.start, range.end),
        name: Name::new(&text[range]),
    })
}
