//! A run or a parse that reached a limit. Each message names the limit and any flag that raises it.

use super::words::{counted, grouped};
use crate::diagnostic::{Code, Diagnostic};
use impcore_ast::{Span, limits};
use impcore_eval::{Stop, javascripty};

pub(crate) fn stopped(stop: Stop, span: Span) -> Diagnostic {
    let (code, message, label) = match stop {
        Stop::Steps(most) => (
            Code::StepLimit,
            format!("stopped at the limit of {} steps, which `--max-steps` raises", grouped(most)),
            "still running here",
        ),
        Stop::Depth(most) => (
            Code::DepthLimit,
            format!("recursion too deep: past the limit of {} unfinished calls, which `--max-depth` raises", grouped(most)),
            "this call would be one more",
        ),
        Stop::Stack => (
            Code::DepthLimit,
            "recursion too deep: the unfinished calls filled their memory before `--max-depth` was reached".into(),
            "no room is left to evaluate this",
        ),
        Stop::Nodes => (
            Code::DisplayLimit,
            "the derivation is larger than the display limit, which `--limit` raises".into(),
            "it is shown up to here",
        ),
        Stop::Memory => (
    Code::SizeLimit,
    format!("functions and strings have filled the limit of {} MiB of memory", javascripty::MOST_BYTES >> 20),
    "no room is left for this call",
),
Stop::StringLength => (
    Code::SizeLimit,
    format!("a string has passed the limit of {} MiB", javascripty::MOST_CODE_UNITS >> 20),
    "this would be too long",
),
Stop::TermSize => (
    Code::SizeLimit,
    format!("substitution has grown the program past the limit of {} nodes", grouped(javascripty::MOST_GROWTH as u64)),
    "this step would be too large",
),
_ => (Code::Interrupted, "stopped before it finished".into(), "it had got to here"),
    };
    Diagnostic::new(code, message).at(span, label)
}

/// Puts the number in the message for [`Stop::Nodes`], which the evaluator does not know.
pub(crate) fn with_node_limit(mut diagnostic: Diagnostic, most: usize) -> Diagnostic {
    if diagnostic.code == Code::DisplayLimit {
        diagnostic.message = format!(
            "the derivation is past the display limit of {}, which `--limit` raises, or of 32 MiB",
            counted(most, "node")
        );
    }
    diagnostic
}

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    let message =
        format!("brackets are nested past the limit of {}", grouped(limits::NESTING as u64));
    Diagnostic::new(Code::TooDeep, message).at(span, "this is one too many")
}

/// `what` is "form" or "program".
pub(crate) fn too_long(what: &str, span: Span) -> Diagnostic {
    let message =
        format!("this {what} is longer than the limit of {} words", grouped(limits::WORDS as u64));
    Diagnostic::new(Code::TooLong, message).at(span, "the limit is reached here")
}

pub(crate) fn out_of_memory(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::SizeLimit,
        "the source is too large for the limit on this process's memory",
    )
    .at(span, "nothing from here on is read")
}

pub(crate) fn trace_too_long(is_too_large: bool, states: usize) -> Diagnostic {
    Diagnostic::new(Code::DisplayLimit, match is_too_large {
        true => "the trace is past the display limit of 64 MiB; `--from` and `--limit` choose a part of it".into(),
        false => format!("the trace is past the display limit of {} states, which `--limit` raises", grouped(states as u64)),
    })
}

pub(crate) fn part_of_trace(states: usize) -> Diagnostic {
    let message = format!(
        "the trace ends at step {}, outside the part that `--from` and `--limit` chose",
        grouped(states as u64 - 1)
    );
    Diagnostic::new(Code::PartOfTrace, message)
}
