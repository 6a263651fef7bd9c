//! What can be wrong with the syntax of a form.

use super::{Shape, ShapePart};
use impcore_ast::{Ident, Span};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SyntaxError {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// Indentation suggests that a closer for `guessed_opener` belongs after `guess`.
    Unclosed {
        missing: usize,
        guess: Span,
        guessed_opener: Span,
    },
    /// `previous` is the form before, which was already complete.
    StrayCloser {
        previous: Option<Span>,
    },
    /// The span is a stray closer. Indentation suggests that the extra one is `guess`.
    ClosedEarly {
        guess: Span,
    },
    Mismatched {
        opener: Span,
    },
    Brace,
    MissingPart {
        shape: &'static Shape,
        found: usize,
    },
    /// The span is the first part too many. `may_be_locals` if the part before it is a list of names.
    ExtraPart {
        shape: &'static Shape,
        found: usize,
        keyword: Span,
        may_be_locals: bool,
    },
    /// A name, or a list of names, belongs here.
    WrongPart {
        shape: &'static Shape,
        part: &'static ShapePart,
        found: Found,
    },
    ParameterNotAName {
        found: Found,
    },
    /// `flush_left` if it begins a line as a top-level form would.
    NestedDefinition {
        shape: &'static Shape,
        outer: Span,
        flush_left: bool,
        name: Option<Ident>,
    },
    /// The first thing in the brackets cannot be called.
    BadHead {
        found: Found,
    },
    Habit(Habit),
    NumberOutOfRange,
    ReservedWord,
    RepeatedName {
        first: Span,
        is_local: bool,
    },
    LocalsAreOff,
    TooDeep,
    TooLong,
    /// There is no room for this form's tree. The rest of the file is not read.
    OutOfMemory,
    /// A form of the grammar that nothing above describes.
    Malformed {
        shape: Option<&'static Shape>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Found {
    Nothing,
    Number,
    Name,
    Brackets,
}

/// A form that belongs to another language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Habit {
    /// `(define (f x) …)`
    SchemeDefine,
    /// `(define x 1)`
    DefineVariable,
    /// `(1 + 2)`
    Infix,
    /// `(if c a else b)`
    ThenElse,
    /// `(let ((x 1)) …)`, `(cond …)` or `(lambda …)`
    SchemeForm,
    /// `// a comment`, whose words count as parts
    Comment,
    /// `(define int f ([x : int]) …)`
    #[doc(hidden)]
    Typed,
}

impl SyntaxError {
    /// The name that a definition inside another form was meant to bind.
    pub fn swallowed_name(&self) -> Option<Ident> {
        if let Problem::NestedDefinition { name, .. } = self.problem { name } else { None }
    }

    pub(super) fn new(problem: Problem, span: Span) -> SyntaxError {
        SyntaxError { problem, span }
    }
}
