//! One line to tokens. What may come next depends on what came last, since a name may be `<` or `a,b`.

use super::fragments::{self, Spacing};
use impcore_ast::{Dialect, Language, limits, symbols::DOTS, symbols::SPELLINGS};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token {
    /// Program text, for its own parser.
    Program,
    Value,
    Name,
    Symbol(char),
    TooDeep,
}

pub(super) fn tokens(
    text: &str,
    line: Range<usize>,
    dialect: Dialect,
    spacing: Spacing,
    is_in_rule: bool,
) -> impl Iterator<Item = (usize, Token, usize)> {
    let is_javascripty = dialect.language == Language::JavaScripty;
    let mut lexer = Lexer {
        text: &text[..line.end],
        position: line.start,
        is_javascripty,
        spacing,
        previous: [None; 2],
        open: vec![],
        is_in_rule,
        pending: vec![],
    };
    std::iter::from_fn(move || lexer.next())
}

struct Lexer<'a> {
    /// The file up to the end of this line.
    text: &'a str,
    position: usize,
    is_javascripty: bool,
    spacing: Spacing,
    /// The last token, and the one before it.
    previous: [Option<Token>; 2],
    open: Vec<char>,
    is_in_rule: bool,
    /// Tokens that are to come before any more text is read, last first.
    pending: Vec<(usize, Token, usize)>,
}

impl Lexer<'_> {
    fn next(&mut self) -> Option<(usize, Token, usize)> {
        if let Some(token) = self.pending.pop() {
            return Some(token);
        }
        let mut rest = self.text[self.position..].trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n')?.1.trim_start();
        }
        let start = self.text.len() - rest.len();
        if rest.is_empty() {
            return None;
        }
        // The dots of `{x₁ ↦ v₁, …, xₙ ↦ vₙ}` are read as a binding of themselves to themselves.
        if let Some(dots) = DOTS
            .iter()
            .find(|dots| self.is_in_rule && self.in_bindings() && rest.starts_with(**dots))
        {
            self.position = start + dots.len();
            self.previous = [Some(Token::Value), None];
            self.pending =
                vec![(start, Token::Value, self.position), (start, Token::Symbol('↦'), start)];
            return Some((start, Token::Name, self.position));
        }
        let (mut token, length) = self
            .fragment(rest)
            .filter(|(_, length)| *length > 0)
            .unwrap_or_else(|| self.word_or_symbol(rest));
        match token {
            Token::Symbol(opener @ ('⟨' | '{' | '[')) => self.open.push(opener),
            Token::Symbol('⟩' | '}' | ']') => {
                self.open.pop();
            }
            _ => {}
        }
        if self.open.len() > limits::NESTING {
            token = Token::TooDeep;
        }
        (self.position, self.previous) = (start + length, [Some(token), self.previous[0]]);
        Some((start, token, self.position))
    }

    /// Program text, a value or a bound name, if that is what belongs here.
    fn fragment(&self, rest: &str) -> Option<(Token, usize)> {
        use Token::{Program, Symbol, Value};
        let starts_closure = self.is_javascripty && rest.starts_with(['⟨', '<', '〈']);
        Some(match (self.previous[0]?, self.previous[1], self.is_javascripty) {
            (Symbol('{' | '[' | ','), _, _) if self.in_bindings() => {
                (Token::Name, fragments::bound_name(rest, self.spacing))
            }
            (Symbol('⟨'), None, _) => (Program, fragments::impcore_form(rest, self.spacing)),
            (Symbol('⟨'), Some(Symbol('⇓')), false) | (Symbol('↦'), _, false) => {
                (Value, fragments::impcore_value(rest))
            }
            (Symbol('⊢'), _, _) => (Program, fragments::javascripty_subject(rest)),
            (Symbol('⟨'), _, true) => (Program, fragments::javascripty_value(rest)),
            (Symbol('⇓' | ':' | '↦'), _, true) if !starts_closure && !rest.starts_with('?') => {
                (Value, fragments::javascripty_value(rest))
            }
            _ => return None,
        })
    }

    fn word_or_symbol(&self, rest: &str) -> (Token, usize) {
        let in_word =
            |character: char| character.is_alphanumeric() || "_'′″‴₊₋".contains(character);
        let word = &rest[..rest.len() - rest.trim_start_matches(in_word).len()];
        if !word.is_empty() {
            return (Token::Name, word.len());
        }
        let first = rest.chars().next().unwrap_or_default();
        let spelling = SPELLINGS.iter().find(|(spelling, _)| rest.starts_with(spelling));
        let (symbol, length) = spelling
            .map_or((first, first.len_utf8()), |(spelling, symbol)| (*symbol, spelling.len()));
        (Token::Symbol(if symbol == '→' && self.in_bindings() { '↦' } else { symbol }), length)
    }

    fn in_bindings(&self) -> bool {
        matches!(self.open.last(), Some('{' | '['))
    }
}
