//! Whether a node follows by a rule, and what the true derivation is. Both are searches.
//!
//! To check a node, the search may use its rule once, and may meet premises only with those that are written.

use super::meaning::past_limit;
use super::sides::Side;
use crate::failure::Failure;
use crate::language::elaborate::{Clause, Program};
use crate::language::search::{Halted, Search};
use crate::language::terms::{Met, Term, Terms};
use crate::{Fault as OwnFault, Mistake};
use impcore_ast::{Span, stack::deeper};
use impcore_derivation::Rule;
use impcore_proofs::{Cause, Fault, Inferred, Language, Step, TrueNode, Wrong};
use std::rc::Rc;

/// One step, with its judgment and its premises as terms.
struct Node<'n, 's, 'l, L: Language> {
    program: &'l Program,
    terms: &'n mut Terms<'l>,
    step: &'n Step<'s, L>,
    judgment: Term,
    premises: Vec<Term>,
}

/// A rule that gives a judgment from some of the premises.
struct Applied {
    rule: &'static Rule,
    judgment: Term,
    first_unused: Option<usize>,
}

pub(super) fn infer<'l, L: Language<Question = Side, Answer = Side, Error = Mistake>>(
    program: &'l Program,
    terms: &mut Terms<'l>,
    step: &Step<L>,
) -> Inferred<L> {
    // The premise has a fault of its own.
    if step.premises.iter().any(|premise| premise.answer.is_none()) {
        return Ok(None);
    }
    let at_limit = |_| Wrong::at(Fault::NoAnswer(Cause::Limit(past_limit(step.span))), step.span);
    let judgment = terms.whole(step.question, step.answer).map_err(at_limit)?;
    let premises =
        step.premises.iter().map(|premise| terms.whole(premise.question, premise.answer));
    let premises = premises.collect::<Met<_>>().map_err(at_limit)?;
    let named = program.rules.iter().position(|clause| clause.rule == step.rule);
    let rules = named.map_or(&program.rules[..], |place| &program.rules[place..=place]);
    Node { program, terms, step, judgment, premises }.by(rules)
}

/// Why there is no derivation of the judgment at `span`.
pub(super) fn cause(failure: Failure, span: Span) -> Cause<Mistake> {
    let kind = match (failure.is_certain, failure.is_general) {
        (true, false) => Cause::Stuck,
        (true, true) => Cause::NotAlways,
        (false, _) => Cause::Limit,
    };
    kind(Mistake::new(OwnFault::Underivable(Box::new(failure)), span))
}

impl<'l, L: Language<Question = Side, Answer = Side, Error = Mistake>> Node<'_, '_, 'l, L> {
    fn by(&mut self, rules: &[Rc<Clause>]) -> Inferred<L> {
        let mut search =
            Search::check(self.program, rules, self.terms, self.judgment, &self.premises);
        if let Some(applied) = search.applied(self.premises.len()) {
            return self.follows(applied);
        } else if search.terms.budget.is_incomplete {
            return Err(Wrong::at(
                Fault::NoAnswer(cause(search.failure(), self.step.span)),
                self.step.span,
            ));
        }
        let halted = search.tables[0].furthest.clone();
        let unmet = halted.and_then(|halted| unmet(&mut search, &halted, self.step));
        let other = self
            .applied(&self.program.rules, self.judgment)
            .filter(|other| other.first_unused.is_none());
        if let Some(other) = other {
            let mut wrong = Wrong::at(Fault::FollowsBy(other.rule), self.step.rule_span);
            wrong.answer = self.terms.answer_of(other.judgment).ok();
            return Err(wrong);
        } else if let Some(right) = self.applied(rules, self.step.question.term) {
            return Err(self.other_conclusion(right));
        }
        // A conclusion that rests on the true result should not be blamed for this node's.
        let search = Search::run(self.program, self.terms, self.step.question.term);
        let truth = search.answer().map(|answer| answer.judgment);
        let failure = truth.is_none().then(|| search.failure());
        let mut wrong = unmet.unwrap_or_else(|| self.misfit(failure));
        wrong.answer = truth.and_then(|truth| self.terms.answer_of(truth).ok());
        Err(wrong)
    }

