//! Puts a rule's premises in the order that their data allows, and works out what running it will need to know.

use super::forms::{EFFECTS, EVALUATES, FIRST_EFFECT, Forms, PRIMITIVE, Sort, USER};
use super::translate;
use crate::engine::{Head, Inference, Pattern, Premise};
use crate::{Fault, Mistake};
use impcore_ast::{proof::Relation, rule_file::ImpcoreRule};
use impcore_eval::impcore::Primitive;

pub(super) struct Ordered {
    pub inference: Inference,
    /// Of its conclusion's subject.
    pub shape: usize,
    /// One for each premise.
    pub stages: Vec<Stage>,
    /// Whether the last premise leaves the conclusion's environments, and either gives its value or has no say in it.
    pub ends_in_tail: bool,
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
    pub(super) fn new(rule: &ImpcoreRule, forms: &Forms) -> Result<Ordered, Mistake> {
        let mut inference = translate::inference(rule, forms)?;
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
        let stages = (0..before.len()).map(|index| stage(&inference, index, &before)).collect();
        let Head::Shape(shape) = inference.conclusion.parts[0].head else {
            return Err(Mistake::new(Fault::NoSuchForm, inference.name));
        };
        Ok(Ordered {
            ends_in_tail: before.last().is_some_and(|known| ends_in_tail(&inference, known)),
            inference,
            shape,
            stages,
        })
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

/// The parts of a judgment that must be known to ask for it, and those that it gives.
pub(super) fn inputs_and_outputs(judgment: &Pattern) -> (&[Pattern], &[Pattern]) {
    judgment.parts.split_at(effect(judgment).map_or(3, Primitive::arity))
}

pub(super) fn effect(judgment: &Pattern) -> Option<Primitive> {
    let Head::Shape(shape) = judgment.head else { return None };
    EFFECTS.get(shape.checked_sub(FIRST_EFFECT)?).map(|(.., primitive)| *primitive)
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

/// Side conditions go as soon as they can. But `v₁ = 0` tests the v₁ that a judgment gives, and does not define it.
fn next_ready(pending: &[Premise], known: &[bool]) -> Option<usize> {
    let is_known = |pattern: &Pattern| pattern.metas().all(|meta| known[meta]);
    let judgments =
        || pending.iter().map(|premise| &premise.pattern).filter(|pattern| !pattern.is_condition());
    let is_given = |meta| {
        judgments()
            .flat_map(|judgment| inputs_and_outputs(judgment).1)
            .flat_map(Pattern::metas)
            .any(|given| given == meta)
    };
    let can_define = |equation: &Pattern| {
        let is_pattern =
            |side: &Pattern| side.descendants().filter(|part| part.is_computed()).all(is_known);
        let is_thing =
            |side: &Pattern| is_known(side) && !matches!(side.head, Head::Shape(PRIMITIVE | USER));
        equation.head == Head::Compare(Relation::Equal)
            && [[0, 1], [1, 0]].iter().any(|&[one, other]| {
                is_thing(&equation.parts[one]) && is_pattern(&equation.parts[other])
            })
    };
    let first = |is_ready: &dyn Fn(&Pattern) -> bool| {
        pending.iter().position(|premise| is_ready(&premise.pattern))
    };
    first(&|one| {
        one.is_condition()
            && (is_known(one)
                || can_define(one) && one.metas().all(|meta| known[meta] || !is_given(meta)))
    })
    .or_else(|| first(&|one| !one.is_condition() && inputs_and_outputs(one).0.iter().all(is_known)))
    .or_else(|| first(&|one| one.is_condition() && can_define(one)))
}

/// The metavariable that is to blame, if a premise or the result can never be known.
fn undetermined(rule: &Inference, pending: &[Premise], known: &[bool]) -> Option<Mistake> {
    let (mut needed, mut given): (Vec<&Pattern>, Vec<usize>) = (vec![], vec![]);
    for Premise { pattern, .. } in pending {
        let (inputs, outputs) = if pattern.is_condition() {
            (&pattern.parts[..], &[][..])
        } else {
            inputs_and_outputs(pattern)
        };
        let is_equation = pattern.head == Head::Compare(Relation::Equal)
            && pattern.parts.iter().any(Pattern::is_computed);
        let bare_sides = inputs.iter().filter(|_| is_equation).filter_map(Pattern::as_meta);
        given.extend(outputs.iter().flat_map(Pattern::metas).chain(bare_sides));
        needed.extend(inputs);
    }
    let uses = needed.into_iter().chain(&rule.conclusion.parts[3..]).flat_map(Pattern::descendants);
    let unknown =
        uses.filter_map(|part| Some((part.as_meta().filter(|&meta| !known[meta])?, part.span)));
    let (meta, span) = unknown
        .min_by_key(|(meta, _)| (given.contains(meta), rule.metavariables[*meta].sort.is_none()))?;
    Some(Mistake::new(
        Fault::Undetermined {
            name: rule.metavariables[meta].name.clone(),
            is_circular: given.contains(&meta),
        },
        span,
    ))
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
