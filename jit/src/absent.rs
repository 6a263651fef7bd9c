//! What stands for the compiler on a target that it cannot serve.

use impcore_ast::Name;
use impcore_eval::impcore::native::{Engine, Entry, State};
use impcore_eval::impcore::{Error, Value};

/// An [`Engine`] that leaves everything to the rules.
pub struct Jit(());

impl Jit {
    pub fn when_hot() -> Jit {
        Jit(())
    }

    #[doc(hidden)]
    pub fn is_available() -> bool {
        false
    }

    pub fn at_once() -> Jit {
        Jit(())
    }
}

impl Engine for Jit {
    fn evaluate(&mut self, _: Entry, _: State) -> Option<Result<Value, Box<Error>>> {
        None
    }

    fn forget(&mut self, _: Name) {}

    fn finish_form(&mut self) {}
}
