//! What a clause does when something waits for an unknown that nothing will determine.
//!
//! If it need only differ from others, it is made fresh. Otherwise it is narrowed: each way in which it could begin is tried.

use super::Search;
use super::agenda::Task;
use super::negation::FIRST_ALLOWANCE;
use super::tables::Attempt;
use crate::engine::{Head, Pattern};
use crate::language::elaborate::{Demand, Premise};
use crate::language::signature::{Kind, SortSet};
use crate::language::terms::{Constraint, Met, Term};
use impcore_ast::proof::Relation;
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl Search<'_, '_> {
    /// For an attempt that has no judgment left to ask for.
    pub(super) fn decide(&mut self, attempt: &Rc<Attempt>) -> Met {
        for (place, _) in attempt.unmet().filter(|(_, it)| matches!(it.demand, Demand::Refute(_))) {
            if self.refute(attempt, place, FIRST_ALLOWANCE)? {
                return Ok(());
            }
        }
        attempt.resume(self.terms);
        let first = attempt.unmet().next();
        first.into_iter().for_each(|(place, _)| self.note(attempt, place, None));
        let Some(unknown) = self.awaited(attempt, first.map(|(_, premise)| premise))? else {
            return self.terms.budget.give_up();
        };
        if let Some((_, premise)) = first
            && let Some(values) = self.substituends(attempt, &premise.pattern, unknown)?
        {
            return self.try_each(attempt, unknown, values);
        }
        let mut about = vec![];
        for (_, premise) in attempt.unmet() {
            let parts = premise.pattern.metas().filter_map(|meta| attempt.slots[meta]);
            about.extend(
                self.first_unknown(parts.collect(), |other| other == unknown)?.map(|_| premise),
            );
        }
        let is_neutral =
            |premise: &&Premise| premise.is_freshness() || only_passes_on(&premise.pattern);
        match about.iter().any(|it| it.is_freshness()) && about.iter().all(is_neutral) {
            true => self.make_fresh(attempt, unknown),
            false => self.narrow(attempt, unknown),
        }
    }

    pub(super) fn allocate(&mut self, attempt: &Rc<Attempt>, meta: usize) -> Met {
        attempt.resume(self.terms);
        match self.first_unknown(attempt.slots[meta].into_iter().collect(), |_| true)? {
            Some(unknown) => self.make_fresh(attempt, unknown),
            None => self.terms.budget.give_up(),
        }
    }

    /// The integers and names that a fresh one must not be.
    pub(super) fn taken(&mut self, attempt: &Attempt) -> Met<FxHashSet<Head>> {
        let goals = [0, attempt.table].map(|table| self.tables[table].goal);
        let atoms = self.terms.atoms_in(attempt.slots.iter().flatten().copied().chain(goals))?;
        Ok(atoms.into_iter().map(|atom| self.terms.node(atom).head).collect())
    }

    /// The unknown to try values for. One that something is computed from comes before its result.
    fn awaited(&mut self, attempt: &Attempt, premise: Option<&Premise>) -> Met<Option<Term>> {
        let condition = premise.map(|premise| &premise.pattern);
        let computed = condition
            .into_iter()
            .flat_map(|it| it.descendants().skip(1))
            .filter(|it| it.is_computed() || it.is_condition());
        let slots = computed
            .chain(condition)
            .flat_map(Pattern::metas)
            .filter_map(|meta| attempt.slots[meta]);
        let delayed = attempt.delayed.iter().flat_map(|constraint| match *constraint {
            Constraint::HasSort(term, _) => vec![term],
            Constraint::Equal(one, other) => vec![one, other],
        });
        self.first_unknown(slots.chain(delayed).collect(), |_| true)
    }

    fn first_unknown(
        &mut self,
        terms: Vec<Term>,
        is_wanted: impl Fn(Term) -> bool,
    ) -> Met<Option<Term>> {
        terms
            .into_iter()
            .find_map(|term| self.terms.find_unknown(term, &is_wanted).transpose())
            .transpose()
    }

    fn narrow(&mut self, attempt: &Attempt, unknown: Term) -> Met {
        let (guesses, are_all) = self.terms.guesses(unknown)?;
        if !are_all {
            self.terms.budget.note_guess();
        }
        self.try_each(attempt, unknown, guesses)
    }

    fn try_each(&mut self, attempt: &Attempt, unknown: Term, values: Vec<Term>) -> Met {
        for next in self.with_each(attempt, unknown, values)? {
            self.agenda.push(attempt.cost.deeper(1), Task::Continue(next));
        }
        Ok(())
    }

    /// All that t could be in `B = A[t/x]`, if only t is unknown. Where B is not A, t was put somewhere, so it is a part of B.
    fn substituends(
        &mut self,
        attempt: &Attempt,
        condition: &Pattern,
        unknown: Term,
    ) -> Met<Option<Vec<Term>>> {
        let (Head::Compare(Relation::Equal), [result, substitution]) =
            (condition.head, &condition.parts[..])
        else {
            return Ok(None);
        };
        let (Head::Substitute(..), [target, bindings]) =
            (substitution.head, &substitution.parts[..])
        else {
            return Ok(None);
        };
        let slot = |pattern: &Pattern| attempt.slots[pattern.as_meta()?];
        let known =
            |pattern: &Pattern| slot(pattern).filter(|&term| self.terms.node(term).is_ground);
        let is_only_value = matches!(&bindings.parts[..], [others, name, value]
            if others.head == Head::Empty && known(name).is_some() && slot(value) == Some(unknown));
        match (known(result), known(target)) {
            (Some(result), Some(target))
                if is_only_value && !self.terms.are_alpha_equal(result, target)? =>
            {
                self.terms.subterms([result].into_iter()).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// One new name does as well as any other. But the question may call for one of its own, so those are held in reserve.
    fn make_fresh(&mut self, attempt: &Attempt, unknown: Term) -> Met {
        let signature = self.terms.signature;
        let is_atomic = |&sort: &usize| {
            signature.has_only(sort, Kind::Name) || signature.has_only(sort, Kind::Integer)
        };
        let Some(sort) = self.terms.node(unknown).sorts.iter().find(is_atomic) else {
            return self.narrow(attempt, unknown);
        };
        let (taken, is_name) = (self.taken(attempt)?, signature.has(sort, Kind::Name));
        let fresh = if is_name {
            let letter = signature
                .letters
                .get(sort)
                .filter(|it| it.chars().all(char::is_alphabetic))
                .unwrap_or(&"x");
            let endings = (1..).map(|number: usize| number.to_string());
            Head::Name(
                self.terms.first_free(endings, letter, |name| taken.contains(&Head::Name(name))),
            )
        } else {
            (0..).map(Head::Integer).find(|integer| !taken.contains(integer)).unwrap_or(Head::Hole)
        };
        let fresh = self.terms.term(fresh, &[])?;
        let others = self.alternatives_to_fresh(attempt, unknown, sort)?;
        for next in self.with_each(attempt, unknown, vec![fresh])? {
            self.agenda.push(attempt.cost, Task::Continue(next));
        }
        for next in self.with_each(attempt, unknown, others)? {
            self.agenda.hold_in_reserve(attempt.cost, Task::Continue(next));
        }
        Ok(())
    }

    fn alternatives_to_fresh(
        &mut self,
        attempt: &Attempt,
        unknown: Term,
        sort: usize,
    ) -> Met<Vec<Term>> {
        let (signature, goal) = (self.terms.signature, self.tables[0].goal);
        let allocates = attempt
            .unmet()
            .any(|(_, it)| matches!(it.pattern.head, Head::Member(false) | Head::Free(false, _)));
        if !allocates && signature.has(sort, Kind::Integer) {
            self.agenda.note_gap_in_reserve();
            return Ok(self.terms.guesses(unknown)?.0);
        }
        // What is allocated can be told apart only by a result that is claimed, or by a name of its kind that is free.
        let node = self.terms.node(goal).clone();
        let inputs = if let (Head::Shape(shape), true) = (node.head, allocates) {
            signature.shapes[shape].inputs()
        } else {
            0
        };
        let premises =
            self.answers[..self.written.unwrap_or(0)].iter().map(|answer| answer.judgment);
        let claimed: Vec<Term> = node.parts[inputs..].iter().copied().chain(premises).collect();
        let mut atoms = self.terms.atoms_in(claimed.into_iter())?;
        let (goal, kinds) = (self.terms.renamed_apart(goal)?, signature.name_kinds[sort]);
        for occurrence in self
            .terms
            .free_names(goal, SortSet::EMPTY)?
            .occurrences
            .iter()
            .filter(|it| it.kinds.meets(kinds))
        {
            atoms.push(self.terms.term(Head::Name(occurrence.name), &[])?);
        }
        let mut seen = FxHashSet::default();
        atoms.retain(|&atom| seen.insert(atom));
        Ok(atoms)
    }

    /// The attempt as it would be with each of these for an unknown. It has been resumed.
    fn with_each(
        &mut self,
        attempt: &Attempt,
        unknown: Term,
        values: Vec<Term>,
    ) -> Met<Vec<Attempt>> {
        let (unknowns, mut attempts) = (self.terms.solution.len(), vec![]);
        for value in values {
            let application = attempt.resume(self.terms);
            // The values may have unknowns of their own.
            self.terms.solution.resize(unknowns, None);
            if self.terms.unify(unknown, value).is_ok() {
                attempts.push(attempt.clone().suspend(&application, self.terms)?);
            }
        }
        Ok(attempts)
    }
}

/// Whether a side condition only puts its unknowns into a result, as `μ′ = μ{l ↦ v}` does.
fn only_passes_on(condition: &Pattern) -> bool {
    let builds = |side: &Pattern| matches!(side.head, Head::Update | Head::Substitute(..));
    condition.head == Head::Compare(Relation::Equal) && condition.parts.iter().any(builds)
}
