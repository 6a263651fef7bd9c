//! Finds each `by Rule {` of a file. A judgment may hold braces and `;` of its own, so these are where its text is cut.

use super::citation::{by_words, is_name};
use super::layout::starts_at_an_arrow;
use super::{Notation, is_comment, outside_strings};
use std::ops::Range;

/// In bytes, how far a judgment may run before its rule, and how far a rule's brace may be from its name.
pub(super) const LONGEST_JUDGMENT: usize = 4_000;
pub(super) const LONGEST_CITATION: usize = 200;

#[derive(Default)]
pub(super) struct Braces {
    openers: Vec<Opener>,
    /// How many more open than close in the whole file, less those that have been mended.
    pub surplus: isize,
}

/// `by Rule {`
#[derive(Clone)]
pub(super) struct Opener {
    pub start: usize,
    pub name: Range<usize>,
    pub end: usize,
}

impl Braces {
    /// If there are any, the comments in the text become spaces.
    pub(super) fn find(respelt: &mut String, notation: &impl Notation) -> Braces {
        if !respelt.contains('{') {
            return Braces::default();
        }
        let text: String =
            respelt.split_inclusive('\n').map(|line| blanked(line, notation)).collect();
        let openers: Vec<Opener> =
            by_words(&text).filter_map(|at| opener(&text, at, notation)).collect();
        if openers.is_empty() {
            return Braces::default();
        }
        let surplus = outside_strings(&text, notation.has_strings())
            .map(|(_, next)| isize::from(next == '{') - isize::from(next == '}'))
            .sum();
        *respelt = text;
        Braces { openers, surplus }
    }

    pub(super) fn next_opener(&self, from: usize) -> Option<Opener> {
        self.openers.get(self.openers.partition_point(|opener| opener.start < from)).cloned()
    }
}

/// The first `}` that no `{` in the text opens.
pub(super) fn first_closer(text: &str, has_strings: bool) -> Option<usize> {
    let mut depth = 0;
    let closes = |&(_, next): &(usize, char)| {
        depth += i32::from(next == '{') - i32::from(next == '}');
        depth < 0
    };
    outside_strings(text, has_strings).find(closes).map(|(at, _)| at)
}

/// A line with spaces in place of its comment.
fn blanked(line: &str, notation: &impl Notation) -> String {
    let begins_comment = |&(at, _): &(usize, char)| {
        let follows_break = line[..at].is_empty()
            || line[..at].ends_with(|last: char| last.is_whitespace() || "{};".contains(last));
        line[at..].starts_with("//") && follows_break && notation.may_comment("//")
    };
    // A `;` that begins a line parts two premises only if a rule follows it.
    let is_all_comment = is_comment(line.trim_start())
        && !(line.trim_start().starts_with(';') && line.contains(" by "));
    let start =
        outside_strings(line, notation.has_strings()).find(begins_comment).map(|(at, _)| at);
    let Some(start) = is_all_comment.then_some(0).or(start) else { return line.into() };
    let end = line.trim_end_matches('\n').len();
    [&line[..start], &" ".repeat(end - start), &line[end..]].concat()
}

/// The `by` at this offset, if a name and the brace of its premises follow it.
fn opener(text: &str, start: usize, notation: &impl Notation) -> Option<Opener> {
    let after = text[start + "by".len()..].trim_start();
    let window = &after[..after.floor_char_boundary(LONGEST_CITATION)];
    let (gap, _) = window.split_once('{')?;
    let (name, inside) = (gap.trim_end(), &after[gap.len() + 1..]);
    if !is_name(name, notation) || name.contains([' ', '\n']) && !notation.is_rule(name) {
        return None;
    }
    // On the next line, the brace may be an environment's, as in `{} ⊢ e ⇓ v`.
    if gap.contains('\n') {
        let inside = &inside[..inside.floor_char_boundary(LONGEST_JUDGMENT)];
        let closer = first_closer(inside, notation.has_strings());
        let (held, rest) = closer.map_or((inside, ""), |at| (&inside[..at], &inside[at + 1..]));
        let on_its_line = rest.split('\n').next().unwrap_or_default().trim();
        let ends_there = on_its_line.is_empty() && !starts_at_an_arrow(rest)
            || on_its_line.starts_with([';', '}']);
        if by_words(held).next().is_none() && !ends_there {
            return None;
        }
    }
    let name_start = text.len() - after.len();
    Some(Opener {
        start,
        name: name_start..name_start + name.len(),
        end: text.len() - inside.len(),
    })
}
