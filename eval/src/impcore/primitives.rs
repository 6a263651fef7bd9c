//! The primitive functions and their rules, section 2.4.6.

use super::judge::Judge;
use super::machine::{Machine, Outcome};
use super::{Function, Problem, Value, Value::Int};
use crate::{Meter, Stop};
use impcore_ast::{Dialect, Language, impcore::Exp};
use impcore_derivation::{Rule, rule};
use std::fmt::Debug;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    Add,
    Sub,
    Mul,
    Div,
    Lt,
    Gt,
    Eq,
    Println,
    Print,
    Printu,
    // These belong to extensions.
    Read,
    Flip,
    Trunc,
    Round,
}

/// Each primitive with its name and its number of arguments.
pub(crate) const PRIMITIVES: &[(Primitive, &str, usize)] = &[
    (Primitive::Add, "+", 2),
    (Primitive::Sub, "-", 2),
    (Primitive::Mul, "*", 2),
    (Primitive::Div, "/", 2),
    (Primitive::Lt, "<", 2),
    (Primitive::Gt, ">", 2),
    (Primitive::Eq, "=", 2),
    (Primitive::Println, "println", 1),
    (Primitive::Print, "print", 1),
    (Primitive::Printu, "printu", 1),
    (Primitive::Read, "read", 0),
    (Primitive::Flip, "flip", 0),
    (Primitive::Trunc, "trunc", 1),
    (Primitive::Round, "round", 1),
];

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
        self.given(|| format!("φ({0}) = PRIMITIVE({0})", f.name()));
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
        self.given(|| format!("{v1:?} {} {v2:?}", if v1 == v2 { "=" } else { "≠" }));
        Value::from(v1 == v2)
    }

    #[inline]
    pub(super) fn less<N: PartialOrd + Debug>(&mut self, v1: N, v2: N) -> Value {
        self.by(if v1 < v2 { ApplyLtTrue } else { ApplyLtFalse });
        self.given(|| format!("{v1:?} {} {v2:?}", if v1 < v2 { "<" } else { "≥" }));
        Value::from(v1 < v2)
    }

    #[inline]
    pub(super) fn greater<N: PartialOrd + Debug>(&mut self, v1: N, v2: N) -> Value {
        self.by(if v1 > v2 { ApplyGtTrue } else { ApplyGtFalse });
        self.given(|| format!("{v1:?} {} {v2:?}", if v1 > v2 { ">" } else { "≤" }));
        Value::from(v1 > v2)
    }

    #[inline(never)]
    fn print(&mut self, exp: &Exp, rule: &'static Rule, f: Primitive, v: Value) -> Outcome {
        self.by(rule);
        self.spend(Meter::PRINT_STEPS, exp)?;
        let text = f.output(v, self.dialect).ok_or_else(|| self.unprintable(v, exp))?;
        self.write(&text).map_err(|_| self.stopped(Stop::OutputFailed, exp))?;
        self.given(|| format!("{v} printed"));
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

impl Primitive {
    pub fn name(self) -> &'static str {
        self.row().map_or("?", |row| row.1)
    }

    pub fn arity(self) -> usize {
        self.row().map_or(0, |row| row.2)
    }

    /// What a printing primitive writes. `None` if `printu` is given no Unicode scalar value.
    pub fn output(self, value: Value, dialect: Dialect) -> Option<String> {
        match (self, value) {
            (Primitive::Printu, Int(n)) => char::from_u32(n.try_into().ok()?).map(String::from),
            (Primitive::Printu, _) => None,
            (Primitive::Print, _) if dialect.language == Language::Impcore2022 => {
                Some(value.to_string())
            }
            _ => Some(format!("{value}\n")),
        }
    }

    /// Why arithmetic on the right number of operands has no result.
    pub fn problem(self, operands: Vec<Value>) -> Problem {
        let not_a_number = operands.iter().find(|value| !matches!(value, Int(_) | Value::Float(_)));
        match (self, not_a_number, &operands[..]) {
            (_, Some(&value), _) => Problem::NotANumber(value),
            (Primitive::Div, _, &[dividend, divisor]) if !divisor.is_true() => {
                Problem::DivisionByZero { dividend }
            }
            _ => Problem::Overflow { operator: self.name(), operands },
        }
    }

    fn row(self) -> Option<&'static (Primitive, &'static str, usize)> {
        PRIMITIVES.iter().find(|row| row.0 == self)
    }
}
