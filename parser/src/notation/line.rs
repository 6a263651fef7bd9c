//! One judgment, or one environment with its name.

use super::actions::{Actions, Parsed};
use super::lexer::{self, Spacing};
use super::{Problem, SyntaxError, grammar};
use impcore_ast::Span;
use impcore_ast::notation::{By, Line};
use lalrpop_util::ParseError;

pub(super) fn line(span: Span, actions: &Actions) -> Result<Line, Vec<SyntaxError>> {
    let in_either_spacing = |span| {
        parse(span, actions, Spacing::Spaced).or_else(|_| parse(span, actions, Spacing::Tight))
    };
    let Some((judgment, name)) = rule_in_brackets(span, actions).filter(|_| !actions.is_released)
    else {
        return in_either_spacing(span);
    };
    match in_either_spacing(judgment) {
        Ok(Line::Node(mut node)) if node.by.is_none() => {
            let is_hole = &actions.text[name.range()] == "?";
            node.by = Some(if is_hole {
                By::Hole(name)
            } else {
                By::Rule(actions.ident(name.start(), name.end()))
            });
            Ok(Line::Node(node))
        }
        Ok(_) => in_either_spacing(span),
        Err(errors) => in_either_spacing(span).map_err(|_| errors),
    }
}

/// Parts a line that ends in `(Rule)` or `[Rule]`, perhaps before a comment.
fn rule_in_brackets(span: Span, actions: &Actions) -> Option<(Span, Span)> {
    let text = &actions.text[span.range()];
    let before_comment = text.rsplit_once(';').map(|(before, _)| before);
    [text].into_iter().chain(before_comment).find_map(|text| {
        let (judgment, name) = text.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        let is_name = name == "?"
            || name.len() > 2
                && name.chars().all(|next| next.is_alphanumeric() || "_- ".contains(next));
        let stands_apart = judgment.ends_with([' ', '\t', '⟩', '>']);
        let judgment = judgment.trim_end().strip_suffix(" by").unwrap_or(judgment);
        (is_name && stands_apart).then(|| (actions.span_of(judgment), actions.span_of(name.trim())))
    })
}

fn parse(line: Span, actions: &Actions, spacing: Spacing) -> Result<Line, Vec<SyntaxError>> {
    let tokens = lexer::tokens(actions.text, line.range(), actions.dialect, spacing).map(Ok);
    let parsed = grammar::EntryParser::new().parse(actions, tokens);
    let errors = actions.errors.take();
    let unexpected = |expected: Vec<String>| Problem::Unexpected {
        expected: expected.iter().map(|token| token.trim_matches('"').to_string()).collect(),
    };
    let (problem, start, end) = match parsed {
        Err(ParseError::UnrecognizedToken {
            token: (start, lexer::Token::TooDeep, end), ..
        }) => (Problem::TooDeep, start, end),
        // A program whose brackets are wrong swallows the rest of its line, which says more than what follows.
        _ if !errors.is_empty() => return Err(errors),
        Ok(Parsed::Line(line)) => return Ok(line),
        Ok(Parsed::Environment(alone)) => {
            (unexpected(vec!["=".into(), "⊢".into()]), alone.span.end(), alone.span.end())
        }
        Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => {
            (unexpected(expected), start, end)
        }
        Err(ParseError::UnrecognizedEof { location, expected }) => {
            (unexpected(expected), location, location)
        }
        Err(_) => (unexpected(vec![]), line.start(), line.end()),
    };
    Err(vec![SyntaxError { problem, span: actions.span(start, end) }])
}