    fn follows(&mut self, applied: Applied) -> Inferred<L> {
        let mut wrong = match (applied.first_unused, self.step.answer) {
            (Some(extra), _) => Wrong::at(Fault::ExtraPremise, self.step.premises[extra].span),
            (None, None) => Wrong::at(Fault::Hole, self.step.span),
            (None, Some(_)) => return Ok(Some(applied.rule)),
        };
        (wrong.rule, wrong.answer) =
            (Some(applied.rule), self.terms.answer_of(applied.judgment).ok());
        Err(wrong)
    }

    fn other_conclusion(&mut self, right: Applied) -> Box<Wrong<L>> {
        let written = self.step.question.written.as_ref();
        let span = written.map_or(self.step.span, |written| {
            self.terms.differing_part(written, self.judgment, right.judgment)
        });
        let mut wrong = Wrong::at(Fault::OtherConclusion(self.terms.text(right.judgment)), span);
        (wrong.rule, wrong.answer) = (Some(right.rule), self.terms.answer_of(right.judgment).ok());
        wrong
    }

    /// No rule that was tried has a conclusion of this form.
    fn misfit(&self, failure: Option<Failure>) -> Box<Wrong<L>> {
        match failure.filter(|_| self.step.rule.is_none()) {
            Some(failure) => {
                Wrong::at(Fault::NoAnswer(cause(failure, self.step.span)), self.step.span)
            }
            None => {
                let fault =
                    Fault::DoesNotFit { subject: self.terms.text(self.judgment), fitting: vec![] };
                Wrong::at(fault, self.step.rule_span)
            }
        }
    }

    fn applied(&mut self, rules: &[Rc<Clause>], judgment: Term) -> Option<Applied> {
        Search::check(self.program, rules, self.terms, judgment, &self.premises)
            .applied(self.premises.len())
    }
}

/// What is wrong with a step whose rule got no further than this.
fn unmet<L: Language<Question = Side>>(
    search: &mut Search,
    halted: &Halted,
    step: &Step<L>,
) -> Option<Box<Wrong<L>>> {
    let (rule, _, needed) = search.unmet(halted)?;
    let (application, premise) = (halted.attempt.resume(search.terms), halted.unmet());
    let stray = (0..step.premises.len())
        .find(|place| halted.attempt.used.iter().all(|(_, used)| used != place));
    let mut wrong = match stray {
        _ if !premise.is_judgment() => Wrong::at(Fault::UnmetCondition(needed), step.rule_span),
        None => Wrong::at(Fault::MissingPremise { needed }, step.span),
        Some(place) => {
            let terms = &mut *search.terms;
            let judgment = application
                .build(&premise.pattern, terms)
                .and_then(|term| terms.canonical_alone(term));
            let question = judgment.and_then(|judgment| terms.question_of(judgment)).ok();
            let mut wrong = Wrong::at(Fault::OtherPremise { needed }, step.premises[place].span);
            wrong.premise = question.map(|question| (place, question));
            wrong
        }
    };
    wrong.rule = Some(rule);
    Some(wrong)
}

impl Search<'_, '_> {
    /// For a search that checks a node with so many premises.
    fn applied(&self, premises: usize) -> Option<Applied> {
        let answer = self.answer()?;
        let attempt = answer.attempt.as_ref()?;
        let first_unused =
            (0..premises).find(|place| attempt.used.iter().all(|(_, used)| used != place));
        Some(Applied { rule: attempt.clause().rule?, judgment: answer.judgment, first_unused })
    }

    /// Adds the derivation of an answer, as it gives this instance of its judgment. `None` if there is no more `room`.
    pub(super) fn write_out<L: Language<Question = Side, Answer = Side>>(
        &mut self,
        answer: usize,
        judgment: Term,
        nodes: &mut Vec<TrueNode<L>>,
        room: &mut usize,
    ) -> Option<()> {
        *room = room.checked_sub(1)?;
        let attempt = self.answers[answer].attempt.clone()?;
        let application = self.instantiated(&attempt, judgment, true).ok()?;
        let judgment = application.build(&attempt.clause().conclusion, self.terms).ok()?;
        let mut premises = vec![];
        for (premise, answer) in attempt.judgments() {
            let judgment = application.build(&premise.pattern, self.terms).ok()?;
            deeper(|| self.write_out(answer, judgment, nodes, room))?;
            premises.push(nodes.len() - 1);
        }
        let (question, answer) =
            (self.terms.question_of(judgment).ok()?, self.terms.answer_of(judgment).ok()?);
        nodes.push(TrueNode { question, answer, rule: attempt.clause().rule?, premises });
        Some(())
    }
}
