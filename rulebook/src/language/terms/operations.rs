//! Terms as a domain of the engine: what each operation of a rule gives, and whether each side condition holds.
//!
//! One that needs more than is known says "not yet", and the search tries it again later.

use super::unification::holds;
use super::{Met, Term, Terms};
use crate::engine::{Connective, Domain, Head, Miss, Namespace, Operator, meaning_of_sign};
use crate::language::signature::{Kind, SortSet};
use impcore_ast::proof::Relation;
use std::convert::Infallible;

impl Domain for Terms<'_> {
    type Thing = Term;
    type Halt = Infallible;

    fn make(&mut self, head: Head, parts: &[Term]) -> Met<Term> {
        use Head::*;
        match head {
            Integer(_) | Name(_) | Shape(_) | List(_) | Empty | Defined(..) | Auxiliary(_) => {
                self.term(head, parts)
            }
            Hole | Meta(_) => self.unknown(SortSet::EMPTY),
            Update => self.update(parts[0], parts[1], parts[2]),
            Lookup => self.look_up(parts[0], parts[1]),
            Operator(operator) => self.arithmetic(operator, parts[0], parts[1]),
            Infix => {
                let meaning = self.meaning_of_operator(parts[1])?;
                self.make(meaning, &[parts[0], parts[2]])
            }
            Substitute(_, Namespace { name, term, .. }) => {
                let bindings = self.known_parts(parts[1])?;
                let kinds = name.map(|sort| self.signature.kinds_meant(sort.into()));
                self.substitute(
                    parts[0],
                    term.map(usize::from).into_iter().collect(),
                    &bindings,
                    kinds,
                )
            }
            Compare(_) | Member(_) | Entry(_) | Free(..) | Among(_) | Distinct | Connective(_) => {
                let Some(truth) = self.decide(head, parts[0], parts[parts.len() - 1])? else {
                    return self.budget.give_up();
                };
                self.truth_value(truth)
            }
            // Elaboration has made judgments of the first two, and written the others out.
            Call(_) | Plug | Ellipsis | ForEach(_) => Err(Miss::False),
        }
    }

    fn test(&mut self, head: Head, &left: &Term, &right: &Term) -> Met {
        if head == Head::Compare(Relation::Equal) {
            self.unify(left, right)
        } else if head == Head::Entry(true) {
            let entry = self.entry_like(left, right)?.ok_or(Miss::False)?;
            self.unify(left, entry)
        } else {
            holds(self.decide(head, left, right)? == Some(true))
        }
    }

    fn open(&mut self, &term: &Term, head: Head, count: usize) -> Met {
        let node = self.node(self.resolve(term));
        if !matches!(node.head, Head::Meta(_)) {
            return holds(node.head == head && node.parts.len() == count);
        }
        let parts = (0..count).map(|_| self.unknown(SortSet::EMPTY)).collect::<Met<Vec<Term>>>()?;
        let whole = self.term(head, &parts)?;
        self.unify(term, whole)
    }

    fn binds(&self, head: Head) -> bool {
        !self.bindings_of(head).is_empty()
    }

    fn unknown_of(&mut self, sort: Option<usize>) -> Met<Term> {
        self.unknown(sort.into_iter().collect())
    }

    fn part(&self, &term: &Term, index: usize) -> Term {
        self.node(self.resolve(term)).parts[index]
    }

    fn admit(&mut self, &term: &Term, sort: usize) -> Met {
        self.constrain(term, sort)
    }
}

