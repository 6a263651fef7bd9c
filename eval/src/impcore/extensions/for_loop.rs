//! `for`, exercises 17 and 23: C's loop.

use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{Value, judge::Judge};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ForIterate, ForEnd];

// What remains after one round is a `for` that starts with the step.
rule! { ForIterate:
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⟨e₂, ξ₁, φ, ρ₁⟩ ⇓ ⟨v₂, ξ₂, φ, ρ₂⟩"  "v₂ ≠ 0"
    "⟨e₄, ξ₂, φ, ρ₂⟩ ⇓ ⟨v₄, ξ₃, φ, ρ₃⟩"  "⟨FOR(e₃, e₂, e₃, e₄), ξ₃, φ, ρ₃⟩ ⇓ ⟨v, ξ₄, φ, ρ₄⟩"
    => "⟨FOR(e₁, e₂, e₃, e₄), ξ₀, φ, ρ₀⟩ ⇓ ⟨v, ξ₄, φ, ρ₄⟩"
}
rule! { ForEnd:
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⟨e₂, ξ₁, φ, ρ₁⟩ ⇓ ⟨v₂, ξ₂, φ, ρ₂⟩"  "v₂ = 0"
    => "⟨FOR(e₁, e₂, e₃, e₄), ξ₀, φ, ρ₀⟩ ⇓ ⟨0, ξ₂, φ, ρ₂⟩"
}

impl<J: Judge> Machine<'_, J> {
    #[inline(never)]
    pub(in crate::impcore) fn for_(
        &mut self,
        exp: &Exp,
        e1: &Exp,
        e2: &Exp,
        e3: &Exp,
        e4: &Exp,
    ) -> Outcome {
        let copy = |e: &Exp| Box::new(e.clone());
        let rest =
            || Exp { kind: ExpKind::For(copy(e3), copy(e2), copy(e3), copy(e4)), span: exp.span };
        self.premise(e1)?;
        while self.holds(e2)? {
            self.by(ForIterate);
            self.spend(1, exp)?;
            self.premise(e4)?;
            if let Some(v) = J::repeat(self, exp, rest) {
                return v;
            }
            self.premise(e3)?;
        }
        self.by(ForEnd);
        Ok(Value::Int(0))
    }
}
