//! Terms that differ only in which unknowns they have.
//!
//! A term that is to be kept is made *canonical*: its unknowns are numbered from 0 as they are met, so
//! `?₇ → ?₃ → ?₇` is `?₀ → ?₁ → ?₀`. To be used again it is *renamed apart*, with unknowns that nothing else has.

use super::{Constraint, Met, Node, Term, Terms};
use crate::engine::{Head, Pattern, names::tidy};
use crate::language::signature::SortSet;
use impcore_ast::{Name, stack::deeper};
use rustc_hash::FxHashMap;

/// What each unknown that has been met is replaced by.
pub(crate) type Numbering = FxHashMap<usize, Term>;

/// The metavariables by which unknowns are shown: `T₁`, `T₂` and so on for each sort.
#[derive(Default)]
pub(crate) struct Letters {
    given: FxHashMap<Term, Head>,
    counts: FxHashMap<usize, usize>,
}

impl Terms<'_> {
    /// With what its unknowns are solved as put in. Terms that share a `numbering` go on sharing unknowns.
    pub(crate) fn canonical(&mut self, term: Term, numbering: &mut Numbering) -> Met<Term> {
        self.replacing(term, true, &mut |terms, number, sorts| {
            let next = terms.intern(Head::Meta(numbering.len()), &[], sorts)?;
            Ok(*numbering.entry(number).or_insert(next))
        })
    }

    pub(crate) fn canonical_alone(&mut self, term: Term) -> Met<Term> {
        self.canonical(term, &mut Numbering::default())
    }

    pub(crate) fn canonical_constraints(
        &mut self,
        numbering: &mut Numbering,
    ) -> Met<Vec<Constraint>> {
        let delayed = self.delayed.clone();
        let canonical = |constraint| match constraint {
            Constraint::HasSort(term, sort) => {
                Ok(Constraint::HasSort(self.canonical(term, numbering)?, sort))
            }
            Constraint::Equal(one, other) => Ok(Constraint::Equal(
                self.canonical(one, numbering)?,
                self.canonical(other, numbering)?,
            )),
        };
        delayed.into_iter().map(canonical).collect()
    }

    /// Of a canonical term.
    pub(crate) fn renamed_apart(&mut self, term: Term) -> Met<Term> {
        let mut numbering = Numbering::default();
        self.replacing(term, false, &mut |terms, number, sorts| {
            let fresh =
                numbering.get(&number).map_or_else(|| terms.unknown(sorts), |&known| Ok(known))?;
            Ok(*numbering.entry(number).or_insert(fresh))
        })
    }

    /// With what its unknowns are solved as put in, and the others left.
    pub(crate) fn resolved(&mut self, term: Term) -> Met<Term> {
        self.replacing(term, true, &mut |terms, number, sorts| {
            terms.intern(Head::Meta(number), &[], sorts)
        })
    }

    /// With some small term for each unknown that is left.
    pub(crate) fn grounded(&mut self, term: Term) -> Met<Term> {
        self.replacing(term, true, &mut |terms, _, sorts| terms.sample(sorts))
    }

    /// With a metavariable for each unknown.
    pub(crate) fn general_pattern(&self, term: Term, letters: &mut Letters) -> Pattern {
        let signature = self.signature;
        self.pattern_with(term, SortSet::EMPTY, &mut |unknown, place| {
            let own = Some(self.node(unknown).sorts).filter(|own| !own.is_empty()).unwrap_or(place);
            let written = own.iter().filter(|&sort| {
                signature.term_sorts().any(|it| it == sort && it < signature.judgment)
            });
            // The narrowest sort is within the most others.
            let Some(sort) = written.max_by_key(|&sort| signature.supersorts[sort].iter().count())
            else {
                return Head::Hole;
            };
            *letters.given.entry(unknown).or_insert_with(|| {
                let count = letters.counts.entry(sort).or_default();
                *count += 1;
                Head::Defined(Name::new(&tidy(signature.letters[sort], &count.to_string())), sort)
            })
        })
    }

    /// `unknown` gives what to put for each. If it `resolves`, that is only for those that are not solved.
    fn replacing(
        &mut self,
        term: Term,
        resolves: bool,
        unknown: &mut dyn FnMut(&mut Self, usize, SortSet) -> Met<Term>,
    ) -> Met<Term> {
        let term = if resolves { self.resolve(term) } else { term };
        if self.node(term).is_ground {
            return Ok(term);
        }
        let Node { head, parts, sorts, .. } = self.node(term).clone();
        if let Head::Meta(number) = head {
            return unknown(self, number, sorts);
        }
        let parts = parts.iter().map(|&part| deeper(|| self.replacing(part, resolves, unknown)));
        let parts = parts.collect::<Met<Vec<Term>>>()?;
        self.term(head, &parts)
    }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;

    #[test]
    fn a_term_that_is_renamed_apart_has_the_same_canonical_form() {
        let language = Language::lambda();
        let mut terms = language.new_terms();
        let term = language.term("? (a ?)", &mut terms);
        let [one, other] = [(); 2].map(|()| terms.renamed_apart(term).ok().unwrap());
        assert_ne!(one, other);
        assert_eq!([one, other].map(|it| terms.canonical_alone(it).ok()), [Some(term); 2]);
    }
}
