//! Impcore's abstract syntax. Kamin's basic language is the same tree with three more forms.

mod abstract_syntax;
mod added;
mod deep;
mod parts;
mod print;
mod sketch;
mod syntax;
mod walk;

pub use abstract_syntax::Abstract;
pub use added::{AddedForm, AddedPart};
pub use parts::{Part, Parts};
pub use syntax::{Def, DefKind, Element, Exp, ExpKind, Float, Layout, Test, UserFunction};
pub use walk::{Mention, Usage};

/// In Kamin's language these mean the primitive at the head of a form, whatever has been defined.
pub const KAMIN_BUILT_INS: &[&str] = &["+", "-", "*", "/", "<", ">", "=", "print"];
