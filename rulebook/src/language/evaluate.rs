//! What a judgment or a term means that the user wrote outside a rule. Whatever it computes is worked out at once.

use super::Language;
use super::elaborate::plug_number;
use super::search::Search;
use super::signature::SortSet;
use super::terms::{Met, Term, Terms};
use crate::engine::{Domain, Head, Miss, Pattern};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Span, stack::deeper};

const MOST_ATOMS: usize = 20;

impl Language {
    /// As a canonical term. Each `?` is an unknown of its own, and a map's metavariable is any map.
    pub(super) fn evaluate<'l>(
        &'l self,
        pattern: &Pattern,
        terms: &mut Terms<'l>,
    ) -> Result<Term, Mistake> {
        terms.forget_unknowns();
        let term = self.evaluate_part(pattern, terms)?;
        terms.kept(term, pattern.span)
    }

    /// One node of a pattern, from its parts.
    pub(super) fn evaluate_node<'l>(
        &'l self,
        head: Head,
        parts: &[Term],
        span: Span,
        terms: &mut Terms<'l>,
    ) -> Result<Term, Mistake> {
        terms.budget.forget_gaps();
        let term = self.work_out(head, parts, terms).map_err(|miss| {
            let fault = match miss {
                Miss::NotYet => Fault::NoSuchTerm,
                Miss::False if terms.budget.is_incomplete => Fault::Past(Limit::Term),
                Miss::False => Fault::NoValue,
            };
            Mistake::new(fault, span)
        })?;
        let is_atom = matches!(head, Head::Integer(_) | Head::Name(_));
        if is_atom && terms.atoms.len() < MOST_ATOMS && !terms.atoms.contains(&term) {
            terms.atoms.push(term);
        }
        Ok(term)
    }

    fn evaluate_part<'l>(
        &'l self,
        pattern: &Pattern,
        terms: &mut Terms<'l>,
    ) -> Result<Term, Mistake> {
        let parts = pattern.parts.iter().map(|part| deeper(|| self.evaluate_part(part, terms)));
        let parts = parts.collect::<Result<Vec<Term>, Mistake>>()?;
        self.evaluate_node(pattern.head, &parts, pattern.span, terms)
    }

    fn work_out<'l>(&'l self, head: Head, parts: &[Term], terms: &mut Terms<'l>) -> Met<Term> {
        if let Head::Call(function) = head {
            self.result(function, parts, terms)
        } else if head == Head::Plug {
            let contexts = self.grammar.contexts.iter().map(|alternative| alternative.context);
            let own = terms.node(parts[0]).sorts;
            let context = contexts
                .into_iter()
                .find(|&it| own.contains(it))
                .unwrap_or(self.signature.first_context());
            self.result(plug_number(&self.signature, context), parts, terms)
        } else if let Head::Connective(_) = head {
            let truths =
                parts.iter().map(|&part| self.truth_of(part, terms)).collect::<Met<Vec<Term>>>()?;
            terms.make(head, &truths)
        } else {
            terms.make(head, parts)
        }
    }

    /// The last part of an auxiliary judgment, from the others.
    fn result<'l>(
        &'l self,
        auxiliary: usize,
        arguments: &[Term],
        terms: &mut Terms<'l>,
    ) -> Met<Term> {
        if arguments.iter().any(|&argument| !terms.node(argument).is_ground) {
            return Err(Miss::NotYet);
        }
        let result = terms.unknown(SortSet::EMPTY)?;
        let goal = terms.term(Head::Auxiliary(auxiliary), &[arguments, &[result]].concat())?;
        let answer = self.first_answer(goal, terms)?.ok_or(Miss::False)?;
        let answer = terms.renamed_apart(answer)?;
        Ok(terms.node(answer).parts[arguments.len()])
    }

    /// Whether a judgment can be derived. Any other term is itself.
    fn truth_of<'l>(&'l self, operand: Term, terms: &mut Terms<'l>) -> Met<Term> {
        if !matches!(terms.node(operand).head, Head::Shape(shape) if self.signature.shapes[shape].is_judgment())
        {
            return Ok(operand);
        }
        let is_derivable = self.first_answer(operand, terms)?.is_some();
        if !is_derivable && (terms.budget.is_incomplete || terms.node(operand).is_general) {
            return terms.budget.give_up();
        }
        terms.truth_value(is_derivable)
    }

    /// The unknowns of what is being evaluated are set aside meanwhile.
    fn first_answer<'l>(&'l self, goal: Term, terms: &mut Terms<'l>) -> Met<Option<Term>> {
        let goal = terms.canonical_alone(goal)?;
        let unknowns = (std::mem::take(&mut terms.solution), std::mem::take(&mut terms.delayed));
        let answer = Search::run(&self.program, terms, goal).answer().map(|answer| answer.judgment);
        (terms.solution, terms.delayed) = unknowns;
        Ok(answer)
    }
}

impl Terms<'_> {
    /// The canonical form of what is written at `span`.
    pub(super) fn kept(&mut self, term: Term, span: Span) -> Result<Term, Mistake> {
        self.canonical_alone(term).map_err(|_| Mistake::new(Fault::Past(Limit::Term), span))
    }
}
