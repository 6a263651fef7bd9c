//! A judgment or a term that the user wrote outside a rule.

use super::terms::{Term, Terms};
use super::unknowns::Numbering;
use crate::engine::{Domain, Head, Pattern};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Span, stack::deeper};

const MOST_ATOMS: usize = 20;

impl Terms<'_> {
    /// Each `?` is an unknown of its own, and a map's metavariable is any map.
    pub(super) fn written(&mut self, pattern: &Pattern) -> Result<Term, Mistake> {
        self.meanings.clear();
        let term = self.evaluated(pattern)?;
        self.kept(term, pattern.span)
    }

    /// One node of a pattern, from its parts.
    pub(super) fn written_node(
        &mut self,
        head: Head,
        parts: &[Term],
        span: Span,
    ) -> Result<Term, Mistake> {
        self.is_incomplete = false;
        let term = self.make(head, parts).map_err(|_| {
            Mistake::new(
                if self.is_incomplete { Fault::Past(Limit::Term) } else { Fault::NoValue },
                span,
            )
        })?;
        let is_atom = matches!(head, Head::Integer(_) | Head::Name(_));
        if is_atom && self.atoms.len() < MOST_ATOMS && !self.atoms.contains(&term) {
            self.atoms.push(term);
        }
        Ok(term)
    }

    /// The term as it can be kept while others are worked on.
    pub(super) fn kept(&mut self, term: Term, span: Span) -> Result<Term, Mistake> {
        self.settled(term, &mut Numbering::default())
            .map_err(|_| Mistake::new(Fault::Past(Limit::Term), span))
    }

    fn evaluated(&mut self, pattern: &Pattern) -> Result<Term, Mistake> {
        let parts = pattern.parts.iter().map(|part| deeper(|| self.evaluated(part)));
        let parts = parts.collect::<Result<Vec<Term>, Mistake>>()?;
        self.written_node(pattern.head, &parts, pattern.span)
    }
}
