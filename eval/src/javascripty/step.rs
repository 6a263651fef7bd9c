//! e ⟶ e′, by the rules in `step_rules.rs`: Search rules down to the redex, then one other rule.

use super::operators::{self, Operation};
use super::step_rules::*;
use super::{Environment, Error, Problem, Value, resolve, substitution::substitute, variants};
use crate::{Host, Limits, Meter, Stop};
use impcore_ast::javascripty::{Exp, ExpKind, Family, Function, UnaryOp};
use impcore_ast::{Dialect, Extension, Language, Name};
use impcore_derivation::Rule;
use std::rc::Rc;

/// How many nodes a term may gain under substitution.
pub const MOST_GROWTH: usize = 1_000_000;

/// Takes a program through its small steps.
pub struct Stepper {
    term: Rc<Exp>,
    free: Vec<Name>,
    largest: usize,
    meter: Meter,
    dialect: Dialect,
    /// Why the term holds `typeerror`.
    cause: Option<Box<Error>>,
}

/// The derivation of one step. Each rule's premise is the next, so it is a list: root first, redex last.
#[non_exhaustive]
pub struct Step {
    pub reductions: Vec<Reduction>,
}

#[non_exhaustive]
pub struct Reduction {
    pub rule: &'static Rule,
    pub from: Rc<Exp>,
    pub to: Rc<Exp>,
}

/// What one rule says of the next term.
pub(super) enum Next {
    Is(Rc<Exp>),
    /// Its premise is a step of the child at this place.
    Within(usize, Rc<Exp>),
}

