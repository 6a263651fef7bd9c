//! A line of JavaScripty's small steps: its arrows, the programs between them, and its rules.

use super::actions::Actions;
use super::fragments::{environment_length, is_by, rule_name};
use super::{Problem, SyntaxError};
use crate::javascripty::lexer::{Spanned, Token, tokens};
use impcore_ast::notation::By;
use impcore_ast::proof::{Arrow, Judgment, JudgmentKind, TraceState, letter};
use std::ops::Range;

const ARROWS: &[&str] = &["→", "⟶", "-->", "->"];
const STARS: &[&str] = &["*", "^*", "^{*}", "⋆"];
const RULE_STARTS: &[&str] = &["do", "search", "propagate", "typeerror", "zero", "atleast"];

/// Whether a line begins with an arrow, or has one that is not part of some other judgment.
pub(super) fn is_step(line: &str) -> bool {
    !arrows(line).is_empty() && (!is_prose(line) || parted(line).1.is_some_and(is_rule))
}

/// Whether a line is an evaluation or a typing, whatever its strings and functions hold.
pub(super) fn is_big_step(line: &str) -> bool {
    // To JavaScripty's lexer, the prime of `E'` would begin a string.
    let (name, _) = environment_length(line);
    let rest = if line[..name].ends_with('\'') { &line[name..] } else { line };
    tokens(rest, 0..rest.len()).any(|(start, ..)| marks_big_step(&rest[start..]))
}

fn marks_big_step(rest: &str) -> bool {
    rest.starts_with(['⊢', '⇓']) || rest.starts_with("|-")
}

pub(super) fn begins_with_arrow(line: &str) -> bool {
    ARROWS.iter().any(|arrow| line.starts_with(arrow))
}

/// Whether a line is a heading. No program begins with two words, unless the first is a keyword.
pub(super) fn is_prose(line: &str) -> bool {
    let first: Vec<Spanned> = tokens(line, 0..line.len()).take(3).collect();
    match first[..] {
        [
            (_, Token::Name(_), _),
            (_, second @ (Token::Name(_) | Token::Number(_) | Token::Faulty(_)), end),
            ..,
        ] => !begins_with_arrow(&line[first[1].0..]) && !is_by(line, second, end),
        [(_, Token::Name(word), _)] => word.len() > 1 && word.starts_with(char::is_uppercase),
        _ => {
            line.starts_with('#')
                || line.trim_end().ends_with(':') && !line.contains('?')
                || !line.contains(char::is_alphanumeric)
                    && !line.contains(['?', '"', '\''])
                    && !begins_with_arrow(line)
        }
    }
}

/// A step without a label before it, such as `Problem 2:`, `(a)` or `1.`. Any other line stays as it is.
pub(super) fn without_label(line: &str) -> &str {
    let is_titled = |(title, _): &(&str, &str)| {
        title.starts_with(|first: char| first.is_uppercase() || first.is_ascii_digit())
            && title.chars().all(|next| next.is_alphanumeric() || " .()#".contains(next))
            && brackets_opened(title) <= 0
    };
    let is_numbered = |(label, rest): &(&str, &str)| {
        is_label(label)
            && label.ends_with(['.', ')'])
            && !rest.trim_start().starts_with(|first| "+*/<>=&|?,;".contains(first))
            && !(label.starts_with('(')
                && (begins_with_arrow(rest.trim_start()) || rest.trim_start().starts_with("- ")))
    };
    let parts = line.split_once(':').filter(is_titled).or(line.split_once(' ').filter(is_numbered));
    parts.map(|(_, rest)| rest.trim_start()).filter(|rest| is_step(rest)).unwrap_or(line)
}

/// `(a)`, `b)`, `1.`, `2.1` or `Part (a)`
pub(super) fn is_label(text: &str) -> bool {
    let text = text.trim_end();
    let last = text
        .split_once(' ')
        .filter(|_| text.starts_with(char::is_uppercase))
        .map_or(text, |(_, last)| last);
    let inside = last.strip_suffix(')').map(|rest| rest.strip_prefix('(').unwrap_or(rest));
    inside.is_some_and(|inside| inside.len() <= 3 && inside.chars().all(char::is_alphanumeric))
        || last.contains('.') && last.chars().all(|next| next.is_ascii_digit() || next == '.')
}

/// What follows the number that `step` gives to a state.
pub(super) fn numbered(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|next: char| next.is_ascii_digit());
    rest.strip_prefix("  ").filter(|_| rest.len() < line.len())
}

pub(super) fn has_rules(line: &str) -> bool {
    line.trim_end().ends_with(']') && parted(line).1.is_some()
}

/// Those outside all brackets, unless a turnstile comes first.
pub(super) fn arrows(line: &str) -> Vec<(Range<usize>, Arrow)> {
    let mut found: Vec<(Range<usize>, Arrow)> = vec![];
    if !ARROWS.iter().any(|arrow| line.contains(arrow)) {
        return found;
    }
    for (start, ..) in outermost(line) {
        let rest = &line[start..];
        if found.is_empty() && marks_big_step(rest) {
            break;
        }
        let is_new = found.last().is_none_or(|(last, _)| last.end <= start);
        let Some(after) =
            ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow)).filter(|_| is_new)
        else {
            continue;
        };
        let starred = STARS.iter().find_map(|star| after.trim_start().strip_prefix(star));
        found.push((
            start..line.len() - starred.unwrap_or(after).len(),
            if starred.is_some() { Arrow::Many } else { Arrow::One },
        ));
    }
    found
}

