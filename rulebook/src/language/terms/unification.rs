//! Robinson's unification, with the occurs check, for terms that have sorts and binders.
//!
//! Unifying `?₀ → Bool` with `Nat → ?₁` solves ?₀ as `Nat` and ?₁ as `Bool`. Unifying `λx. ?₀` with `λy. y`
//! first renames the second to `λx. x`. What cannot be decided while a part is unknown is a delayed [`Constraint`].

use super::{Met, Node, Numbering, Term, Terms};
use crate::engine::{Head, Miss};
use crate::language::signature::{Kind, SortSet};
use impcore_ast::{Name, stack::deeper};

#[derive(Clone, Copy)]
pub(crate) enum Constraint {
    /// The sort has several alternatives of the term's shape, and its parts do not yet say which.
    HasSort(Term, usize),
    /// Two binders, neither of which is known well enough to be renamed.
    Equal(Term, Term),
}

impl Terms<'_> {
    /// Fails if no term has all these sorts.
    pub(crate) fn unknown(&mut self, sorts: SortSet) -> Met<Term> {
        if !sorts.is_empty() {
            self.sample(sorts)?;
        }
        self.solution.push(None);
        self.intern(Head::Meta(self.solution.len() - 1), &[], sorts)
    }

    /// What an unknown has been solved as, at its root. Any other term is itself.
    pub(crate) fn resolve(&self, mut term: Term) -> Term {
        while let Head::Meta(number) = self.node(term).head
            && let Some(solved) = self.solution[number]
        {
            term = solved;
        }
        term
    }

    pub(crate) fn unify(&mut self, one: Term, other: Term) -> Met {
        self.budget.spend(1)?;
        let (one, other) = (self.resolve(one), self.resolve(other));
        let (left, right) = (self.node(one), self.node(other));
        match (left.head, right.head) {
            _ if one == other => Ok(()),
            (Head::Meta(number), _) => self.solve(one, number, other),
            (_, Head::Meta(number)) => self.solve(other, number, one),
            _ if (left.head, left.parts.len()) != (right.head, right.parts.len()) => {
                Err(Miss::False)
            }
            _ if left.is_ground && right.is_ground => holds(self.are_alpha_equal(one, other)?),
            _ if self.bindings_of(left.head).is_empty() => self.unify_parts(one, other),
            _ => self.unify_binders(one, other),
        }
    }

    /// Requires a term to have a sort.
    pub(crate) fn constrain(&mut self, term: Term, sort: usize) -> Met {
        self.budget.spend(1)?;
        let signature = self.signature;
        let Node { head, parts, sorts, is_ground, .. } = self.node(self.resolve(term)).clone();
        if signature.unchecked.contains(sort) && !matches!(head, Head::Meta(_)) {
            return Ok(());
        } else if is_ground {
            return holds(sorts.contains(sort));
        } else if let Head::Meta(number) = head {
            if !sorts.image(&signature.supersorts).contains(sort) {
                self.solution[number] = Some(self.unknown(sorts | SortSet::of(sort))?);
            }
            return Ok(());
        } else if matches!(head, Head::Defined(_, own) if !signature.supersorts[own].contains(sort))
        {
            return Err(Miss::False);
        }
        let mut fitting =
            signature.alternatives[sort].iter().filter(|one| Some(one.kind) == Kind::of(head));
        let first = fitting.next().ok_or(Miss::False)?;
        if fitting.next().is_some() {
            self.delayed.push(Constraint::HasSort(term, sort));
            return Ok(());
        }
        let mut parts = parts.iter().zip(first.parts.iter().cycle());
        parts.try_for_each(|(&part, &sort)| deeper(|| self.constrain(part, sort)))
    }

    /// Tries each delayed constraint again. Those that still cannot be decided stay.
    pub(crate) fn retry_delayed(&mut self) -> Met {
        for constraint in std::mem::take(&mut self.delayed) {
            match constraint {
                Constraint::HasSort(term, sort) => {
                    let term = self.resolved(term)?;
                    self.constrain(term, sort)?
                }
                Constraint::Equal(one, other) => self.unify(one, other)?,
            }
        }
        Ok(())
    }

    /// Whether two terms differ, whatever their unknowns turn out to be.
    pub(super) fn differ(&mut self, one: Term, other: Term) -> Met<bool> {
        let mut numbering = Numbering::default();
        let pair = [self.canonical(one, &mut numbering)?, self.canonical(other, &mut numbering)?];
        if pair[0] == pair[1] {
            return Ok(false);
        } else if pair.iter().any(|&term| self.node(term).is_general) {
            return self.budget.give_up();
        } else if pair.iter().all(|&term| self.node(term).is_ground) {
            return Ok(!self.are_alpha_equal(pair[0], pair[1])?);
        }
        let before = (self.solution.clone(), self.delayed.clone(), self.circularity);
        let could_agree = self.unify(one, other).is_ok();
        (self.solution, self.delayed, self.circularity) = before;
        // A unification that the limit cut short has shown nothing.
        self.budget.spend(1)?;
        if could_agree { Err(Miss::NotYet) } else { Ok(true) }
    }

    /// The first unknown in a term that is wanted.
    pub(crate) fn find_unknown(
        &mut self,
        term: Term,
        is_wanted: impl Fn(Term) -> bool,
    ) -> Met<Option<Term>> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop().map(|term| self.resolve(term)) {
            self.budget.spend(1)?;
            match self.node(term) {
                Node { head: Head::Meta(_), .. } if is_wanted(term) => return Ok(Some(term)),
                Node { is_ground: false, parts, .. } => pending.extend(parts.iter().rev()),
                Node { .. } => {}
            }
        }
        Ok(None)
    }

    fn solve(&mut self, unknown: Term, number: usize, term: Term) -> Met {
        if self.find_unknown(term, |inner| inner == unknown)?.is_some() {
            let mut numbering = Numbering::default();
            self.circularity = Some([
                self.canonical(unknown, &mut numbering)?,
                self.canonical(term, &mut numbering)?,
            ]);
            return Err(Miss::False);
        }
        self.solution[number] = Some(term);
        self.node(unknown).sorts.iter().try_for_each(|sort| self.constrain(term, sort))
    }

    fn unify_parts(&mut self, one: Term, other: Term) -> Met {
        let [own, others] = [one, other].map(|term| self.node(term).parts.clone());
        own.iter().zip(&*others).try_for_each(|(&one, &other)| deeper(|| self.unify(one, other)))
    }

    /// A bound name that is unknown becomes the one that is written. If both are known, one side is renamed.
    fn unify_binders(&mut self, one: Term, other: Term) -> Met {
        let (own, others) = (self.all_bound(one)?, self.all_bound(other)?);
        // An unknown may stand for a whole list of names, or for a pattern.
        let is_one_name = |&term: &Term| {
            let Node { head, sorts, .. } = self.node(term);
            matches!(head, Head::Name(_))
                || sorts.iter().any(|sort| self.signature.has_only(sort, Kind::Name))
        };
        if own.len() != others.len() || !own.iter().chain(&others).all(is_one_name) {
            return self.unify_parts(one, other);
        }
        let is_name = |terms: &Self, term| matches!(terms.node(term).head, Head::Name(_));
        let pairs = || own.iter().copied().zip(others.iter().copied());
        let open: Vec<_> =
            pairs().filter(|&(one, other)| !is_name(self, one) || !is_name(self, other)).collect();
        // `λ?₀. y` can equal `λx. x`, but not by making ?₀ an `x`.
        if !open.is_empty() && self.have_other_ground_scopes(one, other) {
            self.delayed.push(Constraint::Equal(one, other));
            return Ok(());
        }
        open.into_iter().try_for_each(|(one, other)| self.unify(one, other))?;
        if pairs().all(|(one, other)| self.resolve(one) == self.resolve(other)) {
            return self.unify_parts(one, other);
        }
        for (kept, names, renamed) in [(one, &own, other), (other, &others, one)] {
            match self.names(names).and_then(|names| self.with_bound_names(renamed, &names)) {
                Err(Miss::NotYet) => {}
                renamed => return self.unify_parts(kept, renamed?),
            }
        }
        self.delayed.push(Constraint::Equal(one, other));
        Ok(())
    }

    fn names(&self, terms: &[Term]) -> Met<Vec<Name>> {
        let name = |&term: &Term| {
            if let Head::Name(name) = self.node(self.resolve(term)).head {
                Ok(name)
            } else {
                Err(Miss::NotYet)
            }
        };
        terms.iter().map(name).collect()
    }
}

pub(super) fn holds(is_true: bool) -> Met {
    if is_true { Ok(()) } else { Err(Miss::False) }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;

    /// What the first becomes, if they unify.
    fn unified(one: &str, other: &str) -> Option<String> {
        let language = Language::lambda();
        let mut terms = language.new_terms();
        let pair = [one, other].map(|text| language.term(text, &mut terms));
        let [one, other] = pair.map(|term| terms.renamed_apart(term).ok().unwrap());
        terms.unify(one, other).ok()?;
        let solved = terms.resolved(one).ok()?;
        Some(terms.text(solved))
    }

    #[test]
    fn each_side_solves_the_unknowns_of_the_other() {
        assert_eq!(unified("? b", "a ?").unwrap(), "a b");
        assert_eq!(unified("? b", "a c"), None);
    }

    #[test]
    fn a_binder_is_renamed_unless_that_would_capture() {
        assert_eq!(unified("λa. ?", "λb. b c").unwrap(), "λa. a c");
        assert_eq!(unified("λa. ?", "λb. b a"), None);
    }
}
