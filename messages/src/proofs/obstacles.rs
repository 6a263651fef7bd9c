//! What only Impcore or JavaScripty can explain about a derivation.

use super::lacking;
use crate::words::quoted;
use crate::{Code, Diagnostic, javascripty, limits, unworded::unworded};
use impcore_ast::{SourceMap, Span};
use impcore_eval::impcore::{Error, Problem};
use impcore_eval::verify::Obstacle;
use impcore_proofs::{Cause, Finding};

/// `impcore_error` words a run-time error.
pub fn obstacle(
    obstacle: &Obstacle,
    finding: &Finding<Obstacle>,
    sources: &SourceMap,
    impcore_error: &dyn Fn(&Error) -> Diagnostic,
) -> Diagnostic {
    let (span, rule) = (finding.span, finding.rule.map_or("the rule", |rule| rule.name));
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
    let cannot_hold = |reason: Diagnostic| {
        new(
            Code::WrongConclusion,
            format!("this judgment cannot hold: {}", reason.message),
            "no rule gives this a result",
        )
    };
    match obstacle {
        _ if let Some(stop) = obstacle.stop() => new(
            Code::Unsettled,
            format!("this claim is unsettled: {}", limits::stopped(stop, span).message),
            "evaluating this did not finish",
        ),
        Obstacle::Impcore(error) if matches!(&error.problem, Problem::NoRule(why) if why.is_claimed) => {
            new(
                Code::WrongRule,
                impcore_error(error).message,
                "a premise or a side condition is not met",
            )
        }
        Obstacle::Impcore(error) => cannot_hold(impcore_error(error)),
        Obstacle::JavaScripty(error) => cannot_hold(javascripty::runtime_error(error, sources)),
        Obstacle::Typing(error) => cannot_hold(javascripty::type_error(error, sources)),
        Obstacle::NoSuchJudgment(variant) => new(
            Code::Notation,
            format!("under `{}` there is no such rule or judgment", variant.name()),
            "`impcore rules` lists those that there are",
        ),
        Obstacle::SeveralSteps { count, next } => new(
            Code::WrongConclusion,
            format!(
                "this takes {count} steps at once: the first, by {rule}, gives {}",
                quoted(next)
            ),
            "a state is missing before this",
        ),
        Obstacle::OtherRule { redex } => new(
            Code::WrongRule,
            format!(
                "this step reduces {} by {rule}, and does not use {}",
                quoted(redex),
                quoted(sources.text(span))
            ),
            &format!("this should be {rule}"),
        ),
    }
}

/// Why `derive --given` got no further with the program at `span`.
pub fn javascripty_cause(cause: &Cause<Obstacle>, span: Span, sources: &SourceMap) -> Diagnostic {
    match cause {
        Cause::Stuck(own) | Cause::Limit(own) if let Obstacle::JavaScripty(error) = own => {
            javascripty::runtime_error(error, sources)
        }
        Cause::Stuck(own) | Cause::Limit(own) if let Obstacle::Typing(error) = own => {
            javascripty::type_error(error, sources)
        }
        Cause::Unknown(lack) => lacking(lack, "this", "--given", span),
        Cause::Stuck(_) | Cause::NotAlways(_) | Cause::Limit(_) | Cause::Chance => {
            unworded(cause, span)
        }
    }
}
