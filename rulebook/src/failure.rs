//! Why a search found no derivation.

use impcore_ast::Span;
use impcore_derivation::Rule;

#[derive(Debug)]
pub struct Failure {
    /// Whether there is no derivation. Otherwise there is none within the limits.
    pub is_certain: bool,
    /// Whether it is about any environment, and so might hold of some.
    pub is_general: bool,
    /// The rule of the attempt that got furthest, where its unmet premise is, and that premise as it stood.
    pub premise: Option<(&'static Rule, Span, String)>,
    pub obstacle: Obstacle,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    NoRuleFits,
    FalseCondition,
    /// It is the very judgment that is being derived.
    Circle,
    /// It is a call, and no clause gives it a value.
    NoValue,
    /// It needs an unknown to be a term that has that unknown in it.
    CircularTerm {
        unknown: String,
        term: String,
    },
    TooLarge,
    /// Nothing determines an unknown, and none of the few values that were tried would do.
    GaveUpGuessing,
    StillSearching,
}
