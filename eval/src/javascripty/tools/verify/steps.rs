//! e ⟶ e′ and e ⟶* e′, with each premise taken from a student's tree.

use super::sides::{Answer, Question, is_spelling_of};
use super::{Answered, Rules};
use crate::javascripty::step::{Next, replaced};
use crate::javascripty::step_rules::{AtLeastOneStep, RULES, ZeroSteps};
use crate::javascripty::variants::stuck;
use crate::javascripty::{Environment, Error, Problem, Stepper, Value};
use crate::verify::{Obstacle, formulas::Read};
use crate::{Host, Limits, Silent, Stop};
use impcore_ast::javascripty::{Exp, ExpKind};
use impcore_ast::{Extension, Span, text::shortened};
use impcore_proofs::{Cause, Fault, Finding, evaluator::Premises};
use std::rc::Rc;

/// A small step takes about this many times as long as a call does, so a claim gets that much less of the step limit.
const SLOWER: u64 = 50;
const FEWEST_STEPS: u64 = 10_000;

impl Rules {
    pub(super) fn has_small_steps(&self, span: Span) -> Read<()> {
        match self.dialect.has(Extension::DynamicScope) {
            true => Err(Finding::at(
                Fault::Language(Obstacle::NoSuchJudgment(Extension::DynamicScope)),
                span,
            )),
            false => Ok(()),
        }
    }

    /// The variant that has done away with the rule of this name, if one has.
    pub(super) fn dropped_by(&self, name: &str) -> Option<Extension> {
        let is_dropped = RULES.iter().any(|rule| rule.is_called(name) && stuck::drops(rule));
        Some(Extension::Stuck).filter(|&variant| is_dropped && self.dialect.has(variant))
    }

    pub(super) fn stepper(&self, exp: &Rc<Exp>) -> Stepper {
        let steps = self.limits.steps.map(|most| most.min(FEWEST_STEPS).max(most / SLOWER));
        Stepper::new(exp.clone(), &Limits { steps, ..self.limits.clone() }).under(self.dialect)
    }

    pub(super) fn next_state(&self, exp: &Rc<Exp>, host: &mut dyn Host) -> Answered {
        let mut stepper = self.stepper(takes_a_step(exp)?);
        stepper.step(host).map_err(cause)?;
        Ok(Answer::State(stepper.term().clone(), exp.span))
    }

    /// The `target` if the steps come to it, and otherwise the state from which there are no more.
    pub(super) fn last_state(
        &self,
        exp: &Rc<Exp>,
        target: Option<&Exp>,
        host: &mut dyn Host,
    ) -> Answered {
        let mut stepper = self.stepper(exp);
        while !target.is_some_and(|target| is_spelling_of(target, stepper.term(), false)) {
            match stepper.step(host) {
                Ok(Some(_)) => {}
                Err(error) if matches!(error.problem, Problem::Stopped(_)) => {
                    return Err(cause(error));
                }
                Ok(None) | Err(_) => break,
            }
        }
        Ok(Answer::State(stepper.term().clone(), exp.span))
    }

    pub(super) fn apply_to_step(&self, exp: &Rc<Exp>, premises: &mut Premises<Rules>) -> Answered {
        let (rule, next) =
            self.stepper(takes_a_step(exp)?).apply(exp, &mut Silent).map_err(cause)?;
        premises.rule = Some(rule);
        let state = match next {
            Next::Is(state) => {
                let first = exp
                    .kind
                    .children()
                    .next()
                    .and_then(|first| Value::of(first, &Environment::default()));
                premises.conditions.extend(first.and_then(|v| match rule.premises {
                    [condition] if condition.contains("= toBoolean") => {
                        Some(format!("{} = toBoolean({})", v.to_boolean(), shortened(v, 40)))
                    }
                    [condition] if condition.ends_with("printed") => {
                        Some(format!("{} printed", shortened(v, 40)))
                    }
                    _ => None,
                }));
                state
            }
            Next::Within(place, inner) => {
                premises.conditions.push(format!("`{}` is not yet a value", shortened(&inner, 40)));
                replaced(exp, place, &take(Question::Steps(inner), premises)?)
            }
        };
        Ok(Answer::State(state, exp.span))
    }
}

pub(super) fn apply_to_steps(
    exp: &Rc<Exp>,
    target: &Option<Rc<Exp>>,
    premises: &mut Premises<Rules>,
) -> Answered {
    let has_arrived = target
        .as_ref()
        .map_or(takes_a_step(exp).is_err(), |target| is_spelling_of(target, exp, false));
    let is_zero = ZeroSteps.is_called(premises.claimed_rule)
        || has_arrived && !AtLeastOneStep.is_called(premises.claimed_rule);
    premises.rule = Some(if is_zero { ZeroSteps } else { AtLeastOneStep });
    if is_zero {
        return Ok(Answer::State(exp.clone(), exp.span));
    }
    let next = take(Question::Steps(exp.clone()), premises)?;
    Ok(Answer::State(take(Question::Reaches(next, target.clone()), premises)?, exp.span))
}

pub(super) fn cause(error: Box<Error>) -> Cause<Obstacle> {
    Obstacle::JavaScripty(error).cause()
}

pub(super) fn takes_a_step(exp: &Rc<Exp>) -> Result<&Rc<Exp>, Cause<Obstacle>> {
    let is_last = exp.is_value() || exp.kind == ExpKind::TypeError;
    if is_last { Err(cause(Error::new(Problem::NoStep, exp.span))) } else { Ok(exp) }
}

fn take(needed: Question, premises: &mut Premises<Rules>) -> Result<Rc<Exp>, Cause<Obstacle>> {
    let span = needed.exp().span;
    match premises.take(needed, |_, _| true) {
        Some(Answer::State(state, _)) => Ok(state),
        Some(Answer::Value(..) | Answer::Type(..)) | None => {
            Err(cause(Error::stopped(Stop::Interrupted, span)))
        }
    }
}
