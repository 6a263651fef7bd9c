//! A run or a parse that reached a limit. Each message names the limit and any flag that raises it.

use super::words::{counted, grouped};
use crate::unworded::{no_words_for, unworded};
use crate::{Code, Diagnostic};
use impcore_ast::{Span, limits};
use impcore_eval::{Stop, javascripty};

pub fn stopped(stop: Stop, span: Span) -> Diagnostic {
    let (code, label) = match stop {
        Stop::Steps(_) => (Code::StepLimit, "still running here"),
        Stop::Depth(_) => (Code::DepthLimit, "this call would be one more"),
        Stop::Stack => (Code::DepthLimit, "no room is left to evaluate this"),
        Stop::Nodes(_) => (Code::DisplayLimit, "it is shown up to here"),
        Stop::Memory => (Code::SizeLimit, "no room is left for this call"),
        Stop::StringLength => (Code::SizeLimit, "this would be too long"),
        Stop::Construction => (Code::SizeLimit, "they grew from this"),
        Stop::TermSize => (Code::SizeLimit, "this step would be too large"),
        Stop::Interrupted | Stop::OutputFailed => (Code::Interrupted, "it had got to here"),
        other => return unworded(other, span),
    };
    Diagnostic::new(code, headline(stop)).at(span, label)
}

fn headline(stop: Stop) -> String {
    match stop {
        Stop::Steps(most) => {
            format!("stopped at the limit of {} steps, which `--max-steps` raises", grouped(most))
        }
        Stop::Depth(most) => format!(
            "recursion too deep: past the limit of {} unfinished calls, which `--max-depth` raises",
            grouped(most)
        ),
        Stop::Stack => String::from(
            "recursion too deep: the unfinished calls filled their memory before `--max-depth` was reached",
        ),
        Stop::Nodes(most) => format!(
            "the derivation is past the display limit of {}, which `--limit` raises, or of 32 MiB",
            counted(most, "node")
        ),
        Stop::Memory => format!(
            "functions and strings have filled the limit of {} MiB of memory",
            javascripty::MOST_BYTES >> 20
        ),
        Stop::StringLength => {
            format!(
                "a string has passed the limit of {} code units",
                grouped(javascripty::MOST_CODE_UNITS as u64)
            )
        }
        Stop::Construction => {
            "the expressions that the rules put together have grown past the limit on their size"
                .into()
        }
        Stop::TermSize => format!(
            "substitution has grown the program past the limit of {} nodes",
            grouped(javascripty::MOST_GROWTH as u64)
        ),
        Stop::Interrupted | Stop::OutputFailed => "stopped before it finished".into(),
        other => no_words_for(other),
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message =
        format!("brackets are nested past the limit of {}", grouped(limits::NESTING as u64));
    Diagnostic::new(Code::TooDeep, message).at(span, "this is one too many")
}

/// `what` is "form" or "program".
pub fn too_long(what: &str, span: Span) -> Diagnostic {
    let message =
        format!("this {what} is longer than the limit of {} words", grouped(limits::WORDS as u64));
    Diagnostic::new(Code::TooLong, message).at(span, "the limit is reached here")
}

pub fn out_of_memory(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::SizeLimit,
        "the source is too large for the limit on this process's memory",
    )
    .at(span, "nothing from here on is read")
}

pub fn trace_too_long(is_too_large: bool, states: usize) -> Diagnostic {
    Diagnostic::new(Code::DisplayLimit, match is_too_large {
        true => "the trace is past the display limit of 64 MiB; `--from` and `--limit` choose a part of it".into(),
        false => format!("the trace is past the display limit of {} states, which `--limit` raises", grouped(states as u64)),
    })
}

pub fn part_of_trace(states: usize) -> Diagnostic {
    let message = format!(
        "the trace ends at step {}, outside the part that `--from` and `--limit` chose",
        grouped(states as u64 - 1)
    );
    Diagnostic::new(Code::PartOfTrace, message)
}

pub fn trace_goes_on(states: usize) -> Diagnostic {
    let message = format!(
        "the trace goes on past the part that `--from` and `--limit` chose, and has not ended by step {}",
        grouped(states as u64)
    );
    Diagnostic::new(Code::PartOfTrace, message)
}
