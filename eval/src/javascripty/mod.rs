//! JavaScripty's three judgments: evaluation (`rules.rs`), one step (`step.rs`) and typing (`typing.rs`).
//! The labs' changes to them are in `variants`.
//!
//! The files here are the evaluator. Whatever is in `tools` only watches it or checks for it, and no rule needs that to be understood.

pub(crate) mod tools;

mod environments;
mod error;
mod interpreter;
mod judge;
mod memory;
mod operators;
mod rules;
mod step;
mod step_rules;
mod substitution;
mod text;
mod typer;
mod typing;
mod typing_rules;
mod value;
mod variants;

pub use environments::Environment;
pub use error::{Error, Origin, Problem, TypeError, TypeProblem};
pub use interpreter::Interpreter;
pub use memory::{MOST_BYTES, MOST_CODE_UNITS};
pub use step::{MOST_GROWTH, Reduction, Step, Stepper};
pub use text::Text;
pub use tools::check::{Use, resolve};
pub use value::{Closure, Value};
#[doc(hidden)]
pub use {
    substitution::substituted,
    tools::definitions::{DEFINITIONS, Definition},
    tools::lab_names::LAB_RULES,
    tools::unknowns::Assumptions,
    variants::rules_of,
};
