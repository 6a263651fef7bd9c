//! What a search keeps: its questions with their answers, and the clauses that are partly applied.

use super::cost::Cost;
use crate::engine::Application;
use crate::language::elaborate::{Clause, Premise};
use crate::language::terms::{Constraint, Met, Numbering, Term, Terms};
use std::rc::Rc;

/// What it costs to keep an attempt, in nodes.
const COST_OF_AN_ATTEMPT: usize = 10;

pub(crate) struct Table {
    pub goal: Term,
    pub answers: Vec<usize>,
    /// Each with the premise that asked.
    pub(super) waiting: Vec<(Rc<Attempt>, usize)>,
    // These explain a failure.
    pub furthest: Option<Halted>,
    pub(super) circularity: Option<[Term; 2]>,
}

pub(crate) struct Answer {
    pub judgment: Term,
    /// `None` for a premise of a node that is being checked.
    pub attempt: Option<Rc<Attempt>>,
    /// What it adds to the cost of an attempt that uses it.
    pub(super) cost: Cost,
}

/// A clause, and what is settled about it before it is tried.
#[derive(Clone)]
pub(crate) struct Start {
    pub clause: Rc<Clause>,
    /// The bound names that are not to be the written ones, each after its metavariable.
    pub(super) renamed: Vec<(usize, Term)>,
    /// The answers that showed how long its lists are, each after the source of its premise.
    pub(super) carried: Vec<(usize, usize)>,
}

/// A clause that is partly applied, and is suspended. Its terms are canonical together.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub start: Rc<Start>,
    pub table: usize,
    pub(super) cost: Cost,
    /// For each premise.
    pub is_met: Vec<bool>,
    /// For each judgment that is met, its place among the premises, and the answer that met it.
    pub used: Vec<(usize, usize)>,
    /// For each metavariable that the clause has outside its refutations.
    pub slots: Vec<Option<Term>>,
    pub(super) delayed: Vec<Constraint>,
    unknowns: usize,
}

/// An attempt at a premise that it has not met, and that premise's table if it has one.
#[derive(Clone)]
pub(crate) struct Halted {
    pub attempt: Rc<Attempt>,
    pub premise: usize,
    pub table: Option<usize>,
}

impl Start {
    pub(super) fn new(clause: &Rc<Clause>) -> Start {
        Start { clause: clause.clone(), renamed: vec![], carried: vec![] }
    }
}

impl Attempt {
    pub(super) fn new(start: Rc<Start>, table: usize, cost: Cost) -> Attempt {
        let is_met = vec![false; start.clause.premises.len()];
        Attempt {
            start,
            table,
            cost,
            is_met,
            used: vec![],
            slots: vec![],
            delayed: vec![],
            unknowns: 0,
        }
    }

    pub(crate) fn clause(&self) -> &Clause {
        &self.start.clause
    }

    /// Each with its place.
    pub(super) fn unmet(&self) -> impl Iterator<Item = (usize, &Premise)> {
        self.clause().premises.iter().enumerate().filter(|&(place, _)| !self.is_met[place])
    }

    /// The user's judgments that are met, in the order written, each with its answer.
    pub(crate) fn judgments(&self) -> Vec<(&Premise, usize)> {
        let mut used = self.used.clone();
        used.sort_unstable();
        let premises =
            used.into_iter().map(|(place, answer)| (&self.clause().premises[place], answer));
        premises.filter(|(premise, _)| premise.is_judgment()).collect()
    }

    /// Makes its unknowns those of `terms`.
    pub(crate) fn resume(&self, terms: &mut Terms) -> Application<'_, Term> {
        terms.solution = vec![None; self.unknowns];
        terms.delayed.clone_from(&self.delayed);
        Application { metavariables: &self.clause().metavariables.0, slots: self.slots.clone() }
    }

    /// Keeps what has been found, so that `terms` can go on to other work.
    pub(super) fn suspend(
        mut self,
        application: &Application<Term>,
        terms: &mut Terms,
    ) -> Met<Attempt> {
        terms.budget.spend(COST_OF_AN_ATTEMPT + application.slots.len() / 4)?;
        let mut numbering = Numbering::default();
        let canonical = |slot: &Option<Term>| {
            slot.map(|term| terms.canonical(term, &mut numbering)).transpose()
        };
        self.slots = application.slots.iter().map(canonical).collect::<Met<_>>()?;
        self.delayed = terms.canonical_constraints(&mut numbering)?;
        self.unknowns = numbering.len();
        Ok(self)
    }
}

impl Halted {
    pub(crate) fn unmet(&self) -> &Premise {
        &self.attempt.clause().premises[self.premise]
    }
}
