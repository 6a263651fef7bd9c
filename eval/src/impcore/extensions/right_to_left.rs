//! `right-to-left`, exercise 21: arguments are evaluated last to first.

use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::side_conditions::is_primitive;
use crate::impcore::{Primitive, judge::Judge};
use impcore_ast::impcore::Exp;
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ApplyUserRightToLeft, ApplyPrimitiveRightToLeft];

rule! { pub(super) ApplyUserRightToLeft:
    "φ(f) = USER(⟨x₁, …, xₙ⟩, e)"
    "⟨eₙ, ξ₀, φ, ρ₀⟩ ⇓ ⟨vₙ, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨e₁, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨v₁, ξₙ, φ, ρₙ⟩"
    "⟨e, ξₙ, φ, {x₁ ↦ v₁, …, xₙ ↦ vₙ}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨APPLY(f, e₁, …, eₙ), ξ₀, φ, ρ₀⟩ ⇓ ⟨v, ξ′, φ, ρₙ⟩"
}
rule! { ApplyPrimitiveRightToLeft:
    "φ(f) = PRIMITIVE(⊕)"
    "⟨e₂, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₂, ξ₁, φ, ρ₁⟩"  "⟨e₁, ξ₁, φ, ρ₁⟩ ⇓ ⟨v₁, ξ₂, φ, ρ₂⟩"
    => "⟨APPLY(f, e₁, e₂), ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁ ⊕ v₂, ξ₂, φ, ρ₂⟩"
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn evaluate_actuals_right_to_left(&mut self, actuals: &[Exp]) -> Outcome<usize> {
        let first = self.evaluate_actuals(actuals.iter().rev())?;
        self.actuals[first..].reverse();
        Ok(first)
    }

    pub(super) fn apply_primitive_right_to_left(
        &mut self,
        exp: &Exp,
        f: Primitive,
        actuals: &[Exp],
    ) -> Outcome {
        self.by(ApplyPrimitiveRightToLeft);
        self.given(|| is_primitive(f));
        let first = self.evaluate_actuals_right_to_left(actuals)?;
        let v = self.primitive_on_actuals(exp, f, first);
        // The arithmetic is the core's, and has named a core rule.
        self.by(ApplyPrimitiveRightToLeft);
        v
    }
}
