//! Parsing derivation files. Each line is parsed alone, so an error costs one line.

#![allow(clippy::wildcard_enum_match_arm, reason = "these matches pick a few tokens out of many")]

pub(crate) mod actions;
pub(crate) mod lexer;

mod error;
mod fragments;

pub use error::{Problem, SyntaxError};

use crate::ERRORS_PER_FORM;
use actions::Actions;
use impcore_ast::notation::Line;
use impcore_ast::{Dialect, FileId, Language, Span};
use lalrpop_util::ParseError;
use lexer::Spacing;

crate::generated!("/notation.rs");

/// The memory that checking the lines will take, for each byte of their text.
const CHECKING_BYTES_PER_BYTE: usize = 50;
/// A line that might have been anything.
const UNKNOWN: Line = Line::Broken { depth: None };

/// The lines of a file, and its errors. A line with an error is [`Line::Broken`].
pub fn parse(text: &str, file: FileId, dialect: Dialect) -> (Vec<Line>, Vec<SyntaxError>) {
    let (mut lines, mut errors) = (vec![], vec![]);
    // The indentation of the last judgment and of those that it supports, root first.
    let mut indents: Vec<usize> = vec![];
    let mut position = 0;
    while position < text.len() && errors.len() <= ERRORS_PER_FORM {
        let end = text[position..].find('\n').map_or(text.len(), |length| position + length);
        let content = text[position..end].trim_start();
        let (span, indent) = (
            Span::new(file, end - content.len(), end),
            width(&text[position..end - content.len()]),
        );
        position = end + 1;
        if content.is_empty()
            || content.starts_with(';')
            || content.starts_with("//")
            || content.starts_with("#!")
        {
            continue;
        }
        if content.starts_with(['(', '[']) && dialect.language != Language::JavaScripty {
            let Some(form) = crate::impcore::parse_part(
                text,
                Span::new(file, span.start(), text.len()),
                dialect,
            )
            .next() else {
                continue;
            };
            position = form.def.span.end();
            let is_whole = form.errors.is_empty();
            errors.extend(
                form.errors.into_iter().map(|error| SyntaxError::in_impcore(error, form.def.span)),
            );
            lines.push(if is_whole { Line::Definition(form.def) } else { UNKNOWN });
            continue;
        }
        if !crate::memory::has_room(content.len(), position * CHECKING_BYTES_PER_BYTE) {
            errors.push(SyntaxError { problem: Problem::OutOfMemory, span });
            lines.push(UNKNOWN);
            break;
        }
        let parsed = parse_line(text, span, dialect, Spacing::Spaced)
            .or_else(|_| parse_line(text, span, dialect, Spacing::Tight));
        lines.push(match parsed {
            Ok(Line::Node(mut node)) => match depth(&mut indents, indent) {
                Ok(depth) => {
                    node.depth = depth;
                    Line::Node(node)
                }
                Err(problem) => {
                    // An earlier error may be why this line seems out of place.
                    errors.extend(
                        errors.is_empty().then_some(SyntaxError { problem, span: node.span }),
                    );
                    UNKNOWN
                }
            },
            Ok(line) => line,
            Err(found) => {
                errors.extend(found);
                let is_judgment = content.starts_with(['⟨', '<']) || has_turnstile(content);
                Line::Broken { depth: depth(&mut indents, indent).ok().filter(|_| is_judgment) }
            }
        });
    }
    lines.extend((errors.len() > ERRORS_PER_FORM).then_some(UNKNOWN));
    (lines, errors)
}

/// Whether a file's judgments have a turnstile, as only JavaScripty's do.
pub fn is_about_javascripty(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start).filter(|line| !line.starts_with(';'));
    lines
        .find(|line| line.starts_with(['⟨', '<', '(']) || has_turnstile(line))
        .is_some_and(|line| !line.starts_with(['⟨', '<', '(']))
}

fn has_turnstile(line: &str) -> bool {
    line.contains('⊢') || line.match_indices("|-").any(|(at, _)| !line[at..].starts_with("|->"))
}

fn parse_line(
    text: &str,
    line: Span,
    dialect: Dialect,
    spacing: Spacing,
) -> Result<Line, Vec<SyntaxError>> {
    let actions = Actions::new(text, line.file, dialect);
    let tokens = lexer::tokens(text, line.range(), dialect, spacing).map(Ok);
    let (expected, start, end) = match grammar::LineParser::new().parse(&actions, tokens) {
        Ok(line) => return actions.finish().map(|()| line),
        Err(ParseError::UnrecognizedToken {
            token: (start, lexer::Token::TooDeep, end), ..
        }) => {
            return Err(vec![SyntaxError {
                problem: Problem::TooDeep,
                span: actions.span(start, end),
            }]);
        }
        Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => {
            (expected, start, end)
        }
        Err(ParseError::UnrecognizedEof { location, expected }) => (expected, location, location),
        Err(_) => (vec![], line.start(), line.end()),
    };
    // A program whose brackets are wrong swallows the rest of its line, which says more than this.
    actions.finish()?;
    let expected = expected.iter().map(|token| token.trim_matches('"').to_string()).collect();
    Err(vec![SyntaxError {
        problem: Problem::Unexpected { expected },
        span: Span::new(line.file, start, end),
    }])
}

fn depth(indents: &mut Vec<usize>, indent: usize) -> Result<usize, Problem> {
    let is_dedent = indents.last().is_some_and(|&last| indent < last);
    let is_aligned = !is_dedent || indents.binary_search(&indent).is_ok();
    indents.truncate(indents.partition_point(|&other| other < indent));
    indents.push(indent);
    match indents.len() - 1 {
        _ if !is_aligned => Err(Problem::UnevenIndentation),
        0 if indent > 0 => Err(Problem::PremiseOfNothing),
        depth => Ok(depth),
    }
}

fn width(indentation: &str) -> usize {
    indentation.chars().fold(0, |column, space| match space {
        '\t' => (column + 1).next_multiple_of(8),
        '\x0c' => column,
        _ => column + 1,
    })
}
