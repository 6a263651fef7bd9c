//! What a search keeps: its questions with their answers, the rules that are partly applied, and the work to be done.

use super::terms::Term;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

pub(super) struct Table {
    pub goal: Term,
    pub answers: Vec<usize>,
    /// Each with the premise that asked.
    pub waiting: Vec<(Rc<Attempt>, usize)>,
    pub furthest: Option<Halted>,
}

pub(super) struct Answer {
    pub judgment: Term,
    pub attempt: Option<Rc<Attempt>>,
    /// The level at which it may be used. A question with unknowns can have no end of answers, so each is a level further.
    pub level: usize,
}

/// A rule that is partly applied.
#[derive(Clone, Default)]
pub(super) struct Attempt {
    pub rule: usize,
    pub table: usize,
    pub level: usize,
    /// A bit for each premise.
    pub met: u64,
    /// For each judgment that is met, its place among the premises, and the answer that met it.
    pub used: Vec<(usize, usize)>,
    pub slots: Vec<Term>,
    pub doubts: Vec<(Term, usize)>,
    pub unknowns: usize,
}

/// An attempt at a premise that it has not met, and that premise's table if it has one.
#[derive(Clone)]
pub(super) struct Halted {
    pub attempt: Rc<Attempt>,
    pub premise: usize,
    pub table: Option<usize>,
}

pub(super) enum Task {
    Try { table: usize, rule: usize },
    Resume { attempt: Rc<Attempt>, premise: usize, answer: usize },
    GoOn(Attempt),
}

/// By level, and then in the order in which they arose.
#[derive(Default)]
pub(super) struct Queue(BTreeMap<usize, VecDeque<Task>>);

impl Queue {
    pub(super) fn push(&mut self, level: usize, task: Task) {
        self.0.entry(level).or_default().push_back(task);
    }

    pub(super) fn resume(
        &mut self,
        attempt: &Rc<Attempt>,
        premise: usize,
        answer: usize,
        answers: &[Answer],
    ) {
        self.push(
            attempt.level.max(answers[answer].level),
            Task::Resume { attempt: attempt.clone(), premise, answer },
        );
    }

    pub(super) fn pop(&mut self) -> Option<(usize, Task)> {
        let mut first = self.0.first_entry()?;
        let next = (*first.key(), first.get_mut().pop_front()?);
        if first.get().is_empty() {
            first.remove();
        }
        Some(next)
    }
}
