//! `wrap`: a result that does not fit keeps its low 32 bits.

use crate::impcore::side_conditions::said_of;
use crate::impcore::{
    Primitive, Value, judge::Judge, machine::Machine, primitive_rules::binary_rule,
};
use impcore_derivation::Rule;

pub(super) const RULES: &[&Rule] = &[ApplyWrap];

binary_rule! { ApplyWrap: "φ(f) = PRIMITIVE(⊕)" "v₁ ⊕ v₂ does not fit in 32 bits" => "wrap(v₁ ⊕ v₂)" }

impl<J: Judge> Machine<'_, J> {
    #[expect(clippy::wildcard_enum_match_arm, reason = "it has no rule for any other primitive")]
    pub(super) fn wrap(&mut self, f: Primitive, v1: i32, v2: i32) -> Option<Value> {
        let v = match f {
            Primitive::Add => v1.wrapping_add(v2),
            Primitive::Sub => v1.wrapping_sub(v2),
            Primitive::Mul => v1.wrapping_mul(v2),
            Primitive::Div if v2 != 0 => v1.wrapping_div(v2),
            _ => return None,
        };
        self.by(ApplyWrap);
        self.given(|| said_of(format!("{v1} {} {v2}", f.name()), "does not fit in 32 bits"));
        Some(Value::Int(v))
    }
}
