//! `awk`, exercises 13 and 27: using an unbound variable creates a global.

use crate::impcore::side_conditions::is_unbound;
use crate::impcore::{Value, judge::Judge, machine::Machine};
use impcore_ast::Name;
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[AwkVar, AwkAssign];

rule! { AwkVar: "x ∉ dom ρ" "x ∉ dom ξ" => "⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨0, ξ{x ↦ 0}, φ, ρ⟩" }
rule! { AwkAssign:
    "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "x ∉ dom ρ′"  "x ∉ dom ξ′"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′{x ↦ v}, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn awk_var(&mut self, x: Name) -> Value {
        self.new_global(AwkVar, x, Value::Int(0))
    }

    pub(super) fn awk_assign(&mut self, x: Name, v: Value) -> Value {
        self.new_global(AwkAssign, x, v)
    }

    pub(crate) fn new_global(&mut self, rule: &'static Rule, x: Name, v: Value) -> Value {
        self.by(rule);
        self.given(|| is_unbound(x));
        self.globals.bind(x, v);
        v
    }
}
