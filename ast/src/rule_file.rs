//! No promise: the syntax of a `.rules` file.
//!
//! A rule's lines are only spans here, since how they read depends on the rest of the file.

use crate::proof::{Fact, Formula, Judgment};
use crate::{Ident, Span};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct RuleFile {
    /// Each `extends` line, with its words.
    pub extends: Vec<(Span, Vec<Ident>)>,
    /// `without WhileEnd`
    pub without: Vec<Ident>,
    pub productions: Vec<Productions>,
    /// `judgment E ⊢ e ⇓ v`
    pub judgments: Vec<Vec<Symbol>>,
    pub rules: Vec<WrittenRule>,
}

/// `e, t ::= x | e + e`
pub struct Productions {
    pub names: Vec<Ident>,
    pub alternatives: Vec<Vec<Symbol>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub word: Ident,
    pub is_quoted: bool,
    pub follows_space: bool,
}

pub struct WrittenRule {
    pub name: Ident,
    pub premises: Vec<Pieces>,
    pub conclusion: Span,
}

/// A line, cut wherever it has two spaces outside brackets.
pub struct Pieces(pub Vec<Span>);

impl Pieces {
    pub fn new(line: Span, text: &str) -> Pieces {
        let (mut pieces, mut start, mut depth) = (vec![], line.start(), 0);
        let mut cut = |end: usize| {
            let piece = &text[start..end];
            let first = end - piece.trim_start().len();
            pieces.push(Span::new(line.file, first, start + piece.trim_end().len()));
            start = end;
        };
        for (at, next) in text[line.range()].char_indices() {
            let at = line.start() + at;
            depth += i32::from("({[⟨".contains(next)) - i32::from(")}]⟩".contains(next));
            let is_gap = next == '\t' || text[at..].chars().take(2).all(char::is_whitespace);
            if depth <= 0 && is_gap {
                cut(at);
            }
        }
        cut(line.end());
        pieces.retain(|piece| !piece.range().is_empty());
        Pieces(pieces)
    }

    /// Reads each piece. Two spaces may only be alignment, so one that fails is tried with those after it.
    pub fn read<T, E>(&self, mut read: impl FnMut(Span) -> Result<T, E>) -> Result<Vec<T>, E> {
        const MOST_JOINED: usize = 8;
        let (mut all, mut rest) = (vec![], &self.0[..]);
        while let Some(&first) = rest.first() {
            let (count, thing) = read(first).map(|thing| (1, thing)).or_else(|error| {
                let mut longer = (1..).zip(rest).skip(1).take(MOST_JOINED);
                let joined = |(count, &last)| Some((count, read(first.to(last)).ok()?));
                longer.find_map(joined).ok_or(error)
            })?;
            all.push(thing);
            rest = &rest[count..];
        }
        Ok(all)
    }
}

/// A rule that changes Impcore, as the reader of derivations has read it.
pub struct ImpcoreRule {
    pub name: Ident,
    pub premises: Vec<Statement>,
    pub conclusion: Box<Judgment>,
    /// What stands in the place of each expression, by its span.
    pub schemas: FxHashMap<Span, Schema>,
}

pub enum Statement {
    Judgment(Box<Judgment>),
    Fact(Box<Fact>),
}

/// Abstract syntax with metavariables. What a part is depends on its place, so each way to read it is kept.
pub struct Schema {
    /// `e₁`, or the `IF` of a form
    pub head: Option<Ident>,
    /// `IF(e₁, e₂, e₃)` has three, and so has `(if e₁ e₂ e₃)`.
    pub parts: Option<Vec<Schema>>,
    pub is_concrete: bool,
    /// `v₁ - 1`
    pub formula: Option<Formula>,
    pub span: Span,
}
