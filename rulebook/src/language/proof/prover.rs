//! A language of the user's own, as the proof checker needs it.

use super::inference::{self, cause};
use super::meaning::{Meaning, Names, Read, past_limit};
use super::mentions::sides;
use super::sides::Side;
use super::written::Written;
use crate::Mistake;
use crate::engine::{Application, Head};
use crate::language::{Language, search::Search, terms::Terms};
use impcore_ast::Span;
use impcore_derivation::Rule;
use impcore_eval::Limits;
use impcore_proofs::names::Definition;
use impcore_proofs::unknowns::{Assumption, Facts};
use impcore_proofs::{self as proofs, Cause, Difference, Inferred, Step, TrueNode};
use std::{cell::RefCell, convert::Infallible, ops::Range, rc::Rc};

/// All its searches share one limit.
pub struct Prover<'l> {
    language: &'l Language,
    terms: RefCell<Terms<'l>>,
    /// Nothing can be assumed, so there are none.
    facts: Rc<Facts>,
}

impl<'l> Prover<'l> {
    pub fn new(language: &'l Language, limits: &Limits) -> Prover<'l> {
        Prover {
            language,
            terms: RefCell::new(Terms::new(&language.signature, limits)),
            facts: Rc::default(),
        }
    }

    /// Where a judgment's results stand among its parts.
    fn results(&self, judgment: &Written) -> Range<usize> {
        sides(&judgment.pattern, self.language).0.len()..judgment.pattern.parts.len()
    }

    /// With the number of its first answer.
    fn search(
        &mut self,
        question: &Side,
        claimed: Option<&Side>,
    ) -> Result<(Search<'_, 'l>, usize), Cause<Mistake>> {
        let terms = self.terms.get_mut();
        let goal = terms
            .whole(question, claimed)
            .map_err(|_| Cause::Limit(past_limit(question.span())))?;
        let search = Search::run(&self.language.program, terms, goal);
        match search.found().first().copied() {
            Some(answer) => Ok((search, answer)),
            None => Err(cause(search.failure(), question.span())),
        }
    }
}

impl proofs::Language for Prover<'_> {
    type Judgment = Written;
    type Fact = Written;
    type Declaration = Infallible;
    type Question = Side;
    type Answer = Side;
    type Error = Mistake;

    const DEFINITIONS_REACH_BACK: bool = true;

    fn read_definition<'a>(
        &self,
        definition: Definition<'a, Written>,
        names: &Names<'a>,
    ) -> Read<()> {
        Meaning { language: self.language, terms: &mut self.terms.borrow_mut(), names }
            .defined(definition)
            .map(drop)
    }

    fn read_fact(&self, fact: &Written, names: &Names) -> Read<Option<Assumption>> {
        let holds = Meaning { language: self.language, terms: &mut self.terms.borrow_mut(), names }
            .holds(fact)?;
        Ok(Some(Assumption::Plain(holds)))
    }

    fn read_question(&mut self, judgment: &Written, names: &Names) -> Read<Side> {
        let inputs = 0..self.results(judgment).start;
        Meaning { language: self.language, terms: self.terms.get_mut(), names }
            .side(judgment, inputs)
    }

    fn read_answer(&self, judgment: &Written, names: &Names) -> Read<Option<Side>> {
        let results = self.results(judgment);
        if !results.is_empty()
            && judgment.pattern.parts[results.clone()].iter().all(|part| part.head == Head::Hole)
        {
            return Ok(None);
        }
        Meaning { language: self.language, terms: &mut self.terms.borrow_mut(), names }
            .side(judgment, results)
            .map(Some)
    }

    fn name_results(&self, judgment: &Written, right: &Side, names: &Names) {
        let mut meaning =
            Meaning { language: self.language, terms: &mut self.terms.borrow_mut(), names };
        // At a limit they stay unnamed, which is then reported.
        let _ = meaning.name_results(judgment, self.results(judgment), right.term);
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.language.rules()
    }

    fn fits(&self, rule: &Rule, question: &Side) -> bool {
        let mut clauses = self.language.program.rules.iter();
        let Some(rule) = clauses.find(|own| own.rule.is_some_and(|own| own.name == rule.name))
        else {
            return false;
        };
        let terms = &mut *self.terms.borrow_mut();
        terms.forget_unknowns();
        let fitted = terms.renamed_apart(question.term).and_then(|goal| {
            Application::new(&rule.metavariables.0).fit(&rule.conclusion, goal, terms)
        });
        // Past the limit nothing fits, and that is no fault of the rule's.
        fitted.is_ok() || terms.budget.is_spent
    }

    fn infer(&mut self, step: &Step<Self>) -> Inferred<Self> {
        inference::infer(&self.language.program, self.terms.get_mut(), step)
    }

    fn facts(&self) -> &Rc<Facts> {
        &self.facts
    }

    fn has_choice(&self) -> bool {
        true
    }

    fn evaluate(
        &mut self,
        question: &Side,
        claimed: Option<&Side>,
    ) -> Result<Side, Cause<Mistake>> {
        let (search, answer) = self.search(question, claimed)?;
        search
            .terms
            .answer_of(search.answers[answer].judgment)
            .map_err(|_| Cause::Limit(past_limit(question.span())))
    }

    fn true_derivation(
        &mut self,
        question: &Side,
        claimed: Option<&Side>,
        most_nodes: usize,
    ) -> Result<Option<Vec<TrueNode<Self>>>, Cause<Mistake>> {
        let (mut search, answer) = self.search(question, claimed)?;
        let mut nodes = vec![];
        let written = search
            .write_out(answer, search.answers[answer].judgment, &mut nodes, &mut { most_nodes });
        Ok(written.map(|()| nodes))
    }

    fn subject(&self, question: &Side) -> (String, Span) {
        (self.terms.borrow().text(question.term), question.span())
    }

    fn compare_subjects(&self, written: &Side, needed: &Side) -> Option<Span> {
        let terms = &mut *self.terms.borrow_mut();
        if terms.node(written.term).head != terms.node(needed.term).head {
            return Some(written.span());
        }
        terms.differing_input(written.term, needed.term, false).map(|place| written.span_of(place))
    }

    fn compare_environments(&self, written: &Side, needed: &Side) -> Option<Difference> {
        let terms = &mut *self.terms.borrow_mut();
        let place = terms.differing_input(written.term, needed.term, true)?;
        let [own, right] =
            [written, needed].map(|side| Some(terms.text(terms.node(side.term).parts[place])));
        Some(Difference {
            span: written.span_of(place),
            what: "the environment".into(),
            written: own,
            right,
        })
    }

    fn compare_answers(&self, written: &Side, right: &Side) -> Option<Difference> {
        let terms = &mut *self.terms.borrow_mut();
        if terms.could_be(written.term, right.term) {
            return None;
        }
        let [own, right] = [written, right].map(|side| Some(terms.results_text(side.term)));
        Some(Difference { span: written.span(), what: "the result".into(), written: own, right })
    }

    fn has_hole(&self, question: &Side, answer: &Side) -> bool {
        let terms = &mut *self.terms.borrow_mut();
        terms.whole(question, Some(answer)).is_ok_and(|judgment| !terms.node(judgment).is_ground)
    }
}
