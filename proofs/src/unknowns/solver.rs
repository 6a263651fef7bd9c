//! Whether some integers meet a set of constraints. It says so only with an example, and denies it only with a proof.

use super::term::{Atom, Term};
use impcore_ast::proof::Relation;
use std::{collections::BTreeMap, rc::Rc};

/// The values that the search for an example may try, and the rows that the search for a proof may make.
const EFFORT: usize = 2000;

type Example = Vec<(Rc<str>, i64)>;

/// What a term is, beside 0.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Zero,
    NotZero,
    NotNegative,
}

#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// The names that an equation has removed. None occurs in a term here.
    solved: Vec<(Rc<str>, Term)>,
    rest: Vec<(Term, Sign)>,
}

impl Constraints {
    /// These and `difference relation 0`. `None` if the terms grow too large.
    pub(super) fn and(&self, difference: &Term, relation: Relation) -> Option<Constraints> {
        let (term, one) = (self.simplified(difference)?, Term::constant(1));
        let mut all = self.clone();
        all.rest.push(match relation {
            Relation::Equal => (term, Sign::Zero),
            Relation::Unequal => (term, Sign::NotZero),
            Relation::AtLeast => (term, Sign::NotNegative),
            Relation::Greater => (term.minus(&one)?, Sign::NotNegative),
            Relation::AtMost => (Term::default().minus(&term)?, Sign::NotNegative),
            Relation::Less => (Term::constant(-1).minus(&term)?, Sign::NotNegative),
        });
        // One that is plainly false must be seen before a 0 is put in a divisor that it guards.
        while let Some((name, meaning)) = all
            .rest
            .iter()
            .filter(|(_, sign)| *sign == Sign::Zero)
            .find_map(|(term, _)| solve(term))
        {
            let put =
                |term: &Term| term.substituted(&|other| (other == &*name).then(|| meaning.clone()));
            let mut rest = vec![];
            for (term, sign) in &all.rest {
                rest.push((put(term)?, *sign));
                if rest.last().is_some_and(is_false) {
                    return Some(Constraints { solved: vec![], rest });
                }
            }
            all.rest = rest;
            for (_, term) in &mut all.solved {
                *term = put(term)?;
            }
            all.solved.push((name, meaning));
        }
        all.rest.retain(|constraint| constraint.0.as_constant().is_none() || is_false(constraint));
        Some(all)
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.solved.iter().any(|(solved, term)| **solved == *name || term.mentions(name))
            || self.rest.iter().any(|(term, _)| term.mentions(name))
    }

    pub(super) fn changes(&self, term: &Term) -> bool {
        self.solved.iter().any(|(name, _)| term.mentions(name))
    }

    pub(super) fn simplified(&self, term: &Term) -> Option<Term> {
        if !self.changes(term) {
            return Some(term.clone());
        }
        term.substituted(&|name| {
            Some(self.solved.iter().find(|(other, _)| **other == *name)?.1.clone())
        })
    }

    pub(super) fn has_example(&self) -> bool {
        self.example().is_some()
    }

    /// A value for each name that is constrained, and that no equation has removed.
    pub(super) fn example(&self) -> Option<Example> {
        (!self.rest.iter().any(is_false)).then(|| example(&self.rest, &mut { EFFORT }))?
    }

    /// True only with a proof.
    pub(super) fn is_impossible(&self) -> bool {
        if self.rest.iter().any(is_false) {
            return true;
        }
        let mut rows = vec![];
        for (term, sign) in &self.rest {
            rows.extend((*sign != Sign::NotZero).then(|| term.clone()));
            rows.extend(Term::default().minus(term).filter(|_| *sign == Sign::Zero));
            let is_square = |atoms: &&Vec<Atom>| {
                !atoms.is_empty() && atoms.chunks(2).all(|pair| pair.get(1) == Some(&pair[0]))
            };
            rows.extend(
                term.0.keys().filter(is_square).map(|atoms| Term([(atoms.clone(), 1)].into())),
            );
        }
        // One with a part that no row bounds can always be kept from 0.
        let is_bounded = |term: &&Term| {
            term.0
                .keys()
                .all(|atoms| atoms.is_empty() || rows.iter().any(|row| row.0.contains_key(atoms)))
        };
        let not_zero: Vec<&Term> = self
            .rest
            .iter()
            .filter(|(_, sign)| *sign == Sign::NotZero)
            .map(|(term, _)| term)
            .filter(is_bounded)
            .collect();
        is_impossible(rows, &not_zero, &mut { EFFORT })
    }
}

fn is_false((term, sign): &(Term, Sign)) -> bool {
    term.as_constant().is_some_and(|n| match sign {
        Sign::Zero => n != 0,
        Sign::NotZero => n == 0,
        Sign::NotNegative => n < 0,
    })
}

