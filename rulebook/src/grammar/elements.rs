//! Finds the lists in a production: `f(e₁, …, eₙ)` has the four elements `f`, `(`, a list of `e`, and `)`.

use super::{Grammar, Names};
use crate::{Fault, Flaw, Mistake};
use impcore_ast::{rule_file::Symbol, symbols::DOTS};

pub(crate) enum Element<'w> {
    Symbol(&'w Symbol),
    /// With the first of its items.
    List {
        item: &'w [Symbol],
        separator: Option<&'w Symbol>,
        whole: &'w [Symbol],
    },
}

impl Grammar {
    pub(crate) fn elements<'w>(&self, written: &'w [Symbol]) -> Result<Vec<Element<'w>>, Mistake> {
        self.names.elements(written)
    }
}

impl Names {
    pub(super) fn elements<'w>(&self, mut rest: &'w [Symbol]) -> Result<Vec<Element<'w>>, Mistake> {
        let mut elements = vec![];
        while let Some(dots) = rest.iter().position(|symbol| symbol.is_among(DOTS)) {
            let (before, after) = (&rest[..dots], &rest[dots + 1..]);
            let separator = before.last().filter(|last| {
                self.find(last).is_none()
                    && after.first().is_some_and(|next| next.word == last.word)
            });
            let gap = usize::from(separator.is_some());
            let Some(length) = self.item_length(&before[..dots - gap], &after[gap..]) else {
                return Err(Mistake::new(
                    Fault::Declaration(Flaw::UnevenList),
                    rest[dots].word.span,
                ));
            };
            let (start, end) = (dots - gap - length, dots + 1 + gap + length);
            elements.extend(rest[..start].iter().map(Element::Symbol));
            let (item, whole) = (&rest[start..start + length], &rest[start..end]);
            elements.push(Element::List { item, separator, whole });
            rest = &rest[end..];
        }
        elements.extend(rest.iter().map(Element::Symbol));
        Ok(elements)
    }

    /// The most symbols that end `before`, begin `after`, and are alike but for their subscripts.
    fn item_length(&self, before: &[Symbol], after: &[Symbol]) -> Option<usize> {
        let is_alike = |(one, other): (&Symbol, &Symbol)| match self.find(one) {
            Some(nonterminal) => self.find(other) == Some(nonterminal),
            None => one.word == other.word && !one.is_among(DOTS),
        };
        (1..=before.len().min(after.len())).rev().find(|&length| {
            let item = &before[before.len() - length..];
            item.iter().zip(after).all(is_alike) && item.iter().any(|one| self.find(one).is_some())
        })
    }
}
