//! Short names for environments and long expressions, so that each is written out only once.

use crate::tree::{Binding, Condition, Environment, Node, braces};
use crate::{Derivation, Piece};
use impcore_ast::text::visible;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

/// How many earlier environments are tried as the one that a new one updates.
const BASES_TRIED: usize = 8;
/// An environment with no more bindings than this is written in full.
const FEW_BINDINGS: usize = 2;

/// Part of a line that is ready to draw.
#[derive(Clone, Debug)]
pub(crate) enum Shown {
    Notation(&'static str),
    Mathematics(Rc<str>),
    Code(Rc<str>),
    /// A letter and its subscript.
    Name(&'static str, usize),
}

pub(crate) struct Names<'a> {
    derivation: &'a Derivation,
    /// Each environment's subscript. The empty ones have none.
    numbers: Vec<Option<usize>>,
    widest_code: usize,
    codes: Vec<Rc<str>>,
    code_numbers: FxHashMap<Rc<str>, usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(derivation: &'a Derivation, widest_code: usize) -> Names<'a> {
        // Beside an unknown ρ, the first that has a number is ρ₁.
        let first =
            usize::from(derivation.environments.iter().any(|environment| environment.is_open));
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        let number = |environment: &Environment| {
            (!environment.bindings.is_empty()).then(|| {
                *counts.entry(environment.symbol).and_modify(|count| *count += 1).or_insert(first)
            })
        };
        let numbers = derivation.environments.iter().map(number).collect();
        Names {
            derivation,
            numbers,
            widest_code,
            codes: vec![],
            code_numbers: FxHashMap::default(),
        }
    }

    pub(crate) fn shorten(&mut self, pieces: &[Piece]) -> Vec<Shown> {
        let shown = |piece: &Piece| match piece {
            Piece::Notation(text) => Shown::Notation(text),
            Piece::Mathematics(text) => Shown::Mathematics(text.clone()),
            Piece::Environment(index) => self.name(*index),
            Piece::Code(text)
                if text.len() <= self.widest_code || text.width() <= self.widest_code =>
            {
                Shown::Code(text.clone())
            }
            Piece::Code(text) => {
                let number = *self.code_numbers.entry(text.clone()).or_insert(self.codes.len());
                if number == self.codes.len() {
                    self.codes.push(text.clone());
                }
                Shown::Name("e", number + 1)
            }
        };
        pieces.iter().map(shown).collect()
    }

    pub(crate) fn name(&self, index: usize) -> Shown {
        let Environment { symbol, is_open, .. } = self.derivation.environments[index];
        self.numbers[index].map_or(Shown::Notation(if is_open { symbol } else { "{}" }), |number| {
            Shown::Name(symbol, number)
        })
    }

    /// The side conditions to draw, each with the number of premises before it, and with the names that its environments have here.
    pub(crate) fn conditions(&self, node: &Node) -> Vec<(usize, String)> {
        let named = |condition: &Condition| {
            if !condition.pieces.is_empty() {
                let shown = |piece: &Piece| match piece {
                    Piece::Notation(text) => Shown::Notation(text),
                    Piece::Mathematics(text) => Shown::Mathematics(text.clone()),
                    Piece::Code(text) => Shown::Code(text.clone()),
                    Piece::Environment(index) => self.name(*index),
                };
                return (
                    condition.after,
                    plain(&condition.pieces.iter().map(shown).collect::<Vec<_>>()),
                );
            }
            let last_premise = node
                .premises
                .get(condition.after.wrapping_sub(1))
                .and_then(|&premise| self.derivation.nodes[premise].answer.as_deref());
            let (mut text, mut after) = (condition.text.clone(), condition.after);
            let is_about_the_question = text.contains(" dom ") && !text.contains('′');
            let (pieces, prime) = if text.contains('′') {
                (last_premise.unwrap_or_default(), "′")
            } else {
                (&node.question[..], "")
            };
            for piece in pieces {
                let &Piece::Environment(index) = piece else { continue };
                let (symbol, name) =
                    (self.derivation.environments[index].symbol, plain(&[self.name(index)]));
                text = text.replace(&format!(" dom {symbol}{prime}"), &format!(" dom {name}"));
                text = text
                    .strip_prefix(&format!("{symbol}("))
                    .map_or(text.clone(), |rest| format!("{name}({rest}"));
            }
            after *= usize::from(!is_about_the_question);
            (after, visible(&text).into_owned())
        };
        // The rule's name says which primitive it is, and ρ(x) = ρ(x) says nothing.
        let is_idle = |text: &str| {
            text.contains(") = PRIMITIVE(")
                || text
                    .split_once(") = ")
                    .is_some_and(|(left, right)| right.strip_suffix(')') == Some(left))
        };
        let is_drawn = |condition: &&Condition| node.written.is_some() || !is_idle(&condition.text);
        node.conditions.iter().filter(is_drawn).map(named).collect()
    }

    /// What each name stands for: the expressions named so far, then the environments.
    pub(crate) fn legend(&mut self) -> Vec<Vec<Shown>> {
        let named = (0..self.numbers.len()).filter(|&index| self.numbers[index].is_some());
        let definitions: Vec<_> = named
            .map(|index| {
                [vec![Piece::Environment(index), Piece::Notation(" = ")], self.definition(index)]
                    .concat()
            })
            .collect();
        let environments: Vec<_> = definitions.iter().map(|pieces| self.shorten(pieces)).collect();
        let codes = self.codes.iter().zip(1..).map(|(code, number)| {
            vec![Shown::Name("e", number), Shown::Notation(" = "), Shown::Code(code.clone())]
        });
        let written = self
            .derivation
            .legend
            .iter()
            .map(|entry| vec![Shown::Mathematics(entry.as_str().into())]);
        codes.chain(environments).chain(written).collect()
    }

    /// In full, or as an update of a recent environment if that is much shorter.
    fn definition(&self, index: usize) -> Vec<Piece> {
        let all = &self.derivation.environments;
        let Environment { symbol, is_open, bindings } = &all[index];
        let recent = (0..index)
            .rev()
            .filter(|&other| all[other].symbol == *symbol && all[other].is_open == *is_open)
            .take(BASES_TRIED);
        let updates = recent
            .filter(|_| bindings.len() > FEW_BINDINGS)
            .filter_map(|base| Some((base, changes(&all[base].bindings, bindings)?)));
        match updates.min_by_key(|(_, changed)| changed.len()) {
            Some((base, changed)) if 2 * changed.len() < bindings.len() => {
                [vec![Piece::Environment(base)], braces(changed.into_iter())].concat()
            }
            _ => all[index].in_full(),
        }
    }
}

/// The bindings that turn `old` into `new`. `None` if `new` lacks a name of `old`.
fn changes<'a>(old: &[Binding], new: &'a [Binding]) -> Option<Vec<&'a Binding>> {
    let mut old: FxHashMap<_, _> = old.iter().map(|(name, meaning)| (name, meaning)).collect();
    let changed = new.iter().filter(|(name, meaning)| old.remove(name) != Some(meaning)).collect();
    old.is_empty().then_some(changed)
}

/// As text that is safe on a terminal.
pub(crate) fn plain(line: &[Shown]) -> String {
    let text = |shown: &Shown| match shown {
        Shown::Notation(text) => visible(text).into_owned(),
        Shown::Code(text) | Shown::Mathematics(text) => visible(text).into_owned(),
        Shown::Name(letter, number) => format!("{letter}{}", subscript(*number)),
    };
    line.iter().map(text).collect()
}

fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0')))
        .collect()
}
