//! Arithmetic on unknown integers, with no overflow. Equal polynomials have one form.

use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::{cell::RefCell, fmt, rc::Rc};

/// The names that one term may hold. An operation that would make more gives `None`.
const MOST_NAMES: usize = 200;

/// Each product of atoms, with its coefficient, which is never 0. The empty product is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) BTreeMap<Vec<Atom>, i64>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Name(Rc<str>),
    /// Rounded towards zero. The divisor is not 0.
    Quotient(Rc<[Term; 2]>),
}

/// An integer that is not known, such as `ρ(x) + 1`. Like a name, it belongs to the thread that made it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unknown(usize);

/// Each term with its text, which is asked for far more often than a term is made, and each one's number.
type Terms = (Vec<(Term, String)>, FxHashMap<Term, usize>);

thread_local! {
    static TERMS: RefCell<Terms> = RefCell::default();
}

impl Unknown {
    pub fn new(term: Term) -> Unknown {
        TERMS.with_borrow_mut(|(terms, numbers)| {
            Unknown(*numbers.entry(term).or_insert_with_key(|term| {
                terms.push((term.clone(), term.to_string()));
                terms.len() - 1
            }))
        })
    }

    pub fn term(self) -> Term {
        TERMS.with_borrow(|(terms, _)| {
            terms.get(self.0).map(|known| known.0.clone()).unwrap_or_default()
        })
    }
}

impl Term {
    pub fn constant(n: i64) -> Term {
        Term((n != 0).then_some((vec![], n)).into_iter().collect())
    }

    pub fn name(name: &str) -> Term {
        Term::atom(Atom::Name(name.into()))
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.0.keys().all(Vec::is_empty).then(|| self.offset())
    }

    /// Whether every number in it could be read back as a literal.
    pub fn is_writable(&self) -> bool {
        self.0.values().all(|n| n.unsigned_abs() <= i32::MAX as u64)
    }

    pub fn plus(&self, other: &Term) -> Option<Term> {
        self.plus_times(other, 1)
    }

    pub fn minus(&self, other: &Term) -> Option<Term> {
        self.plus_times(other, -1)
    }

    pub fn times(&self, other: &Term) -> Option<Term> {
        let mut product = Term::default();
        for (left, m) in &self.0 {
            for (right, n) in &other.0 {
                let mut atoms = [&left[..], right].concat();
                atoms.sort();
                product.add(atoms, m.checked_mul(*n)?)?;
            }
        }
        product.if_small()
    }

    pub fn divided_by(&self, divisor: &Term) -> Option<Term> {
        match (self.as_constant(), divisor.as_constant()) {
            (_, Some(0)) => None,
            (Some(m), Some(n)) => Some(Term::constant(m.checked_div(n)?)),
            (Some(0), None) => Some(Term::default()),
            (_, Some(n)) if self.0.values().all(|m| m.checked_rem(n) == Some(0)) => {
                Some(Term(self.0.iter().map(|(atoms, m)| (atoms.clone(), m / n)).collect()))
            }
            _ if self == divisor => Some(Term::constant(1)),
            _ => Term::atom(Atom::Quotient(Rc::new([self.clone(), divisor.clone()]))).if_small(),
        }
    }

    /// With each name replaced that `meaning` knows.
    pub(super) fn substituted(&self, meaning: &dyn Fn(&str) -> Option<Term>) -> Option<Term> {
        self.0.iter().try_fold(Term::default(), |sum, (atoms, &n)| {
            sum.plus(&atoms.iter().try_fold(Term::constant(n), |product, atom| {
                product.times(&match atom {
                    Atom::Name(name) => meaning(name).unwrap_or_else(|| Term::atom(atom.clone())),
                    Atom::Quotient(parts) => parts[0]
                        .substituted(meaning)?
                        .divided_by(&parts[1].substituted(meaning)?)?,
                })
            })?)
        })
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.0.keys().flatten().any(|atom| match atom {
            Atom::Name(other) => **other == *name,
            Atom::Quotient(parts) => parts.iter().any(|part| part.mentions(name)),
        })
    }

    /// Each name, as often as it occurs.
    pub(super) fn names(&self) -> Vec<Rc<str>> {
        let names = |atom: &Atom| match atom {
            Atom::Name(name) => vec![name.clone()],
            Atom::Quotient(parts) => parts.iter().flat_map(Term::names).collect(),
        };
        self.0.keys().flatten().flat_map(names).collect()
    }

    pub(super) fn offset(&self) -> i64 {
        self.0.get(&vec![]).copied().unwrap_or(0)
    }

    /// `self + factor × other`
    pub(super) fn plus_times(&self, other: &Term, factor: i64) -> Option<Term> {
        let mut sum = self.clone();
        other.0.iter().try_for_each(|(atoms, n)| sum.add(atoms.clone(), n.checked_mul(factor)?))?;
        sum.if_small()
    }

    fn atom(atom: Atom) -> Term {
        Term([(vec![atom], 1)].into())
    }

    fn add(&mut self, atoms: Vec<Atom>, n: i64) -> Option<()> {
        let sum =
            self.0.remove(&atoms).unwrap_or(0).checked_add(n).filter(|&sum| sum != i64::MIN)?;
        self.0.extend((sum != 0).then_some((atoms, sum)));
        Some(())
    }

    fn if_small(self) -> Option<Term> {
        (self.size() <= MOST_NAMES).then_some(self)
    }

    fn size(&self) -> usize {
        let size = |atom: &Atom| match atom {
            Atom::Name(_) => 1,
            Atom::Quotient(parts) => 2 + parts[0].size() + parts[1].size(),
        };
        self.0.keys().flatten().map(size).sum()
    }

    /// As an operand of ÷.
    fn bracketed(&self) -> String {
        let is_name = |(atoms, n): (&Vec<Atom>, &i64)| {
            matches!((&atoms[..], n), ([Atom::Name(_)], 1) | ([], 0..))
        };
        if self.0.len() == 1 && self.0.iter().all(is_name) {
            self.to_string()
        } else {
            format!("({self})")
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut products: Vec<_> = self.0.iter().collect();
        products.sort_by_key(|(atoms, n)| (**n < 0, atoms.is_empty()));
        for (index, &(atoms, &n)) in products.iter().enumerate() {
            out.write_str(["", "-", " + ", " - "][2 * index.min(1) + usize::from(n < 0)])?;
            let factor = |atom: &Atom| match atom {
                Atom::Name(name) => name.to_string(),
                // A sign at the start would belong to the dividend alone.
                Atom::Quotient(parts) if atoms.len() == 1 && (n == 1 || n == -1 && index > 0) => {
                    format!("{} ÷ {}", parts[0].bracketed(), parts[1].bracketed())
                }
                Atom::Quotient(_) => format!("({})", Term::atom(atom.clone())),
            };
            let number = (n.abs() != 1 || atoms.is_empty()).then(|| n.abs().to_string());
            out.write_str(
                &number.into_iter().chain(atoms.iter().map(factor)).collect::<Vec<_>>().join(" × "),
            )?;
        }
        out.write_str(if products.is_empty() { "0" } else { "" })
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        TERMS.with_borrow(|(terms, _)| {
            out.write_str(terms.get(self.0).map_or("?", |known| &known.1))
        })
    }
}
