//! What can be wrong with a derivation.

use crate::verify::Obstacle;
use crate::{Stop, impcore, javascripty};
use impcore_ast::Span;
use impcore_derivation::Rule;
use impcore_proofs as proofs;

#[derive(Debug)]
#[non_exhaustive]
pub struct Finding {
    pub fault: Fault,
    /// The part that is wrong.
    pub span: Span,
    /// The judgment whose rule does not hold, and that rule.
    pub node: Span,
    pub rule: Option<&'static Rule>,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Fault {
    UnknownRule {
        /// Every rule, with the one that suits the judgment best first.
        known: Vec<&'static Rule>,
    },
    DoesNotFit {
        subject: String,
        fitting: Vec<&'static Rule>,
    },
    /// These conditions hold, so it is another rule that `applies`.
    FalseCondition {
        applies: &'static Rule,
        conditions: Vec<String>,
    },
    MissingPremise {
        needed: String,
    },
    ExtraPremise,
    /// The premise about `needed` belongs here. Since premises may come in any order, `later` is always `None`.
    OtherPremise {
        needed: String,
        later: Option<Span>,
    },
    /// A premise starts from the wrong environment.
    NotThreaded(Difference),
    WrongConclusion(Difference),
    FalseClaim(Difference),
    /// No rule applies, or evaluating a claim went wrong or did not settle it.
    NoAnswer(Cause),
    Hole,
    /// It does not arise, since a rule's name may be left out.
    PremisesWithoutRule,
    /// The rest are lines that cannot be given a meaning.
    UnknownEnvironment,
    RepeatedBinding,
    /// What belongs at the span, such as "an integer".
    Expected(&'static str),
    /// One that only the book's whole notation can have.
    #[doc(hidden)]
    Other,
}

/// Where what is written differs from what the rules give.
#[derive(Debug)]
#[non_exhaustive]
pub struct Difference {
    pub span: Span,
    /// Such as "the value" or "ρ(x)".
    pub what: String,
    /// `None` where a name is, or should be, unbound.
    pub written: Option<String>,
    pub right: Option<String>,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Cause {
    Impcore(Box<impcore::Error>),
    JavaScripty(Box<javascripty::Error>),
    Typing(Box<javascripty::TypeError>),
    /// The outcome depends on a coin or on the input.
    Chance,
}

impl Cause {
    /// The limit that was reached, if that is all that went wrong.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Cause::Impcore(error) if let impcore::Problem::Stopped(stop) = error.problem => {
                Some(stop)
            }
            Cause::JavaScripty(error)
                if let javascripty::Problem::Stopped(stop) = error.problem =>
            {
                Some(stop)
            }
            Cause::Impcore(_) | Cause::JavaScripty(_) | Cause::Typing(_) | Cause::Chance => None,
        }
    }
}

pub(super) fn released(found: proofs::Finding<Obstacle>) -> Finding {
    Finding { fault: fault(found.fault), span: found.span, node: found.node, rule: found.rule }
}

#[allow(clippy::wildcard_enum_match_arm, reason = "a new fault has no released variant")]
fn fault(fault: proofs::Fault<Obstacle>) -> Fault {
    use proofs::Fault as Found;
    match fault {
        Found::UnknownRule { fitting, mut known } => {
            known.sort_by_key(|&rule| Some(rule) != fitting);
            Fault::UnknownRule { known }
        }
        Found::DoesNotFit { subject, fitting } => Fault::DoesNotFit { subject, fitting },
        Found::FalseCondition { applies, conditions } => {
            Fault::FalseCondition { applies, conditions }
        }
        Found::MissingPremise { needed } => Fault::MissingPremise { needed },
        Found::ExtraPremise => Fault::ExtraPremise,
        Found::OtherPremise { needed } | Found::OtherPart { needed, .. } => {
            Fault::OtherPremise { needed, later: None }
        }
        Found::NotThreaded(found) => Fault::NotThreaded(difference(found)),
        Found::WrongConclusion(found) => Fault::WrongConclusion(difference(found)),
        Found::FalseClaim(found) => Fault::FalseClaim(difference(found)),
        Found::NoAnswer(proofs::Cause::Chance) => Fault::NoAnswer(Cause::Chance),
        Found::NoAnswer(proofs::Cause::Stuck(obstacle) | proofs::Cause::Limit(obstacle)) => {
            match obstacle {
                Obstacle::Impcore(error) => Fault::NoAnswer(Cause::Impcore(error)),
                Obstacle::JavaScripty(error) => Fault::NoAnswer(Cause::JavaScripty(error)),
                Obstacle::Typing(error) => Fault::NoAnswer(Cause::Typing(error)),
                _ => Fault::Other,
            }
        }
        Found::Hole => Fault::Hole,
        Found::UnknownEnvironment => Fault::UnknownEnvironment,
        Found::RepeatedBinding => Fault::RepeatedBinding,
        Found::Expected(what) => Fault::Expected(what),
        _ => Fault::Other,
    }
}

fn difference(found: proofs::Difference) -> Difference {
    Difference { span: found.span, what: found.what, written: found.written, right: found.right }
}
