//! Impcore's operational semantics, section 2.4. Start reading at `rules.rs`.

#[doc(hidden)]
pub mod amendments;
#[doc(hidden)]
pub mod equivalence;
pub mod native;

pub(crate) mod environments;
pub(crate) mod judge;
pub(crate) mod machine;
pub(crate) mod primitives;
pub(crate) mod rules;
pub(crate) mod verify;

mod calls;
mod check;
mod coverage;
mod definitions;
mod derive;
mod error;
mod extensions;
mod interpreter;
mod notation;
mod profile;
mod registers;
mod unit_tests;
mod unknowns;
mod value;
mod warnings;

pub use check::{Checker, Finding};
pub use coverage::Coverage;
pub use definitions::Defined;
pub use derive::Derived;
pub use environments::{Environments, Formals, Function, Functions, Globals, Table};
pub use error::{Error, Problem};
pub use interpreter::Interpreter;
pub use primitives::Primitive;
pub use profile::{Cost, Profile};
pub use unit_tests::Failure;
pub use value::{Place, Value};
pub use warnings::Warning;

/// The source of the predefined functions, to be parsed and defined before a program's own.
pub const BASIS: &str = include_str!("basis.imp");
