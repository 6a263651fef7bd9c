//! A line of premises: where each begins, and which of them repeat.

use crate::symbols::DOTS;
use crate::{Name, Span};

const QUANTIFIERS: [&str; 3] = ["for each ", "for all ", "for every "];
/// Of the pieces that one premise may be spread over.
const MOST_JOINED: usize = 8;

/// A line, cut wherever it has two spaces outside brackets.
pub struct Pieces(pub Vec<Span>);

/// What a line of premises is made of.
pub enum Written<T> {
    Once(T),
    /// The `⋯` of `J₁ ⋯ Jₙ`
    Dots(Span),
    /// `Jᵢ for each i`
    ForEach(T, Quantifier),
}

/// `for each i`, or `for each i ∈ 1..n`
#[derive(Clone, Copy)]
pub struct Quantifier {
    /// What follows `for each`.
    pub index: Name,
    pub span: Span,
}

impl<T> Written<T> {
    pub fn premise(&self) -> Option<&T> {
        match self {
            Written::Once(premise) | Written::ForEach(premise, _) => Some(premise),
            Written::Dots(_) => None,
        }
    }
}

impl Pieces {
    pub fn new(line: Span, text: &str) -> Pieces {
        let is_gap =
            |rest: &str| rest.starts_with('\t') || rest.chars().take(2).all(char::is_whitespace);
        let gaps = outside_brackets(line, text).filter(|&at| is_gap(&text[at..]));
        let (mut pieces, mut start) = (vec![], line.start());
        for end in gaps.chain([line.end()]) {
            pieces.push(trimmed(Span::new(line.file, start, end), text));
            start = end;
        }
        pieces.retain(|piece| !piece.range().is_empty());
        Pieces(pieces)
    }

    /// Reads each piece. Two spaces may only be alignment, so one that fails is tried with those after it.
    ///
    /// `read` gives the premises that a span has, of which there may be several.
    pub fn read<T, E>(
        &self,
        text: &str,
        mut read: impl FnMut(Span) -> Result<Vec<T>, E>,
    ) -> Result<Vec<Written<T>>, E> {
        let (mut all, mut rest) = (vec![], &self.0[..]);
        while let Some(&first) = rest.first() {
            // `for each i` may stand apart, after its premise.
            let is_apart =
                |next: &Span| quantifier_at(*next, text).is_some_and(|it| it.span == *next);
            let count = if rest.len() == 2 && is_apart(&rest[1]) { 2 } else { 1 };
            let mut attempt = |count: usize| {
                repeated(first.to(rest[count - 1]), text, &mut read).map(|found| (count, found))
            };
            let (count, found) = attempt(count).or_else(|error| {
                let mut longer = count + 1..=rest.len().min(MOST_JOINED + 1);
                longer.find_map(|count| attempt(count).ok()).ok_or(error)
            })?;
            all.extend(found);
            rest = &rest[count..];
        }
        Ok(all)
    }
}

/// A language may have the dots or the words for itself, so a span is first read as it stands.
fn repeated<T, E>(
    span: Span,
    text: &str,
    read: &mut impl FnMut(Span) -> Result<Vec<T>, E>,
) -> Result<Vec<Written<T>>, E> {
    if DOTS.contains(&&text[span.range()]) {
        return Ok(vec![Written::Dots(span)]);
    }
    let error = match read(span) {
        Ok(premises) => return Ok(premises.into_iter().map(Written::Once).collect()),
        Err(error) => error,
    };
    if let Some((premise, quantifier)) = quantified(span, text) {
        return Ok(read(premise)?
            .into_iter()
            .map(|one| Written::ForEach(one, quantifier))
            .collect());
    }
    for dots in spaced_dots(span, text).take(MOST_JOINED) {
        let sides = [(span.start(), dots.start()), (dots.end(), span.end())];
        let [before, after] = sides.map(|(start, end)| {
            let side = trimmed(Span::new(span.file, start, end), text);
            if side.range().is_empty() { Ok(vec![]) } else { read(side) }
        });
        if let (Ok(before), Ok(after)) = (before, after) {
            let [before, after] = [before, after].map(|side| side.into_iter().map(Written::Once));
            return Ok(before.chain([Written::Dots(dots)]).chain(after).collect());
        }
    }
    Err(error)
}

