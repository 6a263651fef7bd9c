//! Unification: what a rule's patterns can do with terms that have unknown parts.

use super::sorts::{Kind, Set, members};
use super::terms::{Met, Node, Term, Terms};
use crate::engine::{Domain, Head, Miss};
use impcore_ast::{proof::Relation, stack::deeper};
use rustc_hash::FxHashMap;
use std::convert::Infallible;

/// Numbers unknowns in the order in which they are met, so that terms that differ only in those become equal.
pub(super) type Numbering = FxHashMap<usize, Term>;

impl Domain for Terms<'_> {
    type Thing = Term;
    type Halt = Infallible;

    fn make(&mut self, head: Head, parts: &[Term]) -> Met<Term> {
        match head {
            Head::Update => {
                let (Node { head, parts: bindings, .. }, key) =
                    self.map_and_key(parts[0], parts[1])?;
                let mut pairs: Vec<[Term; 2]> =
                    bindings.as_chunks().0.iter().copied().filter(|pair| pair[0] != key).collect();
                pairs.insert(pairs.partition_point(|pair| pair[0] < key), [key, parts[2]]);
                self.term(head, pairs.as_flattened())
            }
            Head::Lookup => {
                let (map, key) = self.map_and_key(parts[0], parts[1])?;
                map.parts
                    .chunks(2)
                    .find(|pair| pair[0] == key)
                    .map(|pair| pair[1])
                    .ok_or(Miss::False)
            }
            Head::Operator(operator) => match (self.integer(parts[0])?, self.integer(parts[1])?) {
                (left, right) if let Some(result) = operator.apply(left, right) => {
                    self.term(Head::Integer(result), &[])
                }
                (_, 0) => Err(Miss::False),
                _ => self.overflow(),
            },
            Head::Hole | Head::Meta(_) => self.unknown(0),
            Head::Integer(_) | Head::Name(_) | Head::Shape(_) | Head::Empty | Head::Defined(..) => {
                self.term(head, parts)
            }
            Head::Compare(_) | Head::Member(_) => Err(Miss::False),
        }
    }

    fn test(&mut self, head: Head, &left: &Term, &right: &Term) -> Met {
        let holds = if let Head::Member(wanted) = head {
            let (map, key) = self.map_and_key(right, left)?;
            let is_bound = map.parts.chunks(2).any(|pair| pair[0] == key);
            is_bound == wanted && (is_bound || map.head == Head::Empty)
        } else if let Head::Compare(relation) = head {
            match relation {
                Relation::Equal => return self.unify(left, right),
                Relation::Unequal => self.differ(left, right)?,
                Relation::Less | Relation::AtMost | Relation::Greater | Relation::AtLeast => {
                    relation.holds_of(&self.integer(left)?, &self.integer(right)?)
                }
            }
        } else {
            false
        };
        holds.then_some(()).ok_or(Miss::False)
    }

    fn open(&mut self, &term: &Term, shape: usize, count: usize) -> Met {
        let head = self.node(self.meaning(term)).head;
        if Kind::of(head).is_some() {
            return (head == Head::Shape(shape)).then_some(()).ok_or(Miss::False);
        }
        let parts = (0..count).map(|_| self.unknown(0)).collect::<Met<Vec<Term>>>()?;
        let whole = self.term(Head::Shape(shape), &parts)?;
        self.unify(term, whole)
    }

    fn part(&self, &term: &Term, index: usize) -> Term {
        self.node(self.meaning(term)).parts[index]
    }

    fn admit(&mut self, &term: &Term, sort: usize) -> Met {
        self.spend(1)?;
        let Node { head, parts, sorts, is_known, .. } = self.node(self.meaning(term)).clone();
        if let Head::Meta(number) = head {
            if !members(sorts).any(|own| self.sorts.within[own] >> sort & 1 == 1) {
                self.meanings[number] = Some(self.unknown(sorts | 1 << sort)?);
            }
            return Ok(());
        } else if is_known {
            return (sorts >> sort & 1 == 1).then_some(()).ok_or(Miss::False);
        }
        if matches!(head, Head::Defined(_, own) if self.sorts.within[own] >> sort & 1 == 0) {
            return Err(Miss::False);
        }
        let mut fitting =
            self.sorts.alternatives[sort].iter().filter(|one| Some(one.kind) == Kind::of(head));
        match (fitting.next().ok_or(Miss::False)?, fitting.next()) {
            (only, None) => parts
                .iter()
                .zip(only.parts.iter().cycle())
                .try_for_each(|(part, &sort)| deeper(|| self.admit(part, sort))),
            (_, Some(_)) => {
                self.doubts.push((term, sort));
                Ok(())
            }
        }
    }
}

