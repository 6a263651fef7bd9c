//! Values and environments that stand for any, and what can be concluded about them.
//!
//! An unknown integer is a polynomial over names such as `ρ(x)`: a `term`. The `facts` hold what is
//! assumed, and put each question to the `solver`, which answers only when it has a proof or an example.

mod cases;
mod examples;
mod facts;
mod solver;
mod term;

pub use cases::MOST_CASES;
pub use examples::Binding;
pub use facts::{Facts, Lack};
pub use term::Unknown;

pub(crate) use cases::{Case, DERIVED_CASES};
pub(crate) use facts::{Assumed, Assumption};
pub(crate) use term::Term;

use impcore_ast::Name;

/// An environment that extends an unknown one binds this name, which no program can, to that one's name.
pub(crate) fn rest() -> Name {
    Name::new("")
}
