//! Checks each node against its rule, and blames each slip on one node.
//!
//! A derivation passes only if every node holds as it is written. The second chances below are given
//! only beside a node that is already reported, so they change the blame and never the verdict.

use super::premises::{Premises, Refusal};
use super::{Cause, Difference, Fault, Finding, Node, System};
use crate::unknowns::Lack;
use impcore_ast::notation::By;
use impcore_ast::{Ident, Span};
use impcore_derivation::Rule;
use std::cmp::Reverse;

/// How many further facts are tried together, to find those that a step needs.
const MOST_WANTED: usize = 4;

/// A node that could not be read is `None`.
pub(super) struct Checker<'a, S: System> {
    pub nodes: &'a [Option<Node<S>>],
    pub system: &'a mut S,
    pub rules: &'a [&'static Rule],
}

/// A node that does not hold, with what would mend it.
pub(super) struct Wrong<S: System> {
    fault: Fault,
    span: Span,
    pub answer: Option<S::Answer>,
    /// A premise, and what it should have asked.
    premise: Option<(usize, S::Question)>,
}

impl<S: System> Checker<'_, S> {
    /// What is wrong with each node.
    pub(super) fn check(&mut self) -> Vec<Option<Finding>> {
        let nodes = self.nodes;
        let mut wrongs: Vec<Option<Wrong<S>>> = nodes.iter().map(|_| None).collect();
        // The right answer of each node that leaves its own open; and of those, and each node that is wrong.
        let (mut filled, mut corrections) = (vec![None; nodes.len()], vec![None; nodes.len()]);
        for (index, node) in nodes.iter().enumerate().rev() {
            let Some(node) = node else { continue };
            let Err(mut wrong) = self.node(node, &node.question, &filled) else { continue };
            // A node that is right once a wrong premise is mended is not at fault itself.
            let has_wrong_premise =
                node.premises.iter().any(|&premise| corrections[premise].is_some());
            if has_wrong_premise && self.node(node, &node.question, &corrections).is_ok() {
                continue;
            }
            if let Fault::NoAnswer(Cause::Unknown(lack)) = &mut wrong.fault {
                lack.wanted = self.wanted(node, lack, &filled, MOST_WANTED).unwrap_or_default();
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
                && let (Some(_), Some(node)) = (&wrongs[premise], &nodes[premise])
                && self.node(node, &needed, &[]).is_ok()
            {
                wrongs[premise] = None;
            }
        }
        let finding = |(node, wrong): (&Option<Node<S>>, Option<Wrong<S>>)| {
            let (node, wrong) = (node.as_ref()?, wrong?);
            let rule = if let Some(By::Rule(name)) = node.by { self.named(name) } else { None };
            Some(Finding { fault: wrong.fault, span: wrong.span, node: node.span, rule })
        };
        nodes.iter().zip(wrongs).map(finding).collect()
    }

    pub(super) fn node(
        &mut self,
        node: &Node<S>,
        question: &S::Question,
        corrections: &[Option<S::Answer>],
    ) -> Result<(), Wrong<S>> {
        match node.by {
            Some(By::Rule(name)) if node.has_unreadable_premise => {
                self.could_apply(name, question, None).map_err(|fault| Wrong::at(fault, name.span))
            }
            _ if node.has_unreadable_premise => Ok(()),
            Some(By::Rule(name)) => {
                self.inference(node, question, name, corrections, false).or_else(|wrong| {
                    // Only chance lets two premises ask the same and differ, so that their order matters.
                    let is_right_reversed = self.system.has_chance()
                        && self.inference(node, question, name, corrections, true).is_ok();
                    if is_right_reversed { Ok(()) } else { Err(wrong) }
                })
            }
            None if !node.premises.is_empty() => {
                Err(Wrong::at(Fault::PremisesWithoutRule, node.span))
            }
            None => self.claim(node, question),
            // A hole is "right so far" only if its judgment is not known to be false.
            Some(By::Hole(span)) => match self.claim(node, question) {
                Err(wrong @ Wrong { fault: Fault::FalseClaim(_), .. }) => Err(wrong),
                Err(wrong) if matches!(&wrong.fault, Fault::NoAnswer(cause) if cause.is_certain()) => {
                    Err(wrong)
                }
                checked => Err(Wrong {
                    answer: checked.err().and_then(|wrong| wrong.answer),
                    ..Wrong::at(Fault::Hole, span)
                }),
            },
        }
    }

    /// Whether the node's rule has this side condition, in these words.
    pub(super) fn says(&mut self, node: &Node<S>, words: &str) -> bool {
        let Some(By::Rule(name)) = node.by else { return false };
        let claimed = name.name.text();
        let mut premises = Premises::new(self.nodes, &node.premises, &claimed);
        premises.claimed_answer = node.answer.as_ref();
        // The rule is applied only to hear it.
        let _ = self.system.apply(&node.question, &mut premises);
        let value = |(index, _): &(usize, _)| {
            self.system.value_text(self.nodes[*index].as_ref()?.answer.as_ref()?)
        };
        let values: Vec<String> = premises.taken.iter().map_while(value).collect();
        let filled = |text: &str| {
            ["v₁", "v₂"]
                .iter()
                .zip(&values)
                .fold(text.to_string(), |text, (name, value)| text.replace(name, value))
        };
        let printed = self.named(name).into_iter().flat_map(|rule| {
            rule.premises.iter().flat_map(|text| [text.to_string(), filled(text)])
        });
        premises
            .conditions
            .into_iter()
            .chain(printed)
            .any(|said| said.split_whitespace().eq(words.split_whitespace()))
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
        is_reversed: bool,
    ) -> Result<(), Wrong<S>> {
        let claimed = name.name.text();
        let mut premises = Premises::new(self.nodes, &node.premises, &claimed);
        (premises.claimed_answer, premises.corrections) = (node.answer.as_ref(), corrections);
        if is_reversed {
            premises.remaining.make_contiguous().reverse();
        }
        let outcome = self.system.apply(question, &mut premises);
        let is_named_rule = premises.rule.is_some_and(|rule| rule.is_called(&claimed));
        let misnamed =
            |fault| Wrong { answer: outcome.as_ref().ok().cloned(), ..Wrong::at(fault, name.span) };
        if !is_named_rule {
            self.could_apply(name, question, premises.rule).map_err(misnamed)?;
        }
        for (index, needed) in std::mem::take(&mut premises.taken) {
            let Some(written) = &self.nodes[index] else { continue };
            if let Some(difference) = self.system.compare_environments(&written.question, &needed) {
                return Err(Wrong {
                    premise: Some((index, needed)),
                    ..self.differs(difference, Fault::NotThreaded)
                });
            }
        }
        if let Some(applies) = premises.rule.filter(|_| !is_named_rule) {
            return Err(misnamed(Fault::FalseCondition {
                applies,
                conditions: premises.conditions,
            }));
        }
        let right = match (premises.refusal.take(), outcome) {
            (Some(Refusal::Unfinished), _) => return Ok(()),
            (Some(Refusal::Missing(needed)), _) => {
                let (fault, stray) = premises.lacking(&needed);
                let span = stray.map_or(node.span, |stray| stray.0);
                return Err(Wrong {
                    premise: stray.map(|stray| (stray.1, needed)),
                    ..Wrong::at(fault, span)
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
        if let Some(extra) = premises.remaining.iter().find_map(|&extra| self.nodes[extra].as_ref())
        {
            return Err(Wrong::at(Fault::ExtraPremise, extra.span));
        }
        self.conclusion(node, right, Fault::WrongConclusion)
    }

    fn conclusion(
        &self,
        node: &Node<S>,
        right: S::Answer,
        fault: fn(Difference) -> Fault,
    ) -> Result<(), Wrong<S>> {
        let Some(written) = &node.answer else {
            return Err(Wrong { answer: Some(right), ..Wrong::at(Fault::Hole, node.span) });
        };
        let Some(difference) = self.system.compare_answers(written, &right) else { return Ok(()) };
        Err(Wrong { answer: Some(right), ..self.differs(difference, fault) })
    }

    /// Two terms that could not be told equal are not thereby different.
    fn differs(&self, difference: Difference, fault: fn(Difference) -> Fault) -> Wrong<S> {
        let span = difference.span;
        let undecided = self.system.facts().take_lack().filter(|lack| !lack.is_open);
        Wrong::at(
            undecided
                .map_or_else(|| fault(difference), |lack| Fault::NoAnswer(Cause::Unknown(lack))),
            span,
        )
    }

    /// The facts under which a node that stopped at `lack` would hold.
    fn wanted(
        &mut self,
        node: &Node<S>,
        lack: &Lack,
        corrections: &[Option<S::Answer>],
        most: usize,
    ) -> Option<Vec<String>> {
        let facts = self.system.facts().clone();
        lack.answers().filter(|_| most > 0 && lack.is_open).find_map(|answer| {
            let further = facts.supposing(std::slice::from_ref(&answer), || {
                match self.node(node, &node.question, corrections) {
                    Ok(()) | Err(Wrong { fault: Fault::Hole, .. }) => Some(vec![]),
                    // The rule is the right one, at least.
                    Err(Wrong {
                        fault: Fault::WrongConclusion(_) | Fault::MissingPremise { .. },
                        ..
                    }) => Some(vec![]),
                    Err(Wrong { fault: Fault::NoAnswer(Cause::Unknown(next)), .. }) => {
                        self.wanted(node, &next, corrections, most - 1)
                    }
                    Err(_) => None,
                }
            });
            Some([vec![answer.to_string()], further??].concat())
        })
    }

    /// Whether there is such a rule, and its conclusion has the right form. `applies` is the one that does.
    fn could_apply(
        &self,
        name: Ident,
        question: &S::Question,
        applies: Option<&'static Rule>,
    ) -> Result<(), Fault> {
        let fitting =
            || self.rules.iter().copied().filter(|rule| self.system.fits(rule, question)).collect();
        match self.named(name) {
            None => {
                let (mut known, written) = (self.rules.to_vec(), name.name.text().to_lowercase());
                let shared = |rule: &Rule| {
                    rule.name
                        .to_lowercase()
                        .chars()
                        .zip(written.chars())
                        .filter(|(one, other)| one == other)
                        .count()
                };
                known.sort_by_cached_key(|&rule| {
                    Reverse((applies == Some(rule), self.system.fits(rule, question), shared(rule)))
                });
                Err(Fault::UnknownRule { known })
            }
            Some(rule) if self.system.fits(rule, question) => Ok(()),
            Some(_) => {
                Err(Fault::DoesNotFit { subject: S::subject(question).0, fitting: fitting() })
            }
        }
    }

    fn named(&self, name: Ident) -> Option<&'static Rule> {
        let name = name.name.text();
        self.rules.iter().copied().find(|rule| rule.is_called(&name))
    }
}

impl<S: System> Wrong<S> {
    fn at(fault: Fault, span: Span) -> Wrong<S> {
        Wrong { fault, span, answer: None, premise: None }
    }
}
