//! What can be wrong with the syntax of a derivation file.

use crate::{impcore, javascripty};
use impcore_ast::Span;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SyntaxError {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    /// An error in program text. The span is the whole of that text.
    Impcore(impcore::SyntaxError),
    JavaScripty(javascripty::SyntaxError),
    /// `expected` holds symbols, and the words `program`, `value`, `name` and `by`.
    Unexpected {
        expected: Vec<String>,
    },
    /// A judgment of one language in a file about another.
    OtherLanguage,
    UnevenIndentation,
    PremiseOfNothing,
    TooDeep,
    OutOfMemory,
    /// Abstract syntax with the wrong parts, and how it is written.
    #[doc(hidden)]
    Constructor {
        expected: Option<String>,
    },
    #[doc(hidden)]
    NoSuchConstructor,
    #[doc(hidden)]
    HugeSubstitution,
    /// In a rule file.
    #[doc(hidden)]
    NoPremise,
    /// A line that begins with an arrow has no program above it.
    #[doc(hidden)]
    StepOfNothing,
    /// A line in the middle of a trace begins with none.
    #[doc(hidden)]
    NoArrow,
    #[doc(hidden)]
    PremiseInTrace,
}

impl SyntaxError {
    pub(super) fn in_impcore(error: impcore::SyntaxError, form: Span) -> SyntaxError {
        SyntaxError { problem: Problem::Impcore(error), span: form }
    }
}
