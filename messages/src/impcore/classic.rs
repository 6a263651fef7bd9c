//! The lines of the 2022 book's interpreter, which course scripts match exactly.

use crate::unworded::no_words_for;
use impcore_ast::impcore::{ExpKind, Test};
use impcore_eval::Stop;
use impcore_eval::impcore::{Error, Failure, Problem};

/// What follows `Run-time error: `.
pub(super) fn error(error: &Error) -> String {
    let exp = &error.culprit;
    match &error.problem {
        Problem::UnboundVariable(name) => format!("unbound variable {name}"),
        Problem::SetUnbound(name) => format!("tried to set unbound variable {name} in {exp}"),
        Problem::UndefinedFunction(name) => format!("call to undefined function {name} in {exp}"),
        Problem::ArgumentCount { function, found } => {
            let plural = if function.arity() == 1 { "" } else { "s" };
            format!("in {exp}, expected {} argument{plural} but found {found}", function.arity())
        }
        Problem::DivisionByZero { .. } => format!("division by zero in {exp}"),
        Problem::Overflow { .. } => "Arithmetic overflow".into(),
        Problem::NotACodePoint(value) => format!("{value} does not represent a Unicode code point"),
        Problem::Stopped(Stop::Steps(_) | Stop::Interrupted) => "CPU time exhausted".into(),
        Problem::Stopped(Stop::Depth(_) | Stop::Stack) => "recursion too deep".into(),
        // The book's interpreter has none of the features that give the rest.
        Problem::BadInput(_) => format!("no integer to read in {exp}"),
        Problem::NotAFunction(value) => format!("{value} is not a function in {exp}"),
        Problem::NotANumber(value) => format!("{value} is not a number in {exp}"),
        Problem::Stopped(_) | Problem::NoRule(_) | Problem::Misshapen { .. } => {
            format!("cannot evaluate {exp}")
        }
        other => no_words_for(other),
    }
}

pub(super) fn failure(test: &Test, failure: &Failure) -> String {
    let cause = match failure {
        Failure::Error(part, cause) => {
            format!("evaluating {part} causes an error: {}", error(cause))
        }
        Failure::Unequal { .. } | Failure::False | Failure::NoError(_) => String::new(),
        other => no_words_for(other),
    };
    match (test, failure) {
        (Test::Expect(check, expect), Failure::Unequal { actual, expected }) => {
            let origin = match matches!(expect.kind, ExpKind::Literal(_)) {
                true => String::new(),
                false => format!(" (from evaluating {expect})"),
            };
            format!(
                "Check-expect failed: expected {check} to evaluate to {expected}{origin}, but it's {actual}."
            )
        }
        (Test::Expect(check, expect), _) => {
            format!(
                "Check-expect failed: expected {check} to evaluate to the same value as {expect}, but {cause}."
            )
        }
        (Test::Assert(check), Failure::False) => {
            format!("Check-assert failed: {check} evaluated to 0.")
        }
        (Test::Assert(_), _) => format!("Check-assert failed: {cause}."),
        (Test::Error(check), Failure::NoError(value)) => format!(
            "Check-error failed: evaluating {check} was expected to produce an error, but instead it produced the value {value}."
        ),
        (Test::Error(_), _) => format!("Check-error failed: {cause}."),
    }
}
