//! Cuts a text into the words of a grammar, longest first, and says why one does not parse.

use super::chart::{Refusal, Word};
use super::{Grammar, INTEGER, NAME};
use crate::{Fault, Limit, Mistake};
use impcore_ast::Span;
use impcore_ast::symbols::word_length;

/// Is told of each terminal that could begin the rest of a text, and keeps the longest.
#[derive(Default)]
pub(crate) struct Longest {
    pub length: usize,
    pub terminals: Vec<usize>,
}

impl Longest {
    pub(crate) fn offer(&mut self, length: usize, terminal: usize) {
        if length > self.length {
            (self.length, self.terminals) = (length, vec![]);
        }
        self.terminals.extend((length == self.length && length > 0).then_some(terminal));
    }
}

/// `next` is given the text before a word and the text from there. What is no terminal is the last word.
pub(crate) fn words(
    text: &str,
    span: Span,
    mut next: impl FnMut(&str, &str) -> Longest,
) -> Result<Vec<Word>, Mistake> {
    const MOST_WORDS: usize = 1_000_000;
    let (mut words, mut rest) = (vec![], text[span.range()].trim_start());
    while let Some(first) = rest.chars().next() {
        let start = span.end() - rest.len();
        let Longest { length, terminals } = next(&text[span.start()..start], rest);
        let end = start + if length > 0 { length } else { word_length(rest).max(first.len_utf8()) };
        words.push(Word { terminals, span: Span::new(span.file, start, end) });
        if words.len() > MOST_WORDS {
            return Err(Mistake::new(
                Fault::Past(Limit::Parsing),
                Span::new(span.file, start, end),
            ));
        }
        rest = if length > 0 { text[end..span.end()].trim_start() } else { "" };
    }
    Ok(words)
}

/// `describe` gives how to mention a terminal that was expected, if it is worth mentioning.
pub(crate) fn refused(
    refusal: Refusal,
    words: &[Word],
    whole: Span,
    describe: impl Fn(usize) -> Option<String>,
) -> Mistake {
    let Refusal::At { word, expected } = refusal else {
        return Mistake::new(Fault::Past(Limit::Parsing), whole);
    };
    let end = words.last().map_or(whole.start(), |last| last.span.end());
    let mut described: Vec<String> = vec![];
    for text in expected.into_iter().filter_map(describe) {
        if !described.contains(&text) {
            described.push(text);
        }
    }
    let is_unknown = words.get(word).is_some_and(|word| word.terminals.is_empty());
    Mistake::new(
        Fault::Unexpected { expected: described, is_unknown },
        words.get(word).map_or(Span::new(whole.file, end, end), |word| word.span),
    )
}

pub(crate) fn integer_length(rest: &str, may_be_signed: bool) -> usize {
    let digits = rest.strip_prefix('-').filter(|_| may_be_signed).unwrap_or(rest);
    let after = digits.trim_start_matches(|next: char| next.is_ascii_digit());
    if after.len() < digits.len() { rest.len() - after.len() } else { 0 }
}

pub(crate) fn name_length(rest: &str) -> usize {
    if rest.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        word_length(rest)
    } else {
        0
    }
}

impl Grammar {
    /// A minus sign belongs to an integer only if the grammar has no other use for it.
    pub(super) fn words(&self, text: &str, span: Span) -> Result<Vec<Word>, Mistake> {
        let [has_integers, has_names] = [INTEGER, NAME].map(|terminal| self.uses(terminal));
        let has_minus = self.terminals.iter().any(|terminal| &**terminal == "-");
        words(text, span, |_, rest| {
            let mut longest = Longest::default();
            for (index, terminal) in self.terminals.iter().enumerate().skip(NAME + 1) {
                longest
                    .offer(if rest.starts_with(&**terminal) { terminal.len() } else { 0 }, index);
            }
            longest.offer(if has_integers { integer_length(rest, !has_minus) } else { 0 }, INTEGER);
            if has_names && name_length(rest) > longest.length {
                longest.offer(name_length(rest), NAME);
            }
            longest
        })
    }

    pub(crate) fn describe(&self, terminal: usize) -> String {
        match terminal {
            INTEGER => "an integer".into(),
            NAME => "a name".into(),
            _ => format!("`{}`", self.terminals[terminal]),
        }
    }
}
