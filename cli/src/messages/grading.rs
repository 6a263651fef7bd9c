//! What `impcore test` has to say about a submission.

use super::words::quoted;
use crate::diagnostic::{Code, Diagnostic};
use impcore_ast::{Dialect, Ident, Span};
use std::time::Duration;

pub(crate) fn out_of_time(limit: Duration) -> Diagnostic {
    let seconds = limit.as_secs_f64();
    let plural = if seconds == 1.0 { "" } else { "s" };
    Diagnostic::new(
        Code::TimeLimit,
        format!(
            "stopped at the limit of {seconds} second{plural} a file, which `--timeout` raises"
        ),
    )
}

pub(crate) fn lost(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(
        Code::SizeLimit,
        format!("the process for this file gave no result, perhaps for lack of memory: {reason}"),
    )
}

pub(crate) fn not_a_plain_file(name: &str) -> Diagnostic {
    Diagnostic::new(Code::UseOutside, format!("`{name}` is not a file in the submission's folder"))
        .note("it is a link to somewhere else, or no ordinary file")
}

pub(crate) fn own_language(first_line: Span, own: Dialect, asked: Dialect) -> Diagnostic {
    Diagnostic::new(
        Code::OwnLanguage,
        format!("this submission makes the language `{own}`, and the tests are for `{asked}`"),
    )
    .at(first_line, "the teacher's tests run in this language too")
}

pub(crate) fn unreached_function(name: Ident) -> Diagnostic {
    Diagnostic::new(Code::Unreached, format!("no test calls {}", quoted(name)))
        .at(name.span, "never called")
}

pub(crate) fn unreached_branch(branch: Span, function: Ident) -> Diagnostic {
    Diagnostic::new(Code::Unreached, format!("no test reaches this branch of {}", quoted(function)))
        .at(branch, "never evaluated")
}
