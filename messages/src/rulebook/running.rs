//! How a run in a language of one's own ends, if not with all its answers.

use super::search::no_step;
use crate::words::{at_length, counted};
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};
use impcore_rulebook::language::{Extent, Halt, Reductions};

/// Why stepping stopped at this state, after so many steps. `None` if all is well.
pub fn halt(halt: &Halt, state: &str, steps: usize, span: Span) -> Option<Diagnostic> {
    Some(match halt {
        Halt::Normal => return None,
        Halt::Stuck => stuck(state, span),
        Halt::Repeats(first) => {
            let earlier = if *first == 0 {
                "where it began".into()
            } else {
                format!("where it was after {}", counted(*first, "step"))
            };
            let message = format!(
                "this goes round for ever: after {} it is back {earlier}, at {}",
                counted(steps, "step"),
                at_length(state)
            );
            Diagnostic::new(Code::StepsInACircle, message).at(span, "the steps start here")
                .note("with `--limit`, `step` goes on; with `--all` it tries the other steps too, if there are any")
        }
        Halt::Unsettled(failure) => no_step(failure, span),
    })
}

pub fn no_normal_form(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::StepsInACircle,
        "this has no normal form: every reduction goes round for ever",
    )
    .at(span, "the steps start here")
}

pub fn stuck(state: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::StuckTerm,
        format!("{} is stuck: it is no value, and no rule takes a step from it", at_length(state)),
    )
    .at(span, "the steps start here")
}

/// `None` if those that were shown are all.
pub fn more_answers(extent: Extent, shown: usize, span: Span) -> Option<Diagnostic> {
    let shown = counted(shown, "answer");
    let message = match extent {
        Extent::Enough => return None,
        Extent::HasMore => format!("there is more than the {shown} shown, which `--limit` raises"),
        Extent::MayHaveMore => {
            format!("the search was cut short after {shown}, so there may be more")
        }
    };
    Some(Diagnostic::new(Code::MoreAnswers, message).at(span, "this was asked for"))
}

/// `None` if the graph has every reduction.
pub fn part_of_graph(graph: &Reductions, span: Span) -> Option<Diagnostic> {
    let shown = counted(graph.states.len(), "state");
    let message = match graph.failure {
        _ if graph.is_whole() => return None,
        None => format!("there are reductions beyond these {shown}, which `--limit` raises"),
        Some(_) => {
            format!("the search for steps was cut short after {shown}, so there may be more")
        }
    };
    Some(Diagnostic::new(Code::MoreAnswers, message).at(span, "they start here"))
}

pub fn false_condition(span: Span, sources: &SourceMap) -> Diagnostic {
    Diagnostic::new(Code::FalseFact, format!("{} is false", at_length(sources.text(span))))
        .at(span, "this was asked for")
}
