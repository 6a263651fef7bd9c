//! A search for a derivation that found none.

use crate::words::at_length;
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};
use impcore_rulebook::language::{Failure, Obstacle};

pub fn no_derivation(failure: &Failure, span: Span, sources: &SourceMap) -> Diagnostic {
    about(&at_length(sources.text(span)), failure, span)
}

pub fn no_step(failure: &Failure, span: Span) -> Diagnostic {
    about("the next step", failure, span)
}

fn about(goal: &str, failure: &Failure, span: Span) -> Diagnostic {
    let (code, headline) = match (failure.is_certain, failure.is_general) {
        (true, false) => (Code::NoDerivation, format!("there is no derivation of {goal}")),
        (true, true) => (
            Code::NoDerivation,
            format!("no one derivation of {goal} serves for every environment"),
        ),
        (false, _) => (
            Code::TooHard,
            format!("no derivation of {goal} was found within the limits, though there may be one"),
        ),
    };
    let Some((rule, place, premise)) = &failure.premise else {
        let reason = if failure.is_certain { ": no rule's conclusion fits it" } else { "" };
        return Diagnostic::new(code, headline + reason).at(span, "this was asked for");
    };
    let reason = match failure.obstacle {
        Obstacle::NoRuleFits => "which no rule's conclusion fits",
        Obstacle::FalseCondition => "which fails",
        Obstacle::Circle => "which leads back to itself",
        Obstacle::TooLarge => "where an integer passes 64 bits or a term 10,000 nodes",
        Obstacle::StillSearching => "which is unsettled",
    };
    let limits =
        "the search stops at `--max-steps`, and after a few guesses at an integer, a name or a map";
    Diagnostic::new(
        code,
        format!(
            "{headline}: at the furthest, {} needs {}, {reason}",
            rule.name,
            at_length(premise)
        ),
    )
    .at(span, "this was asked for")
    .at(*place, "this premise is not met")
    .notes((failure.obstacle == Obstacle::StillSearching).then(|| limits.into()))
}

pub fn anything(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Anything,
        format!("nothing determines {name}, so the rule holds whatever it is"),
    )
    .at(span, "the rule has this nowhere else")
}
