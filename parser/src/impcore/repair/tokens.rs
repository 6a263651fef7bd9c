//! Words and brackets with their layout, and where one definition gives way to the next though brackets do not balance.

use crate::impcore::unclosed::Columns;
use crate::impcore::words::{Lexeme, code};
use crate::impcore::{Shape, shapes};
use impcore_ast::Dialect;
use std::ops::Range;

/// A chunk that has so many tokens ends at the next expression at the margin, too.
const LONG: usize = 1_000;

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub kind: Lexeme,
    pub text: &'a str,
    /// Where it is in the file, or where it would be put.
    pub range: Range<usize>,
    pub column: usize,
    /// That of its line.
    pub indent: usize,
    pub starts_line: bool,
}

/// A definition, with the expressions that follow it.
pub(super) struct Chunk<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Before each token, and after the last.
    pub depths: Vec<isize>,
    /// The least of those from each place on.
    floors: Vec<isize>,
    dialect: Dialect,
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let (mut columns, mut end, mut indent) = (Columns::at(text, 0), None, 0);
    let token = |(kind, range): (Lexeme, Range<usize>)| {
        let column = columns.advance(text, range.start);
        let starts_line =
            end.replace(range.end).is_none_or(|end| text[end..range.start].contains('\n'));
        indent = if starts_line { column } else { indent };
        Token { kind, text: &text[range.clone()], range, column, indent, starts_line }
    };
    code(text, start..text.len()).map(token).collect()
}

/// Up to a definition at the margin, or once nothing is open, up to any definition.
pub(super) fn definition_length(tokens: &[Token], dialect: Dialect) -> usize {
    let mut depth = 0;
    let is_next = |(index, token): (usize, &Token)| {
        let before = depth;
        depth += token.depth();
        let (is_flush, is_definition) =
            (token.column <= tokens[0].indent, || definition(&tokens[index..], dialect).is_some());
        index > 0
            && token.starts_line
            && !token.is_closer()
            && if before > 0 {
                is_flush && is_definition()
            } else {
                is_definition() || is_flush && index > LONG
            }
    };
    tokens.iter().enumerate().position(is_next).unwrap_or(tokens.len())
}

/// The definition that tokens seem to begin, and what follows its keyword. The keyword and its bracket may have a slip.
pub(super) fn definition<'t, 'a>(
    tokens: &'t [Token<'a>],
    dialect: Dialect,
) -> Option<(&'static Shape, &'t [Token<'a>])> {
    let openers = tokens.iter().take(2).take_while(|token| token.kind == Lexeme::Open).count();
    let (word, rest) = tokens[openers..].split_first()?;
    let is_meant = |shape: &&Shape| {
        shape.keyword == word.text
            || openers == 1
                && shape.keyword.len() > 3
                && super::resemblance::resembles(word.text, shape.keyword)
    };
    Some((shapes(dialect).filter(|shape| shape.is_definition).find(is_meant)?, rest))
}

impl<'a> Token<'a> {
    pub(super) fn is_closer(&self) -> bool {
        self.kind == Lexeme::Close
    }

    pub(super) fn depth(&self) -> isize {
        isize::from(self.kind == Lexeme::Open) - isize::from(self.is_closer())
    }

    /// Another, in this one's place and on its line.
    pub(super) fn becomes(&self, text: &'a str) -> Token<'a> {
        let kind = match text {
            "(" => Lexeme::Open,
            ")" => Lexeme::Close,
            _ => Lexeme::Word,
        };
        Token { kind, text, starts_line: false, ..self.clone() }
    }
}

impl<'a> Chunk<'a> {
    pub(super) fn new(tokens: Vec<Token<'a>>, dialect: Dialect) -> Chunk<'a> {
        let mut depths = vec![0];
        tokens.iter().for_each(|token| depths.push(depths[depths.len() - 1] + token.depth()));
        let mut floors = depths.clone();
        (1..floors.len())
            .rev()
            .for_each(|index| floors[index - 1] = floors[index - 1].min(floors[index]));
        Chunk { tokens, depths, floors, dialect }
    }

    pub(super) fn offset(&self, index: usize) -> usize {
        self.tokens.get(index).map_or_else(
            || self.tokens.last().map_or(0, |last| last.range.end),
            |token| token.range.start,
        )
    }

    /// Whether a top-level form may begin here, though it did not as the brackets were written.
    /// An indented `val` is more likely meant for a local variable.
    pub(super) fn may_start(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        let keyword =
            definition(&self.tokens[index..], self.dialect).map(|(shape, _)| shape.keyword);
        let is_unclosed = self.floors[index] > 0;
        self.depths[index] <= 0
            || token.starts_line && (token.column <= self.tokens[0].indent || is_unclosed)
            || keyword.is_some_and(|keyword| is_unclosed || keyword.starts_with("check"))
    }

    /// Whether all before this may be whole forms, in that no bracket after it would be left to close nothing.
    pub(super) fn may_end_before(&self, index: usize) -> bool {
        index == self.tokens.len()
            || self.floors[index] >= self.depths[index] && self.may_start(index)
    }

    /// Where to go on, after a failure that has no repair.
    pub(super) fn next_definition(&self, failure: usize) -> usize {
        let is_next = |&index: &usize| {
            let token = &self.tokens[index];
            let is_flush = token.starts_line
                && token.column <= self.tokens[0].indent
                && self.depths[index] <= 0;
            token.kind == Lexeme::Open
                && (is_flush || definition(&self.tokens[index..], self.dialect).is_some())
                && self.may_end_before(index)
        };
        (failure + 1..self.tokens.len()).find(is_next).unwrap_or(self.tokens.len())
    }

    /// The word, or the brackets with all that is in them, that begins here.
    pub(super) fn item(&self, start: usize) -> Option<Range<usize>> {
        self.tokens.get(start).filter(|token| !token.is_closer())?;
        Some(
            start
                ..(start + 1..self.depths.len())
                    .find(|&end| self.depths[end] == self.depths[start])?,
        )
    }

    /// The opener around a token, if there is one, and the items beside it.
    pub(super) fn neighbours(&self, index: usize) -> (Option<usize>, Vec<Range<usize>>) {
        let opener = (0..index).rfind(|&opener| self.depths[opener] < self.depths[index]);
        (opener, self.items_from(opener.map_or(0, |opener| opener + 1)))
    }

    pub(super) fn items_from(&self, start: usize) -> Vec<Range<usize>> {
        std::iter::successors(self.item(start), |item| self.item(item.end)).collect()
    }
}
