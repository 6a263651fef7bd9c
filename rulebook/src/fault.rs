//! What can be wrong with a rule file, or with a text that is read by one.

use crate::{Flaw, failure::Failure};
use impcore_ast::Span;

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
    /// With the lines under `precedence` that would choose the first, if there are such.
    TwoReadings([String; 2], Vec<String>),
    Declaration(Flaw),
    /// Arithmetic or a `?`, where only a term of the grammar will do.
    NoSuchTerm,
    /// It was to be run, and is no judgment, nor anything that a step starts from.
    OnlyATerm {
        has_steps: bool,
    },
    /// `E(x)` with no such x, or a name that is defined by itself.
    NoValue,

    // These are found in a rule of Impcore.
    Unwritable(&'static str),
    NoSuchForm,
    /// After `without`. These are the rules that there are.
    NoSuchRule(Vec<&'static str>),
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
    /// A side condition that is about any environment, and may hold of some.
    NotOfEveryMap,
    Underivable(Box<Failure>),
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
}

impl Mistake {
    pub fn new(fault: Fault, span: Span) -> Mistake {
        Mistake { fault, span }
    }
}
