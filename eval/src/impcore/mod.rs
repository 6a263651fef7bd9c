//! Impcore's operational semantics, section 2.4. Start reading at `rules.rs`.
//!
//! The files here are the evaluator, and `extensions` has the exercises' changes to it.
//! Whatever is in `tools` only watches it, checks for it or hurries it, and no rule needs that to be understood.

pub(crate) mod environments;
pub(crate) mod judge;
pub(crate) mod machine;
pub(crate) mod primitive_rules;
pub(crate) mod primitives;
pub(crate) mod rules;
pub(crate) mod tools;

mod definitions;
mod error;
mod extensions;
mod interpreter;
mod side_conditions;
mod unit_tests;
mod value;

pub use definitions::Defined;
pub use environments::{Environments, Formals, Function, Functions, Globals, Table};
pub use error::{Error, Problem};
pub use interpreter::Interpreter;
pub use primitives::Primitive;
pub use tools::check::{Checker, Finding};
pub use tools::coverage::Coverage;
pub use tools::derive::Derived;
pub use tools::native;
pub use tools::profile::{Cost, Profile};
pub use tools::warnings::Warning;
#[doc(hidden)]
pub use tools::{amendments, equivalence};
pub use unit_tests::Failure;
pub use value::{Place, Value};

/// The source of the predefined functions, to be parsed and defined before a program's own.
pub const BASIS: &str = include_str!("basis.imp");
