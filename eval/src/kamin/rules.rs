//! The three rules that Kamin's language has and Impcore lacks.
//!
//! There is one name space: a function is a value in ξ, and φ holds only the built-ins.

use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{Defined, Interpreter, Problem, Value};
use impcore_ast::Name;
use impcore_ast::impcore::{Exp, UserFunction};
use impcore_derivation::{Rule, rule};
use std::rc::Rc;

const IMPCORE_ONLY: &[&str] = &[
    "EmptyBegin",
    "ApplyUser",
    "ApplyPrintln",
    "ApplyPrintu",
    "DefineGlobal",
    "DefineFunction",
    "EvalExp",
];

/// Turns the list of Impcore's rules into Kamin's.
pub(crate) fn adjust_rules(rules: &mut Vec<&'static Rule>) {
    rules.retain(|rule| !IMPCORE_ONLY.contains(&rule.name));
    rules.extend([CreateGlobal, ApplyClosure, DefineClosure]);
}

rule! { CreateGlobal:
    "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "x ∉ dom ρ′"  "x ∉ dom ξ′"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′{x ↦ v}, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    pub(crate) fn create_global(&mut self, x: Name, v: Value) -> Value {
        self.new_global(CreateGlobal, x, v)
    }
}

rule! { ApplyClosure:
    "⟨e₀, ξ, φ, ρ⟩ ⇓ ⟨CLOSURE(⟨x₁, …, xₙ⟩, e), ξ₀, φ, ρ₀⟩"
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨eₙ, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
    "⟨e, ξₙ, φ, {x₁ ↦ v₁, …, xₙ ↦ vₙ}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨CALL(e₀, e₁, …, eₙ), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρₙ⟩"
}

impl<J: Judge> Machine<'_, J> {
    #[inline(never)]
    pub(crate) fn call(&mut self, exp: &Exp, e0: &Exp, actuals: &[Exp]) -> Outcome {
        self.by(ApplyClosure);
        let v0 = self.premise(e0)?;
        let Value::Closure(number) = v0 else {
            return Err(self.stuck(Problem::NotAFunction(v0), exp));
        };
        let function = &self.functions.closures[number as usize];
        let values = self.evaluate_actuals(actuals)?;
        let frame = self.enter(exp, function, values)?;
        let v = J::body(self, function);
        self.leave(exp, function, frame, v)
    }
}

rule! { DefineClosure:
    => "⟨DEFINE(f, ⟨x₁, …, xₙ⟩, e), ξ, φ⟩ → ⟨ξ{f ↦ CLOSURE(⟨x₁, …, xₙ⟩, e)}, φ⟩"
}

impl Interpreter {
    pub(crate) fn define_closure(
        &mut self,
        function: &Rc<UserFunction>,
        judge: &mut impl Judge,
    ) -> Defined {
        judge.by(DefineClosure);
        let closures = &mut self.environments.functions.closures;
        let closure = Value::Closure(closures.len() as u32);
        closures.push(function.clone());
        self.bind_global(function.name.name, closure);
        Defined::Function(function.name.name)
    }
}
