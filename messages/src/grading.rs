//! What `impcore test` has to say about a submission.

use super::words::quoted;
use crate::{Code, Diagnostic, MOST_DIAGNOSTICS};
use impcore_ast::{Dialect, Span, impcore::UserFunction};
use impcore_eval::impcore::Coverage;
use std::{rc::Rc, time::Duration};

pub fn out_of_time(limit: Duration) -> Diagnostic {
    let seconds = limit.as_secs_f64();
    let plural = if seconds == 1.0 { "" } else { "s" };
    Diagnostic::new(
        Code::TimeLimit,
        format!(
            "stopped at the limit of {seconds} second{plural} a file, which `--timeout` raises"
        ),
    )
}

pub fn lost(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(
        Code::SizeLimit,
        format!("the process for this file gave no result, perhaps for lack of memory: {reason}"),
    )
}

pub fn not_a_plain_file(name: &str) -> Diagnostic {
    Diagnostic::new(Code::UseOutside, format!("`{name}` is not a file in the submission's folder"))
        .note("it is a link to somewhere else, or no ordinary file")
}

pub fn own_language(first_line: Span, own: Dialect, asked: Dialect) -> Diagnostic {
    Diagnostic::new(
        Code::OwnLanguage,
        format!("this submission makes the language `{own}`, and the tests are for `{asked}`"),
    )
    .at(first_line, "the teacher's tests run in this language too")
}

pub fn unreached(functions: &[Rc<UserFunction>], coverage: &Coverage) -> Vec<Diagnostic> {
    let gaps = functions.iter().flat_map(|function| {
        coverage.gaps(&function.body).into_iter().map(move |gap| (function, gap))
    });
    let describe = |(function, gap): (&Rc<UserFunction>, Span)| {
        let name = quoted(function.name);
        match gap == function.body.span {
            true => Diagnostic::new(Code::Unreached, format!("no test calls {name}"))
                .at(function.name.span, "never called"),
            false => {
                Diagnostic::new(Code::Unreached, format!("no test reaches this branch of {name}"))
                    .at(gap, "never evaluated")
            }
        }
    };
    let mut found: Vec<Diagnostic> = gaps.take(MOST_DIAGNOSTICS + 1).map(describe).collect();
    if let Some(one_too_many) = found.get_mut(MOST_DIAGNOSTICS) {
        *one_too_many = super::input::too_many_errors();
    }
    found
}

pub fn coverage_unknown() -> Diagnostic {
    Diagnostic::new(Code::Unreached, "what the tests reach is not known, because the time ran out")
}