/// How many more brackets a text opens than it closes.
pub(super) fn brackets_opened(text: &str) -> isize {
    tokens(text, 0..text.len()).map(|(start, ..)| depth_change(&text[start..])).sum()
}

/// `e → e′`
pub(super) fn judgment(text: &str, actions: &Actions) -> Result<Judgment, Vec<SyntaxError>> {
    let found = arrows(text);
    let [(at, arrow)] = &found[..] else {
        let second = found.get(1).map_or(text, |(at, _)| &text[at.clone()]);
        return Err(vec![unexpected("by", second, actions)]);
    };
    let (left, right) = (&text[..at.start], &text[at.end..]);
    let (from, mut to) = (state(left, actions), state(right, actions));
    // As in the rules, `v` and `e′` stand for whatever it turns out to be.
    let name = actions.text.at(to.span).trim();
    let mentions = |&(_, token, _): &Spanned| token == Token::Name(name);
    if letter(name).is_some_and(|letter| "ve".contains(letter))
        && !tokens(left, 0..left.len()).any(|token| mentions(&token))
    {
        actions.errors.borrow_mut().retain(|error| !to.span.contains(error.span));
        to.exp = None;
    }
    let mut errors = actions.errors.take();
    errors.extend(from.is_open.then(|| unexpected("program", left.trim(), actions)));
    let span = from.span.to(to.span);
    let Some(from) = from.exp.filter(|_| errors.is_empty()) else { return Err(errors) };
    Ok(Judgment { kind: JudgmentKind::Steps(from, *arrow, to.exp.map(|exp| (exp, to.span))), span })
}

/// Its errors are left with `actions`.
pub(super) fn state(text: &str, actions: &Actions) -> TraceState {
    let end = tokens(text, 0..text.len()).last().map_or(0, |(.., end)| end);
    let (text, errors) = (text[..end].trim(), actions.errors.borrow().len());
    let (span, is_open) = (actions.span_of(text), text == "?");
    actions
        .errors
        .borrow_mut()
        .extend(text.is_empty().then(|| unexpected("program", text, actions)));
    let exp = (!is_open).then(|| actions.javascripty(span));
    TraceState { exp: exp.filter(|_| actions.errors.borrow().len() == errors), is_open, span }
}

/// A text without the rules at its end, and those.
pub(super) fn with_rules<'t>(text: &'t str, actions: &Actions) -> (&'t str, Vec<By>) {
    let (program, list) = parted(text);
    let by = |name: &str| {
        let span = actions.span_of(name);
        if name == "?" {
            return By::Hole(span);
        } else if name.is_empty() || rule_name(name) < name.len() {
            actions.errors.borrow_mut().push(unexpected("name", name, actions));
        }
        By::Rule(actions.ident(span.start(), span.end()))
    };
    (program, list.into_iter().flat_map(|list| list.split(',')).map(str::trim).map(by).collect())
}

/// They follow `by`, or stand in brackets.
pub(super) fn parted(text: &str) -> (&str, Option<&str>) {
    let uncommented = |rest: &'_ str| {
        [";", "//"].iter().filter_map(|mark| rest.find(mark)).min().unwrap_or(rest.len())
    };
    for (start, token, end) in outermost(text) {
        let rest = || text[end..][..uncommented(&text[end..])].trim_end();
        let is_capital =
            text[end..].starts_with(|first: char| first.is_uppercase() || first == '?');
        let stands_apart =
            text[..start].ends_with(char::is_whitespace) && !text[..start].trim_end().is_empty();
        let inside = match &text[start..end] {
            "by" if is_by(text, token, end) => Some(rest()),
            "[" => rest().strip_suffix(']').filter(|names| is_rule(names)),
            "(" if stands_apart && is_capital => {
                rest().strip_suffix(')').filter(|names| is_rule(names))
            }
            _ => None,
        };
        if inside.is_some() {
            return (&text[..start], inside);
        }
    }
    (text, None)
}

fn is_rule(name: &str) -> bool {
    let name = name.trim_start().to_lowercase().replace(['-', '_', ' '], "");
    name.starts_with('?') || RULE_STARTS.iter().any(|start| name.starts_with(start))
}

fn unexpected(expected: &str, found: &str, actions: &Actions) -> SyntaxError {
    SyntaxError {
        problem: Problem::Unexpected { expected: vec![expected.into()] },
        span: actions.span_of(found),
    }
}

/// The tokens that are in no bracket of any kind. An opener is not yet in its own.
fn outermost(text: &str) -> impl Iterator<Item = Spanned<'_>> {
    let mut depth = 0;
    tokens(text, 0..text.len()).filter(move |&(start, ..)| {
        let is_outside = depth <= 0;
        depth += depth_change(&text[start..]);
        is_outside
    })
}

fn depth_change(rest: &str) -> isize {
    isize::from(rest.starts_with(['(', '{', '[', '⟨']))
        - isize::from(rest.starts_with([')', '}', ']', '⟩']))
}
