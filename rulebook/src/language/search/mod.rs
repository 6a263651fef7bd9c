//! The search for a derivation: tabled resolution, as in XSB Prolog.
//!
//! Each judgment that is asked for has a table of its answers, and is worked on only once. Take `A <: ?` under
//! transitivity, whose first premise asks `A <: ?` again. That attempt just waits on the table, and is resumed with each
//! answer that the other rules find. So left recursion is no trap, and when nothing is left to do, there is no derivation.
//!
//! `schedule` picks a clause's next premise, and `agenda` the next task. `negation`, `lengths` and `guessing` each
//! deal with one way in which a clause can be held up, and `failure` says why there is no answer.

mod agenda;
mod cost;
mod failure;
mod guessing;
mod lengths;
mod negation;
mod renaming;
mod schedule;
mod tables;

pub(super) use tables::{Attempt, Halted};

use super::elaborate::{Clause, Demand, Program};
use super::terms::{Met, Term, Terms};
use crate::engine::{Application, Miss, Pattern};
use agenda::{Agenda, Task};
use cost::Cost;
use rustc_hash::{FxHashMap, FxHashSet};
use schedule::Next;
use std::rc::Rc;
use tables::{Answer, Start, Table};

/// Of a table's answers, those that a new one is compared with up to bound names.
const MOST_COMPARED: usize = 100;

/// How much of all that there is some answers are.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// All that were asked for.
    Enough,
    HasMore,
    /// The search for more was cut short.
    MayHaveMore,
}

pub(super) struct Search<'s, 'a> {
    pub terms: &'s mut Terms<'a>,
    /// The first is for the judgment that was asked for.
    pub tables: Vec<Table>,
    pub answers: Vec<Answer>,
    program: &'a Program,
    /// While a node of someone's derivation is checked, its premises. They are the first answers, and the only ones that serve it.
    written: Option<usize>,
    by_goal: FxHashMap<Term, usize>,
    /// Each table with each of its answers.
    found: FxHashSet<(usize, Term)>,
    agenda: Agenda,
    started: lengths::Started,
    nesting: negation::Nesting,
}

impl<'s, 'a> Search<'s, 'a> {
    /// Stops at the first answer. `goal` is canonical.
    pub(super) fn run(program: &'a Program, terms: &'s mut Terms<'a>, goal: Term) -> Self {
        Search::run_for(1, program, terms, goal)
    }

    /// Stops at so many.
    pub(super) fn run_for(
        answers: usize,
        program: &'a Program,
        terms: &'s mut Terms<'a>,
        goal: Term,
    ) -> Self {
        let mut search = Search::new(program, terms);
        search.table(goal, Cost::default());
        search.work(answers);
        search
    }

    /// Looks for one answer, or for all of them up to `most`.
    pub(super) fn up_to(
        most: Option<usize>,
        program: &'a Program,
        terms: &'s mut Terms<'a>,
        goal: Term,
    ) -> (Self, Extent) {
        let search =
            Search::run_for(most.map_or(1, |most| most.saturating_add(1)), program, terms, goal);
        let extent = match most {
            Some(most) if search.found().len() > most => Extent::HasMore,
            Some(_) if !search.is_exhaustive() => Extent::MayHaveMore,
            Some(_) | None => Extent::Enough,
        };
        (search, extent)
    }

    /// Whether one of the rules leads from the `premises` to the `goal`.
    pub(super) fn check(
        program: &'a Program,
        rules: &[Rc<Clause>],
        terms: &'s mut Terms<'a>,
        goal: Term,
        premises: &[Term],
    ) -> Self {
        let mut search = Search::new(program, terms);
        search.written = Some(premises.len());
        let given = |&judgment| Answer { judgment, attempt: None, cost: Cost::default() };
        search.answers.extend(premises.iter().map(given));
        search.open_table(goal, rules, Cost::default());
        search.work(1);
        search
    }

    /// The numbers of the answers to what was asked.
    pub(super) fn found(&self) -> &[usize] {
        &self.tables[0].answers
    }

    pub(super) fn answer(&self) -> Option<&Answer> {
        Some(&self.answers[*self.found().first()?])
    }

