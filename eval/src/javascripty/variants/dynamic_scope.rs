//! A function keeps no environment, and its body is evaluated in the caller's.

use crate::javascripty::{Value, judge::Judge, rules::Machine};
use impcore_ast::javascripty::Function;
use impcore_derivation::{Rule, rule};
use std::rc::Rc;

pub(super) const RULES: &[&Rule] = &[EvalCall, EvalCallRec];

rule! { EvalCall:
    "E ⊢ e ⇓ (x₁, …, xₙ) => e′"  "E ⊢ e₁ ⇓ v₁"  "⋯"  "E ⊢ eₙ ⇓ vₙ"
    "E[x₁ ↦ v₁]…[xₙ ↦ vₙ] ⊢ e′ ⇓ v′"
    => "E ⊢ e(e₁, …, eₙ) ⇓ v′"
}
rule! { EvalCallRec:
    "E ⊢ e ⇓ v"  "v = function f(x₁, …, xₙ) { return e′ }"  "E ⊢ e₁ ⇓ v₁"  "⋯"  "E ⊢ eₙ ⇓ vₙ"
    "E[f ↦ v][x₁ ↦ v₁]…[xₙ ↦ vₙ] ⊢ e′ ⇓ v′"
    => "E ⊢ e(e₁, …, eₙ) ⇓ v′"
}

/// Substitution is lexical, so there are no small steps.
pub(super) fn drops(rule: &Rule) -> bool {
    rule.conclusion.contains('⟶')
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn function_alone(&mut self, function: &Rc<Function>) -> Value {
        self.val(Value::function(function, None))
    }
}
