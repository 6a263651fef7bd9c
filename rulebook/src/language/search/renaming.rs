//! A rule takes a binder apart with the name that is written. Where that name will not do, the rule is tried again with another.
//!
//! `x ∉ dom Γ` fails for the inner abstraction of `λx. λx. x`, which is then taken as `λx′. x′`.

use super::Search;
use super::agenda::Task;
use super::cost::Cost;
use super::tables::{Attempt, Start};
use crate::engine::Head;
use crate::language::terms::{Met, Term};
use std::rc::Rc;

/// Of the names in a node's premises that a binder is tried with, and of the binders of one rule.
const MOST_NAMES: usize = 6;
const MOST_BINDERS: usize = 3;

impl Search<'_, '_> {
    /// The premise at `place` is false.
    pub(super) fn retry_with_fresh_binder(&mut self, attempt: &Attempt, place: usize) -> Met {
        let (clause, premise) = (attempt.clause(), &attempt.clause().premises[place]);
        let may_be_renamed = |meta: &usize| {
            clause.binders.contains(meta)
                && attempt.start.renamed.iter().all(|(renamed, _)| renamed != meta)
        };
        let subjects = premise.pattern.parts.iter().filter(|_| premise.is_freshness());
        let Some(meta) = subjects.filter_map(|part| part.as_meta()).find(may_be_renamed) else {
            return Ok(());
        };
        let Some(Head::Name(old)) = attempt.slots[meta].map(|term| self.terms.node(term).head)
        else {
            return Ok(());
        };
        let taken = self.taken(attempt)?;
        let name = self.terms.name_like(old, |name| taken.contains(&Head::Name(name)));
        let mut start = Start::clone(&attempt.start);
        start.renamed.push((meta, self.terms.term(Head::Name(name), &[])?));
        // The answers that it carries may have the old name.
        start.carried.clear();
        self.agenda.push(attempt.cost, Task::Try { table: attempt.table, start: Rc::new(start) });
        Ok(())
    }

    /// A node that is being checked may call a bound name something else in its premises.
    pub(super) fn offer_names_of_premises(&mut self, start: &Start) {
        if start.clause.binders.is_empty() {
            return;
        }
        let names = self.names_of_premises().unwrap_or_default();
        let mut choices: Vec<Vec<(usize, Term)>> = vec![vec![]];
        for &meta in start.clause.binders.iter().take(MOST_BINDERS) {
            let longer = choices.iter().flat_map(|so_far| {
                names.iter().map(move |&name| [&so_far[..], &[(meta, name)]].concat())
            });
            choices.extend(longer.collect::<Vec<_>>());
        }
        for renamed in choices.into_iter().skip(1) {
            let start = Rc::new(Start { renamed, ..start.clone() });
            self.agenda.hold_in_reserve(Cost::default(), Task::Try { table: 0, start });
        }
    }

    /// Those that the conclusion lacks come first.
    fn names_of_premises(&mut self) -> Met<Vec<Term>> {
        let premises: Vec<Term> =
            self.answers[..self.written.unwrap_or(0)].iter().map(|it| it.judgment).collect();
        let mut names = self.terms.atoms_in(premises.into_iter())?;
        let known = self.terms.atoms_in([self.tables[0].goal].into_iter())?;
        names.retain(|&name| matches!(self.terms.node(name).head, Head::Name(_)));
        names.sort_by_key(|name| known.contains(name));
        names.truncate(MOST_NAMES);
        Ok(names)
    }
}
