//! The rules for definitions, section 2.4.7.

use super::judge::Judge;
use super::machine::Outcome;
use super::{Function, Interpreter, Value, side_conditions::in_words};
use crate::Host;
use impcore_ast::impcore::{Def, DefKind, Exp, UserFunction};
use impcore_ast::{Language, Name};
use impcore_derivation::{Rule, rule};
use std::{fmt, rc::Rc};

pub(crate) const RULES: &[&Rule] = &[DefineGlobal, DefineFunction, EvalExp];

/// What a definition gives to be echoed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Defined {
    Value(Value),
    Function(Name),
}

rule! { DefineGlobal:
    "⟨e, ξ, φ, {}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨VAL(x, e), ξ, φ⟩ → ⟨ξ′{x ↦ v}, φ⟩"
}
rule! { DefineFunction:
    "x₁, …, xₙ all distinct"
    => "⟨DEFINE(f, ⟨x₁, …, xₙ⟩, e), ξ, φ⟩ → ⟨ξ, φ{f ↦ USER(⟨x₁, …, xₙ⟩, e)}⟩"
}
rule! { EvalExp:
    "⟨e, ξ, φ, {}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    => "⟨EXP(e), ξ, φ⟩ → ⟨ξ′{it ↦ v}, φ⟩"
}

impl Interpreter {
    /// ⟨d, ξ, φ⟩ → ⟨ξ′, φ′⟩. A `use`, a test or a broken form is no true definition, and gives `None`.
    pub(crate) fn definition<J: Judge>(
        &mut self,
        def: &Def,
        judge: &mut J,
        host: &mut dyn Host,
    ) -> Outcome<Option<Defined>> {
        if let Some(outcome) = self.amended_definition(def, judge, host) {
            return outcome.map(|v| Some(Defined::Value(v)));
        }
        let is_kamin = self.dialect.language == Language::Kamin;
        Ok(Some(match &def.kind {
            DefKind::Exp(e) if is_kamin => Defined::Value(self.evaluate(e, judge, host)?),
            DefKind::Define(function) if is_kamin => self.define_closure(function, judge),
            DefKind::Val(x, e) => self.define_global(DefineGlobal, x.name, e, judge, host)?,
            DefKind::Exp(e) => self.define_global(EvalExp, Name::new("it"), e, judge, host)?,
            DefKind::Define(function) => self.define_function(function, judge),
            DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => {
                return Ok(None);
            }
        }))
    }

    fn define_global<J: Judge>(
        &mut self,
        rule: &'static Rule,
        x: Name,
        e: &Exp,
        judge: &mut J,
        host: &mut dyn Host,
    ) -> Outcome<Defined> {
        judge.by(rule);
        let v = self.evaluate(e, judge, host)?;
        self.bind_global(x, v);
        Ok(Defined::Value(v))
    }

    /// The parser has already refused formals that are not distinct.
    fn define_function(&mut self, function: &Rc<UserFunction>, judge: &mut impl Judge) -> Defined {
        judge.by(DefineFunction);
        judge.given(|| in_words("formals all distinct"));
        self.bind_function(function.name.name, Function::User(function.clone()));
        Defined::Function(function.name.name)
    }
}

impl fmt::Display for Defined {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Defined::Value(value) => value.fmt(out),
            Defined::Function(name) => name.fmt(out),
        }
    }
}
