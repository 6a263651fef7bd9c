//! JavaScripty's three judgments: evaluation (`rules.rs`), one step (`step.rs`) and typing (`typing.rs`).
//! The labs' changes to them are in `variants`.

pub(crate) mod unknowns;
pub(crate) mod verify;

mod calls;
mod check;
mod definitions;
mod derive;
mod environments;
mod error;
mod guard;
mod interpreter;
mod judge;
mod lab_names;
mod memory;
mod operators;
mod probe;
mod rules;
mod step;
mod step_rules;
mod substitution;
mod text;
mod typing;
mod typing_rules;
mod value;
mod variants;

pub use check::{Use, resolve};
pub use environments::Environment;
pub use error::{Error, Origin, Problem, TypeError, TypeProblem};
pub use interpreter::Interpreter;
pub use memory::{MOST_BYTES, MOST_CODE_UNITS};
pub use step::{MOST_GROWTH, Reduction, Step, Stepper};
pub use text::Text;
pub use value::{Closure, Value};
#[doc(hidden)]
pub use {
    definitions::{DEFINITIONS, Definition},
    lab_names::LAB_RULES,
    variants::rules_of,
};
