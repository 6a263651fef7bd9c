//! Checks each node against its rule, and blames each slip on one node.
//!
//! A derivation passes only if every node holds as it is written. The second chances below are given
//! only beside a node that is already reported, so they change the blame and never the verdict.

use crate::unknowns::Lack;
use crate::{Cause, Fault, Finding, Language, Premise, Step, Wrong};
use impcore_ast::{Span, notation::By};
use impcore_derivation::Rule;

/// How many further facts are tried together, to find those that a step needs.
const MOST_WANTED: usize = 4;

/// A node whose question has a meaning.
pub(super) struct Judged<L: Language> {
    pub question: L::Question,
    pub answer: Option<L::Answer>,
    pub by: Option<By>,
    pub premises: Vec<usize>,
    pub span: Span,
}

/// What a node rests on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Rule(Option<&'static Rule>),
    Claim,
    /// It or a premise has no meaning, or it is at fault.
    Unchecked,
}

pub(super) struct Checker<'a, L: Language> {
    pub nodes: &'a [Option<Judged<L>>],
    pub language: &'a mut L,
    pub rules: &'a [&'static Rule],
}

/// Answers to use in place of those written, by node.
type Corrections<L> = [Option<<L as Language>::Answer>];
pub(super) type Outcome<L> = Result<Reason, Box<Wrong<L>>>;

impl<'a, L: Language> Checker<'a, L> {
    pub(super) fn check(&mut self) -> Vec<Result<Reason, Box<Finding<L::Error>>>> {
        let nodes = self.nodes;
        let mut outcomes: Vec<Outcome<L>> = nodes.iter().map(|_| Ok(Reason::Unchecked)).collect();
        // The right answer of each node that leaves its own open; and of those, and each node that is wrong.
        let (mut filled, mut corrections) = (vec![None; nodes.len()], vec![None; nodes.len()]);
        for (index, node) in nodes.iter().enumerate().rev() {
            let Some(node) = node else { continue };
            let mut outcome = self.node(node, &node.question, &filled);
            // A node that is right once a wrong premise is mended is not at fault itself.
            if outcome.is_err() && node.premises.iter().any(|&one| corrections[one].is_some()) {
                outcome = self.node(node, &node.question, &corrections).or(outcome);
            }
            if let Err(wrong) = &mut outcome {
                if let Fault::NoAnswer(Cause::Unknown(lack)) = &mut wrong.fault {
                    lack.wanted = self.wanted(node, lack, &filled, MOST_WANTED).unwrap_or_default();
                }
                corrections[index].clone_from(&wrong.answer);
                if node.answer.is_none() {
                    filled[index].clone_from(&wrong.answer);
                }
                // An answer that waits on an open premise is no second hole.
                let is_open =
                    |&premise: &usize| outcomes[premise].is_err() || filled[premise].is_some();
                let is_hole = matches!(wrong.fault, Fault::Hole) && node.answer.is_none();
                if is_hole && node.premises.iter().any(is_open) {
                    outcome = Ok(Reason::Rule(wrong.rule));
                }
            }
            outcomes[index] = outcome;
        }
        self.excuse_misled_premises(&mut outcomes);
        let finding = |(node, outcome): (&Option<Judged<L>>, Outcome<L>)| {
            let span = node.as_ref().map_or_else(Span::default, |node| node.span);
            outcome.map_err(|wrong| Box::new(wrong.into_finding(span)))
        };
        nodes.iter().zip(outcomes).map(finding).collect()
    }

    pub(super) fn node(
        &mut self,
        node: &Judged<L>,
        question: &L::Question,
        corrections: &Corrections<L>,
    ) -> Outcome<L> {
        let Some(step) = self.step(node, question, corrections) else {
            return self.without_premises(node.by, question);
        };
        let reason = match node.by {
            Some(By::Rule(name)) => Reason::Rule(self.by_name(name, step)?),
            // A hole is "right so far" only if its judgment is not known to be false.
            Some(By::Hole(span)) => return Err(self.hole(&step, span)),
            None => match self.by_any_rule(step) {
                (Ok(rule), _) => Reason::Rule(rule),
                (Err(_), step) if step.premises.is_empty() => self.claim(&step)?,
                (Err(wrong), _) => return Err(wrong),
            },
        };
        match &node.answer {
            Some(answer) if self.language.has_hole(question, answer) => {
                Err(Wrong::at(Fault::Hole, node.span))
            }
            _ => Ok(reason),
        }
    }

    /// Whether a node's rule has this side condition, which is in words.
    pub(super) fn says(&mut self, index: usize, words: &L::Fact) -> bool {
        let Some(node) = &self.nodes[index] else { return false };
        let Some(step) = self.step(node, &node.question, &[]) else { return true };
        let rule = if let Some(By::Rule(name)) = node.by { self.named(name) } else { None };
        self.language.says(&Step { rule, ..step }, words)
    }

    /// `None` if a premise has no meaning.
    fn step<'s>(
        &self,
        node: &'s Judged<L>,
        question: &'s L::Question,
        corrections: &'s Corrections<L>,
    ) -> Option<Step<'s, L>>
    where
        'a: 's,
    {
        let premise = |&index: &usize| {
            let Judged { question, answer, span, .. } = self.nodes[index].as_ref()?;
            let answer = corrections.get(index).and_then(Option::as_ref).or(answer.as_ref());
            Some(Premise { question, answer, span: *span })
        };
        let premises = node.premises.iter().map(premise).collect::<Option<_>>()?;
        let (answer, span) = (node.answer.as_ref(), node.span);
        Some(Step { question, answer, span, rule: None, rule_span: span, premises })
    }

    /// A premise is not at fault a second time for having asked the wrong question.
    fn excuse_misled_premises(&mut self, outcomes: &mut [Outcome<L>]) {
        for (index, node) in self.nodes.iter().enumerate() {
            let misled = outcomes[index].as_mut().err().and_then(|wrong| wrong.premise.take());
            let Some((node, (place, needed))) = node.as_ref().zip(misled) else { continue };
            let index = node.premises[place];
            if let (Err(_), Some(premise)) = (&outcomes[index], &self.nodes[index])
                && let Ok(reason) = self.node(premise, &needed, &[])
            {
                outcomes[index] = Ok(reason);
            }
        }
    }

    /// The facts under which a node that stopped at `lack` would hold.
    fn wanted(
        &mut self,
        node: &Judged<L>,
        lack: &Lack,
        corrections: &Corrections<L>,
        most: usize,
    ) -> Option<Vec<String>> {
        let facts = self.language.facts().clone();
        lack.answers().filter(|_| most > 0 && lack.is_open).find_map(|answer| {
            let further = facts.supposing(std::slice::from_ref(&answer), || {
                let Err(wrong) = self.node(node, &node.question, corrections) else {
                    return Some(vec![]);
                };
                if let Fault::NoAnswer(Cause::Unknown(next)) = &wrong.fault {
                    return self.wanted(node, next, corrections, most - 1);
                }
                let has_right_rule = matches!(
                    wrong.fault,
                    Fault::Hole | Fault::WrongConclusion(_) | Fault::MissingPremise { .. }
                );
                has_right_rule.then(Vec::new)
            });
            Some([vec![answer.to_string()], further??].concat())
        })
    }
}
