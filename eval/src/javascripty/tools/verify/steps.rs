//! e ⟶ e′ and e ⟶* e′, with each premise taken from a student's tree.

use super::{Answer, Question, Rules, differing_parts, hollow};
use crate::javascripty::step::{Next, replaced};
use crate::javascripty::step_rules::{AtLeastOneStep, RULES, ZeroSteps};
use crate::javascripty::variants::stuck;
use crate::javascripty::{Environment, Error, Problem, Stepper, Value};
use crate::verify::{Cause, Difference, Fault, Finding, premises::Premises, written::Read};
use crate::{Limits, Silent, Stop};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family, UnaryOp};
use impcore_ast::{Extension, Span, stack::deeper, text::shortened};
use std::rc::Rc;

/// A small step takes about this many times as long as a call does, so a claim gets that much less of the step limit.
const SLOWER: u64 = 50;
const FEWEST_STEPS: u64 = 10_000;
/// Of a longer state, a message shows only the part that differs.
const LONGEST_SHOWN: usize = 60;

impl Rules {
    pub(super) fn has_small_steps(&self, span: Span) -> Read<()> {
        let refusal = || Finding::unreadable(Fault::NoSuchJudgment(Extension::DynamicScope), span);
        (!self.dialect.has(Extension::DynamicScope)).then_some(()).ok_or_else(refusal)
    }

    /// Whether this names one of the rules that `stuck` does away with.
    pub(super) fn is_dropped(&self, name: &str) -> bool {
        self.dialect.has(Extension::Stuck)
            && RULES.iter().any(|rule| rule.is_called(name) && stuck::drops(rule))
    }

    pub(super) fn stepper(&self, exp: &Rc<Exp>) -> Stepper {
        let steps = self.limits.steps.map(|most| most.min(FEWEST_STEPS).max(most / SLOWER));
        Stepper::new(exp.clone(), &Limits { steps, ..self.limits.clone() }).under(self.dialect)
    }

    pub(super) fn next_state(&self, exp: &Rc<Exp>) -> Result<Answer, Cause> {
        let mut stepper = self.stepper(takes_a_step(exp)?);
        stepper.step(&mut Silent).map_err(Cause::JavaScripty)?;
        Ok(Answer::State(stepper.term().clone(), exp.span))
    }

    /// The `target` if the steps come to it, and otherwise the state from which there are no more.
    pub(super) fn last_state(&self, exp: &Rc<Exp>, target: Option<&Exp>) -> Result<Answer, Cause> {
        let mut stepper = self.stepper(exp);
        while !target.is_some_and(|target| is_spelling_of(target, stepper.term(), false)) {
            match stepper.step(&mut Silent) {
                Ok(Some(_)) => {}
                Err(error) if matches!(error.problem, Problem::Stopped(_)) => {
                    return Err(Cause::JavaScripty(error));
                }
                Ok(None) | Err(_) => break,
            }
        }
        Ok(Answer::State(stepper.term().clone(), exp.span))
    }

