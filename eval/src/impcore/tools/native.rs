//! Where a faster engine plugs in. The rules define the meaning; an engine is only a shortcut.
//!
//! Handing over is sound because φ and dom ξ cannot change while an expression is evaluated.

use crate::impcore::{Error, Formals, Functions, Globals, Value};
use crate::{Host, Meter};
use impcore_ast::impcore::{Exp, UserFunction};
use impcore_ast::{Dialect, Name};

/// Changes whenever the code of the rules does. An engine that was written for another must decline.
#[doc(hidden)]
pub const RULES_FINGERPRINT: &str = env!("RULES_FINGERPRINT");

pub trait Engine {
    /// Evaluates `entry` exactly as the rules would, or gives `None` having changed nothing.
    fn evaluate(&mut self, entry: Entry, state: State) -> Option<Result<Value, Box<Error>>>;

    /// This name was just defined as a function, or became a global.
    fn forget(&mut self, name: Name);

    /// A top-level expression is done, and its tree may now be freed.
    fn finish_form(&mut self);
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Entry<'a> {
    /// A function's body. The call has been counted and ρ holds the arguments.
    Body(&'a UserFunction),
    /// What remains of a loop whose body has just finished.
    Loop(&'a Exp),
}

/// The machine's state, lent to the engine.
#[non_exhaustive]
pub struct State<'a> {
    pub globals: &'a mut Globals,
    pub functions: &'a Functions,
    pub formals: &'a mut Formals,
    pub meter: &'a mut Meter,
    pub host: &'a mut dyn Host,
    pub dialect: Dialect,
}
