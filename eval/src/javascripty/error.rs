//! The ways in which evaluation and typing go wrong.

use super::Value;
use crate::{Stop, Trace};
use impcore_ast::javascripty::{Function, Type};
use impcore_ast::{Name, Span};
use std::rc::Rc;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    pub problem: Problem,
    pub span: Span,
    pub trace: Trace,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    Unbound {
        name: Name,
        in_scope: Vec<Name>,
    },
    NotAFunction(Value),
    ArgumentCount {
        function: Rc<Function>,
        found: usize,
    },
    /// A function is the `operand` of arithmetic, a comparison or an equality.
    FunctionOperand {
        operator: &'static str,
        operand: Span,
    },
    /// The program holds `typeerror` itself.
    TypeError,
    Stopped(Stop),
    /// A step is claimed for a value, or for `typeerror`.
    #[doc(hidden)]
    NoStep,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeError {
    pub problem: TypeProblem,
    pub span: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TypeProblem {
    Mismatch {
        expected: Type,
        found: Type,
        origin: Origin,
    },
    Unbound {
        name: Name,
        in_scope: Vec<Name>,
    },
    NotAFunction {
        found: Type,
        call: Span,
    },
    ArgumentCount {
        callee: Type,
        callee_span: Span,
        expected: usize,
        found: usize,
    },
    ComparesFunctions {
        found: Type,
        operator: Origin,
    },
    MissingParameterType(Name),
    /// A function that calls itself has no annotation for its result. The span is its name.
    MissingResultType {
        call: Span,
    },
    TypeError,
    Stopped(Stop),
}

/// What set the expectation that a type error breaks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Origin {
    /// An operator, somewhere `within` this span.
    Operator {
        symbol: &'static str,
        within: Span,
    },
    OtherOperand {
        symbol: &'static str,
        operand: Span,
    },
    OtherBranch(Span),
    Parameter(Name, Span),
    Result(Span),
}

impl Problem {
    /// Whether small steps turn it into `typeerror`.
    #[doc(hidden)]
    pub fn is_type_error(&self) -> bool {
        matches!(
            self,
            Problem::NotAFunction(_)
                | Problem::ArgumentCount { .. }
                | Problem::FunctionOperand { .. }
        )
    }
}

impl Error {
    #[cold]
    pub(super) fn new(problem: Problem, span: Span) -> Box<Error> {
        Box::new(Error { problem, span, trace: Trace::default() })
    }

    #[cold]
    pub(super) fn stopped(stop: Stop, span: Span) -> Box<Error> {
        Error::new(Problem::Stopped(stop), span)
    }
}