/// A name that `term = 0` determines, and its meaning. A `ρ(x)` goes before a `v`, which is shorter to show.
fn solve(term: &Term) -> Option<(Rc<str>, Term)> {
    let names = term.names();
    let solution = |(atoms, &n): (&Vec<Atom>, &i64)| {
        let [Atom::Name(name)] = &atoms[..] else { return None };
        let is_alone = names.iter().filter(|other| *other == name).count() == 1;
        (is_alone && term.0.values().all(|m| m % n == 0)).then_some(())?;
        Some((name.clone(), Term::name(name).minus(&term.divided_by(&Term::constant(n))?)?))
    };
    term.0.iter().filter_map(solution).max_by_key(|(name, _)| name.contains('('))
}

/// Gives one name after another a small value, or one near where a constraint changes.
fn example(constraints: &[(Term, Sign)], effort: &mut usize) -> Option<Example> {
    let Some(name) = constraints.iter().find_map(|(term, _)| term.names().pop()) else {
        return Some(vec![]);
    };
    let root = |(term, _): &(Term, Sign)| {
        Some(-term.offset() / term.0.get(&vec![Atom::Name(name.clone())])?)
    };
    let near_roots = constraints
        .iter()
        .filter_map(root)
        .flat_map(|n| [n, n.saturating_add(1), n.saturating_sub(1)]);
    [1, 0, -1, 2, -2].into_iter().chain(near_roots).chain([3, -3, 10, -10]).find_map(|n| {
        let put = |(term, sign): &(Term, Sign)| {
            if !term.mentions(&name) {
                return Some((term.clone(), *sign));
            }
            let put =
                (term.substituted(&|other| (other == &*name).then(|| Term::constant(n)))?, *sign);
            (!is_false(&put)).then_some(put)
        };
        spend(effort, 1).then_some(())?;
        let mut found = example(&constraints.iter().map(put).collect::<Option<Vec<_>>>()?, effort)?;
        found.push((name.clone(), n));
        Some(found)
    })
}

/// No row is negative, and each of `not_zero` is above 0 or below it.
fn is_impossible(rows: Vec<Term>, not_zero: &[&Term], effort: &mut usize) -> bool {
    if eliminate(rows.clone(), effort).unwrap_or(false) {
        return true;
    }
    let Some((term, others)) = not_zero.split_last() else { return false };
    [1, -1].into_iter().all(|side| {
        let row = Term::constant(-1).plus_times(term, side).filter(|_| spend(effort, 1));
        row.is_some_and(|row| is_impossible([&rows[..], &[row]].concat(), others, effort))
    })
}

/// Fourier and Motzkin's method, with each product as a variable of its own. True if it meets a contradiction.
fn eliminate(mut rows: Vec<Term>, effort: &mut usize) -> Option<bool> {
    loop {
        // Of the rows that differ only in their constant, the least says all.
        let mut least: BTreeMap<Term, i64> = BTreeMap::new();
        for mut row in rows.iter().map(tightened) {
            let offset = row.0.remove(&vec![]).unwrap_or(0);
            least.entry(row).and_modify(|other| *other = offset.min(*other)).or_insert(offset);
        }
        rows = least
            .into_iter()
            .filter_map(|(row, offset)| row.plus(&Term::constant(offset)))
            .collect();
        if rows.iter().any(|row| row.as_constant().is_some_and(|n| n < 0)) {
            return Some(true);
        }
        let product =
            rows.iter().flat_map(|row| row.0.keys()).find(|atoms| !atoms.is_empty())?.clone();
        let (with, without): (Vec<Term>, Vec<Term>) =
            rows.into_iter().partition(|row| row.0.contains_key(&product));
        rows = without;
        for lower in with.iter().filter(|row| row.0[&product] > 0) {
            for upper in with.iter().filter(|row| row.0[&product] < 0) {
                spend(effort, 1).then_some(())?;
                rows.push(
                    Term::default()
                        .plus_times(lower, -upper.0[&product])?
                        .plus_times(upper, lower.0[&product])?,
                );
            }
        }
    }
}

/// Among integers, 2x - 1 ≥ 0 is x - 1 ≥ 0.
fn tightened(row: &Term) -> Term {
    fn gcd(m: i64, n: i64) -> i64 {
        if n == 0 { m.abs() } else { gcd(n, m % n) }
    }
    let divisor = row
        .0
        .iter()
        .filter(|(atoms, _)| !atoms.is_empty())
        .fold(0, |all, (_, &n)| gcd(all, n))
        .max(1);
    Term(
        row.0
            .iter()
            .map(|(atoms, n)| (atoms.clone(), n.div_euclid(divisor)))
            .filter(|(_, n)| *n != 0)
            .collect(),
    )
}

fn spend(effort: &mut usize, amount: usize) -> bool {
    effort.checked_sub(amount).inspect(|left| *effort = *left).is_some()
}
