//! Finds how long a rule's lists are, and then starts the rule again, written out for those lengths.
//!
//! For `⊢ t : {l₁ : T₁, …, lₙ : Tₙ}` over `⊢ t.lⱼ : Tⱼ`, the partial clause asks `⊢ t : {?}`. An answer with two fields
//! says that n is 2. The clauses for j = 1 and j = 2 then start, and each takes that same answer for its premise.

use super::Search;
use super::tables::{Attempt, Start};
use crate::engine::Head;
use crate::engine::lists::{Indices, OpenList};
use crate::language::elaborate::{Demand, Partial};
use crate::language::terms::Met;
use rustc_hash::FxHashSet;

/// Where nothing says how long a list is.
const LONGEST_GUESSED: usize = 6;

/// Each table, with a family by its address, the numbers of its letters, and the answers that it carries.
pub(super) type Started = FxHashSet<(usize, usize, Indices, Vec<(usize, usize)>)>;

impl Search<'_, '_> {
    /// False if the attempt is to go on: its clause is whole, or a premise may yet show a length.
    pub(super) fn choose_lengths(&mut self, attempt: &Attempt) -> Met<bool> {
        let Some(partial @ Partial { family, indices, open_lists }) = &attempt.clause().partial
        else {
            return Ok(false);
        };
        let length = |list: &OpenList| {
            let node = self.terms.node(attempt.slots[list.meta]?);
            matches!(node.head, Head::List(_)).then_some(node.parts.len())
        };
        let known = open_lists.iter().filter_map(|list| Some((list, length(list)?)));
        let is_open = |meta: usize| open_lists.iter().any(|list| list.meta == meta);
        let may_be_told = attempt.unmet().any(|(_, it)| matches!(it.demand, Demand::Prove))
            && attempt.unmet().any(|(_, it)| it.pattern.metas().any(is_open));

        if let Some((list, length)) = known.min_by_key(|(list, _)| list.length.letters().count()) {
            self.terms.budget.spend(length.saturating_pow(list.length.letters().count() as u32))?;
            self.start_members(
                attempt,
                partial,
                family.schema.solutions(indices, &list.length, length),
                0,
            )?;
        } else if may_be_told {
            return Ok(false);
        } else if let Some(letter) = family.schema.open_letter(indices) {
            self.terms.budget.note_guess();
            for number in 0..=LONGEST_GUESSED.max(self.written.unwrap_or(0)) {
                self.start_members(
                    attempt,
                    partial,
                    family.schema.choosing(indices, letter, number),
                    number,
                )?;
            }
        }
        Ok(true)
    }

    /// They start so many `levels` deeper.
    fn start_members(
        &mut self,
        attempt: &Attempt,
        partial: &Partial,
        choices: Vec<Indices>,
        levels: usize,
    ) -> Met {
        let family = &partial.family;
        let judgments = attempt.judgments().into_iter();
        let carried: Vec<(usize, usize)> =
            judgments.filter_map(|(premise, answer)| Some((premise.source?, answer))).collect();
        for indices in choices {
            let key = (
                attempt.table,
                std::rc::Rc::as_ptr(family).addr(),
                indices.clone(),
                carried.clone(),
            );
            if self.started.insert(key) {
                self.terms.budget.spend(family.schema.size(&indices))?;
                let clause = self.program.member(family, &indices, self.terms.signature);
                let start = Start { carried: carried.clone(), ..Start::new(&clause) };
                self.begin(attempt.table, start, attempt.cost.deeper(levels));
            }
        }
        Ok(())
    }
}
