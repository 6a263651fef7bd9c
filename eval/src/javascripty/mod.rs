//! JavaScripty's three judgments: evaluation (`rules.rs`), one step (`step.rs`) and typing (`typing.rs`).

pub(crate) mod unknowns;
pub(crate) mod verify;

mod calls;
mod check;
mod derive;
mod environments;
mod error;
mod guard;
mod interpreter;
mod judge;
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

pub use check::{Use, resolve};
pub use environments::Environment;
pub use error::{Error, Origin, Problem, TypeError, TypeProblem};
pub use interpreter::Interpreter;
pub use memory::{MOST_BYTES, MOST_CODE_UNITS};
pub use step::{MOST_GROWTH, Reduction, Step, Stepper};
pub use text::Text;
pub use value::{Closure, Value};
