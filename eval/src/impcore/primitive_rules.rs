//! The rules for the primitive functions, section 2.4.6.

use super::judge::Judge;
use super::machine::{Machine, Outcome};
use super::side_conditions::*;
use super::{Function, Primitive, Value, Value::Int};
use crate::{Meter, Stop};
use impcore_ast::impcore::Exp;
use impcore_derivation::{Rule, rule};
use std::fmt::Debug;

#[rustfmt::skip]
pub(crate) const RULES: &[&Rule] = &[
    ApplyAdd, ApplySub, ApplyMul, ApplyDiv,
    ApplyEqTrue, ApplyEqFalse, ApplyLtTrue, ApplyLtFalse, ApplyGtTrue, ApplyGtFalse,
    ApplyPrint, ApplyPrintln, ApplyPrintu,
];

/// The rules for two operands differ only in their side conditions and their result.
macro_rules! binary_rule {
    ($name:ident: $($condition:literal)* => $result:literal) => {
        #[allow(non_upper_case_globals)]
        const $name: &Rule = &Rule::new(
            stringify!($name),
            &["⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩", "⟨e₂, ξ₁, φ, ρ₁⟩ ⇓ ⟨v₂, ξ₂, φ, ρ₂⟩", $($condition),*],
            concat!("⟨APPLY(f, e₁, e₂), ξ₀, φ, ρ₀⟩ ⇓ ⟨", $result, ", ξ₂, φ, ρ₂⟩"),
        );
    };
}
pub(super) use binary_rule;

