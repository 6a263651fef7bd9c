//! Hands a rule the premises that are written under one node.

use super::{Fault, Node, System};
use impcore_ast::Span;
use impcore_derivation::Rule;

/// What a rule asks for, one premise at a time, and what it says on the way.
pub(crate) struct Premises<'a, S: System> {
    /// The node's own answer, which says how a coin fell or what was read.
    pub claimed_answer: Option<&'a S::Answer>,
    pub claimed_rule: &'a str,
    pub rule: Option<&'static Rule>,
    pub conditions: Vec<String>,
    pub(super) nodes: &'a [Node<S>],
    pub(super) remaining: &'a [usize],
    /// Answers to use in place of those written, by node.
    pub(super) corrections: &'a [Option<S::Answer>],
    /// Each premise taken, with what it should have asked.
    pub(super) taken: Vec<(usize, S::Question)>,
    pub(super) refusal: Option<Refusal>,
}

/// Why a premise was not handed over.
pub(super) enum Refusal {
    Wrong(Fault, Option<Span>),
    /// Its answer is `?`.
    Unfinished,
}

impl<S: System> Premises<'_, S> {
    /// The answer to the next premise, if that is about the right expression.
    /// Its environments are compared afterwards, from the list of those `taken`.
    pub(crate) fn take(&mut self, needed: S::Question) -> Option<S::Answer> {
        let text = || S::subject(&needed).0;
        let Some((&index, rest)) = self.remaining.split_first() else {
            self.refusal = Some(Refusal::Wrong(Fault::MissingPremise { needed: text() }, None));
            return None;
        };
        let node = &self.nodes[index];
        if !S::same_subject(&node.question, &needed) {
            let later = rest
                .iter()
                .map(|&other| &self.nodes[other])
                .find(|other| S::same_subject(&other.question, &needed));
            let fault =
                Fault::OtherPremise { needed: text(), later: later.map(|other| other.span) };
            self.refusal = Some(Refusal::Wrong(fault, Some(S::subject(&node.question).1)));
            self.taken.push((index, needed));
            return None;
        }
        self.remaining = rest;
        self.taken.push((index, needed));
        let answer = self.corrections.get(index).and_then(Option::as_ref).or(node.answer.as_ref());
        self.refusal = answer.is_none().then_some(Refusal::Unfinished);
        answer.cloned()
    }
}
