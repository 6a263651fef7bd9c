//! The rules for expressions, sections 2.4.2 to 2.4.6.
//!
//! Each function stands under the rules that it implements. `premise` establishes a judgment above
//! the line, `given` states a side condition, and `by` names the rule. ξ and ρ are changed in place,
//! which threads them from one premise to the next.

use super::judge::Judge;
use super::machine::{Machine, Outcome};
use super::side_conditions::*;
use super::{Function, Problem, Value};
use impcore_ast::impcore::{Exp, ExpKind, UserFunction};
use impcore_ast::{Ident, Name};
use impcore_derivation::{About, Rule, rule};
use std::rc::Rc;

/// The rules of this file, for `impcore rules` and `impcore verify`.
#[rustfmt::skip]
pub(crate) const RULES: &[&Rule] = &[
    Literal, FormalVar, GlobalVar, FormalAssign, GlobalAssign, IfTrue, IfFalse,
    WhileIterate, WhileEnd,
    EmptyBegin, Begin, ApplyUser,
];

impl<J: Judge> Machine<'_, J> {
    /// ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩. Most expressions are leaves, so those skip a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn eval(&mut self, exp: &Exp) -> Outcome {
        if let (ExpKind::Literal(value), false) = (&exp.kind, J::MAY_REPLACE_RULES) {
            self.literal(Value::Int(*value))
        } else if let (ExpKind::Var(x), false) = (&exp.kind, J::MAY_REPLACE_RULES) {
            self.var(exp, *x)
        } else {
            self.call_eval_form(exp)
        }
    }

    /// Finds the rules whose conclusion has the form of `exp`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn eval_form(&mut self, exp: &Exp) -> Outcome {
        if self.stack.is_full() {
            return self.eval_on_new_stack(exp);
        }
        if J::MAY_REPLACE_RULES
            && let Some(outcome) = self.replacement_rule(exp)
        {
            return outcome;
        }
        match &exp.kind {
            ExpKind::Literal(value) => self.literal(Value::Int(*value)),
            ExpKind::Var(x) => self.var(exp, *x),
            ExpKind::Set(x, e) => self.set(exp, *x, e),
            ExpKind::If(e1, e2, e3) => self.if_(e1, e2, e3),
            ExpKind::While(e1, e2) => self.while_(exp, e1, e2),
            ExpKind::Begin(body) => self.begin(body),
            ExpKind::Apply(f, actuals) => self.apply(exp, f, actuals),
            ExpKind::For(e1, e2, e3, e4) => self.for_(exp, e1, e2, e3, e4),
            ExpKind::Float(value) => self.literal(Value::Float(value.0)),
            ExpKind::Call(head, actuals) => self.call(exp, head, actuals),
            ExpKind::Nil => self.literal(Value::Nil),
        }
    }
}

rule! { Literal: => "⟨LITERAL(v), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩" }

impl<J: Judge> Machine<'_, J> {
    fn literal(&mut self, v: Value) -> Outcome {
        self.by(Literal);
        Ok(v)
    }
}

rule! { FormalVar: "x ∈ dom ρ" => "⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨ρ(x), ξ, φ, ρ⟩" }
rule! { GlobalVar: "x ∉ dom ρ" "x ∈ dom ξ" => "⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨ξ(x), ξ, φ, ρ⟩" }

impl<J: Judge> Machine<'_, J> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn var(&mut self, exp: &Exp, x: Name) -> Outcome {
        let functions = self.functions;
        if let Some(&v) = self.formals.get(x) {
            self.by(FormalVar);
            self.given(|| is_formal(x, About::Start));
            self.given(|| lookup("ρ", x, v, functions));
            Ok(v)
        } else if let Some(&v) = self.globals.get(x) {
            self.by(GlobalVar);
            self.given(|| is_global(x, About::Start));
            self.given(|| lookup("ξ", x, v, functions));
            Ok(v)
        } else {
            self.unbound_variable(exp, x)
        }
    }
}

rule! { FormalAssign:
    "x ∈ dom ρ"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′{x ↦ v}⟩"
}
rule! { GlobalAssign:
    "x ∉ dom ρ"  "x ∈ dom ξ"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′{x ↦ v}, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    fn set(&mut self, exp: &Exp, x: Ident, e: &Exp) -> Outcome {
        let v = self.premise(e)?;
        let about = self.where_set_looks();
        if let Some(formal) = self.formals.get_mut(x.name) {
            *formal = v;
            self.by(FormalAssign);
            self.given(|| is_formal(x.name, about));
        } else if let Some(global) = self.globals.get_mut(x.name) {
            *global = v;
            self.by(GlobalAssign);
            self.given(|| is_global(x.name, about));
        } else {
            return self.set_unbound(exp, x, v);
        }
        Ok(v)
    }
}