impl Terms<'_> {
    /// Fails if no term has all these sorts.
    pub(super) fn unknown(&mut self, sorts: Set) -> Met<Term> {
        if sorts != 0 {
            self.sample(sorts)?;
        }
        self.meanings.push(None);
        self.keep(Head::Meta(self.meanings.len() - 1), &[], sorts)
    }

    /// An unknown's meaning, as far as it has one.
    pub(super) fn meaning(&self, mut term: Term) -> Term {
        while let Head::Meta(number) = self.node(term).head
            && let Some(meaning) = self.meanings[number]
        {
            term = meaning;
        }
        term
    }

    pub(super) fn unify(&mut self, one: Term, other: Term) -> Met {
        self.spend(1)?;
        let (one, other) = (self.meaning(one), self.meaning(other));
        let (left, right) = (self.node(one).clone(), self.node(other).clone());
        match (left.head, right.head) {
            _ if one == other => Ok(()),
            (Head::Meta(number), _) => {
                if self.find_unknown(other, &|unknown| unknown == one)?.is_some() {
                    return Err(Miss::False);
                }
                self.meanings[number] = Some(other);
                members(left.sorts).try_for_each(|sort| self.admit(&other, sort))
            }
            (_, Head::Meta(_)) => self.unify(other, one),
            _ if left.is_known && right.is_known
                || (left.head, left.parts.len()) != (right.head, right.parts.len()) =>
            {
                Err(Miss::False)
            }
            _ => left
                .parts
                .iter()
                .zip(&*right.parts)
                .try_for_each(|(&one, &other)| deeper(|| self.unify(one, other))),
        }
    }

    pub(super) fn find_unknown(
        &mut self,
        term: Term,
        is_wanted: &dyn Fn(Term) -> bool,
    ) -> Met<Option<Term>> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop().map(|term| self.meaning(term)) {
            self.spend(1)?;
            match self.node(term) {
                Node { head: Head::Meta(_), .. } if is_wanted(term) => return Ok(Some(term)),
                Node { is_known: false, parts, .. } => pending.extend(parts.iter().rev()),
                Node { .. } => {}
            }
        }
        Ok(None)
    }

    /// A term with its unknowns' meanings put in, fit to be kept while other rules are applied.
    pub(super) fn settled(&mut self, term: Term, numbering: &mut Numbering) -> Met<Term> {
        self.replacing(term, true, &mut |terms, number, sorts| {
            let next = terms.keep(Head::Meta(numbering.len()), &[], sorts)?;
            Ok(*numbering.entry(number).or_insert(next))
        })
    }

    /// A term that was kept, with new unknowns.
    pub(super) fn adopted(&mut self, term: Term) -> Met<Term> {
        let mut numbering = Numbering::default();
        self.replacing(term, false, &mut |terms, number, sorts| {
            let fresh =
                numbering.get(&number).map_or_else(|| terms.unknown(sorts), |&known| Ok(known))?;
            Ok(*numbering.entry(number).or_insert(fresh))
        })
    }

    /// With some small term for each unknown that is left.
    pub(super) fn completed(&mut self, term: Term) -> Met<Term> {
        self.replacing(term, true, &mut |terms, _, sorts| terms.sample(sorts))
    }

    fn replacing(
        &mut self,
        term: Term,
        follows: bool,
        unknown: &mut dyn FnMut(&mut Self, usize, Set) -> Met<Term>,
    ) -> Met<Term> {
        let term = if follows { self.meaning(term) } else { term };
        if self.node(term).is_known {
            return Ok(term);
        }
        let Node { head, parts, sorts, .. } = self.node(term).clone();
        if let Head::Meta(number) = head {
            return unknown(self, number, sorts);
        }
        let parts = parts
            .iter()
            .map(|&part| deeper(|| self.replacing(part, follows, unknown)))
            .collect::<Met<Vec<Term>>>()?;
        self.term(head, &parts)
    }

    fn differ(&mut self, one: Term, other: Term) -> Met<bool> {
        let mut numbering = Numbering::default();
        let pair = [self.settled(one, &mut numbering)?, self.settled(other, &mut numbering)?];
        if pair[0] == pair[1] {
            return Ok(false);
        } else if pair.iter().any(|&term| self.node(term).is_general) {
            return self.give_up();
        }
        let before = (self.meanings.clone(), self.doubts.clone());
        let could_agree = self.unify(one, other).is_ok();
        (self.meanings, self.doubts) = before;
        self.spend(1)?;
        if could_agree { Err(Miss::NotYet) } else { Ok(true) }
    }

    fn integer(&self, term: Term) -> Met<i64> {
        let head = self.node(self.meaning(term)).head;
        let Head::Integer(integer) = head else {
            return Err(Kind::of(head).map_or(Miss::NotYet, |_| Miss::False));
        };
        Ok(integer)
    }

    fn map_and_key(&mut self, map: Term, key: Term) -> Met<(Node, Term)> {
        let (map, key) =
            (self.node(self.meaning(map)).clone(), self.settled(key, &mut Numbering::default())?);
        self.spend(map.parts.len() / 16)?;
        match Kind::of(map.head) {
            Some(Kind::Map) if self.node(key).is_general => self.give_up(),
            Some(Kind::Map) if self.node(key).is_known => Ok((map, key)),
            Some(Kind::Map) | None => Err(Miss::NotYet),
            Some(Kind::Integer | Kind::Name | Kind::Shape(_)) => Err(Miss::False),
        }
    }
}
