//! The search for a derivation.
//!
//! Each judgment that is asked for has a table of its answers, and is worked on only once. So a rule that leads back to
//! its own question just waits for an answer, and when nothing is left to do, there is no derivation.
//! The work nearest the root goes first, so an endless branch starves no other, and a shallow derivation is found soon.

use super::schedule::next_judgment;
use super::tables::{Answer, Attempt, Halted, Queue, Table, Task};
use super::terms::{Met, Term, Terms};
use super::unknowns::Numbering;
use crate::engine::{Application, Domain, Inference, Miss, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What it costs to keep a rule that is partly applied, in nodes.
const COST_OF_AN_ATTEMPT: usize = 10;

pub(super) struct Search<'s, 'a> {
    pub rules: &'a [Inference],
    pub terms: &'s mut Terms<'a>,
    /// The first is for the judgment that was asked for.
    pub tables: Vec<Table>,
    pub answers: Vec<Answer>,
    /// While a node of someone's derivation is checked, its premises. They are the first answers, and the only ones that serve.
    written: Option<usize>,
    by_goal: FxHashMap<Term, usize>,
    found: FxHashSet<(usize, Term)>,
    queue: Queue,
}

impl<'s, 'a> Search<'s, 'a> {
    /// Stops at the first answer. `goal` has been [settled](Terms::settled).
    pub(super) fn run(rules: &'a [Inference], terms: &'s mut Terms<'a>, goal: Term) -> Self {
        Search::run_for(1, rules, terms, goal)
    }

    /// Stops at so many.
    pub(super) fn run_for(
        answers: usize,
        rules: &'a [Inference],
        terms: &'s mut Terms<'a>,
        goal: Term,
    ) -> Self {
        let mut search = Search::new(rules, terms, None);
        search.table(goal, 0);
        search.work(answers);
        search
    }

    /// Whether one of the rules leads from the `premises` to the `goal`.
    pub(super) fn check(
        rules: &'a [Inference],
        terms: &'s mut Terms<'a>,
        goal: Term,
        premises: &[Term],
    ) -> Self {
        let mut search = Search::new(rules, terms, Some(premises.len()));
        search.answers.extend(premises.iter().map(|&judgment| Answer {
            judgment,
            attempt: None,
            level: 0,
        }));
        search.table(goal, 0);
        search.work(1);
        search
    }

    pub(super) fn answer(&self) -> Option<&Answer> {
        Some(&self.answers[*self.tables[0].answers.first()?])
    }

    /// Takes up an attempt again.
    pub(super) fn thawed(&mut self, attempt: &Attempt) -> Application<'a, Term> {
        (self.terms.meanings, self.terms.doubts) =
            (vec![None; attempt.unknowns], attempt.doubts.clone());
        Application {
            rule: &self.rules[attempt.rule],
            slots: attempt.slots.iter().copied().map(Some).collect(),
        }
    }

    fn new(rules: &'a [Inference], terms: &'s mut Terms<'a>, written: Option<usize>) -> Self {
        terms.is_incomplete = terms.is_spent;
        let (tables, answers, by_goal, found, queue) = Default::default();
        Search { rules, terms, tables, answers, written, by_goal, found, queue }
    }

    fn work(&mut self, wanted: usize) {
        while let Some((level, task)) = self
            .queue
            .pop()
            .filter(|_| self.tables[0].answers.len() < wanted && !self.terms.is_spent)
        {
            // A task that fails has nothing more to do.
            let _ = self.carry_out(task, level);
        }
    }

    fn table(&mut self, goal: Term, level: usize) -> usize {
        *self.by_goal.entry(goal).or_insert_with(|| {
            let (table, head) = (self.tables.len(), self.terms.node(goal).head);
            let rules =
                (0..self.rules.len()).filter(|&rule| self.rules[rule].conclusion.head == head);
            rules.for_each(|rule| self.queue.push(level, Task::Try { table, rule }));
            self.tables.push(Table { goal, answers: vec![], waiting: vec![], furthest: None });
            table
        })
    }

    fn carry_out(&mut self, task: Task, level: usize) -> Met {
        self.terms.spend(1)?;
        match task {
            Task::Try { table, rule } => {
                let attempt = Attempt { rule, table, level, ..Attempt::default() };
                let mut application = Application::new(self.thawed(&attempt).rule);
                let goal = self.terms.adopted(self.tables[table].goal)?;
                application.fit(&application.rule.conclusion, goal, self.terms)?;
                for (slot, meta) in
                    application.slots.iter_mut().zip(&application.rule.metavariables)
                {
                    if slot.is_none() {
                        *slot = Some(self.terms.unknown(meta.sort.map_or(0, |sort| 1 << sort))?);
                    }
                }
                self.advance(attempt, application)
            }
            Task::Resume { attempt, premise, answer } => {
                let mut application = self.thawed(&attempt);
                let judgment = self.terms.adopted(self.answers[answer].judgment)?;
                application.fit(
                    &application.rule.premises[premise].pattern,
                    judgment,
                    self.terms,
                )?;
                let used = [&attempt.used[..], &[(premise, answer)]].concat();
                let (rule, table, met) = (attempt.rule, attempt.table, attempt.met | 1 << premise);
                self.advance(
                    Attempt { rule, table, level, met, used, ..Attempt::default() },
                    application,
                )
            }
            Task::GoOn(attempt) => {
                let application = self.thawed(&attempt);
                self.advance(Attempt { level, ..attempt }, application)
            }
        }
    }

    /// Meets every side condition that can be settled, and then asks for a judgment, or guesses, or concludes.
    fn advance(&mut self, mut attempt: Attempt, mut application: Application<'a, Term>) -> Met {
        let (rule, table) = (application.rule, &self.tables[attempt.table]);
        if !table.answers.is_empty() && self.terms.node(table.goal).is_known {
            return Ok(());
        }
        let mut before = None;
        while before.replace(attempt.met) != Some(attempt.met) {
            for (premise, condition) in rule.premises.iter().enumerate() {
                if attempt.met >> premise & 1 == 0 && condition.pattern.is_condition() {
                    match application.holds(&condition.pattern, self.terms) {
                        Ok(()) => attempt.met |= 1 << premise,
                        Err(Miss::NotYet) => {}
                        Err(Miss::False) => {
                            let attempt = Rc::new(self.frozen(
                                attempt,
                                &application,
                                &mut Numbering::default(),
                            )?);
                            self.note(Halted { attempt, premise, table: None });
                            return Ok(());
                        }
                    }
                }
            }
        }
        for (term, sort) in std::mem::take(&mut self.terms.doubts) {
            let is_known = self.terms.find_unknown(term, &|_| true)?.is_none();
            let term = if is_known { self.terms.completed(term)? } else { term };
            self.terms.admit(&term, sort)?;
        }
        let (mut numbering, conclusion) =
            (Numbering::default(), application.build(&rule.conclusion, self.terms)?);
        let judgment = self.terms.settled(conclusion, &mut numbering)?;
        let attempt = Rc::new(self.frozen(attempt, &application, &mut numbering)?);
        let unmet = (0..rule.premises.len()).find(|premise| attempt.met >> premise & 1 == 0);
        match next_judgment(rule, attempt.met, |meta| self.terms.node(attempt.slots[meta]).is_known)
        {
            Some(premise) => self.ask(attempt, premise),
            None if unmet.is_some() || !attempt.doubts.is_empty() => self.guess(&attempt, unmet),
            None => {
                self.conclude(judgment, attempt);
                Ok(())
            }
        }
    }

    fn ask(&mut self, attempt: Rc<Attempt>, premise: usize) -> Met {
        if let Some(count) = self.written {
            self.terms.spend(count)?;
            // Of equal premises, it does not matter which is taken.
            let mut seen = FxHashSet::default();
            for answer in
                (0..count).filter(|answer| attempt.used.iter().all(|(_, used)| used != answer))
            {
                if seen.insert(self.answers[answer].judgment) {
                    self.queue.resume(&attempt, premise, answer, &self.answers);
                }
            }
            self.note(Halted { attempt, premise, table: None });
            return Ok(());
        }
        let application = self.thawed(&attempt);
        let goal = application.build(&application.rule.premises[premise].pattern, self.terms)?;
        let goal = self.terms.settled(goal, &mut Numbering::default())?;
        let table = self.table(goal, attempt.level + 1);
        self.terms.spend(2 * self.tables[table].answers.len())?;
        self.tables[table]
            .answers
            .iter()
            .for_each(|&answer| self.queue.resume(&attempt, premise, answer, &self.answers));
        self.tables[table].waiting.push((attempt.clone(), premise));
        self.note(Halted { attempt, premise, table: Some(table) });
        Ok(())
    }

    /// Nothing will say what an unknown is, and yet a side condition or a sort depends on it.
    fn guess(&mut self, attempt: &Attempt, unmet: Option<usize>) -> Met {
        let application = self.thawed(attempt);
        let condition = unmet.map(|premise| &application.rule.premises[premise].pattern);
        let computed =
            condition.into_iter().flat_map(Pattern::descendants).filter(|part| part.is_computed());
        let metas =
            computed.chain(condition).flat_map(Pattern::metas).map(|meta| attempt.slots[meta]);
        let places: Vec<Term> = metas.chain(attempt.doubts.iter().map(|&(term, _)| term)).collect();
        let mut unknowns =
            places.into_iter().filter_map(|term| self.terms.find_unknown(term, &|_| true).ok()?);
        let Some(unknown) = unknowns.next() else { return self.terms.give_up() };
        let (guesses, before) = (self.terms.guesses(unknown)?, self.terms.meanings.clone());
        for guess in guesses {
            (self.terms.meanings, self.terms.doubts) = (before.clone(), attempt.doubts.clone());
            if self.terms.unify(unknown, guess).is_ok() {
                let next = self.frozen(attempt.clone(), &application, &mut Numbering::default())?;
                self.queue.push(attempt.level + 1, Task::GoOn(next));
            }
        }
        Ok(())
    }

    fn conclude(&mut self, judgment: Term, attempt: Rc<Attempt>) {
        if self.found.insert((attempt.table, judgment)) {
            let (table, answer) = (&mut self.tables[attempt.table], self.answers.len());
            let level = if self.terms.node(table.goal).is_known { 0 } else { attempt.level + 1 };
            table.answers.push(answer);
            self.answers.push(Answer { judgment, attempt: Some(attempt), level });
            table.waiting.iter().for_each(|(attempt, premise)| {
                self.queue.resume(attempt, *premise, answer, &self.answers)
            });
            // If that was too much, the search stops at its next task.
            let _ = self.terms.spend(2 * table.waiting.len());
        }
    }

    fn frozen(
        &mut self,
        attempt: Attempt,
        application: &Application<Term>,
        numbering: &mut Numbering,
    ) -> Met<Attempt> {
        self.terms.spend(COST_OF_AN_ATTEMPT + application.slots.len() / 4)?;
        let slots = application
            .slots
            .iter()
            .flatten()
            .map(|&term| self.terms.settled(term, numbering))
            .collect::<Met<_>>()?;
        let doubts = self
            .terms
            .doubts
            .clone()
            .into_iter()
            .map(|(term, sort)| Ok((self.terms.settled(term, numbering)?, sort)));
        Ok(Attempt {
            slots,
            doubts: doubts.collect::<Met<_>>()?,
            unknowns: numbering.len(),
            ..attempt
        })
    }

    /// Keeps the attempt that got furthest, to explain a failure.
    fn note(&mut self, halted: Halted) {
        let progress = |Halted { attempt, table, .. }: &Halted| {
            (
                attempt.used.len(),
                table.is_some_and(|table| table != attempt.table),
                attempt.met.count_ones(),
            )
        };
        let furthest = &mut self.tables[halted.attempt.table].furthest;
        if furthest.as_ref().is_none_or(|best| progress(best) < progress(&halted)) {
            *furthest = Some(halted);
        }
    }
}
