//! `floats`, exercise 28: 64-bit floats, to which integers are promoted when the two meet.
//!
//! Every float is finite: a result that is not is an overflow, as for integers.

use crate::impcore::{
    Primitive, Value, judge::Judge, machine::Machine, primitive_rules::binary_rule,
};
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ApplyFloat, ApplyTrunc, ApplyRound];

binary_rule! { ApplyFloat:
    "φ(f) = PRIMITIVE(⊕)"  "⊕ ∈ {+, -, *, /}"  "v₁ or v₂ is a float" => "float(v₁) ⊕ float(v₂)"
}
rule! { ApplyTrunc:
    "φ(f) = PRIMITIVE(trunc)"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "n is the greatest integer ≤ v"
    => "⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨n, ξ′, φ, ρ′⟩"
}
rule! { ApplyRound:
    "φ(f) = PRIMITIVE(round)"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "n is nearest to v, and even in a tie"
    => "⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨n, ξ′, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    #[expect(clippy::wildcard_enum_match_arm, reason = "it has no rule for any other primitive")]
    pub(super) fn float_primitive(&mut self, f: Primitive, operands: &[Value]) -> Option<Value> {
        let (rule, v) = match *operands {
            [v] if f == Primitive::Trunc => (ApplyTrunc, as_int(as_float(v)?.floor())?),
            [v] if f == Primitive::Round => (ApplyRound, as_int(as_float(v)?.round_ties_even())?),
            [v1, v2] => {
                let (x1, x2) = (as_float(v1)?, as_float(v2)?);
                let x = match f {
                    Primitive::Add => x1 + x2,
                    Primitive::Sub => x1 - x2,
                    Primitive::Mul => x1 * x2,
                    Primitive::Div => x1 / x2,
                    Primitive::Eq => return Some(self.equal(x1, x2)),
                    Primitive::Lt => return Some(self.less(x1, x2)),
                    Primitive::Gt => return Some(self.greater(x1, x2)),
                    _ => return None,
                };
                (ApplyFloat, x.is_finite().then_some(Value::Float(x))?)
            }
            _ => return None,
        };
        self.by(rule);
        Some(v)
    }
}

/// Every 32-bit integer is exactly a 64-bit float.
pub(in crate::impcore) fn as_float(value: Value) -> Option<f64> {
    match value {
        Value::Int(n) => Some(n.into()),
        Value::Float(x) => Some(x),
        Value::Reference(_) | Value::Closure(_) | Value::Nil | Value::Unknown(_) => None,
    }
}

fn as_int(whole: f64) -> Option<Value> {
    i32::try_from(whole as i64).ok().map(Value::Int)
}
