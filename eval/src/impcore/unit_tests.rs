//! What `check-expect`, `check-assert` and `check-error` mean.

use super::machine::Outcome;
use super::{Coverage, Error, Interpreter, Profile, Value};
use crate::Host;
use impcore_ast::impcore::{Exp, Test};

/// Why a test did not pass.
#[derive(Debug)]
#[non_exhaustive]
pub enum Failure<'a> {
    Unequal {
        actual: Value,
        expected: Value,
    },
    False,
    /// `check-error` got this value.
    NoError(Value),
    /// This part of the test went wrong.
    Error(&'a Exp, Box<Error>),
}

impl Interpreter {
    pub fn run_test<'a>(&mut self, test: &'a Test, host: &mut dyn Host) -> Result<(), Failure<'a>> {
        verdict(test, |exp| self.value_of(exp, host))
    }

    /// The same on the rules alone, adding what it costs to `profile`.
    pub fn run_test_profiled<'a>(
        &mut self,
        test: &'a Test,
        profile: &mut Profile,
        host: &mut dyn Host,
    ) -> Result<(), Failure<'a>> {
        verdict(test, |exp| self.evaluate(exp, profile, host))
    }

    /// The same on the rules alone, adding what it reaches to `coverage`.
    pub fn run_test_covered<'a>(
        &mut self,
        test: &'a Test,
        coverage: &mut Coverage,
        host: &mut dyn Host,
    ) -> Result<(), Failure<'a>> {
        verdict(test, |exp| self.evaluate(exp, coverage, host))
    }
}

pub(super) fn verdict<'a>(
    test: &'a Test,
    mut evaluate: impl FnMut(&Exp) -> Outcome,
) -> Result<(), Failure<'a>> {
    let mut value_of = |exp: &'a Exp| evaluate(exp).map_err(|error| Failure::Error(exp, error));
    match test {
        Test::Expect(actual, expected) => {
            let (actual, expected) = (value_of(actual)?, value_of(expected)?);
            let are_equal =
                super::extensions::as_float(actual) == super::extensions::as_float(expected);
            are_equal.then_some(()).ok_or(Failure::Unequal { actual, expected })
        }
        Test::Assert(exp) => value_of(exp)?.is_true().then_some(()).ok_or(Failure::False),
        Test::Error(exp) => match value_of(exp) {
            Ok(value) => Err(Failure::NoError(value)),
            Err(Failure::Error(_, error)) if !error.is_fatal() => Ok(()),
            Err(cut_short) => Err(cut_short),
        },
    }
}
