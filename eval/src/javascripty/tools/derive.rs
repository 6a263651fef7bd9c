//! The judge that writes down a derivation, of any of the three judgments.

use super::guard::{self, Guard, Guarded};
use super::stand_in::unknown_type;
use super::unknowns::{Assumptions, Values};
use crate::javascripty::judge::Judge;
use crate::javascripty::rules::{Machine, Outcome};
use crate::javascripty::typing::{Typed, Typer};
use crate::javascripty::{
    Environment, Error, Interpreter, Problem, Stepper, TypeError, TypeProblem, Value,
};
use crate::verify::{Obstacle, domain::Domain};
use crate::{Host, Silent, Stop};
use impcore_ast::javascripty::{Exp, Type};
use impcore_ast::stack::deeper;
use impcore_derivation::Piece::{self, Notation};
use impcore_derivation::{Derivation, Recorder, Rule, SideCondition};
use impcore_proofs::Cause;
use impcore_proofs::unknowns::rest;
use rustc_hash::FxHashMap;
use std::rc::Rc;

struct Derive {
    recorder: Recorder,
    guard: Guard,
    /// The environments already shown, by address. Each is kept, so that its address stays its own.
    shown: FxHashMap<usize, (Environment<Value>, Piece)>,
}

impl Interpreter {
    /// E ⊢ e ⇓ v as far as it gets, and why it gets no further.
    pub fn derive_value(
        &self,
        exp: &Exp,
        recorder: Recorder,
        host: &mut dyn Host,
    ) -> (Derivation, Option<Box<Error>>) {
        let mut judge = Derive::new(recorder);
        let mut machine = Machine::new(&mut judge, host, &self.limits, self.dialect);
        let error = machine.premise(&self.values, exp).err();
        (judge.recorder.finish(), error)
    }

    /// Γ ⊢ e : τ, likewise.
    pub fn derive_type(&self, exp: &Exp, recorder: Recorder) -> (Derivation, Option<TypeError>) {
        let mut judge = Derive::new(recorder);
        let mut typer = Typer { judge: &mut judge, errors: vec![] };
        let error = typer.premise(&self.types, exp).err().and_then(|_| typer.errors.pop());
        (judge.recorder.finish(), error)
    }

    /// Evaluation, or else typing, in any E or Γ that fits what is `assumed`.
    #[doc(hidden)]
    pub fn derive_given(
        &self,
        exp: &Exp,
        is_typing: bool,
        assumed: &Assumptions,
        recorder: Recorder,
    ) -> (Derivation, Option<Cause<Obstacle>>) {
        fn over_any<D: Domain>(
            domain: &D,
            name: &str,
            own: &Environment<D::Thing>,
        ) -> Environment<D::Thing> {
            let any = Environment::default().extend(rest(), domain.unknown(name));
            own.visible()
                .into_iter()
                .fold(any, |all, (name, thing)| all.extend(name, thing.clone()))
        }
        let mut judge =
            Derive { guard: Guard::new(&assumed.facts, &assumed.codes), ..Derive::new(recorder) };
        let cause = if is_typing {
            let gamma = over_any(&judge.guard.types(), "Γ", &self.types);
            let mut typer = Typer { judge: &mut judge, errors: vec![] };
            typer
                .premise(&gamma, exp)
                .err()
                .and_then(|_| typer.errors.pop())
                .map(|error| Obstacle::Typing(error.into()).cause())
        } else {
            let environment = over_any(&judge.guard.values(), "E", &self.values);
            Machine::new(&mut judge, &mut Silent, &self.limits, self.dialect)
                .premise(&environment, exp)
                .err()
                .map(|error| Obstacle::JavaScripty(error).cause())
        };
        (judge.recorder.finish(), assumed.facts.take_lack().map(Cause::Unknown).or(cause))
    }

    /// e ⟶ e′ for the first step, likewise. `None` if `exp` is a value and takes no step.
    pub fn derive_step(
        &self,
        exp: &Rc<Exp>,
        mut recorder: Recorder,
        host: &mut dyn Host,
    ) -> Option<(Derivation, Option<Box<Error>>)> {
        let question = |exp: &Exp| vec![Piece::code(exp), Notation(" ⟶ ")];
        let reductions = match Stepper::new(exp.clone(), &self.limits)
            .under(self.dialect)
            .step(host)
            .transpose()?
        {
            Ok(step) => step.reductions,
            Err(error) => {
                recorder.open(exp.span, |_| question(exp)).ok()?;
                recorder.fail(matches!(error.problem, Problem::Stopped(_)));
                return Some((recorder.finish(), Some(error)));
            }
        };
        let (mut opened, mut error) = (0, None);
        for one in &reductions {
            if let Err(full) = recorder.open(one.from.span, |_| question(&one.from)) {
                error = Some(Error::stopped(Stop::Nodes(full.most_nodes), one.from.span));
                break;
            }
            recorder.by(one.rule);
            opened += 1;
        }
        for one in reductions[..opened].iter().rev() {
            match error {
                Some(_) => recorder.fail(true),
                None => recorder.close(|_| vec![Piece::code(&one.to)]),
            }
        }
        Some((recorder.finish(), error))
    }
}

