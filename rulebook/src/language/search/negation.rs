//! Negation as failure. `not J` is met when a search of its own for J has tried everything, and found nothing.
//!
//! That search may be endless. So while there is other work, it gets an allowance, which grows each time it runs out.

use super::Search;
use super::agenda::Task;
use super::cost::Cost;
use super::tables::Attempt;
use crate::language::elaborate::{Clause, Demand};
use crate::language::terms::{Met, Term};
use impcore_ast::stack::deeper;
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};

/// In steps.
pub(super) const FIRST_ALLOWANCE: usize = 200_000;
const GROWTH: usize = 4;
/// Of searches inside one another. A function's conditions may call it, so there can be as many as a list has items.
const DEEPEST: usize = 2_000;

/// What a search shares with those that it is inside.
#[derive(Clone, Default)]
pub(super) struct Nesting {
    verdicts: Rc<RefCell<FxHashMap<Term, Verdict>>>,
    depth: usize,
    /// The count of steps at which it is to stop.
    deadline: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    /// Whatever its unknowns are.
    Underivable,
    /// Whatever its unknowns are.
    Derivable,
    DependsOnUnknowns,
    Unsettled,
}

impl Search<'_, '_> {
    /// False if it depends on the attempt's unknowns. Otherwise the premise is met, or fails, or will be tried again.
    pub(super) fn refute(
        &mut self,
        attempt: &Rc<Attempt>,
        place: usize,
        allowance: usize,
    ) -> Met<bool> {
        let premise = &attempt.clause().premises[place];
        let Demand::Refute(clause) = &premise.demand else { return Ok(false) };
        let goal = self.goal(attempt, &premise.pattern)?;
        match self.verdict(goal, clause, allowance) {
            Some(Verdict::Underivable) => {
                let mut next = Attempt::clone(attempt);
                next.is_met[place] = true;
                self.agenda.push(attempt.cost, Task::Continue(next));
                return Ok(true);
            }
            Some(Verdict::DependsOnUnknowns) => return Ok(false),
            Some(Verdict::Derivable) => {}
            Some(Verdict::Unsettled) => self.terms.budget.is_incomplete = true,
            None => {
                let mut later = Attempt::clone(attempt);
                later.cost = attempt.cost.deeper(1);
                let (cost, allowance) = (later.cost, allowance.saturating_mul(GROWTH));
                self.agenda.push(
                    cost,
                    Task::Refute { attempt: Rc::new(later), premise: place, allowance },
                );
            }
        }
        self.note(attempt, place, None);
        Ok(true)
    }

    pub(super) fn is_past_deadline(&self) -> bool {
        self.nesting.deadline.is_some_and(|deadline| self.terms.budget.spent > deadline)
    }

    /// `None` if the allowance runs out.
    fn verdict(&mut self, goal: Term, clause: &Rc<Clause>, allowance: usize) -> Option<Verdict> {
        let Nesting { verdicts, depth, deadline } = self.nesting.clone();
        if let Some(&known) = verdicts.borrow().get(&goal) {
            return Some(known);
        } else if depth == DEEPEST {
            return Some(Verdict::Unsettled);
        }
        // If it leads back to itself, it has no answer that could be trusted.
        verdicts.borrow_mut().insert(goal, Verdict::Unsettled);
        let budget = &self.terms.budget;
        let gaps = (budget.is_incomplete, budget.has_overflowed, budget.has_guessed);
        let own = (!self.agenda.is_empty()).then(|| budget.spent.saturating_add(allowance));

        let mut inner = Search::new(self.program, self.terms);
        inner.nesting = Nesting {
            verdicts: verdicts.clone(),
            depth: depth + 1,
            deadline: own.into_iter().chain(deadline).min(),
        };
        inner.open_table(goal, std::slice::from_ref(clause), Cost::default());
        deeper(|| inner.work(1));
        let verdict = inner.conclusion();

        let budget = &mut self.terms.budget;
        if verdict != Some(Verdict::Unsettled) {
            budget.forget_gaps();
        }
        budget.is_incomplete |= gaps.0;
        budget.has_overflowed |= gaps.1;
        budget.has_guessed |= gaps.2;
        match verdict {
            Some(verdict) => verdicts.borrow_mut().insert(goal, verdict),
            None => verdicts.borrow_mut().remove(&goal),
        };
        verdict
    }

    fn conclusion(&self) -> Option<Verdict> {
        let (goal, budget) = (self.tables[0].goal, &self.terms.budget);
        let node = self.terms.node(goal);
        Some(match self.answer() {
            Some(answer) if node.is_ground || answer.judgment == goal => Verdict::Derivable,
            Some(_) => Verdict::DependsOnUnknowns,
            None if self.is_past_deadline() && !budget.is_spent => return None,
            None if self.is_exhaustive() && !node.is_general => Verdict::Underivable,
            None if node.is_ground => Verdict::Unsettled,
            None => Verdict::DependsOnUnknowns,
        })
    }
}
