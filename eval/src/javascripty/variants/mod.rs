//! The labs' changes to the rules. Each has a file, and this one says where each meets the notes' rules.
//!
//! They are asked before those are, and only when one of them is on. A changed rule keeps its name.

mod dynamic_scope;
mod no_short_circuit;
mod right_to_left;
pub(super) mod stuck;
mod untyped;

use super::judge::Judge;
use super::rules::{E, EvalCall, EvalCallRec, Machine, Outcome};
use super::{Interpreter, Value};
use impcore_ast::Dialect;
use impcore_ast::Extension::{DynamicScope, NoShortCircuit, RightToLeft, Stuck, Untyped};
use impcore_ast::javascripty::{Exp, ExpKind, Family};
use impcore_derivation::Rule;
use std::rc::Rc;

pub fn rules_of(dialect: Dialect) -> Vec<&'static Rule> {
    let is_dropped = |rule: &Rule| {
        dialect.has(DynamicScope) && dynamic_scope::drops(rule)
            || dialect.has(Stuck) && stuck::drops(rule)
            || dialect.has(Untyped) && untyped::drops(rule)
    };
    Interpreter::rules()
        .into_iter()
        .filter(|rule| !is_dropped(rule))
        .map(|rule| restated(rule, dialect))
        .collect()
}

/// One of the notes' rules, as it reads in this dialect.
pub(super) fn restated(rule: &'static Rule, dialect: Dialect) -> &'static Rule {
    let changes = [
        (
            dialect.has(RightToLeft) && dialect.has(NoShortCircuit),
            right_to_left::WITHOUT_SHORT_CIRCUIT,
        ),
        (dialect.has(RightToLeft), right_to_left::RULES),
        (dialect.has(NoShortCircuit), no_short_circuit::RULES),
        (dialect.has(DynamicScope), dynamic_scope::RULES),
    ];
    let mut in_force = changes.into_iter().filter(|(is_on, _)| *is_on).flat_map(|(_, rules)| rules);
    in_force.find(|own| own.name == rule.name).map_or(rule, |own| own)
}

/// The child that a small step goes into, where that is not as in the notes.
pub(super) fn place_to_search(exp: &Exp, dialect: Dialect) -> Option<usize> {
    (dialect.has(RightToLeft).then(|| right_to_left::place(exp)).flatten())
        .or_else(|| dialect.has(NoShortCircuit).then(|| no_short_circuit::place(exp))?)
}

impl<J: Judge> Machine<'_, J> {
    /// `None` if the notes' rule for this form stands.
    #[inline(never)]
    pub(super) fn by_a_variant(&mut self, env: &E, exp: &Exp) -> Option<Outcome> {
        let dialect = self.dialect;
        if let ExpKind::Binary(op, e1, e2) = &exp.kind {
            match op.family() {
                Family::And | Family::Or => {
                    dialect.has(NoShortCircuit).then(|| self.both_sides(env, *op, e1, e2))
                }
                Family::Equality | Family::Inequality | Family::Arithmetic => {
                    dialect.has(RightToLeft).then(|| self.binary_backward(env, exp, *op, e1, e2))
                }
                Family::Sequence => None,
            }
        } else if let ExpKind::Call(e, arguments) = &exp.kind {
            (dialect.has(DynamicScope) || dialect.has(RightToLeft))
                .then(|| self.varied_call(env, exp, e, arguments))
        } else if let ExpKind::Function(function) = &exp.kind {
            dialect.has(DynamicScope).then(|| Ok(self.function_alone(function)))
        } else {
            None
        }
    }

    /// The order of the arguments and the body's environment may each be changed.
    fn varied_call(&mut self, env: &E, exp: &Exp, e: &Exp, arguments: &[Rc<Exp>]) -> Outcome {
        let closure = self.callee(env, e)?;
        let function = &closure.function;
        self.judge.by(restated(
            if function.name.is_some() { EvalCallRec } else { EvalCall },
            self.dialect,
        ));
        let values = match self.dialect.has(RightToLeft) {
            true => self.arguments_backward(env, arguments)?,
            false => arguments
                .iter()
                .map(|argument| self.premise(env, argument))
                .collect::<Outcome<_>>()?,
        };
        let outer = if self.dialect.has(DynamicScope) { env } else { &closure.environment };
        let itself = function.name.map(|_| Value::Function(closure.clone()));
        let bindings = function.binders().zip(itself.into_iter().chain(values));
        let inner = bindings.fold(outer.clone(), |inner, (x, v)| inner.extend(x.name, v));
        self.enter(exp, &closure, &inner, arguments.len())
    }
}
