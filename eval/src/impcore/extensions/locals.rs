//! `locals`, exercise 26: variables that start at 0 in each call.

use crate::impcore::{Value, judge::Judge, machine::Machine};
use impcore_ast::impcore::UserFunction;
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ApplyLocals];

rule! { pub(super) ApplyLocals:
    "φ(f) = USER(⟨x₁, …, xₙ⟩, ⟨y₁, …, yₘ⟩, e)"
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨eₙ, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
    "⟨e, ξₙ, φ, {x₁ ↦ v₁, …, xₙ ↦ vₙ}{y₁ ↦ 0, …, yₘ ↦ 0}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨APPLY(f, e₁, …, eₙ), ξ₀, φ, ρ₀⟩ ⇓ ⟨v, ξ′, φ, ρₙ⟩"
}

impl<J: Judge> Machine<'_, J> {
    /// Binding after the formals is what makes a local hide a formal of the same name.
    pub(super) fn bind_locals(&mut self, function: &UserFunction) {
        for local in &function.locals {
            self.formals.bind(local.name, Value::Int(0));
        }
    }
}