/// A premise with `for each i` after it, or before it.
fn quantified(span: Span, text: &str) -> Option<(Span, Quantifier)> {
    let from = |start| Span::new(span.file, start, span.end());
    let quantifier = outside_brackets(span, text).find_map(|at| quantifier_at(from(at), text))?;
    let premise = match quantifier.span.start() == span.start() {
        true => from(quantifier.span.end()),
        false if quantifier.span.end() < span.end() => return None,
        false => Span::new(span.file, span.start(), quantifier.span.start()),
    };
    let written = &text[premise.range()];
    let bare = written.trim_start_matches([',', ':', ' ']).trim_end_matches([',', ' ', '\t']);
    let start = premise.start() + (bare.as_ptr().addr() - written.as_ptr().addr());
    (!bare.is_empty()).then(|| (Span::new(span.file, start, start + bare.len()), quantifier))
}

/// The one that begins a span. It ends at a comma, a colon or a gap.
fn quantifier_at(span: Span, text: &str) -> Option<Quantifier> {
    let written = &text[span.range()];
    let rest = QUANTIFIERS.iter().find_map(|words| written.strip_prefix(words))?;
    let ends = [",", ":", "  ", "\t"].into_iter().filter_map(|end| rest.find(end));
    let index = &rest[..ends.min().unwrap_or(rest.len())];
    let end = span.end() - rest.len() + index.len();
    Some(Quantifier {
        index: Name::new(index.trim()),
        span: Span::new(span.file, span.start(), end),
    })
}

fn spaced_dots(span: Span, text: &str) -> impl Iterator<Item = Span> {
    outside_brackets(span, text).filter_map(move |at| {
        let dots = DOTS.iter().find(|dots| text[at..span.end()].starts_with(**dots))?;
        let is_spaced = at == span.start() || text[..at].ends_with(' ');
        is_spaced.then(|| Span::new(span.file, at, at + dots.len()))
    })
}

/// The place of each character that no bracket encloses.
fn outside_brackets(span: Span, text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text[span.range()].char_indices().filter_map(move |(at, next)| {
        depth += i32::from("({[⟨".contains(next)) - i32::from(")}]⟩".contains(next));
        (depth <= 0).then_some(span.start() + at)
    })
}

fn trimmed(span: Span, text: &str) -> Span {
    let rest = text[span.range()].trim_start();
    let start = span.end() - rest.len();
    Span::new(span.file, start, start + rest.trim_end().len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FileId;

    /// Here a premise is any three words with a colon in the middle.
    fn read(line: &str) -> Option<Vec<String>> {
        let premise = |span: Span| match line[span.range()].split_whitespace().collect::<Vec<_>>()[..]
        {
            [_, ":", _] => Ok(vec![&line[span.range()]]),
            _ => Err(()),
        };
        let pieces = Pieces::new(Span::new(FileId::default(), 0, line.len()), line);
        let shown = |written| match written {
            Written::Once(text) => String::from(text),
            Written::Dots(_) => "dots".into(),
            Written::ForEach(text, each) => format!("∀{}. {text}", each.index),
        };
        Some(pieces.read(line, premise).ok()?.into_iter().map(shown).collect())
    }

    #[test]
    fn two_spaces_part_premises_unless_they_only_align_one() {
        assert_eq!(read("a : b   c  : d").unwrap(), ["a : b", "c  : d"]);
        assert_eq!(read("a : b   c"), None);
    }

    #[test]
    fn premises_repeat_by_dots_or_by_words() {
        for line in ["a : b ⋯ c : d", "a : b   ...   c : d", "a : b …   c : d"] {
            assert_eq!(read(line).unwrap(), ["a : b", "dots", "c : d"]);
        }
        for line in
            ["a : b for each i", "a : b   for each i", "for each i   a : b", "for all i, a : b"]
        {
            assert_eq!(read(line).unwrap(), ["∀i. a : b"]);
        }
    }
}
