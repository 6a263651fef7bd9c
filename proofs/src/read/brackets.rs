//! The brackets of a judgment, among which `<` and `>` count where they are plainly no operators.

use super::layout::{ends_at_an_arrow, starts_at_an_arrow};
use super::{Vocabulary, outside_strings};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Round,
    Square,
    Curly,
    Angle,
}

pub(super) struct Bracket {
    pub place: Range<usize>,
    pub shape: Shape,
    pub opens: bool,
}

impl Shape {
    pub(super) const ALL: [Shape; 4] = [Shape::Round, Shape::Square, Shape::Curly, Shape::Angle];

    pub(super) fn spelling(self, opens: bool, is_ascii: bool) -> &'static str {
        let [opener, closer] = match self {
            Shape::Round => ["(", ")"],
            Shape::Square => ["[", "]"],
            Shape::Curly => ["{", "}"],
            Shape::Angle if is_ascii => ["<", ">"],
            Shape::Angle => ["⟨", "⟩"],
        };
        if opens { opener } else { closer }
    }
}

/// In order, but for those in strings and comments.
pub(super) fn brackets(text: &str, vocabulary: &impl Vocabulary) -> Vec<Bracket> {
    let (mut found, mut is_in_comment) = (vec![], false);
    let has_comments = !vocabulary.uses(";");
    for (at, next) in outside_strings(text, vocabulary.has_strings()) {
        is_in_comment = next != '\n' && (is_in_comment || has_comments && next == ';');
        let (before, after) = (&text[..at], &text[at + next.len_utf8()..]);
        let (shape, opens) = match next {
            _ if is_in_comment => continue,
            '(' | ')' => (Shape::Round, next == '('),
            '[' | ']' => (Shape::Square, next == '['),
            '{' | '}' => (Shape::Curly, next == '{'),
            '⟨' | '〈' | '⟩' | '〉' => (Shape::Angle, "⟨〈".contains(next)),
            '<' if is_opener(before, after) => (Shape::Angle, true),
            '>' if is_closer(before, after) => (Shape::Angle, false),
            _ => continue,
        };
        found.push(Bracket { place: at..at + next.len_utf8(), shape, opens });
    }
    found
}

/// How many more of these open than close.
pub(super) fn surplus<'b>(brackets: impl IntoIterator<Item = &'b Bracket>) -> isize {
    brackets.into_iter().map(|bracket| if bracket.opens { 1 } else { -1 }).sum()
}

/// The text of each pair with what is inside it. `None` unless they all pair off.
pub(super) fn groups<'t>(text: &'t str, brackets: &[Bracket]) -> Option<Vec<&'t str>> {
    let (mut open, mut groups) = (Vec::<&Bracket>::new(), vec![]);
    for bracket in brackets {
        if bracket.opens {
            open.push(bracket);
        } else {
            let opener = open.pop().filter(|opener| opener.shape == bracket.shape)?;
            groups.push(&text[opener.place.start..bracket.place.end]);
        }
    }
    open.is_empty().then_some(groups)
}

/// Each character that is in no bracket, with its offset.
pub(super) fn outermost(
    text: &str,
    vocabulary: &impl Vocabulary,
) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    outside_strings(text, vocabulary.has_strings()).filter(move |&(_, next)| {
        depth += i32::from("([{⟨".contains(next)) - i32::from(")]}⟩".contains(next));
        depth <= 0
    })
}

fn is_opener(before: &str, after: &str) -> bool {
    let hugs_what_follows =
        !after.starts_with(|next: char| next.is_whitespace() || "=,:-)".contains(next));
    let stands_apart = before.ends_with(|last: char| last.is_whitespace() || "(,".contains(last));
    before.trim().is_empty() || ends_at_an_arrow(before) || stands_apart && hugs_what_follows
}

fn is_closer(before: &str, after: &str) -> bool {
    let is_in_another_symbol = before.ends_with(['=', '-', '(', '~'])
        || after.starts_with('=') && !starts_at_an_arrow(after);
    let ends_a_side = after.trim().is_empty()
        || starts_at_an_arrow(after)
        || after.trim_start().starts_with("by ");
    !is_in_another_symbol && (ends_a_side || !before.ends_with(char::is_whitespace))
}

/// The text cut at each separator outside all brackets, without the separators and the space around them.
pub(super) fn pieces<'t>(
    source: &'t str,
    vocabulary: &impl Vocabulary,
    is_separator: impl Fn(usize, char) -> bool,
) -> Vec<&'t str> {
    let (mut pieces, mut start) = (vec![], 0);
    for (at, next) in outermost(source, vocabulary).filter(|&(at, next)| is_separator(at, next)) {
        pieces.push(source[start..at].trim());
        start = at + next.len_utf8();
    }
    pieces.push(source[start..].trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}
