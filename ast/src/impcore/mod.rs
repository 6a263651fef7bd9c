//! Impcore's abstract syntax. Kamin's basic language is the same tree with three more forms.

mod deep;
mod print;
mod sketch;
mod syntax;

pub use print::Float;
pub use syntax::{Def, DefKind, Exp, ExpKind, Part, Parts, Test, UserFunction};

/// In Kamin's language these mean the primitive at the head of a form, whatever has been defined.
pub const KAMIN_BUILT_INS: &[&str] = &["+", "-", "*", "/", "<", ">", "=", "print"];
