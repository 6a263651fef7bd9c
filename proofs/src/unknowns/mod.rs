//! Values and environments that stand for any, and what can be concluded about them.
//!
//! An unknown integer is a polynomial over names such as `ρ(x)`: a `term`. The `facts` hold what is
//! assumed, and put each question to the `solver`, which answers only when it has a proof or an example.

mod cases;
mod examples;
mod facts;
mod solver;
mod term;

pub use cases::{Case, DERIVED_CASES, MOST_CASES};
pub use examples::Binding;
pub use facts::{Assumed, Assumption, Facts, Lack};
pub use term::{Term, Unknown};

use impcore_ast::Name;

/// An environment that extends an unknown one binds this name, which no program can, to that one's name.
pub fn rest() -> Name {
    Name::new("")
}
