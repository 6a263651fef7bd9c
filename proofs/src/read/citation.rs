//! A judgment with the rule that it names: `by Rule`, `(Rule)` or `[Rule]`.
//!
//! `by` may be a program's variable, or stand in a comment. So each one is tried, until what is before it can be read.

use super::brackets::outermost;
use super::error::{Errors, of_language};
use super::{Notation, Place, Problem, SyntaxError, Text, Vocabulary, is_comment};
use crate::document::Judgment;
use impcore_ast::{Ident, Name, Span, notation::By};

const MOST_TRIED: usize = 8;
/// In bytes, how far a comment is looked for after each `by`. A long line may have thousands.
const FARTHEST_COMMENT: usize = 500;

pub(super) struct Citation<'t> {
    /// The judgment, and the name.
    pub before: &'t str,
    pub name: &'t str,
}

type Cited<N> = (Judgment<<N as Notation>::Judgment>, Option<By>);

/// A comment may follow, if the text `takes_comment`.
pub fn cited_judgment<N: Notation>(
    notation: &N,
    text: Text,
    span: Span,
    place: Place,
    takes_comment: bool,
) -> Result<Cited<N>, Errors<N::Error>> {
    let source = text.at(span);
    let read = |part: &str, place| notation.judgment(text, text.span_of(part.trim()), place);
    let rest = |judgment: &Judgment<_>, part: &str| {
        text.respelt.get(judgment.span.end()..text.span_of(part).end()).unwrap_or_default().trim()
    };
    let mut errors_before_rule = None;
    for Citation { before, name } in citations(source, notation, takes_comment) {
        match read(before, Place::Cited) {
            Ok(judgment) if rest(&judgment, before).is_empty() => {
                return Ok((judgment, Some(by(text, name))));
            }
            // A comment that ends its line may stand between the two.
            Ok(judgment) if takes_comment && before.trim_end_matches(' ').ends_with('\n') => {
                return Ok((judgment, Some(by(text, name))));
            }
            Ok(_) => {}
            Err(errors) => _ = errors_before_rule.get_or_insert(errors),
        }
    }
    let uncommented = if takes_comment { without_comment(source, notation) } else { source };
    let uncited = read(source, place).or_else(|errors| match uncommented.len() < source.len() {
        true => read(uncommented, place).map_err(|_| errors),
        false => Err(errors),
    });
    match uncited {
        Ok(judgment) if takes_comment || rest(&judgment, source).is_empty() => Ok((judgment, None)),
        Ok(_) => Err(vec![]),
        Err(errors) => Err(match (errors_before_rule, by_words(uncommented).last()) {
            (Some(errors), _) => of_language(errors),
            (None, Some(at)) if read(&source[..at], Place::Cited).is_ok() => {
                vec![SyntaxError::Layout(Problem::NoRuleName, text.span_of(&uncommented[at..]))]
            }
            (None, _) => of_language(errors),
        }),
    }
}

/// Whether a line ends in the name of a rule that there is.
pub(super) fn cites_rule(line: &str, notation: &impl Notation) -> bool {
    citations(line, notation, true).iter().any(|one| one.name == "?" || notation.is_rule(one.name))
}

pub(super) fn by(text: Text, name: &str) -> By {
    let span = text.span_of(name);
    if name == "?" { By::Hole(span) } else { By::Rule(Ident { name: Name::new(name), span }) }
}

/// Whether a text could be a rule's name, right or wrong.
pub(super) fn is_name(name: &str, notation: &impl Notation) -> bool {
    let is_words = name.chars().all(|next| next.is_alphanumeric() || "_- ".contains(next))
        && !name.contains("  ");
    let is_one_word =
        !name.contains(|next: char| next.is_whitespace() || "\"(){}[]⟨⟩,;".contains(next));
    !name.is_empty() && (is_words || is_one_word || notation.is_rule(name))
}

/// Where each `by` is that stands as a word of its own.
pub(super) fn by_words(text: &str) -> impl Iterator<Item = usize> {
    let is_word = |&at: &usize| {
        text[..at].ends_with(|last: char| last.is_whitespace() || ")]}⟩>".contains(last))
            && !text[at + "by".len()..]
                .starts_with(|next: char| !next.is_whitespace() && next != '?')
    };
    text.match_indices("by").map(|(at, _)| at).filter(is_word)
}

/// Without what follows `;` or `//` on its last line, outside all brackets.
pub(super) fn without_comment<'t>(text: &'t str, vocabulary: &impl Vocabulary) -> &'t str {
    let last_line = text.rfind('\n').map_or(0, |end| end + 1);
    let begins_comment = |&(at, next): &(usize, char)| match next {
        _ if at < last_line => false,
        ';' => vocabulary.may_comment(";"),
        '/' => {
            is_comment(&text[at..])
                && text[..at].ends_with(char::is_whitespace)
                && vocabulary.may_comment("//")
        }
        _ => false,
    };
    let end = outermost(text, vocabulary).find(begins_comment).map_or(text.len(), |(at, _)| at);
    text[..end].trim_end()
}

fn citations<'t>(
    source: &'t str,
    notation: &impl Notation,
    takes_comment: bool,
) -> Vec<Citation<'t>> {
    // After a rule's name, `;` can only begin a comment.
    let up_to_comment = |rest: &'t str| {
        let near = &rest[..rest.floor_char_boundary(FARTHEST_COMMENT)];
        let marks = [";", "//"].into_iter().filter_map(|mark| near.find(mark));
        let comment = marks.min().filter(|&at| takes_comment && !rest[at..].contains('\n'));
        rest[..comment.unwrap_or(rest.len())].trim()
    };
    let after_by = |at: usize| {
        let name = up_to_comment(&source[at + "by".len()..]);
        let name = in_brackets(name).unwrap_or(name);
        is_name(name, notation).then(|| Citation { before: &source[..at], name })
    };
    let bracketed = |(at, _): (usize, &str)| {
        let stands_apart =
            source[..at].ends_with(|last: char| last.is_whitespace() || "⟩>".contains(last));
        let name = in_brackets(up_to_comment(&source[at..])).filter(|_| stands_apart)?;
        (name == "?" || notation.may_be_rule(name))
            .then(|| Citation { before: &source[..at], name })
    };
    let mut found: Vec<Citation> = by_words(source).filter_map(after_by).take(MOST_TRIED).collect();
    found.extend(source.rmatch_indices(['(', '[']).take(MOST_TRIED).filter_map(bracketed));
    found
}

fn in_brackets(text: &str) -> Option<&str> {
    Some(text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.trim())
}
