//! The functions and globals that exist, with those that a file means to define.

use super::tokens::{Token, definition};
use crate::impcore::Lexeme;
use impcore_ast::Dialect;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Range, rc::Rc};

/// A bit for each number of arguments that is right.
pub(super) type Counts = u64;

/// What is defined outside the file.
#[derive(Default)]
pub struct Known {
    /// Each with its number of arguments, and whether it is predefined.
    pub functions: Vec<(Rc<str>, usize, bool)>,
    pub globals: Vec<Rc<str>>,
    pub has_any_variable: bool,
    pub has_any_function: bool,
}

pub(super) struct Names<'a> {
    pub known: &'a Known,
    /// It decides which words are keywords, and which are numbers.
    pub dialect: Dialect,
    pub functions: FxHashMap<&'a str, Counts>,
    pub globals: FxHashSet<&'a str>,
    /// How often each word is in the file.
    pub mentions: FxHashMap<&'a str, usize>,
    /// Where the file defines each name.
    pub places: FxHashMap<&'a str, Range<usize>>,
}

pub(super) fn exactly(count: usize) -> Counts {
    if count < Counts::BITS as usize { 1 << count } else { Counts::MAX }
}

impl<'a> Names<'a> {
    pub(super) fn new(known: &'a Known, tokens: &[Token<'a>], dialect: Dialect) -> Names<'a> {
        let functions =
            known.functions.iter().map(|(name, count, _)| (&**name, exactly(*count))).collect();
        let globals = known.globals.iter().map(|name| &**name).chain(["it"]).collect();
        let mut names = Names {
            known,
            dialect,
            functions,
            globals,
            mentions: Default::default(),
            places: Default::default(),
        };
        for (index, token) in tokens.iter().enumerate() {
            if token.kind == Lexeme::Word {
                *names.mentions.entry(token.text).or_default() += 1;
            }
            let is_start = token.starts_line
                || token.kind == Lexeme::Open && index > 0 && tokens[index - 1].is_closer();
            match is_start.then(|| definition(&tokens[index..], dialect)).flatten() {
                Some((shape, [name, ..])) if shape.keyword == "val" => {
                    names.globals.insert(name.text);
                    names.places.insert(name.text, name.range.clone());
                }
                Some((shape, header)) if shape.keyword == "define" => names.define(header),
                _ => {}
            }
        }
        names
    }

    /// Unless its parameters are plain to see, it takes any number.
    fn define(&mut self, header: &[Token<'a>]) {
        let Some(name) = header.iter().take(2).find(|token| token.kind == Lexeme::Word) else {
            return;
        };
        let count = header
            .iter()
            .skip(2)
            .take_while(|token| token.kind == Lexeme::Word && !token.text.contains(','))
            .count();
        let kinds = [0, 1, count + 2].map(|index| header.get(index).map(|token| token.kind));
        let is_plain = kinds == [Lexeme::Word, Lexeme::Open, Lexeme::Close].map(Some);
        *self.functions.entry(name.text).or_default() |=
            if is_plain { exactly(count) } else { Counts::MAX };
        self.places.insert(name.text, name.range.clone());
    }

    pub(super) fn is_predefined(&self, word: &str) -> bool {
        self.known
            .functions
            .iter()
            .any(|(name, _, is_predefined)| *is_predefined && **name == *word)
    }
}
