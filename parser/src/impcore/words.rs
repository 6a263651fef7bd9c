//! Text to brackets, words and comments. What a word means is the lexer's business.

use impcore_ast::{Ident, Name, Span};
use logos::Logos;
use std::ops::Range;

/// Besides white space, a byte-order mark and Ctrl-Z separate words: `cat` leaves them mid-stream.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\x1A]+")]
pub enum Lexeme {
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex(r"[^\s\u{FEFF}\x1A()\[\]{};]+")]
    Word,
    #[regex(r";[^\n]*", allow_greedy = true)]
    Comment,
}

/// The lexemes in a range of the text, each with its own range.
pub fn lexemes(text: &str, within: Range<usize>) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
    let base = within.start;
    Lexeme::lexer(&text[within]).spanned().map(move |(lexeme, range)| {
        // The four patterns cover every character, so there is no lexical error.
        (lexeme.unwrap_or(Lexeme::Word), base + range.start..base + range.end)
    })
}

/// Whether a word would begin a comment in another language. Here it is a name.
pub fn is_foreign_comment(word: &str) -> bool {
    word.starts_with("//") || word.starts_with("/*") || word == "#"
}

/// The lexemes without the comments.
pub(super) fn code(
    text: &str,
    within: Range<usize>,
) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
    lexemes(text, within).filter(|(lexeme, _)| *lexeme != Lexeme::Comment)
}

/// The words and bracketed groups that stand side by side in a range, up to a closing bracket.
pub(super) fn items(text: &str, within: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut code = code(text, within);
    std::iter::from_fn(move || {
        let (first, mut item) = code.next().filter(|(lexeme, _)| *lexeme != Lexeme::Close)?;
        let mut depth = usize::from(first == Lexeme::Open);
        while depth > 0 {
            let (lexeme, range) = code.next()?;
            depth =
                depth + usize::from(lexeme == Lexeme::Open) - usize::from(lexeme == Lexeme::Close);
            item.end = range.end;
        }
        Some(item)
    })
}

/// The items inside a bracketed group.
pub(super) fn inside(text: &str, group: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    items(text, group.start + 1..group.end)
}

pub(super) fn is_group(item: &str) -> bool {
    item.starts_with(['(', '[', '{'])
}

/// The name that a form sets out to define, however faulty the rest of it is.
pub(super) fn defined_name(text: &str, form: Span) -> Option<Ident> {
    let mut words = code(text, form.range())
        .take(4)
        .filter(|(lexeme, _)| *lexeme == Lexeme::Word)
        .map(|(_, range)| range);
    let is_definition = words.next().is_some_and(|head| matches!(&text[head], "define" | "val"));
    words.next().filter(|_| is_definition).map(|range| Ident {
        span: Span::new(form.file, range.start, range.end),
        name: Name::new(&text[range]),
    })
}
