//! Words to the grammar's tokens: which are numbers, which keywords, and which names.

use super::words::{Lexeme, code, inside, is_group};
use super::{Problem, actions::Actions, shape::shape_of};
use impcore_ast::{Dialect, Extension, Language, Span};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Open,
    Close,
    /// The bracket that opens a list of locals, with the word `locals` if that follows.
    OpenLocals,
    Integer(i32),
    Decimal(f64),
    Keyword(&'a str),
    Name(&'a str),
}

/// The tokens of one top-level form, each between its offsets.
pub(super) fn tokens<'a>(
    text: &'a str,
    form: Span,
    actions: &'a Actions,
) -> impl Iterator<Item = (usize, Token<'a>, usize)> {
    let (formals, locals) = lists_of_names(text, form, actions);
    let mut previous = Token::Close;
    let mut at_head = false;
    code(text, form.range()).take_while(|_| !actions.has_seen_enough()).filter_map(
        move |(lexeme, range)| {
            let token = match lexeme {
                Lexeme::Open if Some(range.start) == locals => Token::OpenLocals,
                Lexeme::Open => Token::Open,
                Lexeme::Close => Token::Close,
                Lexeme::Word | Lexeme::Comment => word(text, range.clone(), at_head, actions),
            };
            at_head = token == Token::Open && Some(range.start) != formals;
            let is_marker = (previous, token) == (Token::OpenLocals, Token::Name("locals"));
            previous = token;
            (!is_marker).then_some((range.start, token, range.end))
        },
    )
}

/// The token for a word that is spelt as a number. An error if it is out of range.
pub(crate) fn number(word: &str, dialect: Dialect) -> Option<Result<Token<'static>, Problem>> {
    let signs: &[char] = if dialect.language == Language::Kamin { &['-'] } else { &['+', '-'] };
    let digits = word.strip_prefix(signs).unwrap_or(word);
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let token = if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        word.parse().ok().map(Token::Integer)
    } else {
        let value: f64 = word.parse().ok().filter(|_| dialect.has(Extension::Floats))?;
        value.is_finite().then_some(Token::Decimal(value))
    };
    Some(token.ok_or(Problem::NumberOutOfRange))
}

/// Whether an item is brackets with only names inside.
pub(super) fn is_list_of_names(text: &str, item: Range<usize>, dialect: Dialect) -> bool {
    let is_name = |word: &str| !is_group(word) && number(word, dialect).is_none();
    is_group(&text[item.clone()]) && inside(text, item).all(|inner| is_name(&text[inner]))
}

fn word<'a>(text: &'a str, range: Range<usize>, at_head: bool, actions: &Actions) -> Token<'a> {
    let (dialect, span) = (actions.dialect, actions.span(range.start, range.end));
    let word = &text[range];
    if let Some(number) = number(word, dialect) {
        return number.unwrap_or_else(|problem| {
            actions.error(problem, span);
            Token::Integer(0)
        });
    }
    let reserves_keywords = dialect.language == Language::Impcore2022;
    if (at_head || reserves_keywords) && shape_of(word, dialect).is_some() {
        if at_head {
            return Token::Keyword(word);
        }
        actions.error(Problem::ReservedWord, span);
    }
    Token::Name(word)
}

/// Where a `define`'s formals and locals open. No word in those lists is a keyword.
fn lists_of_names(text: &str, form: Span, actions: &Actions) -> (Option<usize>, Option<usize>) {
    let dialect = actions.dialect;
    if !is_group(&text[form.range()]) {
        return (None, None);
    }
    let mut items = inside(text, form.range());
    if items.next().is_none_or(|keyword| &text[keyword] != "define") {
        return (None, None);
    }
    let formals = items.nth(1).map(|formals| formals.start);
    let (Some(list), Some(_body)) = (items.next(), items.next()) else { return (formals, None) };
    if !dialect.language.allows(Extension::Locals) || !is_list_of_names(text, list.clone(), dialect)
    {
        return (formals, None);
    }
    if !dialect.has(Extension::Locals) {
        if inside(text, list.clone()).next().is_none_or(|first| &text[first] != "locals") {
            return (formals, None);
        }
        actions.error(Problem::LocalsAreOff, actions.span(list.start, list.end));
    }
    (formals, Some(list.start))
}
