//! What can be wrong with a derivation.

use crate::{Stop, impcore, javascripty, unknowns::Lack};
use impcore_ast::{Extension, Span};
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
    PremisesWithoutRule,
    /// The rest are lines that cannot be given a meaning.
    UnknownEnvironment,
    RepeatedBinding,
    /// What belongs at the span, such as "an integer".
    Expected(&'static str),
    /// A premise is about `needed` but for this part, where `right` belongs.
    #[doc(hidden)]
    OtherPart {
        needed: String,
        right: String,
    },
    #[doc(hidden)]
    UnknownValue,
    /// A term such as `ρ(x)` or `1 ÷ 0` has none.
    #[doc(hidden)]
    NoValue,
    /// A side condition that is written is false.
    #[doc(hidden)]
    UntrueCondition {
        instead: Option<String>,
    },
    #[doc(hidden)]
    Contradiction,
    #[doc(hidden)]
    MissingCase(Vec<String>),
    #[doc(hidden)]
    EmptyCase,
    #[doc(hidden)]
    NotStuck,
    /// This variant of the rules lacks the judgment.
    #[doc(hidden)]
    NoSuchJudgment(Extension),
    /// A line of a trace comes so many steps after the line before it.
    #[doc(hidden)]
    SeveralSteps {
        count: usize,
        next: String,
    },
    /// A line of a trace names a rule that its step does not use.
    #[doc(hidden)]
    OtherRule {
        redex: String,
    },
    /// The rest arise only under a goal. A definition or a `given` is not the goal's.
    #[doc(hidden)]
    BeyondTheGoal,
    #[doc(hidden)]
    OtherGoal {
        goal: Span,
        difference: Option<Difference>,
    },
    #[doc(hidden)]
    Claim,
    /// The result is only named.
    #[doc(hidden)]
    Unstated,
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
    /// It depends on an unknown.
    #[doc(hidden)]
    Unknown(Lack),
}

impl Finding {
    pub(crate) fn unreadable(fault: Fault, span: Span) -> Box<Finding> {
        Box::new(Finding { fault, span, node: span, rule: None })
    }

    pub(crate) fn expected(what: &'static str, span: Span) -> Box<Finding> {
        Finding::unreadable(Fault::Expected(what), span)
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
            Cause::Impcore(_)
            | Cause::JavaScripty(_)
            | Cause::Typing(_)
            | Cause::Chance
            | Cause::Unknown(_) => None,
        }
    }

    /// Whether it shows that there is no answer, and not only that none was found.
    pub(crate) fn is_certain(&self) -> bool {
        self.stop().is_none() && !matches!(self, Cause::Chance | Cause::Unknown(_))
    }
}