    pub(super) fn apply_to_step(
        &self,
        exp: &Rc<Exp>,
        premises: &mut Premises<Rules>,
    ) -> Result<Answer, Cause> {
        let (rule, next) =
            self.stepper(takes_a_step(exp)?).apply(exp, &mut Silent).map_err(Cause::JavaScripty)?;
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
) -> Result<Answer, Cause> {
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

/// Whether a student's text means this state. `,` is `;`, and `function` with no name is `=>`.
/// If it `may_negate`, `-3` may be the negation that it is in the notes.
pub(super) fn is_spelling_of(written: &Exp, right: &Exp, may_negate: bool) -> bool {
    let are_alike = match (&written.kind, &right.kind) {
        (ExpKind::Number(n), ExpKind::Unary(UnaryOp::Neg, operand)) => {
            return may_negate
                && n.is_sign_negative()
                && *Exp::new(ExpKind::Number(-n), written.span) == **operand;
        }
        (ExpKind::Binary(one, ..), ExpKind::Binary(other, ..)) => {
            one == other || [one, other].iter().all(|op| op.family() == Family::Sequence)
        }
        (ExpKind::Function(one), ExpKind::Function(other)) => {
            (one.name, &one.parameters, &one.result)
                == (other.name, &other.parameters, &other.result)
        }
        _ => written.size() <= right.size() && hollow(written) == hollow(right),
    };
    let mut pairs = written.kind.children().zip(right.kind.children());
    are_alike && deeper(|| pairs.all(|(written, right)| is_spelling_of(written, right, may_negate)))
}

pub(super) fn difference(written: &Exp, span: Span, right: &Exp) -> Difference {
    let is_long = |exp: &Exp| shortened(exp, LONGEST_SHOWN).chars().count() > LONGEST_SHOWN;
    let (what, span, sides) = match differing_parts(written, right) {
        parts if (is_long(written) || is_long(right)) && !std::ptr::eq(parts[0], written) => {
            ("this part of the result", parts[0].span, parts)
        }
        _ => ("the result", span, [written, right]),
    };
    let [written, right] = sides.map(|exp| Some(format!("`{}`", shortened(exp, 90))));
    Difference { span, what: what.into(), written, right }
}

/// The rules whose conclusion has the form of `exp`.
pub(super) fn rule_names(exp: &Exp) -> Vec<&'static str> {
    const BINARY: &[&str] =
        &["SearchBinary1", "SearchBinary2", "PropagateBinary1", "PropagateBinary2"];
    let (own, shared): (&[&str], &[&str]) = match exp.kind {
        ExpKind::Unary(UnaryOp::Neg, _) => {
            (&["DoNeg", "TypeErrorOperand"], &["SearchUnary", "PropagateUnary"])
        }
        ExpKind::Unary(UnaryOp::Not, _) => (&["DoNot"], &["SearchUnary", "PropagateUnary"]),
        ExpKind::Binary(op, ..) => match op.family() {
            Family::Sequence => (&["DoSeq"], BINARY),
            Family::And => (&["DoAndTrue", "DoAndFalse"], BINARY),
            Family::Or => (&["DoOrTrue", "DoOrFalse"], BINARY),
            Family::Equality => (&["DoEquality", "TypeErrorOperand"], BINARY),
            Family::Inequality => {
                (&["DoInequality", "DoInequalityString", "TypeErrorOperand"], BINARY)
            }
            Family::Arithmetic if op == BinaryOp::Plus => {
                (&["DoArith", "DoPlusString", "TypeErrorOperand"], BINARY)
            }
            Family::Arithmetic => (&["DoArith", "TypeErrorOperand"], BINARY),
        },
        ExpKind::If(..) => (&["DoIfTrue", "DoIfFalse"], &["SearchIf", "PropagateIf"]),
        ExpKind::Const(..) => (&["DoConst"], &["SearchConst", "PropagateConst"]),
        ExpKind::Print(_) => (&["DoPrint"], &["SearchPrint", "PropagatePrint"]),
        ExpKind::Call(..) => (
            &["DoCall", "DoCallRec", "TypeErrorCall", "TypeErrorArguments"],
            &["SearchCall1", "SearchCall2", "PropagateCall1", "PropagateCall2"],
        ),
        ExpKind::Number(_)
        | ExpKind::Bool(_)
        | ExpKind::String(_)
        | ExpKind::Undefined
        | ExpKind::Function(_)
        | ExpKind::Var(_)
        | ExpKind::TypeError => (&[], &[]),
    };
    [own, shared].concat()
}

pub(super) fn takes_a_step(exp: &Rc<Exp>) -> Result<&Rc<Exp>, Cause> {
    let is_last = exp.is_value() || exp.kind == ExpKind::TypeError;
    if is_last { Err(Cause::JavaScripty(Error::new(Problem::NoStep, exp.span))) } else { Ok(exp) }
}

fn take(needed: Question, premises: &mut Premises<Rules>) -> Result<Rc<Exp>, Cause> {
    let span = needed.exp().span;
    match premises.take(needed, |_, _| true) {
        Some(Answer::State(state, _)) => Ok(state),
        Some(Answer::Value(..) | Answer::Type(..)) | None => {
            Err(Cause::JavaScripty(Error::stopped(Stop::Interrupted, span)))
        }
    }
}
