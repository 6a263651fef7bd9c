//! How the premises of the evaluation and typing rules get established. See Impcore's `judge.rs`.

use super::rules::{E, Machine, Outcome};
use super::typer::{Typed, Typer};
use super::{Closure, Environment, Value};
use impcore_ast::javascripty::{Exp, Type};
use impcore_derivation::{Rule, SideCondition};

pub(super) trait Judge: Sized {
    /// Whether typing goes on after an error, to find the others.
    const RECOVERS: bool = false;

    /// Establishes E ⊢ e ⇓ v.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluates(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        exp: &Exp,
    ) -> Outcome {
        machine.eval(environment, exp)
    }

    /// The premise that evaluates the body of a function.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn body(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        closure: &Closure,
    ) -> Outcome {
        Self::evaluates(machine, environment, &closure.function.body)
    }

    /// Establishes Γ ⊢ e : τ.
    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed;

    /// Hears which rule is being applied.
    fn by(&mut self, _rule: &'static Rule) {}

    /// Hears a side condition that holds.
    fn given(&mut self, _condition: impl FnOnce() -> SideCondition) {}
}

impl<J: Judge> Machine<'_, J> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn premise(&mut self, env: &E, exp: &Exp) -> Outcome {
        J::evaluates(self, env, exp)
    }
}

/// The judge that just runs the program, or just finds its type.
pub(super) struct Run;

impl Judge for Run {
    const RECOVERS: bool = true;

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        typer.infer(environment, exp)
    }
}
