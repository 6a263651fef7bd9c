//! The search for a derivation: tabled resolution, as in XSB Prolog.
//!
//! Each judgment that is asked for has a table of its answers, and is worked on only once. Take `A <: ?` under
//! transitivity, whose first premise asks `A <: ?` again. That attempt just waits on the table, and is resumed with each
//! answer that the other rules find. So left recursion is no trap, and when nothing is left to do, there is no derivation.
//!
//! `agenda` picks the next task, `resolution` carries it out, and `schedule` picks a clause's next premise.
//! `negation`, `lengths` and `guessing` each deal with one way in which a clause can be held up, and `failure` says why there is no answer.

mod agenda;
mod cost;
mod failure;
mod guessing;
mod lengths;
mod negation;
mod renaming;
mod resolution;
mod schedule;
mod tables;

pub(super) use tables::{Attempt, Halted};

use super::elaborate::{Clause, Program};
use super::terms::{Met, Term, Terms};
use crate::engine::{Application, Miss};
use agenda::{Agenda, Task};
use cost::Cost;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use tables::{Answer, Start, Table};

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
