//! Tests that fail, and the summary of a file's tests.

use super::{Setting, classic};
use crate::unworded::unworded;
use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::impcore::{ExpKind, Test};
use impcore_eval::impcore::Failure;

impl Setting<'_> {
    pub fn failed_test(&self, test: &Test, failure: &Failure) -> Diagnostic {
        let (keyword, exp) = match test {
            Test::Expect(exp, _) => ("check-expect", exp),
            Test::Assert(exp) => ("check-assert", exp),
            Test::Error(exp) => ("check-error", exp),
        };
        let new =
            |code, message: String| Diagnostic::new(code, format!("{keyword} failed: {message}"));
        let diagnostic = match failure {
            Failure::Unequal { actual, expected } => {
                let diagnostic = new(
                    Code::ExpectFailed,
                    format!("expected {} to be {expected}, but it is {actual}", quoted(exp)),
                )
                .at(exp.span, format!("this is {actual}"));
                match test {
                    Test::Expect(_, other) if !matches!(other.kind, ExpKind::Literal(_)) => {
                        diagnostic.at(other.span, format!("this is {expected}"))
                    }
                    Test::Expect(..) | Test::Assert(_) | Test::Error(_) => diagnostic,
                }
            }
            Failure::NoError(value) => new(
                Code::NoErrorRaised,
                format!("expected {} to go wrong, but it is {value}", quoted(exp)),
            )
            .at(exp.span, format!("this is {value}")),
            Failure::Error(part, error) => {
                let cause = self.runtime_error(error);
                let mut diagnostic = new(
                    Code::TestWentWrong,
                    format!("{} went wrong: {}", quoted(part), cause.message),
                );
                if cause.span() != Some(part.span) {
                    diagnostic = diagnostic.at(part.span, "while testing this");
                }
                diagnostic.labels.extend(cause.labels);
                diagnostic.notes(cause.notes)
            }
            Failure::False => {
                new(Code::AssertFailed, format!("expected {} to be true, but it is 0", quoted(exp)))
                    .at(exp.span, "this is 0")
            }
            other => unworded(other, exp.span),
        };
        if matches!(failure, Failure::Error(_, error) if self.is_withheld(error)) {
            return diagnostic;
        }
        diagnostic.classic(classic::failure(test, failure))
    }
}

/// In the book's words, which course scripts look for.
pub fn summary(passed: usize, total: usize) -> String {
    match (passed, total) {
        (0, 1) => "The only test failed.".into(),
        (1, 1) => "The only test passed.".into(),
        (0, 2) => "Both tests failed.".into(),
        (1, 2) => "One of two tests passed.".into(),
        (2, 2) => "Both tests passed.".into(),
        (0, _) => format!("All {total} tests failed."),
        _ if passed == total => format!("All {total} tests passed."),
        _ => format!("{passed} of {total} tests passed."),
    }
}
