//! What the operators do to values. The big-step and small-step rules both come here.

use super::{MOST_CODE_UNITS, Problem, Value};
use crate::{Host, Meter, Stop};
use impcore_ast::javascripty::{BinaryOp, BinaryOp::*, Exp};
use std::cmp::Ordering;

/// Reading this many code units of a string counts as a step, so that long strings cannot stall a run.
const UNITS_PER_STEP: usize = 16;

/// Which rule an operation falls under, less its `Eval` or `Do`.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Arith,
    PlusString,
    Inequality,
    InequalityString,
    Equality,
}

/// v₁ bop v₂, for an operator that evaluates both sides. `operands` are where the values came from.
#[inline]
pub(super) fn binary(
    op: BinaryOp,
    v1: Value,
    v2: Value,
    operands: [&Exp; 2],
    meter: &mut Meter,
) -> Result<(Operation, Value), Problem> {
    if let (Value::Number(n1), Value::Number(n2)) = (&v1, &v2) {
        return Ok(on_numbers(op, *n1, *n2));
    }
    on_others(op, v1, v2, operands, meter)
}

/// -v
pub(super) fn negate(v: &Value, operand: &Exp, meter: &mut Meter) -> Result<Value, Problem> {
    refuse_function(v, "-", operand)?;
    pay_to_read(v.length(), meter)?;
    Ok(Value::Number(-v.to_number()))
}

/// "v printed". Each code unit of a string is a step, so that a runaway loop cannot fill a disk.
pub(super) fn print(v: &Value, meter: &mut Meter, host: &mut dyn Host) -> Result<(), Problem> {
    meter.spend(Meter::PRINT_STEPS + v.length() as i64).map_err(Problem::Stopped)?;
    host.print(&(v.to_output() + "\n")).map_err(|_| Problem::Stopped(Stop::OutputFailed))
}

#[inline]
fn on_numbers(op: BinaryOp, n1: f64, n2: f64) -> (Operation, Value) {
    match op {
        Plus => (Operation::Arith, Value::Number(n1 + n2)),
        Minus => (Operation::Arith, Value::Number(n1 - n2)),
        Times => (Operation::Arith, Value::Number(n1 * n2)),
        Div => (Operation::Arith, Value::Number(n1 / n2)),
        Eq | Ne => (Operation::Equality, Value::Bool((n1 == n2) == (op == Eq))),
        _ => (
            Operation::Inequality,
            Value::Bool(n1.partial_cmp(&n2).is_some_and(|order| holds(op, order))),
        ),
    }
}

#[inline(never)]
fn on_others(
    op: BinaryOp,
    v1: Value,
    v2: Value,
    [e1, e2]: [&Exp; 2],
    meter: &mut Meter,
) -> Result<(Operation, Value), Problem> {
    refuse_function(&v1, op.symbol(), e1)?;
    refuse_function(&v2, op.symbol(), e2)?;
    if let (Plus, Value::String(_), _) | (Plus, _, Value::String(_)) = (op, &v1, &v2) {
        let joined = v1.to_text().join(v2.to_text());
        if joined.length() > MOST_CODE_UNITS {
            return Err(Problem::Stopped(Stop::StringLength));
        }
        return Ok((Operation::PlusString, Value::String(joined)));
    }
    let is_equality = matches!(op, Eq | Ne);
    let equality = |same: bool| (Operation::Equality, Value::Bool(same == (op == Eq)));
    Ok(match (&v1, &v2) {
        (Value::String(s1), Value::String(s2)) if is_equality && s1.length() != s2.length() => {
            equality(false)
        }
        (Value::String(s1), Value::String(s2)) if !matches!(op, Minus | Times | Div) => {
            pay_to_read(s1.length().max(s2.length()), meter)?;
            let order = s1.units().cmp(s2.units());
            if is_equality {
                equality(order.is_eq())
            } else {
                (Operation::InequalityString, Value::Bool(holds(op, order)))
            }
        }
        (Value::Bool(b1), Value::Bool(b2)) if is_equality => equality(b1 == b2),
        _ if is_equality => equality(matches!((&v1, &v2), (Value::Undefined, Value::Undefined))),
        _ => {
            pay_to_read(v1.length() + v2.length(), meter)?;
            on_numbers(op, v1.to_number(), v2.to_number())
        }
    })
}

fn holds(op: BinaryOp, order: Ordering) -> bool {
    matches!(
        (op, order),
        (Lt | Le, Ordering::Less) | (Le | Ge, Ordering::Equal) | (Gt | Ge, Ordering::Greater)
    )
}

fn refuse_function(value: &Value, operator: &'static str, operand: &Exp) -> Result<(), Problem> {
    match value {
        Value::Function(_) => Err(Problem::FunctionOperand { operator, operand: operand.span }),
        _ => Ok(()),
    }
}

fn pay_to_read(units: usize, meter: &mut Meter) -> Result<(), Problem> {
    meter.spend((units / UNITS_PER_STEP) as i64).map_err(Problem::Stopped)
}
