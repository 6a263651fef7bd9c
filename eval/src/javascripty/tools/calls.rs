//! The judge that notes calls.

use crate::javascripty::judge::Judge;
use crate::javascripty::rules::{Machine, Outcome, describe_call};
use crate::javascripty::typing::{Typed, Typer};
use crate::javascripty::{Closure, Environment, Interpreter, Value};
use crate::{Host, calls::Calls};
use impcore_ast::javascripty::{Exp, Program, Type};
use impcore_ast::text::shortened;

impl Interpreter {
    #[doc(hidden)]
    pub fn run_noting(
        &mut self,
        program: &Program,
        calls: &mut Calls,
        host: &mut dyn Host,
    ) -> Outcome {
        self.run_by(calls, program, host)
    }
}

impl Judge for Calls {
    fn body(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        closure: &Closure,
    ) -> Outcome {
        machine.judge.enter(|| describe_call(closure, environment));
        let outcome = machine.eval(environment, &closure.function.body);
        machine.judge.leave(|| outcome.as_ref().ok().map(|value| shortened(value, 60)));
        outcome
    }

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        typer.infer(environment, exp)
    }
}
