//! What can be wrong with a derivation. `E` is what only the language can explain.

use crate::unknowns::Lack;
use impcore_ast::Span;
use impcore_derivation::Rule;

pub type Read<T, E> = Result<T, Box<Finding<E>>>;

#[derive(Debug)]
pub struct Finding<E> {
    pub fault: Fault<E>,
    /// The part that is wrong.
    pub span: Span,
    /// The judgment whose rule does not hold, and that rule.
    pub node: Span,
    pub rule: Option<&'static Rule>,
}

#[derive(Debug)]
pub enum Fault<E> {
    // The wrong rule is named.
    UnknownRule {
        /// The one that derives the judgment, if any does.
        fitting: Option<&'static Rule>,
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
    /// The judgment does follow from its premises, by this other rule.
    FollowsBy(&'static Rule),
    /// The rule's own side condition, as it stands here.
    UnmetCondition(String),

    // The premises are wrong.
    MissingPremise {
        needed: String,
    },
    ExtraPremise,
    /// The premise about `needed` belongs here.
    OtherPremise {
        needed: String,
    },
    /// A premise is about `needed` but for this part, where `right` belongs.
    OtherPart {
        needed: String,
        right: String,
    },
    /// A premise starts from the wrong environment.
    NotThreaded(Difference),

    // The judgment is wrong.
    WrongConclusion(Difference),
    /// The rule gives this other judgment.
    OtherConclusion(String),
    FalseClaim(Difference),
    /// No rule applies, or evaluating a claim went wrong or did not settle it.
    NoAnswer(Cause<E>),
    NotStuck,
    Hole,

    // A line cannot be given a meaning.
    UnknownEnvironment,
    UnknownValue,
    /// Two trees gave a name different ones.
    TwoMeanings,
    /// A term such as `ρ(x)` or `1 ÷ 0` has none.
    NoValue,
    RepeatedBinding,
    /// What belongs at the span, such as "an integer".
    Expected(&'static str),
    /// A variable of the program stands where its value, this `lookup`, was meant in a `fact`.
    VariableForValue {
        fact: Span,
        lookup: String,
    },

    // A fact or an assumption is wrong.
    UntrueCondition {
        instead: Option<String>,
    },
    /// One that belongs to no node.
    UntrueFact {
        instead: Option<String>,
    },
    /// It stands above the trees with no `given`.
    LooseFact,
    /// A `given` or a `case` speaks of this name.
    Redefinition,
    Contradiction,
    MissingCase(Vec<String>),
    EmptyCase,

    // These arise only under a goal.
    /// A definition or a `given` is not the goal's.
    BeyondTheGoal,
    OtherGoal {
        goal: Span,
        difference: Option<Difference>,
    },
    Claim,
    /// The result is only named.
    Unstated,

    Language(E),
}

/// Where what is written differs from what the rules give.
#[derive(Debug)]
pub struct Difference {
    pub span: Span,
    /// Such as "the value" or "ρ(x)".
    pub what: String,
    /// `None` where a name is, or should be, unbound.
    pub written: Option<String>,
    pub right: Option<String>,
}

/// Why a question has no answer.
#[derive(Debug)]
pub enum Cause<E> {
    /// There is certainly none.
    Stuck(E),
    /// There is none that serves for everything that the unknowns may be.
    NotAlways(E),
    /// None was found within the limits.
    Limit(E),
    /// It depends on a coin or on the input.
    Chance,
    /// It depends on an unknown.
    Unknown(Lack),
}

impl<E> Finding<E> {
    /// One that is about no rule.
    pub fn at(fault: Fault<E>, span: Span) -> Box<Finding<E>> {
        Box::new(Finding { fault, span, node: span, rule: None })
    }

    pub fn expected(what: &'static str, span: Span) -> Box<Finding<E>> {
        Finding::at(Fault::Expected(what), span)
    }

    pub fn lacking(lack: Lack, span: Span) -> Box<Finding<E>> {
        Finding::at(Fault::NoAnswer(Cause::Unknown(lack)), span)
    }

    /// Whether it only says that a name has no meaning.
    pub fn is_of_unknown_name(&self) -> bool {
        matches!(self.fault, Fault::UnknownEnvironment | Fault::UnknownValue)
    }
}
