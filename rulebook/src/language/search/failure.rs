//! Why a search has no answer. Each table keeps the attempt that got furthest, and those lead to what stood in the way.

use super::Search;
use super::tables::{Attempt, Halted};
use crate::engine::{Head, Pattern, Writer};
use crate::failure::{Failure, Obstacle};
use crate::language::signature::{Kind, SortSet};
use crate::language::terms::Letters;
use impcore_ast::Span;
use impcore_derivation::Rule;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How far an endless search is followed, to show where it goes.
const LEVELS_AT_A_LIMIT: usize = 3;

impl Search<'_, '_> {
    /// The tables from the first to the one that stood in the way. All are of the user's judgments.
    pub(crate) fn trail(&self) -> Vec<usize> {
        let mut seen = FxHashSet::from_iter([0]);
        let next = |&table: &usize| {
            let halted =
                self.tables[table].furthest.as_ref().filter(|it| it.unmet().is_judgment())?;
            halted.table.filter(|&next| self.tables[next].answers.is_empty() && seen.insert(next))
        };
        let most = if self.terms.budget.is_spent { LEVELS_AT_A_LIMIT } else { usize::MAX };
        std::iter::successors(Some(0), next).take(most).collect()
    }

    /// For a search that has no answer.
    pub(crate) fn failure(&self) -> Failure {
        let trail = self.trail();
        let halted = trail.iter().rev().find_map(|&table| self.tables[table].furthest.as_ref());
        Failure {
            is_certain: !self.terms.budget.is_incomplete,
            is_general: self.terms.node(self.tables[0].goal).is_general,
            premise: halted.and_then(|halted| self.unmet(halted)),
            obstacle: self.obstacle(trail[trail.len() - 1]),
        }
    }

    /// The rule of an attempt, where its unmet premise is, and that premise as it stood.
    pub(crate) fn unmet(&self, halted: &Halted) -> Option<(&'static Rule, Span, String)> {
        let (premise, slots) = (halted.unmet(), &halted.attempt.slots);
        let is_unknown = |meta: usize| {
            slots[meta].is_some_and(|it| matches!(self.terms.node(it).head, Head::Meta(_)))
        };
        // Of `? = E(x)`, the user wrote only the right side.
        let written: &Pattern = match &premise.written.parts[..] {
            [result, computed] if premise.is_implied && result.metas().any(is_unknown) => computed,
            _ => &premise.written,
        };
        let (clause, signature) = (halted.attempt.clause(), self.terms.signature);
        let mut instance = self.terms.instance(written, slots, false);
        // `true ⇓ ?` has a derivation, where `true ⇓ n` has none.
        if let (true, Head::Shape(shape)) = (premise.is_judgment(), written.head) {
            for (place, part) in written.parts.iter().enumerate() {
                let Some(meta) = part.as_meta().filter(|&meta| is_unknown(meta)) else { continue };
                let allowed = signature.part_sorts(
                    SortSet::of(signature.judgment),
                    Kind::Shape(shape),
                    place,
                );
                let is_narrower = |own| !allowed.image(&signature.supersorts).contains(own);
                if clause.metavariables.0[meta].sort.is_some_and(is_narrower) {
                    instance.parts[place] = part.clone();
                }
            }
        }
        let name = |meta: usize| clause.metavariables.0[meta].name.clone();
        Some((
            clause.rule?,
            written.span,
            Writer::write(&instance, signature, &|meta| {
                if is_unknown(meta) { name(meta) } else { "?".into() }
            }),
        ))
    }

    /// Notes that an attempt has come to a premise, and the table that it waits on.
    pub(super) fn note(&mut self, attempt: &Rc<Attempt>, premise: usize, table: Option<usize>) {
        // To look for a context is still to ask whether the conclusion fits.
        if attempt.clause().premises[premise].is_plug() {
            return;
        }
        let progress = |Halted { attempt, table, .. }: &Halted| {
            let has_moved_on = table.is_some_and(|table| table != attempt.table);
            let is_whole = attempt.clause().partial.is_none();
            (
                attempt.used.len(),
                has_moved_on,
                attempt.is_met.iter().filter(|&&is_met| is_met).count(),
                is_whole,
            )
        };
        let (halted, furthest) = (
            Halted { attempt: attempt.clone(), premise, table },
            &mut self.tables[attempt.table].furthest,
        );
        if furthest.as_ref().is_none_or(|best| progress(best) < progress(&halted)) {
            *furthest = Some(halted);
        }
    }

    pub(super) fn note_circularity(&mut self, table: usize) {
        let known = &mut self.tables[table].circularity;
        *known = known.or(self.terms.circularity.take());
    }

    /// `last` is the table at the end of the trail.
    fn obstacle(&self, last: usize) -> Obstacle {
        let (budget, table) = (&self.terms.budget, &self.tables[last]);
        let called = table
            .furthest
            .as_ref()
            .and_then(|halted| halted.table.filter(|_| halted.unmet().is_auxiliary()));
        let circularity = table.circularity.or_else(|| self.tables[called?].circularity);
        match (&table.furthest, circularity) {
            _ if budget.is_spent => Obstacle::StillSearching,
            _ if budget.is_incomplete && budget.has_overflowed => Obstacle::TooLarge,
            _ if budget.is_incomplete && budget.has_guessed => Obstacle::GaveUpGuessing,
            _ if budget.is_incomplete => Obstacle::StillSearching,
            (_, Some(pair)) => {
                let mut letters = Letters::default();
                let [unknown, term] = pair.map(|it| {
                    self.terms.signature.text(&self.terms.general_pattern(it, &mut letters))
                });
                Obstacle::CircularTerm { unknown, term }
            }
            (None, _) => Obstacle::NoRuleFits,
            (Some(halted), _) if called.is_some() => {
                let result = halted.unmet().pattern.parts.last().and_then(Pattern::as_meta);
                let is_claimed = result
                    .and_then(|meta| halted.attempt.slots[meta])
                    .is_some_and(|it| !matches!(self.terms.node(it).head, Head::Meta(_)));
                if is_claimed { Obstacle::FalseCondition } else { Obstacle::NoValue }
            }
            (Some(Halted { table: None, .. }), _) => Obstacle::FalseCondition,
            (Some(_), _) => Obstacle::Circle,
        }
    }
}
