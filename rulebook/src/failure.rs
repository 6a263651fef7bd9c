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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    NoRuleFits,
    FalseCondition,
    /// It is the very judgment that is being derived.
    Circle,
    TooLarge,
    StillSearching,
}
