//! A search for a derivation that found none.

use crate::words::at_length;
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};
use impcore_rulebook::language::{Failure, Obstacle};

/// A rule that has only a number is "rule 3".
pub(super) fn called(name: &str) -> String {
    if name.parse::<usize>().is_ok() { format!("rule {name}") } else { name.into() }
}

pub fn no_derivation(failure: &Failure, span: Span, sources: &SourceMap) -> Diagnostic {
    about(&at_length(sources.text(span)), failure, span)
}

pub(super) fn no_step(failure: &Failure, span: Span) -> Diagnostic {
    about("the next step", failure, span)
}

fn about(goal: &str, failure: &Failure, span: Span) -> Diagnostic {
    let (code, headline) = match (failure.is_certain, failure.is_general) {
        (true, false) => (Code::NoDerivation, format!("there is no derivation of {goal}")),
        (true, true) => (
            Code::NoDerivation,
            format!("no one derivation of {goal} serves for every environment"),
        ),
        (false, _) if failure.obstacle == Obstacle::GaveUpGuessing => (
            Code::TooHard,
            format!(
                "the search for a derivation of {goal} gave up guessing, though there may be one"
            ),
        ),
        (false, _) => (
            Code::TooHard,
            format!("no derivation of {goal} was found within the limits, though there may be one"),
        ),
    };
    let reason = match &failure.obstacle {
        Obstacle::NoRuleFits => "which no rule's conclusion fits".into(),
        Obstacle::FalseCondition => "which fails".into(),
        Obstacle::Circle => "which leads back to itself".into(),
        Obstacle::NoValue => "to which no clause gives a value".into(),
        Obstacle::CircularTerm { unknown, term } => {
            let [unknown, term] = [at_length(unknown), at_length(term)];
            let message = format!(
                "{headline}: it needs {unknown} = {term}, which is circular, since no type or term contains itself"
            );
            let diagnostic = Diagnostic::new(code, message).at(span, "this was asked for");
            return failure.premise.iter().fold(diagnostic, |diagnostic, (rule, place, _)| {
                diagnostic.at(*place, format!("{} gets as far as this", called(rule.name)))
            });
        }
        Obstacle::TooLarge => String::from("which is unsettled"),
        Obstacle::GaveUpGuessing => "which none of the guesses meets".into(),
        Obstacle::StillSearching => String::from("which is unsettled"),
    };
    let note = match failure.obstacle {
        Obstacle::GaveUpGuessing => Some(
            "where nothing determines an integer, a name, a map or a list's length, only a few are tried",
        ),
        Obstacle::StillSearching => Some("the search stops at `--max-steps`"),
        Obstacle::TooLarge => {
            Some("on the way, an integer passed 64 bits or a term passed 10,000 nodes")
        }
        Obstacle::NoRuleFits
        | Obstacle::FalseCondition
        | Obstacle::Circle
        | Obstacle::NoValue
        | Obstacle::CircularTerm { .. } => None,
    };
    let Some((rule, place, premise)) = &failure.premise else {
        let reason = if failure.is_certain { ": no rule's conclusion fits it" } else { "" };
        return Diagnostic::new(code, headline + reason)
            .at(span, "this was asked for")
            .notes(note.map(String::from));
    };
    Diagnostic::new(
        code,
        format!(
            "{headline}: at the furthest, {} needs {}, {reason}",
            called(rule.name),
            at_length(premise)
        ),
    )
    .at(span, "this was asked for")
    .at(*place, "this premise is not met")
    .notes(note.map(String::from))
}
