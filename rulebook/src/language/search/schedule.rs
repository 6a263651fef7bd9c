//! What a clause should do next. A judgment has no declared inputs, so its parts are taken to flow from left to right.
//!
//! In `⟨c₂, σ′⟩ ⇓ σ″` and `⟨c₁, σ⟩ ⇓ σ′`, the second has σ′ further to the right, so it gives σ′ and goes first.

use super::tables::Attempt;
use crate::engine::{Head, Pattern};
use crate::language::elaborate::{Demand, Premise};
use crate::language::terms::Terms;
use impcore_ast::proof::Relation;

/// Where the result of an equation or a call is taken to stand, from 0 to 1.
const NEARLY_LAST: f32 = 0.9;

pub(super) enum Next {
    Refute(usize),
    /// Make this metavariable fresh.
    Allocate(usize),
    Prove(usize),
    /// No judgment is left, but something waits for an unknown.
    Undecided,
    Conclude,
}

/// What takes little work and can fail goes first.
pub(super) fn next(attempt: &Attempt, terms: &Terms, may_allocate: bool) -> Next {
    let is_known = |meta: usize| attempt.slots[meta].is_some_and(|term| terms.node(term).is_ground);
    let is_ground = |pattern: &Pattern| pattern.metas().all(is_known);
    let first = |is_wanted: &dyn Fn(&Premise) -> bool| {
        attempt.unmet().find(|(_, it)| is_wanted(it)).map(|(place, _)| place)
    };
    let is_ready = |premise: &Premise| match premise.pattern.parts.split_last() {
        Some((last, inputs)) => {
            inputs.iter().all(is_ground) || premise.is_plug() && is_ground(last)
        }
        None => true,
    };
    if let Some(place) =
        first(&|it| matches!(it.demand, Demand::Refute(_)) && is_ground(&it.pattern))
    {
        return Next::Refute(place);
    } else if let Some(place) = first(&|it| it.is_auxiliary() && is_ready(it)) {
        return Next::Prove(place);
    }
    let Some(any) = first(&|it| matches!(it.demand, Demand::Prove)) else {
        let is_done = attempt.unmet().next().is_none() && attempt.delayed.is_empty();
        return if is_done { Next::Conclude } else { Next::Undecided };
    };
    // A fresh name is chosen before a judgment that may need it, once it is known what it must differ from.
    for (_, premise) in attempt.unmet().filter(|_| may_allocate) {
        let is_last_unknown = |&meta: &usize| {
            !is_known(meta) && premise.pattern.metas().all(|it| it == meta || is_known(it))
        };
        if let Some(meta) = premise.fresh.iter().copied().find(is_last_unknown) {
            return Next::Allocate(meta);
        }
    }
    Next::Prove(best_judgment(attempt, &is_known).unwrap_or(any))
}

/// The first that knows one of its parts, and waits for nothing that another premise will give. Or else the nearest to that.
fn best_judgment(attempt: &Attempt, is_known: &impl Fn(usize) -> bool) -> Option<usize> {
    let waits = |place: usize, premise: &Premise| {
        let is_given_later = |(meta, position): (usize, f32)| {
            let others = attempt.unmet().filter(|&(other, _)| other != place);
            let mut others = others.flat_map(|(_, other)| positions(other));
            !is_known(meta) && others.any(|(same, later)| same == meta && later > position)
        };
        positions(premise).into_iter().any(is_given_later)
    };
    let mut best = None;
    for (place, premise) in attempt.unmet().filter(|(_, it)| matches!(it.demand, Demand::Prove)) {
        let knows_nothing = !premise.pattern.parts.iter().any(|part| part.metas().all(is_known));
        let rank = (knows_nothing, waits(place, premise), premise.is_auxiliary());
        if rank == (false, false, false) {
            return Some(place);
        }
        best = best.into_iter().chain([(rank, place)]).min();
    }
    best.map(|(_, place)| place)
}

/// Each metavariable with how far to the right it stands, from 0 to 1. An equation gives its bare side.
fn positions(premise: &Premise) -> Vec<(usize, f32)> {
    let Pattern { head, parts, .. } = &premise.pattern;
    if !matches!(premise.demand, Demand::Prove) {
        let sides = parts.iter().filter(|_| *head == Head::Compare(Relation::Equal));
        return sides.filter_map(Pattern::as_meta).map(|meta| (meta, NEARLY_LAST)).collect();
    }
    let last = parts.len().saturating_sub(1);
    let position = |place: usize| match premise.is_auxiliary() {
        true => {
            if place == last {
                NEARLY_LAST
            } else {
                0.0
            }
        }
        false => place as f32 / last.max(1) as f32,
    };
    let metas = parts
        .iter()
        .enumerate()
        .flat_map(|(place, part)| part.metas().map(move |meta| (meta, place)));
    metas.map(|(meta, place)| (meta, position(place))).collect()
}
