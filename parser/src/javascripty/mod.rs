//! Parsing JavaScripty: the lexer, `pairing` and `layout`, then the generated parser, a statement at a time.

#![allow(clippy::wildcard_enum_match_arm, reason = "these matches pick a few tokens out of many")]

pub(crate) mod actions;
pub(crate) mod lexer;

mod diagnose;
mod error;
mod later_labs;
mod layout;
mod literals;
mod pairing;

pub use error::{Expected, Feature, Problem, SyntaxError};
pub use lexer::{awaits_operand, brackets};

use actions::{Actions, Entry};
use impcore_ast::javascripty::{Annotation, Program};
use impcore_ast::{FileId, Span};
use lalrpop_util::ParseError;
use lexer::{Spanned, Token};

crate::generated!("/javascripty.rs");

/// A whole file. If there are errors, the program holds the statements that could be read.
pub fn parse(text: &str, file: FileId) -> (Program, Vec<SyntaxError>) {
    parse_part(text, Span::new(file, 0, text.len()))
}

/// One part of a file, as a program.
pub fn parse_part(text: &str, part: Span) -> (Program, Vec<SyntaxError>) {
    let actions = Actions::new(part.file);
    let tokens = layout::tokens(text, part, &actions);
    let mut lines = vec![];
    let mut rest = &tokens[..];
    while !rest.is_empty() && !actions.has_seen_enough() {
        let statement;
        (statement, rest) = rest.split_at(statement_around(rest, 0).end);
        if let Some(Entry::Statement(line)) = parse_statement(statement.to_vec(), &actions) {
            lines.push(line);
        }
    }
    let program = Program {
        statements: actions.statements(lines),
        span: part,
        has_annotations: actions.has_annotations(),
    };
    (program, actions.finish())
}

/// One part of a file, as a type.
pub(crate) fn parse_type(text: &str, part: Span) -> (Option<Annotation>, Vec<SyntaxError>) {
    let actions = Actions::new(part.file);
    let mut tokens = layout::tokens(text, part, &actions);
    tokens.insert(0, (part.start(), Token::Fixed("type:"), part.start()));
    match parse_statement(tokens, &actions) {
        Some(Entry::Type(annotation)) => (Some(annotation), actions.finish()),
        Some(Entry::Statement(_)) | None => (None, actions.finish()),
    }
}

/// Recovery: the innermost statement that holds an error is taken out, and the rest is tried again.
/// LALRPOP's `!` would skip to any `;`, even one inside braces, and then misread what follows.
fn parse_statement(mut tokens: Vec<Spanned>, actions: &Actions) -> Option<Entry> {
    while !tokens.is_empty() && !actions.has_seen_enough() {
        let mut taken = 0;
        let counted = tokens.iter().inspect(|_| taken += 1).map(|&token| Ok(token));
        let expected = match grammar::EntryParser::new().parse(actions, counted) {
            Ok(entry) => return Some(entry),
            Err(
                ParseError::UnrecognizedToken { expected, .. }
                | ParseError::UnrecognizedEof { expected, .. },
            ) => expected,
            Err(_) => vec![],
        };
        let (at, statement) = (taken - 1, statement_around(&tokens, taken - 1));
        diagnose::explain(&tokens[statement.clone()], at - statement.start, &expected, actions);
        tokens.drain(statement);
    }
    None
}

/// The tokens of the innermost statement that holds the one at `index`, with its `;`.
fn statement_around(tokens: &[Spanned], index: usize) -> std::ops::Range<usize> {
    let is_boundary = |depth: &mut isize, token: Token, inward: isize| {
        *depth += inward * token.braces();
        *depth < 0 || *depth == 0 && token == Token::Fixed(";")
    };
    let (mut backward, mut forward) = (0, 0);
    let before = tokens[..index].iter().rposition(|token| is_boundary(&mut backward, token.1, -1));
    let after = tokens[index..].iter().position(|token| is_boundary(&mut forward, token.1, 1));
    before.map_or(0, |at| at + 1)..after.map_or(tokens.len(), |at| index + at + 1)
}
