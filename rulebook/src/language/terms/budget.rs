//! How much a search may still do, and what it has had to pass over.

use crate::engine::Miss;
use impcore_ast::limits::has_memory_for;
use impcore_eval::Limits;
use std::convert::Infallible;

/// Work on terms fails if it is false, if it is too soon to tell, or if the budget is spent, which also counts as false.
pub(crate) type Met<T = ()> = Result<T, Miss<Infallible>>;

/// What it costs of `--max-steps` to make or to visit a node.
const STEPS_PER_NODE: usize = 20;
const STEPS_BETWEEN_CHECKS: usize = 10_000_000;
/// What the memory of a search may grow by for each step that it has taken.
const BYTES_PER_STEP: usize = 2;

pub(crate) struct Budget {
    limits: Limits,
    /// In steps.
    pub spent: usize,
    pub is_spent: bool,
    /// Whether something was passed over, so that finding no derivation does not show that there is none.
    pub is_incomplete: bool,
    /// Whether that was an integer or a term that was too large.
    pub has_overflowed: bool,
    /// Whether that was all but a few of the values of some unknown.
    pub has_guessed: bool,
}

impl Budget {
    pub(super) fn new(limits: &Limits) -> Budget {
        Budget {
            limits: limits.clone(),
            spent: 0,
            is_spent: false,
            is_incomplete: false,
            has_overflowed: false,
            has_guessed: false,
        }
    }

    pub(crate) fn spend(&mut self, nodes: usize) -> Met {
        let before = self.spent / STEPS_BETWEEN_CHECKS;
        self.spent = self.spent.saturating_add(nodes.saturating_mul(STEPS_PER_NODE));
        let is_time_to_check = before < self.spent / STEPS_BETWEEN_CHECKS;
        self.is_spent |= self.limits.steps.is_some_and(|most| self.spent as u64 > most)
            || self.limits.interrupt.is_raised()
            || is_time_to_check && !has_memory_for(self.spent.saturating_mul(BYTES_PER_STEP));
        if self.is_spent { self.give_up() } else { Ok(()) }
    }

    /// What remains to be done is only to write down what was found.
    pub(crate) fn lift(&mut self) {
        self.limits = Limits::default();
        self.limits.steps = None;
        (self.spent, self.is_spent) = (0, false);
    }

    pub(crate) fn give_up<T>(&mut self) -> Met<T> {
        self.is_incomplete = true;
        Err(Miss::False)
    }

    pub(crate) fn note_guess(&mut self) {
        (self.is_incomplete, self.has_guessed) = (true, true);
    }

    /// For a new search.
    pub(crate) fn forget_gaps(&mut self) {
        (self.is_incomplete, self.has_overflowed, self.has_guessed) = (self.is_spent, false, false);
    }

    pub(crate) fn overflow<T>(&mut self) -> Met<T> {
        self.has_overflowed = true;
        self.give_up()
    }
}