rule! { IfTrue:
    "⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩"  "v₁ ≠ 0"  "⟨e₂, ξ′, φ, ρ′⟩ ⇓ ⟨v₂, ξ″, φ, ρ″⟩"
    => "⟨IF(e₁, e₂, e₃), ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ″, φ, ρ″⟩"
}
rule! { IfFalse:
    "⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩"  "v₁ = 0"  "⟨e₃, ξ′, φ, ρ′⟩ ⇓ ⟨v₃, ξ″, φ, ρ″⟩"
    => "⟨IF(e₁, e₂, e₃), ξ, φ, ρ⟩ ⇓ ⟨v₃, ξ″, φ, ρ″⟩"
}

impl<J: Judge> Machine<'_, J> {
    fn if_(&mut self, e1: &Exp, e2: &Exp, e3: &Exp) -> Outcome {
        if self.holds(e1)? {
            self.by(IfTrue);
            self.premise(e2)
        } else {
            self.by(IfFalse);
            self.premise(e3)
        }
    }

    /// The premise ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩, and whichever of v ≠ 0 and v = 0 is so.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds(&mut self, e: &Exp) -> Outcome<bool> {
        let v = self.premise(e)?;
        let holds = self.is_true(v, e)?;
        self.given(|| relation(v, if holds { "≠" } else { "=" }, 0));
        Ok(holds)
    }
}

rule! { WhileIterate:
    "⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩"  "v₁ ≠ 0"  "⟨e₂, ξ′, φ, ρ′⟩ ⇓ ⟨v₂, ξ″, φ, ρ″⟩"
    "⟨WHILE(e₁, e₂), ξ″, φ, ρ″⟩ ⇓ ⟨v₃, ξ‴, φ, ρ‴⟩"
    => "⟨WHILE(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨v₃, ξ‴, φ, ρ‴⟩"
}
rule! { WhileEnd:
    "⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ′, φ, ρ′⟩"  "v₁ = 0"
    => "⟨WHILE(e₁, e₂), ξ, φ, ρ⟩ ⇓ ⟨0, ξ′, φ, ρ′⟩"
}

impl<J: Judge> Machine<'_, J> {
    fn while_(&mut self, exp: &Exp, e1: &Exp, e2: &Exp) -> Outcome {
        while self.holds(e1)? {
            self.by(WhileIterate);
            self.spend(1, exp)?;
            self.premise(e2)?;
            if let Some(v3) = J::repeat(self, exp, || exp.clone()) {
                return v3;
            }
        }
        self.by(WhileEnd);
        Ok(Value::Int(0))
    }
}

rule! { EmptyBegin: => "⟨BEGIN(), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩" }
rule! { Begin:
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨eₙ, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
    => "⟨BEGIN(e₁, …, eₙ), ξ₀, φ, ρ₀⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
}

impl<J: Judge> Machine<'_, J> {
    fn begin(&mut self, body: &[Exp]) -> Outcome {
        self.by(if body.is_empty() { EmptyBegin } else { Begin });
        let mut v = Value::Int(0);
        for e in body {
            v = self.premise(e)?;
        }
        Ok(v)
    }
}

rule! { ApplyUser:
    "φ(f) = USER(⟨x₁, …, xₙ⟩, e)"  "x₁, …, xₙ all distinct"
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨eₙ, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
    "⟨e, ξₙ, φ, {x₁ ↦ v₁, …, xₙ ↦ vₙ}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨APPLY(f, e₁, …, eₙ), ξ₀, φ, ρ₀⟩ ⇓ ⟨v, ξ′, φ, ρₙ⟩"
}

impl<J: Judge> Machine<'_, J> {
    fn apply(&mut self, exp: &Exp, f: &Ident, actuals: &[Exp]) -> Outcome {
        match self.functions.get(f.name) {
            Some(Function::Primitive(primitive)) => self.apply_primitive(exp, *primitive, actuals),
            Some(Function::User(function)) => self.apply_user(exp, function, actuals),
            None => Err(self.stuck(Problem::UndefinedFunction(*f), exp)),
        }
    }

    fn apply_user(&mut self, exp: &Exp, function: &Rc<UserFunction>, actuals: &[Exp]) -> Outcome {
        self.by(ApplyUser);
        self.given(|| is_user(function));
        let values = self.evaluate_actuals(actuals)?;
        let frame = self.enter(exp, function, values)?;
        let v = J::body(self, function);
        self.leave(exp, function, frame, v)
    }
}
