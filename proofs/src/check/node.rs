//! What one node rests on: the rule that it names, any rule if it names none, or else evaluation.

use super::blame::{Checker, Outcome, Reason};
use crate::{Cause, Fault, Inferred, Language, Step, Wrong};
use impcore_ast::{Ident, Span, notation::By};
use impcore_derivation::Rule;

/// Of a derivation that is made only to suggest a rule.
const MOST_NODES_FOR_A_SUGGESTION: usize = 500;

impl<L: Language> Checker<'_, L> {
    pub(super) fn by_name(&mut self, name: Ident, step: Step<L>) -> Inferred<L> {
        let step = Step { rule: self.named(name), rule_span: name.span, ..step };
        let Some(rule) = step.rule else {
            let reason = self.language.why_absent(&name.name.text());
            return Err(
                reason.map_or_else(|| self.unknown_rule(step), |fault| Wrong::at(fault, name.span))
            );
        };
        let wrong = match self.language.infer(&step) {
            Ok(applied) => return Ok(applied.or(Some(rule))),
            Err(wrong) => wrong,
        };
        let is_explained = wrong.rule == Some(rule) || matches!(wrong.fault, Fault::FollowsBy(_));
        if is_explained || self.language.fits(rule, step.question) {
            return Err(Box::new(Wrong { rule: Some(rule), ..*wrong }));
        }
        let misfit = self.misfit(rule, step.question, name.span);
        let answer = self.by_any_rule(step).0.err().and_then(|wrong| wrong.answer);
        Err(Box::new(Wrong { answer, ..*misfit }))
    }

    /// The step is handed back.
    pub(super) fn by_any_rule<'s>(&mut self, step: Step<'s, L>) -> (Inferred<L>, Step<'s, L>) {
        let mut step = Step { rule: None, ..step };
        let inferred = self.language.infer(&step);
        // A rule's name may be all that says how a choice was made, or how the premises are meant.
        if inferred.is_err() && (self.language.has_choice() || !step.premises.is_empty()) {
            for rule in self.fitting(step.question) {
                step.rule = Some(rule);
                if self.language.infer(&step).is_ok() {
                    return (Ok(Some(rule)), step);
                }
            }
        }
        (inferred, step)
    }

    /// All that can be told of a node with a premise that has no meaning.
    pub(super) fn without_premises(
        &mut self,
        by: Option<By>,
        question: &L::Question,
    ) -> Outcome<L> {
        let Some(By::Rule(name)) = by else { return Ok(Reason::Unchecked) };
        match self.named(name) {
            Some(rule) if self.language.fits(rule, question) => Ok(Reason::Unchecked),
            Some(rule) => Err(self.misfit(rule, question, name.span)),
            None => {
                let fitting = self.true_rule(question, None);
                Err(Wrong::at(Fault::UnknownRule { fitting, known: self.rules.into() }, name.span))
            }
        }
    }

    pub(super) fn claim(&mut self, step: &Step<L>) -> Outcome<L> {
        let right = match self.language.evaluate(step.question, step.answer) {
            Ok(right) => right,
            Err(cause) => {
                let may_have_another = self.language.has_choice()
                    && matches!(cause, Cause::Stuck(_) | Cause::NotAlways(_));
                let mut wrong =
                    Wrong::at(Fault::NoAnswer(cause), self.language.subject(step.question).1);
                if may_have_another {
                    wrong.answer = self.language.evaluate(step.question, None).ok();
                }
                return Err(wrong);
            }
        };
        let written = (step.answer, step.span);
        Wrong::of_answer(self.language, written, right, Fault::FalseClaim)
            .map_or(Ok(Reason::Claim), Err)
    }

    pub(super) fn hole(&mut self, step: &Step<L>, span: Span) -> Box<Wrong<L>> {
        let Err(wrong) = self.claim(step) else { return Wrong::at(Fault::Hole, span) };
        if matches!(
            wrong.fault,
            Fault::FalseClaim(_) | Fault::NoAnswer(Cause::Stuck(_) | Cause::NotAlways(_))
        ) {
            return wrong;
        }
        Box::new(Wrong { answer: wrong.answer, ..*Wrong::at(Fault::Hole, span) })
    }

    /// It suggests only a rule that gives this node from its premises, or in its true derivation.
    fn unknown_rule(&mut self, step: Step<L>) -> Box<Wrong<L>> {
        let (inferred, step) = self.by_any_rule(step);
        let (applied, answer) = match inferred {
            Ok(rule) => (rule, None),
            Err(wrong) => (wrong.rule.filter(|_| matches!(wrong.fault, Fault::Hole)), wrong.answer),
        };
        let fitting = applied.or_else(|| self.true_rule(step.question, step.answer));
        let fault = Fault::UnknownRule { fitting, known: self.rules.into() };
        Box::new(Wrong { answer, ..*Wrong::at(fault, step.rule_span) })
    }

    fn true_rule(
        &mut self,
        question: &L::Question,
        answer: Option<&L::Answer>,
    ) -> Option<&'static Rule> {
        let nodes = self.language.true_derivation(question, answer, MOST_NODES_FOR_A_SUGGESTION);
        Some(nodes.ok()??.last()?.rule)
    }

    fn misfit(&self, rule: &'static Rule, question: &L::Question, span: Span) -> Box<Wrong<L>> {
        let (subject, _) = self.language.subject(question);
        let fault = Fault::DoesNotFit { subject, fitting: self.fitting(question) };
        Box::new(Wrong { rule: Some(rule), ..*Wrong::at(fault, span) })
    }

    fn fitting(&self, question: &L::Question) -> Vec<&'static Rule> {
        self.rules.iter().copied().filter(|rule| self.language.fits(rule, question)).collect()
    }

    pub(super) fn named(&self, name: Ident) -> Option<&'static Rule> {
        let name = name.name.text();
        self.rules.iter().copied().find(|rule| rule.is_called(&name))
    }
}