binary_rule! { ApplyAdd: "φ(f) = PRIMITIVE(+)" => "v₁ + v₂" }
binary_rule! { ApplySub: "φ(f) = PRIMITIVE(-)" => "v₁ - v₂" }
binary_rule! { ApplyMul: "φ(f) = PRIMITIVE(*)" => "v₁ × v₂" }
binary_rule! { ApplyDiv: "φ(f) = PRIMITIVE(/)" "v₂ ≠ 0" => "v₁ ÷ v₂" }
binary_rule! { ApplyEqTrue: "φ(f) = PRIMITIVE(=)" "v₁ = v₂" => "1" }
binary_rule! { ApplyEqFalse: "φ(f) = PRIMITIVE(=)" "v₁ ≠ v₂" => "0" }
binary_rule! { ApplyLtTrue: "φ(f) = PRIMITIVE(<)" "v₁ < v₂" => "1" }
binary_rule! { ApplyLtFalse: "φ(f) = PRIMITIVE(<)" "v₁ ≥ v₂" => "0" }
binary_rule! { ApplyGtTrue: "φ(f) = PRIMITIVE(>)" "v₁ > v₂" => "1" }
binary_rule! { ApplyGtFalse: "φ(f) = PRIMITIVE(>)" "v₁ ≤ v₂" => "0" }
rule! { ApplyPrint:
    "φ(f) = PRIMITIVE(print)"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "v printed"
    => "⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
}
rule! { ApplyPrintln:
    "φ(f) = PRIMITIVE(println)"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "v and a line ending printed"
    => "⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
}
rule! { ApplyPrintu:
    "φ(f) = PRIMITIVE(printu)"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "code point v printed"
    => "⟨APPLY(f, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    #[inline]
    pub(super) fn apply_primitive(&mut self, exp: &Exp, f: Primitive, actuals: &[Exp]) -> Outcome {
        self.given(|| is_primitive(f));
        if let [e1, e2] = actuals {
            let (v1, v2) = (self.premise(e1)?, self.premise(e2)?);
            return self.primitive(exp, f, &[v1, v2]);
        }
        let first = self.evaluate_actuals(actuals)?;
        self.primitive_on_actuals(exp, f, first)
    }

    #[inline(never)]
    pub(super) fn primitive_on_actuals(
        &mut self,
        exp: &Exp,
        f: Primitive,
        first: usize,
    ) -> Outcome {
        let values = self.actuals.split_off(first);
        self.primitive(exp, f, &values)
    }

    /// What is left of each rule once the operands are values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn primitive(&mut self, exp: &Exp, f: Primitive, values: &[Value]) -> Outcome {
        use Primitive::*;
        let (rule, result) = match (f, values) {
            (Add, &[Int(v1), Int(v2)]) => (ApplyAdd, v1.checked_add(v2)),
            (Sub, &[Int(v1), Int(v2)]) => (ApplySub, v1.checked_sub(v2)),
            (Mul, &[Int(v1), Int(v2)]) => (ApplyMul, v1.checked_mul(v2)),
            (Div, &[Int(v1), Int(v2)]) => (ApplyDiv, v1.checked_div(v2)),
            (Eq, &[Int(v1), Int(v2)]) => return Ok(self.equal(v1, v2)),
            (Lt, &[Int(v1), Int(v2)]) => return Ok(self.less(v1, v2)),
            (Gt, &[Int(v1), Int(v2)]) => return Ok(self.greater(v1, v2)),
            (Print, &[v]) => return self.print(exp, ApplyPrint, f, v),
            (Println, &[v]) => return self.print(exp, ApplyPrintln, f, v),
            (Printu, &[v]) => return self.print(exp, ApplyPrintu, f, v),
            (Add | Sub | Mul | Div | Eq | Lt | Gt, _)
            | (Print | Println | Printu, _)
            | (Read | Flip | Trunc | Round, _) => {
                return self.no_core_rule(exp, f, values.to_vec());
            }
        };
        let Some(v) = result else { return self.no_core_rule(exp, f, values.to_vec()) };
        self.by(rule);
        Ok(Int(v))
    }

    #[inline]
    pub(super) fn equal<N: PartialOrd + Debug>(&mut self, v1: N, v2: N) -> Value {
        self.by(if v1 == v2 { ApplyEqTrue } else { ApplyEqFalse });
        self.given(|| comparison(&v1, if v1 == v2 { "=" } else { "≠" }, &v2));
        Value::from(v1 == v2)
    }

    #[inline]
    pub(super) fn less<N: PartialOrd + Debug>(&mut self, v1: N, v2: N) -> Value {
        self.by(if v1 < v2 { ApplyLtTrue } else { ApplyLtFalse });
        self.given(|| comparison(&v1, if v1 < v2 { "<" } else { "≥" }, &v2));
        Value::from(v1 < v2)
    }

    #[inline]
    pub(super) fn greater<N: PartialOrd + Debug>(&mut self, v1: N, v2: N) -> Value {
        self.by(if v1 > v2 { ApplyGtTrue } else { ApplyGtFalse });
        self.given(|| comparison(&v1, if v1 > v2 { ">" } else { "≤" }, &v2));
        Value::from(v1 > v2)
    }

    #[inline(never)]
    fn print(&mut self, exp: &Exp, rule: &'static Rule, f: Primitive, v: Value) -> Outcome {
        self.by(rule);
        self.spend(Meter::PRINT_STEPS, exp)?;
        let text = f.output(v, self.dialect).ok_or_else(|| self.unprintable(v, exp))?;
        self.write(&text).map_err(|_| self.stopped(Stop::OutputFailed, exp))?;
        self.given(|| said_of(v, "printed"));
        Ok(v)
    }

    /// The operands fit no rule above. Unless an extension has one, the machine is stuck.
    #[cold]
    fn no_core_rule(&mut self, exp: &Exp, f: Primitive, operands: Vec<Value>) -> Outcome {
        if operands.len() != f.arity() {
            return Err(self.wrong_count(Function::Primitive(f), operands.len(), exp));
        }
        if operands.iter().any(|operand| matches!(operand, Value::Unknown(_))) {
            return self.primitive_on_unknowns(exp, f, &operands);
        }
        self.added_primitive_rule(exp, f, &operands)
            .unwrap_or_else(|| Err(self.stuck(f.problem(operands), exp)))
    }
}
