//! Mends one bracket, by trying each edit that makes the brackets pair off.
//!
//! `(+ 1 (* 2 3), ξ` can be read with a `)` after the `2` or after the `3`. Derivations repeat themselves,
//! so the lines around it decide: they have `(* 2 3)`, and not `(* 2)`.

use super::brackets::{Bracket, Shape, brackets, groups, surplus};
use super::{Slip, Text, Vocabulary};
use impcore_ast::{Span, edit::Edit};
use std::ops::Range;

/// In bytes. Each place in a statement costs a reading of it.
const LONGEST_MENDED: usize = 1_500;
const CONTEXT: usize = 4_000;
/// So many that are missing at one place are still one slip.
const MOST_TOGETHER: usize = 3;

/// A place in the statement, and what to put there.
type Change = (Range<usize>, String);

/// What `read` makes of the statement once it is mended. Its spans after the edit are a little out.
pub(super) fn mend<T>(
    text: Text,
    span: Span,
    vocabulary: &impl Vocabulary,
    read: impl Fn(Text, Span) -> Option<T>,
) -> Option<(T, Slip)> {
    let source = Some(text.at(span)).filter(|source| source.len() <= LONGEST_MENDED)?;
    let changes = changes(source, &brackets(source, vocabulary));
    if changes.is_empty() {
        return None;
    }
    let context = context(text.respelt, span);
    let mut scratch = text.respelt[..span.start()].to_string();
    let (mut readings, mut seen) = (vec![], vec![]);
    for (place, bracket) in changes {
        let mended = [&source[..place.start], &bracket, &source[place.end..]].concat();
        let Some(groups) = groups(&mended, &brackets(&mended, vocabulary)) else { continue };
        if seen.contains(&squeezed(&mended)) {
            continue;
        }
        scratch.replace_range(span.start().., &mended);
        let whole = Span::new(span.file, span.start(), scratch.len());
        if let Some(thing) = read(Text::plain(&scratch, span.file), whole) {
            seen.push(squeezed(&mended));
            let evidence: usize = groups.iter().map(|group| evidence(group, &context)).sum();
            readings.push((evidence, thing, place, bracket));
        }
    }
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.0));
    let runner_up = readings.get(1).map(|reading| reading.0);
    let (evidence, thing, place, bracket) = readings.into_iter().next()?;
    let place = Span::new(span.file, span.start() + place.start, span.start() + place.end);
    let edit = Edit { span: text.as_written(place), text: bracket };
    Some((thing, Slip { edit, is_certain: runner_up.is_none_or(|other| other < evidence) }))
}

/// The likeliest first.
fn changes(source: &str, brackets: &[Bracket]) -> Vec<Change> {
    let of_shape = |shape: Shape| brackets.iter().filter(move |bracket| bracket.shape == shape);
    let is_ascii = of_shape(Shape::Angle).all(|bracket| bracket.place.len() == 1);
    let surpluses = Shape::ALL.map(|shape| (shape, surplus(of_shape(shape))));
    let unbalanced: Vec<_> = surpluses.into_iter().filter(|&(_, surplus)| surplus != 0).collect();
    let turned = |from: Shape, to: Shape, opens: bool| {
        let own = of_shape(from).filter(move |bracket| bracket.opens == opens);
        own.map(move |bracket| (bracket.place.clone(), to.spelling(opens, is_ascii).to_string()))
    };
    match unbalanced[..] {
        [(shape, surplus)] if surplus.unsigned_abs() <= MOST_TOGETHER => {
            let (lacks_opener, count) = (surplus < 0, surplus.unsigned_abs());
            let missing = shape.spelling(lacks_opener, is_ascii).repeat(count);
            let added =
                boundaries(source, lacks_opener).into_iter().map(|at| (at..at, missing.clone()));
            let extra =
                of_shape(shape).rev().filter(|bracket| bracket.opens != lacks_opener && count == 1);
            let removed = extra.map(|bracket| (bracket.place.clone(), String::new()));
            if lacks_opener {
                removed.chain(added).collect()
            } else {
                added.chain(removed).collect()
            }
        }
        // One was closed by a bracket of another shape.
        [(unclosed, 1), (unopened, -1)] | [(unopened, -1), (unclosed, 1)] => {
            turned(unopened, unclosed, false).chain(turned(unclosed, unopened, true)).collect()
        }
        _ => vec![],
    }
}

/// Where a word or symbol begins, from the left, or else where one ends, from the right.
fn boundaries(source: &str, of_openers: bool) -> Vec<usize> {
    let is_in_word = |next: char| next.is_alphanumeric() || "_'′″‴".contains(next);
    let is_boundary = |&at: &usize| {
        let (before, after) = source.split_at(at);
        let neighbour = if of_openers { after.chars().next() } else { before.chars().next_back() };
        neighbour.is_some_and(|next| !next.is_whitespace())
            && !(before.ends_with(is_in_word) && after.starts_with(is_in_word))
    };
    let places = (0..=source.len()).filter(|&at| source.is_char_boundary(at)).filter(is_boundary);
    if of_openers { places.collect() } else { places.rev().collect() }
}

/// How far the context bears out a bracketed group. A premise may have it without its brackets.
fn evidence(group: &str, context: &str) -> usize {
    let group = squeezed(group);
    let mut characters = group.chars();
    characters.next();
    characters.next_back();
    match characters.as_str() {
        _ if context.contains(&group) => 2 * group.len(),
        inside if context.contains(inside) => inside.len(),
        _ => 0,
    }
}

fn context(text: &str, span: Span) -> String {
    let start = text.floor_char_boundary(span.start().saturating_sub(CONTEXT));
    let end = text.floor_char_boundary(span.end() + CONTEXT);
    squeezed(&text[start..span.start()]) + "\n" + &squeezed(&text[span.end()..end])
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::spelling::tests::Having;
    use impcore_ast::{FileId, edit::edited};

    /// The first line, mended so that it is all in brackets.
    fn mended(file: &str) -> Option<(String, bool)> {
        let text = Text::plain(file, FileId::default());
        let line = text.span_of(file.lines().next()?);
        let is_one_group = |text: Text, span| {
            let source = text.at(span);
            (groups(source, &brackets(source, &Having(&[])))?.last() == Some(&source)).then_some(())
        };
        let ((), slip) = mend(text, line, &Having(&[]), is_one_group)?;
        Some((edited(file, line, &[slip.edit]), slip.is_certain))
    }

    #[test]
    fn the_lines_around_say_where_a_bracket_belongs() {
        assert_eq!(mended("(+ (* 2 3 1)\n(* 2 3)"), Some(("(+ (* 2 3) 1)".into(), true)));
        assert_eq!(mended("(+ (* 2 3 1)"), Some(("(+ (* 2 3 1))".into(), false)));
        assert_eq!(mended("(+ 1 2]").map(|(line, _)| line), Some("(+ 1 2)".into()));
        assert_eq!(mended("(+ {1 2"), None);
    }
}
