//! Which of a rule's premises can be taken next, when it is run from left to right.

use super::forms::{PRIMITIVE, USER, inputs_and_outputs};
use super::inference::{Inference, Premise};
use crate::engine::{Head, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::proof::Relation;

/// Side conditions go as soon as they can, tests before arithmetic that they may guard.
/// But `v₁ = 0` tests the v₁ that a judgment gives, and does not define it.
pub(super) fn next_ready(pending: &[Premise], known: &[bool]) -> Option<usize> {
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
    let is_arithmetic =
        |one: &Pattern| one.descendants().any(|part| matches!(part.head, Head::Operator(_)));
    first(&|one| one.is_condition() && is_known(one) && !is_arithmetic(one))
        .or_else(|| {
            first(&|one| {
                one.is_condition()
                    && (is_known(one)
                        || can_define(one)
                            && one.metas().all(|meta| known[meta] || !is_given(meta)))
            })
        })
        .or_else(|| {
            first(&|one| !one.is_condition() && inputs_and_outputs(one).0.iter().all(is_known))
        })
        .or_else(|| first(&|one| one.is_condition() && can_define(one)))
}

/// The metavariable that is to blame, if a premise or the result can never be known.
pub(super) fn undetermined(
    rule: &Inference,
    pending: &[Premise],
    known: &[bool],
) -> Option<Mistake> {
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
