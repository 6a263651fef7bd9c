//! Puts a rule's premises in the order that their data allows, and works out what running it will need to know.

use super::forms::{EVALUATES, Sort, inputs_and_outputs};
use super::inference::{Inference, Premise};
use super::readiness::{next_ready, undetermined};
use crate::engine::{Head, Metavariable, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::proof::Relation;

pub(super) struct Ordered {
    pub inference: Inference,
    /// Of its conclusion's subject.
    pub shape: usize,
    /// One for each premise.
    pub stages: Vec<Stage>,
    /// Whether the last premise leaves the conclusion's environments, and either gives its value or has no say in it.
    pub ends_in_tail: bool,
    /// For each premise, which metavariables are known before it.
    before: Vec<Vec<bool>>,
}

pub(super) struct Stage {
    /// Whether the rule may yet turn out not to apply, from this premise on.
    pub risk: Risk,
    /// The metavariables whose environments are needed after this premise has changed the machine's.
    pub kept: Vec<usize>,
    /// Whether its subject is more than one more part of the conclusion's, so that it must count toward the limits.
    pub is_round: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Risk {
    None,
    /// Only if this premise's value does not compare so.
    Test(Relation, i64),
    Other,
}

impl Ordered {
    pub(super) fn new(mut inference: Inference) -> Result<Ordered, Mistake> {
        let mut known = vec![false; inference.metavariables.len()];
        inference.conclusion.parts[..3]
            .iter()
            .flat_map(Pattern::metas)
            .for_each(|meta| known[meta] = true);
        let (mut pending, mut before) = (std::mem::take(&mut inference.premises), vec![]);
        while let Some(next) = next_ready(&pending, &known) {
            before.push(known.clone());
            pending[next].pattern.metas().for_each(|meta| known[meta] = true);
            inference.premises.push(pending.remove(next));
        }
        if let Some(mistake) = undetermined(&inference, &pending, &known) {
            return Err(mistake);
        }
        let Head::Shape(shape) = inference.conclusion.parts[0].head else {
            return Err(Mistake::new(Fault::NoSuchForm, inference.name));
        };
        let mut rule = Ordered { inference, shape, stages: vec![], ends_in_tail: false, before };
        rule.plan();
        Ok(rule)
    }

    /// Whether its value is that of its last premise, which is about the same form.
    pub(super) fn passes_on_its_own_value(&self) -> bool {
        let value = &self.inference.conclusion.parts[3];
        self.repetition()
            .is_some_and(|last| last.parts[3].head == value.head && value.as_meta().is_some())
    }

    /// Its form always gives this value, so a last premise need not test for it.
    pub(super) fn trust(&mut self, value: i64) {
        if self.repetition().is_some_and(|last| last.parts[3].head == Head::Integer(value)) {
            let Inference { metavariables, premises, .. } = &mut self.inference;
            premises
                .iter_mut()
                .next_back()
                .into_iter()
                .for_each(|last| last.pattern.parts[3].head = Head::Meta(metavariables.len()));
            metavariables.push(Metavariable { name: value.to_string(), sort: None });
            self.before.iter_mut().for_each(|known| known.push(false));
            self.plan();
        }
    }

    fn repetition(&self) -> Option<&Pattern> {
        let last = &self.inference.premises.last()?.pattern;
        (last.head == Head::Shape(EVALUATES) && last.parts[0].head == Head::Shape(self.shape))
            .then_some(last)
    }

    fn plan(&mut self) {
        self.stages = (0..self.before.len())
            .map(|index| stage(&self.inference, index, &self.before))
            .collect();
        self.ends_in_tail =
            self.before.last().is_some_and(|known| ends_in_tail(&self.inference, known));
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let premises = self.inference.premises.iter().map(|premise| &premise.pattern);
        premises.chain([&self.inference.conclusion]).flat_map(Pattern::descendants)
    }

    pub(super) fn mentions(&self, shape: usize) -> bool {
        self.patterns().any(|pattern| pattern.head == Head::Shape(shape))
    }

    /// False only if it just hands on ξ and ρ, each in its own place.
    pub(super) fn may_change_a_domain(&self) -> bool {
        let judgments = || {
            self.patterns().filter(|pattern| {
                pattern.parts.len() == 6 && pattern.head == Head::Shape(EVALUATES)
            })
        };
        let side = |place: usize| {
            judgments().flat_map(move |judgment| {
                [place, place + 3].map(|place| judgment.parts[place].head)
            })
        };
        self.patterns().any(|pattern| matches!(pattern.head, Head::Update | Head::Empty))
            || self.patterns().any(|pattern| {
                pattern.is_condition()
                    && pattern.parts[0]
                        .as_meta()
                        .is_some_and(|meta| is_environment(&self.inference, meta))
            })
            || side(1).any(|globals| side(2).any(|formals| globals == formals))
    }
}

pub(super) fn is_environment(rule: &Inference, meta: usize) -> bool {
    let is_computed = |premise: &Premise| {
        premise.is_implied
            && premise.pattern.parts[0].head == Head::Meta(meta)
            && premise.pattern.parts[1].head == Head::Update
    };
    rule.metavariables[meta].sort == Some(Sort::Environment as usize)
        || rule.premises.iter().any(is_computed)
}

/// `before` has what is known before each premise.
fn stage(rule: &Inference, index: usize, before: &[Vec<bool>]) -> Stage {
    let own = &rule.premises[index].pattern;
    if own.is_condition() {
        return Stage { risk: Risk::Other, kept: vec![], is_round: false };
    }
    let (later, outputs) = (
        rule.premises[index + 1..].iter().map(|premise| &premise.pattern),
        inputs_and_outputs(own).1,
    );
    let mut kept: Vec<usize> =
        later.chain(outputs).chain(&rule.conclusion.parts[3..]).flat_map(Pattern::metas).collect();
    kept.retain(|&meta| before[index][meta] && is_environment(rule, meta));
    let tests: Vec<&Pattern> = (index..before.len())
        .flat_map(|place| tests(&rule.premises[place].pattern, &before[place]))
        .collect();
    let value = outputs.first();
    let risk = match tests[..] {
        [] => Risk::None,
        [only]
            if let (Head::Integer(constant), true) =
                (only.head, value.is_some_and(|value| std::ptr::eq(value, only))) =>
        {
            Risk::Test(Relation::Equal, constant)
        }
        [Pattern { head: Head::Compare(relation), parts, .. }]
            if let (Head::Integer(constant), true) =
                (parts[1].head, value.is_some_and(|value| value.head == parts[0].head)) =>
        {
            Risk::Test(*relation, constant)
        }
        _ => Risk::Other,
    };
    let is_same_subject = |earlier: &Premise| {
        earlier.pattern.head == own.head && earlier.pattern.parts[0].head == own.parts[0].head
    };
    let is_part = own.parts[0]
        .as_meta()
        .is_some_and(|meta| rule.conclusion.parts[0].metas().any(|part| part == meta));
    Stage { risk, kept, is_round: !is_part || rule.premises[..index].iter().any(is_same_subject) }
}

/// The parts of a premise that can be false. Arithmetic that overflows is an error, and no such part.
fn tests<'a>(premise: &'a Pattern, known: &[bool]) -> Vec<&'a Pattern> {
    let is_new = |pattern: &Pattern| pattern.as_meta().is_some_and(|meta| !known[meta]);
    if premise.is_condition() {
        let only_defines = premise.parts.iter().any(is_new)
            && premise.descendants().all(|part| part.head != Head::Lookup);
        return if only_defines { vec![] } else { vec![premise] };
    }
    let outputs = inputs_and_outputs(premise).1;
    let is_repeated =
        |output: &Pattern| outputs.iter().filter(|other| other.head == output.head).count() > 1;
    outputs.iter().filter(|output| !is_new(output) || is_repeated(output)).collect()
}

/// `known` is what is known before the last premise.
fn ends_in_tail(rule: &Inference, known: &[bool]) -> bool {
    let Some(last) = rule
        .premises
        .last()
        .map(|premise| &premise.pattern)
        .filter(|last| last.head == Head::Shape(EVALUATES))
    else {
        return false;
    };
    let is_passed_on = |place: usize| last.parts[place].head == rule.conclusion.parts[place].head;
    tests(last, known).is_empty()
        && is_passed_on(4)
        && is_passed_on(5)
        && (is_passed_on(3) || rule.conclusion.parts[3].metas().all(|meta| known[meta]))
}
