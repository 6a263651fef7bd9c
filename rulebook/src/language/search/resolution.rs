//! One step of the search: a clause is fitted to a goal, or is given an answer to a premise, and goes as far as it can.

use super::agenda::Task;
use super::cost::Cost;
use super::schedule::{self, Next};
use super::tables::{Answer, Attempt, Start};
use super::{Search, negation};
use crate::engine::{Application, Miss, Pattern};
use crate::language::elaborate::Demand;
use crate::language::terms::{Met, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Of a table's answers, those that a new one is compared with up to bound names.
const MOST_COMPARED: usize = 100;

impl Search<'_, '_> {
    pub(super) fn carry_out(&mut self, task: Task, cost: Cost) -> Met {
        self.terms.budget.spend(1)?;
        match task {
            Task::Try { table, start } => {
                let outcome = self.fit_conclusion(&start, table);
                self.note_circularity(table);
                self.advance(Attempt::new(start.clone(), table, cost), outcome?)
            }
            Task::Consume { attempt, premise, answer } => {
                let mut application = attempt.resume(self.terms);
                let judgment = self.terms.renamed_apart(self.answers[answer].judgment)?;
                application.fit(
                    &attempt.clause().premises[premise].pattern,
                    judgment,
                    self.terms,
                )?;
                let mut next = Attempt::clone(&attempt);
                (next.cost, next.is_met[premise]) = (cost, true);
                next.used.push((premise, answer));
                self.advance(next, application)
            }
            Task::Continue(attempt) => {
                let mut next = attempt.clone();
                next.cost = cost;
                let application = attempt.resume(self.terms);
                self.advance(next, application)
            }
            Task::Refute { attempt, premise, allowance } => {
                self.refute(&attempt, premise, allowance).map(drop)
            }
        }
    }

    fn fit_conclusion<'c>(&mut self, start: &'c Start, table: usize) -> Met<Application<'c, Term>> {
        let clause = &*start.clause;
        self.terms.forget_unknowns();
        let mut application = Application::new(&clause.metavariables.0);
        for &(meta, name) in &start.renamed {
            application.slots[meta] = Some(name);
        }
        let goal = self.terms.renamed_apart(self.tables[table].goal)?;
        application.fit(&clause.conclusion, goal, self.terms)?;
        application.fill_with_unknowns(clause.patterns().flat_map(Pattern::metas), self.terms)?;
        Ok(application)
    }

    /// Meets every side condition that can be decided, and then does the next thing that the clause needs.
    fn advance(&mut self, mut attempt: Attempt, mut application: Application<Term>) -> Met {
        let table = &self.tables[attempt.table];
        if !table.answers.is_empty() && self.terms.node(table.goal).is_ground {
            return Ok(());
        }
        let failed = self.meet_side_conditions(&mut attempt, &mut application);
        self.note_circularity(attempt.table);
        let failed = failed?;
        let attempt = Rc::new(attempt.suspend(&application, self.terms)?);
        if let Some(premise) = failed {
            self.note(&attempt, premise, None);
            return self.retry_with_fresh_binder(&attempt, premise);
        } else if self.choose_lengths(&attempt)? {
            return Ok(());
        }
        match schedule::next(&attempt, self.terms, !self.is_checked(attempt.table)) {
            Next::Refute(premise) => {
                self.refute(&attempt, premise, negation::FIRST_ALLOWANCE).map(drop)
            }
            Next::Allocate(meta) => self.allocate(&attempt, meta),
            Next::Prove(premise) => self.ask(attempt, premise),
            Next::Undecided => self.decide(&attempt),
            Next::Conclude => self.conclude(attempt),
        }
    }

    /// Goes round until no more can be met. Gives the one that is false, if one is.
    fn meet_side_conditions(
        &mut self,
        attempt: &mut Attempt,
        application: &mut Application<Term>,
    ) -> Met<Option<usize>> {
        let start = attempt.start.clone();
        loop {
            let mut has_progressed = false;
            for (place, premise) in start.clause.premises.iter().enumerate() {
                if attempt.is_met[place] || !matches!(premise.demand, Demand::Test) {
                    continue;
                }
                match application.holds(&premise.pattern, self.terms) {
                    Ok(()) => (attempt.is_met[place], has_progressed) = (true, true),
                    Err(Miss::NotYet) => {}
                    Err(Miss::False) => return Ok(Some(place)),
                }
            }
            let delayed = self.terms.delayed.len();
            self.terms.retry_delayed()?;
            if !has_progressed && self.terms.delayed.len() >= delayed {
                return Ok(None);
            }
        }
    }

    fn ask(&mut self, attempt: Rc<Attempt>, place: usize) -> Met {
        let (premise, carried) = (&attempt.clause().premises[place], &attempt.start.carried);
        if let Some(&(_, answer)) =
            carried.iter().find(|(source, _)| premise.source == Some(*source))
        {
            self.consume(&attempt, place, answer);
            self.note(&attempt, place, None);
        } else if let Some(count) =
            self.written.filter(|_| attempt.table == 0 && premise.is_judgment())
        {
            self.terms.budget.spend(count)?;
            let taken: FxHashSet<usize> =
                attempt.used.iter().chain(carried).map(|&(_, answer)| answer).collect();
            // Of equal premises, it does not matter which is taken.
            let mut seen = FxHashSet::default();
            for answer in (0..count).filter(|answer| !taken.contains(answer)) {
                if seen.insert(self.answers[answer].judgment) {
                    self.consume(&attempt, place, answer);
                }
            }
            self.note(&attempt, place, None);
        } else {
            let goal = self.goal(&attempt, &premise.pattern)?;
            let table = self.table(goal, attempt.cost.deeper(1));
            self.terms.budget.spend(2 * self.tables[table].answers.len())?;
            for answer in self.tables[table].answers.clone() {
                self.consume(&attempt, place, answer);
            }
            self.tables[table].waiting.push((attempt.clone(), place));
            self.note(&attempt, place, Some(table));
        }
        Ok(())
    }

    /// One of an attempt's judgments, as a canonical term.
    pub(super) fn goal(&mut self, attempt: &Attempt, pattern: &Pattern) -> Met<Term> {
        let goal = attempt.resume(self.terms).build(pattern, self.terms)?;
        self.terms.canonical_alone(goal)
    }

    fn consume(&mut self, attempt: &Rc<Attempt>, premise: usize, answer: usize) {
        let cost = attempt.cost.using(self.answers[answer].cost);
        self.agenda.push(cost, Task::Consume { attempt: attempt.clone(), premise, answer });
    }

    fn conclude(&mut self, attempt: Rc<Attempt>) -> Met {
        let (judgment, table) = (self.goal(&attempt, &attempt.clause().conclusion)?, attempt.table);
        if !self.is_new_answer(table, judgment)? {
            return Ok(());
        }
        // A question with unknowns can have no end of answers, so each is a level further.
        let level = if self.terms.node(self.tables[table].goal).is_ground {
            0
        } else {
            attempt.cost.level + 1
        };
        let (answer, rank) = (self.answers.len(), self.tables[table].answers.len());
        self.answers.push(Answer {
            judgment,
            attempt: Some(attempt),
            cost: Cost { level, weight: rank },
        });
        self.tables[table].answers.push(answer);
        self.agenda.note_answers(rank + 1);
        for (attempt, premise) in self.tables[table].waiting.clone() {
            self.consume(&attempt, premise, answer);
        }
        self.terms.budget.spend(2 * self.tables[table].waiting.len())
    }

    fn is_new_answer(&mut self, table: usize, judgment: Term) -> Met<bool> {
        if !self.found.insert((table, judgment)) {
            return Ok(false);
        }
        // Most tables have one answer, and are spared the walk that compares two up to bound names.
        for place in 0..self.tables[table].answers.len().min(MOST_COMPARED) {
            let earlier = self.answers[self.tables[table].answers[place]].judgment;
            let are_ground = [earlier, judgment].iter().all(|&it| self.terms.node(it).is_ground);
            if are_ground && self.terms.are_alpha_equal(earlier, judgment)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
