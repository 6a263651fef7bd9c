//! What the operators do to values. The big-step and small-step rules both come here.

use super::{MOST_CODE_UNITS, Problem, Value};
use crate::{Host, Meter, Stop};
use impcore_ast::javascripty::{BinaryOp, BinaryOp::*, Exp, Family};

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
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn binary(
    op: BinaryOp,
    v1: &Value,
    v2: &Value,
    operands: [&Exp; 2],
    meter: &mut Meter,
) -> Result<(Operation, Value), Problem> {
    if let (Value::Number(n1), Value::Number(n2)) = (v1, v2) {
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

/// The meaning of each operator. Operands of other types are turned into numbers, and come here too.
#[cfg_attr(not(debug_assertions), inline(always))]
fn on_numbers(op: BinaryOp, n1: f64, n2: f64) -> (Operation, Value) {
    let arith = |n| (Operation::Arith, Value::Number(n));
    let inequality = |b| (Operation::Inequality, Value::Bool(b));
    let equality = |b| (Operation::Equality, Value::Bool(b));
    match op {
        Plus => arith(n1 + n2),
        Minus => arith(n1 - n2),
        Times => arith(n1 * n2),
        Div => arith(n1 / n2),
        Lt => inequality(n1 < n2),
        Le => inequality(n1 <= n2),
        Gt => inequality(n1 > n2),
        Ge => inequality(n1 >= n2),
        Eq => equality(n1 == n2),
        Ne => equality(n1 != n2),
        Then | Comma | And | Or => unreachable!("`{}` has rules of its own", op.symbol()),
    }
}

#[inline(never)]
fn on_others(
    op: BinaryOp,
    v1: &Value,
    v2: &Value,
    [e1, e2]: [&Exp; 2],
    meter: &mut Meter,
) -> Result<(Operation, Value), Problem> {
    refuse_function(v1, op.symbol(), e1)?;
    refuse_function(v2, op.symbol(), e2)?;
    if let (Plus, Value::String(_), _) | (Plus, _, Value::String(_)) = (op, v1, v2) {
        let joined = v1.to_text().join(v2.to_text());
        if joined.length() > MOST_CODE_UNITS {
            return Err(Problem::Stopped(Stop::StringLength));
        }
        return Ok((Operation::PlusString, Value::String(joined)));
    }
    // To compare two things is to compare their difference with zero.
    let by_difference = |difference: i8| on_numbers(op, difference.into(), 0.0);
    Ok(match (op.family(), v1, v2) {
        (Family::Equality, ..) => by_difference(i8::from(!are_the_same(v1, v2, meter)?)),
        (Family::Inequality, Value::String(s1), Value::String(s2)) => {
            pay_to_read(s1.length().max(s2.length()), meter)?;
            (Operation::InequalityString, by_difference(s1.units().cmp(s2.units()) as i8).1)
        }
        (
            Family::Inequality | Family::Arithmetic | Family::Sequence | Family::And | Family::Or,
            ..,
        ) => {
            pay_to_read(v1.length() + v2.length(), meter)?;
            on_numbers(op, v1.to_number(), v2.to_number())
        }
    })
}

/// For two values that are not both numbers.
fn are_the_same(v1: &Value, v2: &Value, meter: &mut Meter) -> Result<bool, Problem> {
    Ok(match (v1, v2) {
        (Value::String(s1), Value::String(s2)) if s1.length() == s2.length() => {
            pay_to_read(s1.length(), meter)?;
            s1.units().eq(s2.units())
        }
        (Value::Bool(b1), Value::Bool(b2)) => b1 == b2,
        _ => matches!((v1, v2), (Value::Undefined, Value::Undefined)),
    })
}

fn refuse_function(value: &Value, operator: &'static str, operand: &Exp) -> Result<(), Problem> {
    match value {
        Value::Function(_) => Err(Problem::FunctionOperand { operator, operand: operand.span }),
        Value::Number(_)
        | Value::Bool(_)
        | Value::String(_)
        | Value::Undefined
        | Value::Unknown(_) => Ok(()),
    }
}

fn pay_to_read(units: usize, meter: &mut Meter) -> Result<(), Problem> {
    meter.spend((units / UNITS_PER_STEP) as i64).map_err(Problem::Stopped)
}
