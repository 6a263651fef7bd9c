//! The two sides of a judgment. Each is the whole judgment, with unknowns for the parts of the other side.

use crate::engine::{Head, Pattern};
use crate::language::signature::{Kind, SortSet};
use crate::language::terms::{Met, Term, Terms};
use impcore_ast::{Span, text::joined};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone)]
pub struct Side {
    pub(super) term: Term,
    /// `None` for one that the rules gave.
    pub(super) written: Option<Rc<Pattern>>,
}

impl Side {
    pub(super) fn span(&self) -> Span {
        self.written.as_ref().map_or_else(Span::default, |judgment| judgment.span)
    }

    pub(super) fn span_of(&self, place: usize) -> Span {
        self.written.as_ref().map_or_else(Span::default, |judgment| judgment.parts[place].span)
    }
}

impl Terms<'_> {
    pub(super) fn question_of(&mut self, judgment: Term) -> Met<Side> {
        self.side(judgment, self.inputs(judgment))
    }

    pub(super) fn answer_of(&mut self, judgment: Term) -> Met<Side> {
        self.side(judgment, self.results(judgment))
    }

    /// The judgment that has both.
    pub(super) fn whole(&mut self, question: &Side, answer: Option<&Side>) -> Met<Term> {
        let Some(answer) = answer else { return Ok(question.term) };
        let whole = self.unified(question.term, answer.term)?;
        self.canonical_alone(whole)
    }

    pub(super) fn could_be(&mut self, one: Term, other: Term) -> bool {
        one == other || self.unified(one, other).is_ok()
    }

    /// The first part before the arrow in which two judgments of one form differ, among their maps or their other parts.
    pub(super) fn differing_input(
        &mut self,
        one: Term,
        other: Term,
        among_maps: bool,
    ) -> Option<usize> {
        self.inputs(one).find(|&place| {
            let [own, others] = [one, other].map(|judgment| self.node(judgment).parts[place]);
            let are_maps =
                [own, others].iter().all(|&part| Kind::of(self.node(part).head) == Some(Kind::Map));
            are_maps == among_maps && !self.could_be(own, others)
        })
    }

    pub(super) fn results_text(&self, judgment: Term) -> String {
        joined(
            self.node(judgment).parts[self.results(judgment)].iter().map(|&part| self.text(part)),
            ", ",
        )
    }

    /// The smallest part of what is written that holds all that differs from what is right.
    pub(super) fn differing_part(
        &self,
        mut pattern: &Pattern,
        mut written: Term,
        mut right: Term,
    ) -> Span {
        while let [own, other] = [written, right].map(|term| self.node(term))
            && pattern.head.is_constructor()
            && (own.head, own.parts.len()) == (other.head, other.parts.len())
            && let [place] = (0..own.parts.len())
                .filter(|&place| own.parts[place] != other.parts[place])
                .collect::<Vec<_>>()[..]
        {
            (pattern, written, right) =
                (&pattern.parts[place], own.parts[place], other.parts[place]);
        }
        pattern.span
    }

    fn unified(&mut self, one: Term, other: Term) -> Met<Term> {
        self.forget_unknowns();
        let (one, other) = (self.renamed_apart(one)?, self.renamed_apart(other)?);
        self.unify(one, other)?;
        Ok(one)
    }

    fn side(&mut self, judgment: Term, kept: Range<usize>) -> Met<Side> {
        self.forget_unknowns();
        let judgment = self.renamed_apart(judgment)?;
        let (head, mut parts) = (self.node(judgment).head, self.node(judgment).parts.to_vec());
        for place in (0..parts.len()).filter(|place| !kept.contains(place)) {
            parts[place] = self.unknown(SortSet::EMPTY)?;
        }
        let side = self.term(head, &parts)?;
        Ok(Side { term: self.canonical_alone(side)?, written: None })
    }

    fn inputs(&self, judgment: Term) -> Range<usize> {
        if let Head::Shape(shape) = self.node(judgment).head {
            0..self.signature.shapes[shape].inputs()
        } else {
            0..0
        }
    }

    fn results(&self, judgment: Term) -> Range<usize> {
        self.inputs(judgment).end..self.node(judgment).parts.len()
    }
}
