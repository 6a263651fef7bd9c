//! What can be wrong with a rule file, or with a text that is read by one.

use crate::language::Failure;
use impcore_ast::Span;
use impcore_derivation::Rule;

#[derive(Debug)]
pub struct Mistake {
    pub fault: Fault,
    pub span: Span,
}

#[derive(Debug)]
pub enum Fault {
    Past(Limit),
    /// A rule, or a nonterminal.
    NamedTwice {
        first: Option<Span>,
    },
    /// `is_unknown` if what was found is no word of the grammar at all.
    Unexpected {
        expected: Vec<String>,
        is_unknown: bool,
    },
    TwoReadings([String; 2]),
    /// Arithmetic or a `?`, where only a term of the grammar will do.
    NoSuchTerm,
    /// `E(x)` with no such x, or a name that is defined by itself.
    NoValue,

    // These are found in a rule of Impcore.
    Unwritable(&'static str),
    NoSuchForm,
    /// The form has so many.
    PartCount(usize),
    TwoSorts {
        name: String,
        here: &'static str,
        elsewhere: &'static str,
    },
    /// If it `is_circular`, a premise would give it, but waits for it.
    Undetermined {
        name: String,
        is_circular: bool,
    },

    // The rest are found in a derivation.
    Misaligned,
    UpsideDown,
    /// `given` or `case`
    Assumption,
    NoRuleNamed,
    UnknownRule {
        fitting: Option<&'static str>,
        known: Vec<&'static Rule>,
    },
    DoesNotFit(&'static Rule),
    /// The judgment does follow from its premises, by the `other`.
    OtherRule {
        rule: &'static Rule,
        other: &'static str,
    },
    FalseCondition {
        rule: &'static Rule,
        condition: String,
    },
    /// If it `has_other`, the span is of a premise that is not needed.
    MissingPremise {
        rule: &'static Rule,
        needed: String,
        has_other: bool,
    },
    ExtraPremise(&'static Rule),
    WrongResult {
        rule: &'static Rule,
        right: String,
    },
    /// A side condition that is written. If it `is_general`, it is about any environment, and may hold of some.
    Untrue {
        is_general: bool,
    },
    Underivable(Box<Failure>),
    Unfinished,
    Claim,
    NotTheGoal,
    ChangesTheGoal,
    NotOneJudgment,
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Symbols,
    Parsing,
    Nodes,
    Sorts,
    Rule,
    Term,
    Integer,
    Definitions,
}

impl Mistake {
    pub fn new(fault: Fault, span: Span) -> Mistake {
        Mistake { fault, span }
    }
}

impl Fault {
    /// Whether the judgment that has this fault may itself be wrong, and not only the reason given for it.
    pub(crate) fn may_be_false(&self) -> bool {
        !matches!(
            self,
            Fault::OtherRule { .. }
                | Fault::UnknownRule { fitting: Some(_), .. }
                | Fault::ExtraPremise(_)
                | Fault::Untrue { .. }
                | Fault::Unfinished
                | Fault::Claim
        )
    }
}