impl Derive {
    fn new(mut recorder: Recorder) -> Derive {
        recorder.name_environments();
        Derive { recorder, guard: Guard::default(), shown: FxHashMap::default() }
    }
}

impl Guarded for Derive {
    fn guard(&mut self) -> &mut Guard {
        &mut self.guard
    }
}

impl Judge for Derive {
    fn evaluates(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        exp: &Exp,
    ) -> Outcome {
        let Derive { recorder, guard, shown } = machine.judge;
        let question = |recorder: &mut Recorder| {
            vec![
                show_environment(environment, guard.values(), recorder, shown),
                Notation(" ⊢ "),
                Piece::code(exp),
                Notation(" ⇓ "),
            ]
        };
        recorder
            .open(exp.span, question)
            .map_err(|full| Error::stopped(Stop::Nodes(full.most_nodes), exp.span))?;
        let outcome = guard::eval(machine, environment, exp);
        let Derive { recorder, guard, shown } = machine.judge;
        match &outcome {
            Ok(value) => {
                recorder.close(|recorder| show_value(value, guard.values(), recorder, shown))
            }
            Err(error) => recorder.fail(matches!(error.problem, Problem::Stopped(_))),
        }
        outcome.and_then(|value| guard.pass(value, exp))
    }

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        let types = typer.judge.guard.types();
        let question = |recorder: &mut Recorder| {
            // A constant of an untyped file has no type to show.
            let typed = types
                .updates(environment)
                .into_iter()
                .filter(|(_, type_)| **type_ != Type::Unknown);
            let bindings =
                typed.map(|(name, type_)| (name.text(), vec![show_type(type_)])).collect();
            let gamma = recorder.extension("Γ", types.base(environment).is_some(), bindings);
            vec![gamma, Notation(" ⊢ "), Piece::code(exp), Notation(" : ")]
        };
        if let Err(full) = typer.judge.recorder.open(exp.span, question) {
            return typer.fail(TypeProblem::Stopped(Stop::Nodes(full.most_nodes)), exp.span);
        }
        let outcome = guard::infer(typer, environment, exp);
        match &outcome {
            Ok(type_) => typer.judge.recorder.close(|_| vec![show_type(type_)]),
            Err(_) => typer.judge.recorder.fail(
                typer.errors.iter().all(|error| matches!(error.problem, TypeProblem::Stopped(_))),
            ),
        }
        outcome.and_then(|type_| typer.judge.guard.pass_type(type_))
    }

    fn by(&mut self, rule: &'static Rule) {
        self.recorder.by(rule);
    }

    fn given(&mut self, condition: impl FnOnce() -> SideCondition) {
        self.recorder.side_condition(condition);
    }
}

type Shown = FxHashMap<usize, (Environment<Value>, Piece)>;

fn show_type(type_: &Type) -> Piece {
    unknown_type(type_).map_or_else(|| Piece::code(type_), Piece::code)
}

fn show_value(
    value: &Value,
    values: Values,
    recorder: &mut Recorder,
    shown: &mut Shown,
) -> Vec<Piece> {
    let Value::Function(closure) = value else { return vec![Piece::code(value)] };
    // Printed as an expression, where a named function needs brackets to be no declaration.
    let function = Piece::code(value.to_exp(closure.function.body.span));
    if closure.is_bare {
        return vec![function];
    }
    vec![
        Notation("⟨"),
        function,
        Notation(", "),
        show_environment(&closure.environment, values, recorder, shown),
        Notation("⟩"),
    ]
}

fn show_environment(
    environment: &Environment<Value>,
    values: Values,
    recorder: &mut Recorder,
    shown: &mut Shown,
) -> Piece {
    if let Some((_, piece)) = shown.get(&environment.address()) {
        return piece.clone();
    }
    let mut bindings = vec![];
    // Once the text is over its limit the derivation is about to be cut off, and more would only fill memory.
    for (name, value) in values.updates(environment) {
        bindings.push((
            name.text(),
            if recorder.is_overfull() {
                vec![Notation("…")]
            } else {
                deeper(|| show_value(value, values, recorder, shown))
            },
        ));
    }
    let piece = recorder.extension("E", values.base(environment).is_some(), bindings);
    shown.insert(environment.address(), (environment.clone(), piece.clone()));
    piece
}
