//! Hands a rule the premises that are written under one node, in whatever order they stand.

use super::{Fault, Node, System};
use impcore_ast::Span;
use impcore_derivation::Rule;
use std::collections::VecDeque;

/// How far from its place a premise may stand.
const MOST_SEARCHED: usize = 200;

/// What a rule asks for, one premise at a time, and what it says on the way.
pub(crate) struct Premises<'a, S: System> {
    /// The node's own answer, which says how a coin fell or what was read.
    pub claimed_answer: Option<&'a S::Answer>,
    pub claimed_rule: &'a str,
    pub rule: Option<&'static Rule>,
    pub conditions: Vec<String>,
    nodes: &'a [Option<Node<S>>],
    pub(super) remaining: VecDeque<usize>,
    /// Answers to use in place of those written, by node.
    pub(super) corrections: &'a [Option<S::Answer>],
    /// Each premise taken, with what it should have asked.
    pub(super) taken: Vec<(usize, S::Question)>,
    pub(super) refusal: Option<Refusal<S>>,
}

/// Why a premise was not handed over.
pub(super) enum Refusal<S: System> {
    /// None that is left is about this.
    Missing(S::Question),
    /// Its answer is `?`.
    Unfinished,
}

impl<'a, S: System> Premises<'a, S> {
    pub(super) fn new(
        nodes: &'a [Option<Node<S>>],
        premises: &[usize],
        claimed_rule: &'a str,
    ) -> Self {
        let (rule, conditions, taken, refusal) = (None, vec![], vec![], None);
        let remaining = premises.iter().copied().collect();
        Premises {
            claimed_answer: None,
            claimed_rule,
            rule,
            conditions,
            nodes,
            remaining,
            corrections: &[],
            taken,
            refusal,
        }
    }

    /// The answer to a premise about the right expression, and if possible one that `is_threaded`.
    /// The environments are checked afterwards, from the list of those `taken`.
    pub(crate) fn take(
        &mut self,
        needed: S::Question,
        is_threaded: impl Fn(&S::Question, &S::Question) -> bool,
    ) -> Option<S::Answer> {
        let nodes = self.nodes;
        let searched = self.remaining.iter().enumerate().take(MOST_SEARCHED);
        let written = searched.filter_map(|(place, &index)| Some((place, nodes[index].as_ref()?)));
        let mut about_it =
            written.filter(|(_, node)| S::same_subject(&node.question, &needed)).peekable();
        let first = about_it.peek().copied();
        let Some((place, node)) =
            about_it.find(|(_, node)| is_threaded(&node.question, &needed)).or(first)
        else {
            self.refusal = Some(Refusal::Missing(needed));
            return None;
        };
        let index = self.remaining.remove(place)?;
        self.taken.push((index, needed));
        let answer = self.corrections.get(index).and_then(Option::as_ref).or(node.answer.as_ref());
        self.refusal = answer.is_none().then_some(Refusal::Unfinished);
        answer.cloned()
    }

    /// What is wrong where no premise is about `needed`, its place, and the premise that may have been meant.
    pub(super) fn lacking(&self, needed: &S::Question) -> (Fault, Option<(Span, usize)>) {
        let text = S::subject(needed).0;
        let written = self
            .remaining
            .iter()
            .take(MOST_SEARCHED)
            .filter_map(|&index| Some((index, &self.nodes[index].as_ref()?.question)));
        let parts = written.map(|(index, question)| {
            (index, S::subject(question).1, S::differing_part(question, needed))
        });
        match parts.min_by_key(|(_, whole, (part, _))| whole == part) {
            None => (Fault::MissingPremise { needed: text }, None),
            Some((index, whole, (part, _))) if whole == part => {
                (Fault::OtherPremise { needed: text, later: None }, Some((whole, index)))
            }
            Some((index, _, (part, right))) => {
                (Fault::OtherPart { needed: text, right }, Some((part, index)))
            }
        }
    }
}
