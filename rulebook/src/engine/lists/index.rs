//! The subscript of an item in a list, such as `1`, `n` or `j-1`: a sum of letters and a constant.

use impcore_derivation::from_text;
use impcore_derivation::notation::{Metavariable, Subscript};
use std::collections::BTreeMap;
use std::ops::{Add, Sub};

/// Any other letter is only a label, as in `e_f`.
const LETTERS: &str = "ijklmnp";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Index {
    constant: i64,
    /// No coefficient is 0.
    coefficients: BTreeMap<char, i64>,
}

/// The numbers that have been chosen for some of a rule's letters.
pub(crate) type Indices = BTreeMap<char, i64>;

impl Index {
    pub(super) fn constant(constant: i64) -> Index {
        Index { constant, ..Index::default() }
    }

    pub(super) fn letter(letter: char) -> Index {
        Index { constant: 0, coefficients: [(letter, 1)].into() }
    }

    pub(super) fn parse(text: &str) -> Option<Index> {
        let mut sum = Index::default();
        for term in text.replace(' ', "").replace('-', "+-").split('+') {
            let size = term.strip_prefix('-').unwrap_or(term);
            let index = match size.parse::<char>() {
                Ok(letter) if LETTERS.contains(letter) => Index::letter(letter),
                _ => Index::constant(size.parse::<u16>().ok()?.into()),
            };
            sum = if term.starts_with('-') { &sum - &index } else { &sum + &index };
        }
        Some(sum)
    }

    pub(super) fn as_constant(&self) -> Option<i64> {
        self.coefficients.is_empty().then_some(self.constant)
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = char> {
        self.coefficients.keys().copied()
    }

    pub(super) fn coefficient(&self, letter: char) -> i64 {
        self.coefficients.get(&letter).copied().unwrap_or(0)
    }

    /// `None` if one of its letters has no number yet.
    pub(super) fn value(&self, indices: &Indices) -> Option<i64> {
        let mut terms = self.coefficients.iter();
        terms.try_fold(self.constant, |sum, (letter, times)| {
            Some(sum + times * indices.get(letter)?)
        })
    }

    /// With `value` in the place of a letter.
    pub(super) fn with(&self, letter: char, value: &Index) -> Index {
        self.plus(self.coefficient(letter), &(value - &Index::letter(letter)))
    }

    pub(super) fn plus(&self, times: i64, other: &Index) -> Index {
        let mut sum = Index { constant: self.constant + times * other.constant, ..self.clone() };
        for (&letter, coefficient) in &other.coefficients {
            *sum.coefficients.entry(letter).or_default() += times * coefficient;
        }
        sum.coefficients.retain(|_, coefficient| *coefficient != 0);
        sum
    }
}

impl Add for &Index {
    type Output = Index;

    fn add(self, other: &Index) -> Index {
        self.plus(1, other)
    }
}

impl Sub for &Index {
    type Output = Index;

    fn sub(self, other: &Index) -> Index {
        self.plus(-1, other)
    }
}

/// A metavariable without its subscript, such as the `v′` of `vⱼ′`, and that subscript as written.
pub(super) fn split(name: &str) -> Option<(Metavariable, String)> {
    let mut family = from_text::metavariable(name);
    if let Some((stem, rest)) = name.split_once("_{") {
        let (index, primes) = rest.split_once('}')?;
        family = from_text::metavariable(&format!("{stem}{primes}"));
        family.subscript = Some(Subscript::Label(index.into()));
    }
    let (Subscript::Index(index) | Subscript::Label(index)) = family.subscript.take()?;
    Index::parse(&index).map(|_| (family, index))
}

/// The name of one member of a family.
pub(super) fn member(family: &Metavariable, index: impl ToString) -> String {
    Metavariable { subscript: Some(Subscript::Index(index.to_string())), ..family.clone() }
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subscript_is_a_sum() {
        let before = Index::parse("j-1").unwrap();
        assert_eq!(before.value(&[('j', 3)].into()), Some(2));
        assert_eq!(before.value(&Indices::new()), None);
        assert_eq!(before.with('j', &Index::parse("n+1").unwrap()), Index::letter('n'));
        assert_eq!(Index::parse("arg"), None);
    }

    #[test]
    fn ascii_and_unicode_name_the_same_member() {
        for name in ["vⱼ₋₁′", "v_{j-1}′"] {
            let (family, index) = split(name).unwrap();
            assert_eq!(member(&family, index), "vⱼ₋₁′");
        }
        assert!(split("e_arg").is_none() && split("e′").is_none());
    }
}
