//! The side conditions that any language's rules can give to a derivation.

use impcore_derivation::SideCondition;
use impcore_derivation::notation::{Atom, spaced};
use std::fmt::Display;

/// `3 < 4`
pub(crate) fn relation(left: impl Display, symbol: &str, right: impl Display) -> SideCondition {
    let mut notation = vec![Atom::code(left)];
    notation.extend(spaced(Atom::symbol(symbol)));
    notation.push(Atom::code(right));
    SideCondition::new(notation)
}

/// `3 printed`
pub(crate) fn said_of(subject: impl Display, english: &str) -> SideCondition {
    let mut notation = vec![Atom::code(subject), Atom::Space];
    notation.extend(words(english));
    SideCondition::new(notation)
}

/// `formals all distinct`
pub(crate) fn in_words(english: &str) -> SideCondition {
    SideCondition::new(words(english).collect())
}

/// `true = toBoolean(3)`
pub(crate) fn result_of(result: impl Display, function: &str, v: impl Display) -> SideCondition {
    let mut notation = vec![Atom::code(result)];
    notation.extend(spaced(Atom::symbol("=")));
    notation.extend([Atom::word(function), Atom::symbol("("), Atom::code(v), Atom::symbol(")")]);
    SideCondition::new(notation)
}

fn words(english: &str) -> impl Iterator<Item = Atom> {
    english.split(' ').flat_map(|word| [Atom::Space, Atom::word(word)]).skip(1)
}
