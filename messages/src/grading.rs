//! What `impcore test` has to say about a submission.

use super::words::{counted, listed, quoted};
use crate::{Code, Diagnostic, MOST_DIAGNOSTICS};
use impcore_ast::{Dialect, Ident, Span, impcore::UserFunction};
use impcore_eval::impcore::Coverage;
use std::{rc::Rc, time::Duration};

pub fn out_of_time(limit: Duration) -> Diagnostic {
    let message =
        format!("stopped at the limit of {} a file, which `--timeout` raises", seconds(limit));
    Diagnostic::new(Code::TimeLimit, message)
}

/// Rewords an interrupt, since nothing but the clock interrupts a submission.
pub fn past_its_share(interrupt: Diagnostic, limit: Duration) -> Diagnostic {
    let message = format!(
        "stopped after its share of the file's {}, which `--timeout` raises",
        seconds(limit)
    );
    Diagnostic { code: Code::TimeLimit, message, ..interrupt }
}

fn seconds(time: Duration) -> String {
    format!("{} second{}", time.as_secs_f64(), if time.as_secs_f64() == 1.0 { "" } else { "s" })
}

pub fn not_submitted(name: &str, folder: &str, near_misses: &[String]) -> Diagnostic {
    let missing = format!("there is no {} in `{folder}`", quoted(name));
    Diagnostic::new(Code::NotSubmitted, missing + &but_there_is(near_misses))
}

/// The end of a message about a missing file.
pub fn but_there_is(near_misses: &[String]) -> String {
    match near_misses {
        [] => String::new(),
        _ => format!(", but there is {}", listed(near_misses.iter().map(quoted), "and")),
    }
}

pub fn passed_over(path: &str, reason: &str) -> Diagnostic {
    Diagnostic::new(Code::PassedOver, format!("`{path}` is not marked: {reason}"))
}

pub fn many_passed_over(count: usize) -> Diagnostic {
    Diagnostic::new(Code::PassedOver, format!("{} not marked either", counted(count, "more path")))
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

pub fn language_ignored(first_line: Span, asked: Dialect) -> Diagnostic {
    Diagnostic::new(
        Code::OwnLanguage,
        format!("this first line is passed over, and the language is `{asked}`"),
    )
    .at(first_line, "it costs no marks")
}

pub fn calls_the_teachers(call: Ident, definition: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Shared,
        format!("this submission calls {}, which only the tests define", quoted(call)),
    )
    .at(call.span, "called here")
    .at(definition, "the teacher's function")
}

pub fn shared_global(teachers: Ident, own: Option<Span>) -> Diagnostic {
    let message =
        format!("this submission and the tests share the global variable {}", quoted(teachers));
    let diagnostic = Diagnostic::new(Code::Shared, message);
    own.into_iter()
        .fold(diagnostic, |so_far, own| so_far.at(own, "the submission uses it here"))
        .at(teachers.span, "the tests have it here")
}

pub fn tests_itself(own: Ident, teachers: Span) -> Diagnostic {
    let message = format!(
        "the tests call no function of this submission: they have their own {}",
        quoted(own)
    );
    Diagnostic::new(Code::Shared, message)
        .at(own.span, "never tested")
        .at(teachers, "the tests call this one")
}

pub fn not_written(
    problem: &str,
    function: &str,
    why_not: Option<Span>,
    similar: Option<Ident>,
) -> Diagnostic {
    let message = format!(
        "problem {} scores 0: the submission does not define the function {}",
        quoted(problem),
        quoted(function)
    );
    let diagnostic = Diagnostic::new(Code::NotWritten, message);
    match (why_not, similar) {
        (Some(broken), _) => diagnostic.at(broken, "this definition has a syntax error"),
        (None, Some(other)) => diagnostic.at(other.span, "this name is close"),
        (None, None) => diagnostic,
    }
}

/// `ban` is as the tests word it. `within` holds the `place`, and is reached from `root`.
pub fn forbidden(problem: &str, ban: &str, place: Span, within: Ident, root: Ident) -> Diagnostic {
    let ban = if ban == "globals" { "global variables".into() } else { quoted(ban) };
    let message = format!(
        "problem {} scores 0: it forbids {ban}, which {} uses",
        quoted(problem),
        quoted(within)
    );
    let diagnostic = Diagnostic::new(Code::Forbidden, message).at(place, "used here");
    match within.span == root.span {
        true => diagnostic,
        false => diagnostic.at(root.span, format!("this reaches {}", quoted(within))),
    }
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