    /// Whether the answers that it has found are all that there are.
    pub(super) fn is_exhaustive(&self) -> bool {
        let is_ground = self.terms.node(self.tables[0].goal).is_ground;
        is_ground && self.answer().is_some()
            || self.agenda.is_empty() && !self.terms.budget.is_incomplete
    }

    /// The application by which an attempt gives this instance of its conclusion.
    /// If it `grounds`, some small term is put for each unknown that is left.
    pub(super) fn instantiated<'t>(
        &mut self,
        attempt: &'t Attempt,
        judgment: Term,
        grounds: bool,
    ) -> Met<Application<'t, Term>> {
        let mut application = attempt.resume(self.terms);
        let judgment = self.terms.renamed_apart(judgment)?;
        application.fit(&attempt.clause().conclusion, judgment, self.terms)?;
        let mut numbering = Default::default();
        for slot in application.slots.iter_mut().flatten() {
            *slot = if grounds {
                self.terms.grounded(*slot)
            } else {
                self.terms.canonical(*slot, &mut numbering)
            }?;
        }
        Ok(application)
    }

    fn new(program: &'a Program, terms: &'s mut Terms<'a>) -> Self {
        terms.budget.forget_gaps();
        Search {
            terms,
            program,
            tables: vec![],
            answers: vec![],
            written: None,
            by_goal: FxHashMap::default(),
            found: FxHashSet::default(),
            agenda: Agenda::default(),
            started: Default::default(),
            nesting: Default::default(),
        }
    }

    fn work(&mut self, wanted: usize) {
        while self.found().len() < wanted && !self.terms.budget.is_spent && !self.is_past_deadline()
        {
            if self.agenda.is_empty() && self.found().is_empty() && self.agenda.release_reserve() {
                self.terms.budget.note_guess();
            }
            let Some((cost, task)) = self.agenda.pop() else { break };
            // A task that fails has nothing more to do.
            if let Err(Miss::NotYet) = self.carry_out(task, cost) {
                self.terms.budget.is_incomplete = true;
            }
        }
    }

    fn table(&mut self, goal: Term, cost: Cost) -> usize {
        self.by_goal.get(&goal).copied().unwrap_or_else(|| {
            self.by_goal.insert(goal, self.tables.len());
            self.open_table(goal, self.program.clauses(self.terms.node(goal).head), cost)
        })
    }

    fn open_table(&mut self, goal: Term, clauses: &[Rc<Clause>], cost: Cost) -> usize {
        let (table, head) = (self.tables.len(), self.terms.node(goal).head);
        self.tables.push(Table {
            goal,
            answers: vec![],
            waiting: vec![],
            furthest: None,
            circularity: None,
        });
        for clause in clauses.iter().filter(|clause| clause.conclusion.head == head) {
            self.begin(table, Start::new(clause), cost);
        }
        table
    }

    fn begin(&mut self, table: usize, start: Start, cost: Cost) {
        if self.is_checked(table) {
            self.offer_names_of_premises(&start);
        }
        self.agenda.push(cost, Task::Try { table, start: Rc::new(start) });
    }

    /// Whether it is the table of a node that is being checked.
    fn is_checked(&self, table: usize) -> bool {
        table == 0 && self.written.is_some()
    }

    fn carry_out(&mut self, task: Task, cost: Cost) -> Met {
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
    fn goal(&mut self, attempt: &Attempt, pattern: &Pattern) -> Met<Term> {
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

#[cfg(test)]
mod tests {
    use super::Search;
    use crate::language::Language;

    #[test]
    fn left_recursion_waits_for_its_own_answers_and_ends() {
        let language = Language::of(
            "T ::= A | B | C\njudgment T <: T\n\nT₁ <: T₂    T₂ <: T₃\n---\nT₁ <: T₃\n\n---\nA <: B\n\n---\nB <: C",
        );
        let mut terms = language.new_terms();
        let goal = language.term("A <: ?", &mut terms);
        let search = Search::run_for(usize::MAX, &language.program, &mut terms, goal);
        let answers =
            search.found().iter().map(|&it| search.terms.text(search.answers[it].judgment));
        assert_eq!(answers.collect::<Vec<_>>(), ["A <: B", "A <: C"]);
        assert!(search.is_exhaustive());
    }
}
