//! A run or a parse that reached a limit. Each message names the limit and any flag that raises it.

use super::words::grouped;
use crate::diagnostic::{Code, Diagnostic};
use impcore_ast::{Span, limits};
use impcore_eval::Stop;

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
        _ => (Code::Interrupted, "stopped before it finished".into(), "it had got to here"),
    };
    Diagnostic::new(code, message).at(span, label)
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
