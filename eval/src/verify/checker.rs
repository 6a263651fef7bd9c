//! Checks each node against its rule, and blames each slip on one node.
//!
//! A derivation passes only if every node holds as it is written. The second chances below are given
//! only beside a node that is already reported, so they change the blame and never the verdict.

use super::premises::{Premises, Refusal};
use super::{Cause, Fault, Finding, Node, System};
use impcore_ast::notation::By;
use impcore_ast::{Ident, Span};
use impcore_derivation::Rule;

struct Checker<'a, S: System> {
    nodes: &'a [Node<S>],
    system: S,
    rules: Vec<&'static Rule>,
}

/// A node that does not hold, with what would mend it.
struct Wrong<S: System> {
    fault: Fault,
    span: Span,
    answer: Option<S::Answer>,
    /// A premise, and what it should have asked.
    premise: Option<(usize, S::Question)>,
}

pub(super) fn check<S: System>(nodes: &[Node<S>], system: S) -> Vec<Finding> {
    let mut checker = Checker { nodes, rules: system.rules(), system };
    let mut wrongs: Vec<Option<Wrong<S>>> = nodes.iter().map(|_| None).collect();
    // The right answer of each node that leaves its own open; and of those, and each node that is wrong.
    let (mut filled, mut corrections) = (vec![None; nodes.len()], vec![None; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().rev() {
        let Err(wrong) = checker.node(node, &node.question, &filled) else { continue };
        // A node that is right once a wrong premise is mended is not at fault itself.
        let has_wrong_premise = node.premises.iter().any(|&premise| corrections[premise].is_some());
        if has_wrong_premise && checker.node(node, &node.question, &corrections).is_ok() {
            continue;
        }
        corrections[index].clone_from(&wrong.answer);
        if node.answer.is_none() {
            filled[index].clone_from(&wrong.answer);
        }
        // An answer that waits on an open premise is no second hole.
        let is_waiting = matches!(wrong.fault, Fault::Hole)
            && node.answer.is_none()
            && node
                .premises
                .iter()
                .any(|&premise| wrongs[premise].is_some() || filled[premise].is_some());
        wrongs[index] = (!is_waiting).then_some(wrong);
    }
    for index in 0..nodes.len() {
        // Nor is a premise at fault a second time for having asked the wrong question.
        if let Some((premise, needed)) =
            wrongs[index].as_mut().and_then(|wrong| wrong.premise.take())
            && wrongs[premise].is_some()
            && checker.node(&nodes[premise], &needed, &[]).is_ok()
        {
            wrongs[premise] = None;
        }
    }
    let finding = |(node, wrong): (&Node<S>, Option<Wrong<S>>)| {
        let rule = if let Some(By::Rule(name)) = node.by { checker.named(name) } else { None };
        wrong.map(|wrong| Finding { fault: wrong.fault, span: wrong.span, node: node.span, rule })
    };
    nodes.iter().zip(wrongs).filter_map(finding).collect()
}

impl<S: System> Checker<'_, S> {
    fn node(
        &mut self,
        node: &Node<S>,
        question: &S::Question,
        corrections: &[Option<S::Answer>],
    ) -> Result<(), Wrong<S>> {
        match node.by {
            Some(By::Rule(name)) if node.has_unreadable_premise => {
                self.could_apply(name, question).map_err(|fault| Wrong::at(fault, name.span))
            }
            _ if node.has_unreadable_premise => Ok(()),
            Some(By::Rule(name)) => self.inference(node, question, name, corrections),
            None if !node.premises.is_empty() => {
                Err(Wrong::at(Fault::PremisesWithoutRule, node.span))
            }
            None => self.claim(node, question),
            // A hole is "right so far" only if its judgment is not known to be false.
            Some(By::Hole(span)) => match self.claim(node, question) {
                Err(wrong @ Wrong { fault: Fault::FalseClaim(_), .. }) => Err(wrong),
                Err(wrong) if matches!(&wrong.fault, Fault::NoAnswer(cause) if cause.stop().is_none() && !matches!(cause, Cause::Chance)) => {
                    Err(wrong)
                }
                checked => Err(Wrong {
                    answer: checked.err().and_then(|wrong| wrong.answer),
                    ..Wrong::at(Fault::Hole, span)
                }),
            },
        }
    }

    fn claim(&mut self, node: &Node<S>, question: &S::Question) -> Result<(), Wrong<S>> {
        let right = self
            .system
            .evaluate(question)
            .map_err(|cause| Wrong::at(Fault::NoAnswer(cause), S::subject(&node.question).1))?;
        self.conclusion(node, right, Fault::FalseClaim)
    }

    fn inference(
        &mut self,
        node: &Node<S>,
        question: &S::Question,
        name: Ident,
        corrections: &[Option<S::Answer>],
    ) -> Result<(), Wrong<S>> {
        let claimed = name.name.text();
        let mut premises = Premises {
            claimed_answer: node.answer.as_ref(),
            claimed_rule: &claimed,
            rule: None,
            conditions: vec![],
            nodes: self.nodes,
            remaining: &node.premises,
            corrections,
            taken: vec![],
            refusal: None,
        };
        let outcome = self.system.apply(question, &mut premises);
        let is_named_rule =
            premises.rule.is_some_and(|rule| rule.name.eq_ignore_ascii_case(&claimed));
        let misnamed =
            |fault| Wrong { answer: outcome.as_ref().ok().cloned(), ..Wrong::at(fault, name.span) };
        if !is_named_rule {
            self.could_apply(name, question).map_err(misnamed)?;
        }
        let strayed =
            matches!(premises.refusal, Some(Refusal::Wrong(Fault::OtherPremise { .. }, _)))
                .then(|| premises.taken.pop())
                .flatten();
        for (index, needed) in premises.taken {
            if let Some(difference) =
                self.system.compare_environments(&self.nodes[index].question, &needed)
            {
                let span = difference.span;
                return Err(Wrong {
                    premise: Some((index, needed)),
                    ..Wrong::at(Fault::NotThreaded(difference), span)
                });
            }
        }
        if let Some(applies) = premises.rule.filter(|_| !is_named_rule) {
            return Err(misnamed(Fault::FalseCondition {
                applies,
                conditions: premises.conditions,
            }));
        }
        let right = match (premises.refusal, outcome) {
            (Some(Refusal::Unfinished), _) => return Ok(()),
            (Some(Refusal::Wrong(fault, span)), _) => {
                return Err(Wrong {
                    premise: strayed,
                    ..Wrong::at(fault, span.unwrap_or(node.span))
                });
            }
            (None, Err(Cause::Chance)) => return Err(Wrong::at(Fault::Hole, node.span)),
            (None, Err(cause)) => {
                return Err(Wrong::at(Fault::NoAnswer(cause), S::subject(&node.question).1));
            }
            // Every rule names itself. If a new one forgets to, no name can be accepted for it.
            (None, Ok(_)) if !is_named_rule => {
                return Err(Wrong::at(Fault::UnknownRule { known: vec![] }, name.span));
            }
            (None, Ok(right)) => right,
        };
        if let Some(&extra) = premises.remaining.first() {
            return Err(Wrong::at(Fault::ExtraPremise, self.nodes[extra].span));
        }
        self.conclusion(node, right, Fault::WrongConclusion)
    }

    fn conclusion(
        &self,
        node: &Node<S>,
        right: S::Answer,
        fault: fn(super::Difference) -> Fault,
    ) -> Result<(), Wrong<S>> {
        let Some(written) = &node.answer else {
            return Err(Wrong { answer: Some(right), ..Wrong::at(Fault::Hole, node.span) });
        };
        let Some(difference) = self.system.compare_answers(written, &right) else { return Ok(()) };
        let span = difference.span;
        Err(Wrong { answer: Some(right), ..Wrong::at(fault(difference), span) })
    }

    /// Whether there is such a rule, and its conclusion has the right form.
    fn could_apply(&self, name: Ident, question: &S::Question) -> Result<(), Fault> {
        let rule =
            self.named(name).ok_or_else(|| Fault::UnknownRule { known: self.rules.clone() })?;
        if S::fits(rule, question) {
            return Ok(());
        }
        let fitting = self.rules.iter().copied().filter(|rule| S::fits(rule, question)).collect();
        Err(Fault::DoesNotFit { subject: S::subject(question).0, fitting })
    }

    fn named(&self, name: Ident) -> Option<&'static Rule> {
        self.rules.iter().copied().find(|rule| rule.name.eq_ignore_ascii_case(&name.name.text()))
    }
}

impl<S: System> Wrong<S> {
    fn at(fault: Fault, span: Span) -> Wrong<S> {
        Wrong { fault, span, answer: None, premise: None }
    }
}
