//! Keeps the rules from looking at an unknown, whichever judge supplies the premises.

use super::stand_in::unknown_type;
use super::unknowns::{
    Codes, Types, Values, for_rule, looked_at, looks_at, looks_at_type, unknown_value,
};
use crate::Stop;
use crate::javascripty::judge::Judge;
use crate::javascripty::rules::{Machine, Outcome};
use crate::javascripty::typing::{GaveUp, Typed, Typer};
use crate::javascripty::{Environment, Error, Value};
use impcore_ast::javascripty::{Exp, Type};
use impcore_proofs::unknowns::{Facts, Lack};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Guard {
    pub facts: Rc<Facts>,
    pub codes: Rc<Codes>,
    /// The expression whose rule is being applied.
    exp: Option<Rc<Exp>>,
}

pub(crate) trait Guarded: Judge {
    fn guard(&mut self) -> &mut Guard;
}

impl Guard {
    pub(crate) fn new(facts: &Rc<Facts>, codes: &Rc<Codes>) -> Guard {
        Guard { facts: facts.clone(), codes: codes.clone(), exp: None }
    }

    pub(crate) fn values(&self) -> Values<'_> {
        Values(&self.facts, &self.codes)
    }

    pub(crate) fn types(&self) -> Types<'_> {
        Types(&self.facts, &self.codes)
    }

    /// Lets the value of a premise through to the rule that asked for it.
    pub(crate) fn pass(&self, value: Value, premise: &Exp) -> Outcome {
        let name = unknown_value(&value)
            .filter(|_| self.exp.as_ref().is_some_and(|exp| looks_at(exp, premise)));
        name.map_or(Ok(value), |name| Err(self.stop(looked_at(name), premise)))
    }

    pub(crate) fn pass_type(&self, type_: Type) -> Typed {
        let name = unknown_type(&type_).filter(|_| self.exp.as_deref().is_some_and(looks_at_type));
        name.inspect(|name| self.facts.note(looked_at(*name))).map_or(Ok(type_), |_| Err(GaveUp))
    }

    fn stop(&self, lack: Lack, exp: &Exp) -> Box<Error> {
        self.facts.note(lack);
        Error::stopped(Stop::Interrupted, exp.span)
    }
}

/// Applies one evaluation rule.
pub(crate) fn eval<J: Guarded>(
    machine: &mut Machine<J>,
    environment: &Environment<Value>,
    exp: &Exp,
) -> Outcome {
    let guard = machine.judge.guard();
    if !guard.codes.has_unknowns.get() {
        return machine.eval(environment, exp);
    }
    let environment =
        for_rule(&guard.values(), environment, exp).map_err(|lack| guard.stop(lack, exp))?;
    let outer = guard.exp.replace(Exp::new(exp.kind.clone(), exp.span));
    let outcome = machine.eval(&environment, exp);
    machine.judge.guard().exp = outer;
    outcome
}

/// Applies one typing rule.
pub(crate) fn infer<J: Guarded>(
    typer: &mut Typer<J>,
    gamma: &Environment<Type>,
    exp: &Exp,
) -> Typed {
    let guard = typer.judge.guard();
    let gamma = for_rule(&guard.types(), gamma, exp)
        .map_err(|lack| guard.facts.note(lack))
        .map_err(|()| GaveUp)?;
    let outer = guard.exp.replace(Exp::new(exp.kind.clone(), exp.span));
    let outcome = typer.infer(&gamma, exp);
    typer.judge.guard().exp = outer;
    outcome
}

/// Runs, as far as the facts let it.
impl Judge for Guard {
    fn evaluates(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        exp: &Exp,
    ) -> Outcome {
        eval(machine, environment, exp).and_then(|value| machine.judge.pass(value, exp))
    }

    fn has_type(typer: &mut Typer<Self>, gamma: &Environment<Type>, exp: &Exp) -> Typed {
        infer(typer, gamma, exp).and_then(|type_| typer.judge.pass_type(type_))
    }
}

impl Guarded for Guard {
    fn guard(&mut self) -> &mut Guard {
        self
    }
}
