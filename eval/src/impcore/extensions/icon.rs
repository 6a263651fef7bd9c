//! `icon`, exercises 13 and 27: using an unbound variable creates one that is local to the call.

use crate::impcore::side_conditions::is_unbound;
use crate::impcore::{Value, judge::Judge, machine::Machine};
use impcore_ast::Name;
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[IconVar, IconAssign];

rule! { IconVar: "x ∉ dom ρ" "x ∉ dom ξ" => "⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ{x ↦ 0}⟩" }
rule! { IconAssign:
    "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "x ∉ dom ρ′"  "x ∉ dom ξ′"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′{x ↦ v}⟩"
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn icon_var(&mut self, x: Name) -> Value {
        self.new_local(IconVar, x, Value::Int(0))
    }

    pub(super) fn icon_assign(&mut self, x: Name, v: Value) -> Value {
        self.new_local(IconAssign, x, v)
    }

    fn new_local(&mut self, rule: &'static Rule, x: Name, v: Value) -> Value {
        self.by(rule);
        self.given(|| is_unbound(x));
        self.formals.bind(x, v);
        v
    }
}
