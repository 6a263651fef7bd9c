//! The side conditions about ξ, φ and ρ that Impcore's rules give to a derivation.

pub(super) use crate::side_conditions::{in_words, relation, said_of};

use super::{Functions, Primitive, Value};
use impcore_ast::{Name, impcore::UserFunction};
use impcore_derivation::notation::Atom;
use impcore_derivation::{About, SideCondition};
use impcore_proofs::unknowns::Term;
use std::fmt::Debug;

/// `3 < 4`, or `3.0 < 4.5`: `Debug` keeps the point of a float.
pub(super) fn comparison(v1: impl Debug, symbol: &str, v2: impl Debug) -> SideCondition {
    relation(format_args!("{v1:?}"), symbol, format_args!("{v2:?}"))
}

/// `x ∈ dom ρ`
pub(super) fn is_formal(x: Name, about: About) -> SideCondition {
    SideCondition::membership(x, true, "ρ", about)
}

/// `x ∉ dom ρ, x ∈ dom ξ`
pub(super) fn is_global(x: Name, about: About) -> SideCondition {
    let is_no_formal = SideCondition::membership(x, false, "ρ", about);
    is_no_formal.and(SideCondition::membership(x, true, "ξ", about))
}

/// `x ∉ dom ρ, x ∉ dom ξ`
pub(super) fn is_unbound(x: Name) -> SideCondition {
    let is_no_formal = SideCondition::membership(x, false, "ρ", About::Start);
    is_no_formal.and(SideCondition::membership(x, false, "ξ", About::Start))
}

/// `ρ(x) = 3`. It is not drawn if v is the unknown ρ(x) itself, since that says nothing.
pub(super) fn lookup(letter: &str, x: Name, v: Value, functions: &Functions) -> SideCondition {
    let is_itself =
        matches!(v, Value::Unknown(v) if v.term() == Term::name(&format!("{letter}({x})")));
    SideCondition::lookup(letter, x, vec![Atom::code(functions.write(v))]).drawn_if(!is_itself)
}

/// `φ(+) = PRIMITIVE(+)`. It is not drawn, since the rule's name says which primitive it is.
pub(super) fn is_primitive(f: Primitive) -> SideCondition {
    let meaning =
        vec![Atom::word("PRIMITIVE"), Atom::symbol("("), Atom::code(f.name()), Atom::symbol(")")];
    SideCondition::lookup("φ", f.name(), meaning).drawn_if(false)
}

/// `φ(f) = USER(⟨x, y⟩, …)`. The body is left out, since the last premise shows it.
pub(super) fn is_user(function: &UserFunction) -> SideCondition {
    let mut meaning = vec![Atom::word("USER"), Atom::symbol("("), Atom::symbol("⟨")];
    for (index, formal) in function.formals.iter().enumerate() {
        if index > 0 {
            meaning.extend([Atom::symbol(","), Atom::Space]);
        }
        meaning.push(Atom::code(formal));
    }
    meaning.extend([Atom::symbol("⟩"), Atom::symbol(","), Atom::Space]);
    meaning.extend([Atom::symbol("…"), Atom::symbol(")")]);
    SideCondition::lookup("φ", function.name, meaning)
}
