//! Small questions about a stretch of a comment.

use impcore_ast::proof::Relation;
use impcore_parser::impcore::{Lexeme, lexemes};
use std::ops::Range;

/// The longer of two that begin alike comes first.
#[rustfmt::skip]
const RELATIONS: [(&str, Relation); 13] = {
    use Relation::*;
    [
        ("=/=", Unequal), ("!=", Unequal), ("/=", Unequal), ("<>", Unequal), ("≠", Unequal), ("<=", AtMost), ("≤", AtMost),
        (">=", AtLeast), ("≥", AtLeast), ("==", Equal), ("=", Equal), ("<", Less), (">", Greater),
    ]
};

pub(super) enum Item {
    /// A word without the punctuation that ends it, or brackets with all that is in them.
    Whole(Range<usize>),
    Unclosed,
    Closer,
    Nothing,
}

/// The first one.
pub(super) fn item(text: &str, within: Range<usize>) -> Item {
    let (mut start, mut depth) = (None, 0);
    for (lexeme, range) in lexemes(text, within) {
        let first = *start.get_or_insert(range.start);
        match (lexeme, depth) {
            (Lexeme::Word, 0) => {
                let word =
                    text[range].split(',').next().unwrap_or_default().trim_end_matches(['.', ':']);
                return if word.is_empty() {
                    Item::Nothing
                } else {
                    Item::Whole(first..first + word.len())
                };
            }
            (Lexeme::Comment, 0) => return Item::Nothing,
            (Lexeme::Close, 0) => return Item::Closer,
            (Lexeme::Close, 1) => return Item::Whole(first..range.end),
            (Lexeme::Close, _) => depth -= 1,
            (Lexeme::Open, _) => depth += 1,
            (Lexeme::Word | Lexeme::Comment, _) => {}
        }
    }
    if depth > 0 { Item::Unclosed } else { Item::Nothing }
}

/// If there is just one.
pub(super) fn only_item(text: &str, within: Range<usize>) -> Option<Range<usize>> {
    let Item::Whole(first) = item(text, within.clone()) else { return None };
    text[first.end..within.end].trim().is_empty().then_some(first)
}

/// How many more brackets open than close.
pub(super) fn balance(text: &str, within: Range<usize>) -> isize {
    lexemes(text, within)
        .map(|(lexeme, _)| {
            isize::from(lexeme == Lexeme::Open) - isize::from(lexeme == Lexeme::Close)
        })
        .sum()
}

/// Of the `==`, `===` or `≡` that a text begins with.
pub(super) fn equals_length(text: &str) -> usize {
    let rest = text.strip_prefix("===").or(text.strip_prefix("==")).or(text.strip_prefix('≡'));
    rest.filter(|rest| !rest.starts_with(['=', '>'])).map_or(0, |rest| text.len() - rest.len())
}

pub(super) fn first_word(text: &str) -> &str {
    text.split(|next: char| next.is_whitespace() || "():,".contains(next))
        .next()
        .unwrap_or_default()
}

/// `m != 0` or `(mod n 2)>0`: two items with a relation between them.
pub(super) fn comparison(
    text: &str,
    within: Range<usize>,
) -> Option<(Range<usize>, Relation, Range<usize>)> {
    let after_group = match item(text, within.clone()) {
        Item::Whole(group) if text[group.clone()].starts_with('(') => group.end,
        Item::Whole(_) | Item::Unclosed | Item::Closer | Item::Nothing => within.start,
    };
    let (start, (symbol, relation)) = text[after_group..within.end]
        .char_indices()
        .map(|(at, _)| after_group + at)
        .find_map(|at| {
            Some((
                at,
                RELATIONS
                    .into_iter()
                    .find(|(symbol, _)| text[at..within.end].starts_with(symbol))?,
            ))
        })?;
    Some((
        only_item(text, within.start..start)?,
        relation,
        only_item(text, start + symbol.len()..within.end)?,
    ))
}

/// Whether words such as `base case` or `laws for sum` only name a law, and so cannot narrow it.
pub(super) fn is_only_a_name(label: &str) -> bool {
    const PLAIN: [&str; 9] = [
        "base",
        "case",
        "step",
        "recursive",
        "inductive",
        "induction",
        "general",
        "example",
        "the",
    ];
    let label = label.to_lowercase();
    let mut words = label.split(|next: char| !next.is_alphabetic()).filter(|word| !word.is_empty());
    !label.contains(['<', '>', '=', '≠', '≤', '≥'])
        && label.contains(char::is_alphabetic)
        && (words.clone().any(|word| ["law", "laws"].contains(&word))
            || words.all(|word| PLAIN.contains(&word)))
}
