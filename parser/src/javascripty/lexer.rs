//! Text to tokens.

use super::{Feature, literals};
use logos::Logos;
use std::ops::Range;

pub(crate) type Spanned<'a> = (usize, Token<'a>, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Number(f64),
    /// A string literal, with its quotes and escapes.
    Text(&'a str),
    Name(&'a str),
    /// A keyword or a symbol.
    Fixed(&'a str),
    Outside(Feature),
    Faulty(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    String,
    Comment,
    Number,
    Character,
}

include!(concat!(env!("OUT_DIR"), "/javascripty_words.rs"));

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{FEFF}\x1A]+")]
#[logos(skip(r"//[^\n\u{2028}\u{2029}]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum Lexeme {
    /// Takes in any letters too, so that `3px` is one bad number.
    #[regex(r"([0-9][0-9_]*\.?|\.[0-9])[0-9_]*([eE][+-][0-9])?[0-9A-Za-z_]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\(.|\n))*"|'([^'\\\n]|\\(.|\n))*'"#)]
    Text,
    #[regex(r#""([^"\\\n]|\\(.|\n))*\\?|'([^'\\\n]|\\(.|\n))*\\?"#)]
    UnterminatedText,
    #[regex(r"/\*[^*]*(\*+[^/*][^*]*)*\**")]
    UnterminatedComment,
    #[regex(r"[\p{XID_Start}$_][\p{XID_Continue}$]*")]
    Word,
    #[regex(r"[(){};,?:=<>+\-*/!]|=>|\|\||&&|===|!==|<=|>=")]
    #[regex(r"==|!=|[%&|^~]|\*\*|<<|>>>?|\?\?|\.\.\.")]
    Operator,
    #[regex(r"\+\+|--|[+\-*/%]=")]
    Assignment,
    #[token(".")]
    Dot,
    #[regex(r"[\[\]]")]
    SquareBracket,
    #[regex(r"`[^`]*`?")]
    Template,
}

pub(super) fn can_end_expression(token: Token) -> bool {
    matches!(
        token,
        Token::Number(_)
            | Token::Text(_)
            | Token::Name(_)
            | Token::Fixed(")" | "}" | "true" | "false" | "undefined" | "typeerror")
    ) || matches!(
        token,
        Token::Faulty(_) | Token::Outside(Feature::Array | Feature::Template | Feature::Assignment)
    )
}

/// Whether a token can only start something new, and never carries on the expression before it.
pub(super) fn cannot_continue(token: Token) -> bool {
    match token {
        Token::Number(_) | Token::Text(_) | Token::Name(_) | Token::Faulty(_) => true,
        Token::Fixed(word) => word.starts_with(char::is_alphabetic) || matches!(word, "{" | "!"),
        Token::Outside(Feature::Mode | Feature::Interface) => true,
        Token::Outside(_) => false,
    }
}

impl Token<'_> {
    /// 1 for an opening brace, -1 for a closing one.
    pub(super) fn braces(self) -> isize {
        match self {
            Token::Fixed("{" | "body{" | "expression{" | "object{") => 1,
            Token::Fixed("}") => -1,
            _ => 0,
        }
    }
}

pub(crate) fn tokens(text: &str, mut within: Range<usize>) -> impl Iterator<Item = Spanned<'_>> {
    if within.start == 0 && text.starts_with("#!") {
        within.start = text[within.clone()].find('\n').unwrap_or(within.end);
    }
    let mut lexer = Lexeme::lexer(&text[within.clone()]);
    std::iter::from_fn(move || {
        let lexeme = lexer.next()?;
        let (start, word) = (within.start + lexer.span().start, lexer.slice());
        let token = match lexeme {
            Ok(Lexeme::Word) if take_method(word, &mut lexer) => Token::Fixed("console.log"),
            Ok(lexeme) => token(lexeme, word),
            Err(()) => Token::Faulty(Fault::Character),
        };
        Some((start, token, text.ceil_char_boundary(within.start + lexer.span().end)))
    })
}

/// The offset of each bracket outside comments and strings, and whether it opens.
/// A comment that is not finished counts as an opener.
pub fn brackets(text: &str) -> impl Iterator<Item = (usize, bool)> {
    tokens(text, 0..text.len()).filter_map(|(start, token, _)| match token {
        Token::Fixed("(" | "{") | Token::Faulty(Fault::Comment) => Some((start, true)),
        Token::Fixed(")" | "}") => Some((start, false)),
        _ => None,
    })
}

/// Whether the text stops at an operator, so that a prompt should ask for another line.
pub fn awaits_operand(text: &str) -> bool {
    matches!(tokens(text, 0..text.len()).last(), Some((_, Token::Fixed(symbol), _)) if is_operator(symbol))
}

/// Whether a fixed word is a symbol that needs an operand after it.
pub(super) fn is_operator(word: &str) -> bool {
    !word.starts_with(|first: char| first.is_alphabetic() || "(){};".contains(first))
}

fn token(lexeme: Lexeme, word: &str) -> Token<'_> {
    match lexeme {
        Lexeme::Number => {
            literals::number(word).map_or(Token::Faulty(Fault::Number), Token::Number)
        }
        Lexeme::Text => Token::Text(word),
        Lexeme::Word if word == "NaN" => Token::Number(f64::NAN),
        Lexeme::Word if word == "Infinity" => Token::Number(f64::INFINITY),
        // So a word or an operator that a student gives a production needs no change here.
        _ if word == "console" || is_in_the_grammar(word) => Token::Fixed(word),
        Lexeme::Word => Token::Name(word),
        Lexeme::UnterminatedText => Token::Faulty(Fault::String),
        Lexeme::UnterminatedComment => Token::Faulty(Fault::Comment),
        Lexeme::Operator => Token::Outside(Feature::Operator),
        Lexeme::Assignment => Token::Outside(Feature::Assignment),
        Lexeme::Dot => Token::Outside(Feature::Property),
        Lexeme::SquareBracket => Token::Outside(Feature::Array),
        Lexeme::Template => Token::Outside(Feature::Template),
    }
}

/// Takes the `.log` after `console`, or the `.print` after `jsy`, if it is there.
fn take_method(object: &str, lexer: &mut logos::Lexer<Lexeme>) -> bool {
    let method = match object {
        "console" => "log",
        "jsy" => "print",
        _ => return false,
    };
    let mut ahead = lexer.clone();
    let is_there =
        ahead.next() == Some(Ok(Lexeme::Dot)) && ahead.next().is_some() && ahead.slice() == method;
    if is_there {
        *lexer = ahead;
    }
    is_there
}
