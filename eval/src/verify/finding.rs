//! What can be wrong with a derivation.

use crate::{Stop, impcore, javascripty};
use impcore_ast::Span;
use impcore_derivation::Rule;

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
    /// The premise about `needed` belongs here. It may be written `later`.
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
    PremisesWithoutRule,
    /// The rest are lines that cannot be given a meaning.
    UnknownEnvironment,
    RepeatedBinding,
    /// What belongs at the span, such as "an integer".
    Expected(&'static str),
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

impl Finding {
    pub(crate) fn unreadable(fault: Fault, span: Span) -> Box<Finding> {
        Box::new(Finding { fault, span, node: span, rule: None })
    }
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