type Reduced = Result<(&'static Rule, Rc<Exp>), Problem>;

impl Stepper {
    /// Each rule applied and each node copied counts against the step limit.
    pub fn new(program: Rc<Exp>, limits: &Limits) -> Stepper {
        let mut free = vec![];
        resolve(&program, &mut |found| {
            free.extend(found.binder.is_none().then_some(found.variable.name))
        });
        free.sort();
        free.dedup();
        Stepper {
            largest: program.size() + MOST_GROWTH,
            term: program,
            free,
            meter: Meter::new(limits),
            dialect: Language::JavaScripty.into(),
            cause: None,
        }
    }

    /// With the variants that a dialect has. Substitution is lexical, so dynamic scope is not among them.
    #[doc(hidden)]
    #[must_use]
    pub fn under(self, dialect: Dialect) -> Stepper {
        Stepper { dialect, ..self }
    }

    pub fn term(&self) -> &Rc<Exp> {
        &self.term
    }

    /// Takes a step, or gives `None` if the term is a value. `typeerror` gives the error that caused it.
    pub fn step(&mut self, host: &mut dyn Host) -> Result<Option<Step>, Box<Error>> {
        if self.term.kind == ExpKind::TypeError {
            let written = || Error::new(Problem::TypeError, self.term.span);
            return Err(self.cause.take().unwrap_or_else(written));
        } else if self.term.is_value() {
            return Ok(None);
        }
        let mut searches = vec![];
        let mut redex = self.term.clone();
        let (rule, mut to) = loop {
            match self.apply(&redex, host)? {
                (rule, Next::Is(to)) => break (rule, to),
                (rule, Next::Within(place, inner)) => {
                    searches.push((rule, place, std::mem::replace(&mut redex, inner)))
                }
            }
        };
        let span = redex.span;
        let mut reductions = vec![Reduction { rule, from: redex, to: to.clone() }];
        for (rule, hole, from) in searches.into_iter().rev() {
            to = replaced(&from, hole, &to);
            reductions.push(Reduction { rule, from, to: to.clone() });
        }
        reductions.reverse();
        let within_limits = if to.size() > self.largest {
            Err(Stop::TermSize)
        } else {
            self.meter.spend(reductions.len() as i64)
        };
        within_limits.map_err(|stop| Error::stopped(stop, span))?;
        self.term = to;
        Ok(Some(Step { reductions }))
    }

    /// The one rule whose conclusion is about `exp`, which is no value.
    pub(super) fn apply(
        &mut self,
        exp: &Rc<Exp>,
        host: &mut dyn Host,
    ) -> Result<(&'static Rule, Next), Box<Error>> {
        let (rule, next) = match search(exp, self.dialect) {
            Some((_, propagate, _, inner))
                if inner.kind == ExpKind::TypeError && self.has_type_errors() =>
            {
                (propagate, Next::Is(inner))
            }
            Some((rule, _, place, inner)) => (rule, Next::Within(place, inner)),
            None => {
                let (rule, to) =
                    self.reduce(exp, host).map_err(|problem| Error::new(problem, exp.span))?;
                (rule, Next::Is(to))
            }
        };
        Ok((variants::restated(rule, self.dialect), next))
    }

    fn has_type_errors(&self) -> bool {
        !self.dialect.has(Extension::Stuck)
    }

    /// The Do and TypeError rules. Whatever they need to be a value already is one.
    fn reduce(&mut self, redex: &Rc<Exp>, host: &mut dyn Host) -> Reduced {
        let value = |exp: &Exp| Value::of(exp, &Environment::default()).ok_or(Problem::TypeError);
        let literal = |value: Value| value.to_exp(redex.span);
        let reduced = match &redex.kind {
            ExpKind::Unary(UnaryOp::Neg, v) => {
                operators::negate(&value(v)?, v, &mut self.meter).map(|n| (DoNeg, literal(n)))
            }
            ExpKind::Unary(UnaryOp::Not, v) => {
                Ok((DoNot, literal(Value::Bool(!value(v)?.to_boolean()))))
            }
            ExpKind::Binary(op, v1, e2) => match (op.family(), value(v1)?.to_boolean()) {
                (Family::Sequence, _) => Ok((DoSeq, e2.clone())),
                (Family::And, true) => Ok((DoAndTrue, e2.clone())),
                (Family::And, false) => Ok((DoAndFalse, v1.clone())),
                (Family::Or, true) => Ok((DoOrTrue, v1.clone())),
                (Family::Or, false) => Ok((DoOrFalse, e2.clone())),
                (Family::Equality | Family::Inequality | Family::Arithmetic, _) => {
                    operators::binary(*op, &value(v1)?, &value(e2)?, [v1, e2], &mut self.meter)
                        .map(|(operation, v)| (do_rule(operation), literal(v)))
                }
            },
            ExpKind::Print(v) => operators::print(&value(v)?, &mut self.meter, host)
                .map(|()| (DoPrint, literal(Value::Undefined))),
            ExpKind::If(v1, e2, _) if value(v1)?.to_boolean() => Ok((DoIfTrue, e2.clone())),
            ExpKind::If(_, _, e3) => Ok((DoIfFalse, e3.clone())),
            ExpKind::Const(x, v1, e2) => Ok((DoConst, self.substitute(e2, v1, x.name))),
            ExpKind::Call(v, arguments) if let ExpKind::Function(function) = &v.kind => {
                self.call(v, function, arguments)
            }
            ExpKind::Call(v, _) => Err(Problem::NotAFunction(value(v)?)),
            ExpKind::Var(name) => Err(Problem::Unbound { name: *name, in_scope: vec![] }),
            ExpKind::Number(_) | ExpKind::Bool(_) | ExpKind::String(_) | ExpKind::Undefined => {
                Err(Problem::TypeError)
            }
            ExpKind::Function(_) | ExpKind::TypeError => Err(Problem::TypeError),
        };
        if self.has_type_errors() {
            reduced.or_else(|problem| self.type_error(problem, redex))
        } else {
            reduced
        }
    }

    fn call(&mut self, v: &Rc<Exp>, function: &Rc<Function>, arguments: &[Rc<Exp>]) -> Reduced {
        if function.parameters.len() != arguments.len() {
            return Err(Problem::ArgumentCount {
                function: function.clone(),
                found: arguments.len(),
            });
        }
        // Last first, since a later name hides an earlier one.
        let values = function.name.map(|_| v).into_iter().chain(arguments);
        let bindings: Vec<_> = function.binders().map(|x| x.name).zip(values).collect();
        let mut body = function.body.clone();
        if self.free.is_empty() {
            body = bindings.iter().rfold(body, |body, (x, v)| self.substitute(&body, v, *x));
        } else {
            // An argument's free variable must not be replaced in turn, so go through names no program can have.
            let spare = |index: usize| Name::new(&format!("#{index}"));
            for (index, (x, v)) in bindings.iter().enumerate().rev() {
                body = self.substitute(&body, &Exp::new(ExpKind::Var(spare(index)), v.span), *x);
            }
            body = bindings
                .iter()
                .enumerate()
                .fold(body, |body, (index, (_, v))| self.substitute(&body, v, spare(index)));
        }
        Ok((if function.name.is_some() { DoCallRec } else { DoCall }, body))
    }

    fn substitute(&mut self, exp: &Rc<Exp>, v: &Rc<Exp>, x: Name) -> Rc<Exp> {
        let mut work = 0;
        let result = substitute(exp, v, x, &self.free, &mut work);
        self.meter.steps_left -= work;
        result
    }

    /// A dynamic type error steps to `typeerror`. With any other problem the term is stuck.
    fn type_error(&mut self, problem: Problem, redex: &Exp) -> Reduced {
        let (rule, span) = match (&problem, &redex.kind) {
            (Problem::NotAFunction(_), ExpKind::Call(callee, _)) => (TypeErrorCall, callee.span),
            (Problem::ArgumentCount { .. }, _) => (TypeErrorArguments, redex.span),
            (Problem::FunctionOperand { .. }, _) => (TypeErrorOperand, redex.span),
            _ => return Err(problem),
        };
        self.cause = Some(Error::new(problem, span));
        Ok((rule, Exp::new(ExpKind::TypeError, span)))
    }
}

/// The child that must be reduced before this form can be: its Search and Propagate rules, its place, and itself.
fn search(exp: &Exp, dialect: Dialect) -> Option<(&'static Rule, &'static Rule, usize, Rc<Exp>)> {
    let varied = variants::place_to_search(exp, dialect);
    let place = varied.or_else(|| exp.kind.children().position(|child| !child.is_value()))?;
    let (search, propagate) = match &exp.kind {
        ExpKind::Unary(..) => (SearchUnary, PropagateUnary),
        ExpKind::Binary(..) if place == 0 => (SearchBinary1, PropagateBinary1),
        ExpKind::Binary(op, ..) => match op.family() {
            Family::Sequence | Family::And | Family::Or if varied.is_none() => return None,
            Family::Sequence
            | Family::And
            | Family::Or
            | Family::Equality
            | Family::Inequality
            | Family::Arithmetic => (SearchBinary2, PropagateBinary2),
        },
        ExpKind::Print(_) => (SearchPrint, PropagatePrint),
        ExpKind::If(..) if place == 0 => (SearchIf, PropagateIf),
        ExpKind::Const(..) if place == 0 => (SearchConst, PropagateConst),
        ExpKind::Call(..) if place == 0 => (SearchCall1, PropagateCall1),
        ExpKind::Call(callee, _) if matches!(callee.kind, ExpKind::Function(_)) => {
            (SearchCall2, PropagateCall2)
        }
        ExpKind::If(..) | ExpKind::Const(..) | ExpKind::Call(..) | ExpKind::Function(_) => {
            return None;
        }
        ExpKind::Number(_) | ExpKind::Bool(_) | ExpKind::String(_) | ExpKind::Undefined => {
            return None;
        }
        ExpKind::Var(_) | ExpKind::TypeError => return None,
    };
    Some((search, propagate, place, exp.kind.children().nth(place)?.clone()))
}

/// The conclusion of a Search rule: `exp`, with `new` for the child at `hole`.
pub(super) fn replaced(exp: &Exp, hole: usize, new: &Rc<Exp>) -> Rc<Exp> {
    Exp::new(
        exp.kind.map(|place, child| if place == hole { new.clone() } else { child.clone() }),
        exp.span,
    )
}

fn do_rule(operation: Operation) -> &'static Rule {
    match operation {
        Operation::Arith => DoArith,
        Operation::PlusString => DoPlusString,
        Operation::Inequality => DoInequality,
        Operation::InequalityString => DoInequalityString,
        Operation::Equality => DoEquality,
    }
}