impl Terms<'_> {
    pub(crate) fn truth_value(&mut self, truth: bool) -> Met<Term> {
        self.term(Head::Shape(self.signature.truth_values[usize::from(truth)]), &[])
    }

    /// A side condition, without solving any unknown. `None` if it depends on what a map that stands for any has.
    #[expect(clippy::wildcard_enum_match_arm, reason = "no other head is a side condition")]
    fn decide(&mut self, head: Head, left: Term, right: Term) -> Met<Option<bool>> {
        Ok(Some(match head {
            Head::Compare(Relation::Equal) => !self.differ(left, right)?,
            Head::Compare(Relation::Unequal) => self.differ(left, right)?,
            Head::Compare(relation) => {
                relation.holds_of(&self.integer(left)?, &self.integer(right)?)
            }
            Head::Member(wanted) => return Ok(self.has_key(right, left)?.map(|has| has == wanted)),
            Head::Entry(wanted) => match self.entry_like(left, right)? {
                Some(entry) => self.differ(left, entry)? != wanted,
                None => !wanted,
            },
            Head::Free(wanted, namespace) => self.is_free(left, right, namespace)? == wanted,
            Head::Among(wanted) => {
                let items = self.known_parts(right)?;
                self.is_among(left, &items)? == wanted
            }
            Head::Distinct => self.are_distinct(left)?,
            Head::Connective(Connective::Not) => !self.truth(left)?,
            Head::Connective(Connective::And) => self.truth(left)? & self.truth(right)?,
            Head::Connective(Connective::Or) => self.truth(left)? | self.truth(right)?,
            _ => false,
        }))
    }

    fn arithmetic(&mut self, operator: Operator, left: Term, right: Term) -> Met<Term> {
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        match operator.apply(left, right) {
            Some(result) => self.term(Head::Integer(result), &[]),
            None if right == 0 => Err(Miss::False),
            None => self.budget.overflow(),
        }
    }

    fn is_free(&mut self, name: Term, term: Term, namespace: Namespace) -> Met<bool> {
        let Head::Name(name) = self.known_head(name)? else { return Err(Miss::False) };
        let kinds =
            namespace.name.map_or(SortSet::ALL, |sort| self.signature.kinds_meant(sort.into()));
        let free = self.free_names(term, namespace.term.map(usize::from).into_iter().collect())?;
        let mut own = free.occurrences.iter().filter(|it| it.name == name && it.kinds.meets(kinds));
        let is_found = own.any(|it| it.is_term || !namespace.only_uses);
        if is_found || namespace.only_uses {
            Ok(is_found)
        } else if free.unsure.meets(kinds) {
            Err(Miss::NotYet)
        } else if self.node(self.resolve(term)).is_general {
            self.budget.give_up()
        } else {
            Ok(false)
        }
    }

    fn is_among(&mut self, term: Term, items: &[Term]) -> Met<bool> {
        let mut outcome = Ok(false);
        for &item in items {
            match self.differ(term, item) {
                Ok(true) => {}
                Ok(false) => return Ok(true),
                Err(miss) => outcome = Err(miss),
            }
        }
        self.budget.spend(items.len() / 8)?;
        outcome
    }

    fn are_distinct(&mut self, list: Term) -> Met<bool> {
        let items = self.known_parts(list)?;
        for (place, &item) in items.iter().enumerate() {
            if self.is_among(item, &items[..place])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn meaning_of_operator(&self, operator: Term) -> Met<Head> {
        let Head::Shape(shape) = self.known_head(operator)? else { return Err(Miss::False) };
        self.signature.shapes[shape].word().and_then(meaning_of_sign).ok_or(Miss::False)
    }

    fn integer(&self, term: Term) -> Met<i64> {
        if let Head::Integer(integer) = self.known_head(term)? {
            Ok(integer)
        } else {
            Err(Miss::False)
        }
    }

    fn truth(&self, term: Term) -> Met<bool> {
        let head = self.known_head(term)?;
        let place =
            self.signature.truth_values.iter().position(|&shape| head == Head::Shape(shape));
        place.map(|place| place == 1).ok_or(Miss::False)
    }

    fn known_parts(&self, term: Term) -> Met<Vec<Term>> {
        self.known_head(term)?;
        Ok(self.node(self.resolve(term)).parts.to_vec())
    }

    fn known_head(&self, term: Term) -> Met<Head> {
        let head = self.node(self.resolve(term)).head;
        Kind::of(head).map(|_| head).ok_or(Miss::NotYet)
    }
}
