//! The work that is left, and the order in which it is done.
//!
//! It goes breadth first, so a shallow derivation is found soon. But with a rule such as subsumption, some questions
//! have no end of answers, and each level has far more work than the last. Once that shows, every other task is
//! taken in a second order, a limited discrepancy search: using a question's k-th answer weighs k, and depth weighs little.
//! So a derivation that is made of first answers is found however much else there is.

use super::cost::Cost;
use super::tables::{Attempt, Start};
use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// A question with more answers than this is taken to have no end of them.
const MANY_ANSWERS: usize = 8;
/// The tasks that go in the first order alone.
const HEAD_START: usize = 5_000;

pub(super) enum Task {
    Try {
        table: usize,
        start: Rc<Start>,
    },
    Consume {
        attempt: Rc<Attempt>,
        premise: usize,
        answer: usize,
    },
    Continue(Attempt),
    /// A refutation that is to be tried again, with so many steps.
    Refute {
        attempt: Rc<Attempt>,
        premise: usize,
        allowance: usize,
    },
}

/// A task stands in both orders, and is done by whichever comes to it first.
type Ticket = Rc<Cell<Option<(Cost, Task)>>>;

#[derive(Default)]
struct Queue(BTreeMap<usize, VecDeque<Ticket>>);

#[derive(Default)]
pub(super) struct Agenda {
    by_level: Queue,
    /// It is filled only once it is needed.
    by_weight: Option<Queue>,
    /// What is to be tried only if all else fails, and whether even that leaves something out.
    reserve: (Vec<(Cost, Task)>, bool),
    pending: usize,
    done: usize,
    has_many_answers: bool,
}

impl Agenda {
    pub(super) fn push(&mut self, cost: Cost, task: Task) {
        let ticket = Rc::new(Cell::new(Some((cost, task))));
        if let Some(by_weight) = &mut self.by_weight {
            by_weight.push(cost.weight, ticket.clone());
        }
        self.by_level.push(cost.level, ticket);
        self.pending += 1;
    }

    pub(super) fn pop(&mut self) -> Option<(Cost, Task)> {
        self.pending = self.pending.checked_sub(1)?;
        self.done += 1;
        if self.by_weight.is_none() && self.has_many_answers && self.done > HEAD_START {
            self.by_weight = Some(self.by_level.by_weight());
        }
        self.by_weight
            .as_mut()
            .filter(|_| self.done.is_multiple_of(2))
            .unwrap_or(&mut self.by_level)
            .pop()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pending == 0
    }

    /// A question has so many.
    pub(super) fn note_answers(&mut self, count: usize) {
        self.has_many_answers |= count > MANY_ANSWERS;
    }

    pub(super) fn hold_in_reserve(&mut self, cost: Cost, task: Task) {
        self.reserve.0.push((cost, task));
    }

    pub(super) fn note_gap_in_reserve(&mut self) {
        self.reserve.1 = true;
    }

    /// Says whether the reserve leaves something out.
    pub(super) fn release_reserve(&mut self) -> bool {
        let (tasks, has_gap) = std::mem::take(&mut self.reserve);
        tasks.into_iter().for_each(|(cost, task)| self.push(cost, task));
        has_gap
    }
}

impl Queue {
    fn push(&mut self, key: usize, ticket: Ticket) {
        self.0.entry(key).or_default().push_back(ticket);
    }

    /// The oldest of those with the least key.
    fn pop(&mut self) -> Option<(Cost, Task)> {
        loop {
            let mut first = self.0.first_entry()?;
            match first.get_mut().pop_front().map(|ticket| ticket.take()) {
                Some(Some(task)) => return Some(task),
                Some(None) => {}
                None => drop(first.remove()),
            }
        }
    }

    fn by_weight(&self) -> Queue {
        let mut queue = Queue::default();
        for ticket in self.0.values().flatten() {
            let task = ticket.take();
            task.iter().for_each(|(cost, _)| queue.push(cost.weight, ticket.clone()));
            ticket.set(task);
        }
        queue
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;

    #[test]
    fn a_light_task_is_reached_however_many_are_shallower() {
        let language = Language::of("n ::= z\njudgment n ok\n\n---\nz ok");
        let task =
            || Task::Try { table: 0, start: Rc::new(Start::new(&language.program.rules[0])) };
        let mut agenda = Agenda::default();
        agenda.note_answers(MANY_ANSWERS + 1);
        agenda.push(Cost { level: 9, weight: 1 }, task());
        for _ in 0..10 * HEAD_START {
            agenda.push(Cost { level: 1, weight: 9 }, task());
        }
        let place = std::iter::from_fn(|| agenda.pop()).position(|(cost, _)| cost.weight == 1);
        assert!(place.is_some_and(|place| (HEAD_START..HEAD_START + 2).contains(&place)));
    }
}
