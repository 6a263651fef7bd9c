//! Type errors. Each shows the place that broke an expectation and the place that set it.

use super::runtime::{error_token, unbound};
use crate::limits;
use crate::unworded::unworded;
use crate::words::{counted, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};
use impcore_eval::javascripty::{Origin, TypeError, TypeProblem};

pub fn type_error(error: &TypeError, sources: &SourceMap) -> Diagnostic {
    let span = error.span;
    match &error.problem {
        TypeProblem::Mismatch { expected, found, origin } => {
            let (expected, found) = (quoted(expected), quoted(found));
            let (subject, label) = match origin {
                Origin::Operator { symbol: "?", .. } => {
                    ("a condition".into(), format!("this expects {expected} before it"))
                }
                Origin::Operator { symbol, .. } => {
                    (format!("an operand of `{symbol}`"), format!("this expects {expected}"))
                }
                Origin::OtherOperand { symbol, .. } => (
                    format!("the right operand of `{symbol}`"),
                    format!("the left one has type {expected}"),
                ),
                Origin::Parameter(name, _) => (
                    format!("the argument for {}", quoted(name)),
                    "the parameter's type is stated here".into(),
                ),
                Origin::Result(_) => {
                    ("the result".into(), "the result's type is stated here".into())
                }
                Origin::OtherBranch(_) => {
                    ("the second branch".into(), format!("the first branch has type {expected}"))
                }
                other => return unworded(other, span),
            };
            Diagnostic::new(
                Code::TypeMismatch,
                format!("expected {subject} to have type {expected}, but it has type {found}"),
            )
            .at(span, format!("this has type {found}"))
            .at(place_of(origin, span, sources), label)
        }
        TypeProblem::Unbound { name, in_scope } => unbound(*name, span, in_scope, sources),
        TypeProblem::NotAFunction { found, call } => Diagnostic::new(
            Code::TypeMismatch,
            format!(
                "expected what is called to have a function type, but it has type {}",
                quoted(found)
            ),
        )
        .at(span, format!("this has type {}", quoted(found)))
        .at(Span::new(span.file, span.end(), call.end()), "it is called here"),
        TypeProblem::ArgumentCount { callee, callee_span, expected, found } => Diagnostic::new(
            Code::ArgumentCount,
            format!(
                "the function expects {}, but this call gives it {found}",
                counted(*expected, "argument")
            ),
        )
        .at(span, counted(*found, "argument"))
        .at(*callee_span, format!("this has type {}", quoted(callee))),
        TypeProblem::ComparesFunctions { found, operator } => Diagnostic::new(
            Code::TypeMismatch,
            "expected an operand that can be compared, but this is a function",
        )
        .at(span, format!("this has type {}", quoted(found)))
        .at(place_of(operator, span, sources), "functions have no equality"),
        TypeProblem::MissingParameterType(name) => Diagnostic::new(
            Code::MissingType,
            format!("the parameter {} has no type", quoted(name)),
        )
        .at(
            span,
            format!(
                "expected an annotation, such as `{}: number`",
                impcore_ast::text::shortened(name, 30)
            ),
        )
        .note("once a program is type-checked, every parameter needs one"),
        TypeProblem::MissingResultType { call } => Diagnostic::new(
            Code::MissingType,
            format!(
                "{} calls itself, so it needs a type for its result",
                quoted(sources.text(span))
            ),
        )
        .at(span, "expected an annotation after its parameters")
        .at(*call, "it is used here"),
        TypeProblem::Stopped(stop) => limits::stopped(*stop, span),
        TypeProblem::TypeError => error_token(span),
        other => unworded(other, span),
    }
}

fn place_of(origin: &Origin, fallback: Span, sources: &SourceMap) -> Span {
    match *origin {
        Origin::Operator { symbol, within } => match sources.text(within).find(symbol) {
            Some(at) => {
                Span::new(within.file, within.start() + at, within.start() + at + symbol.len())
            }
            None => within,
        },
        Origin::OtherOperand { operand: span, .. }
        | Origin::OtherBranch(span)
        | Origin::Parameter(_, span)
        | Origin::Result(span) => span,
        _ => fallback,
    }
}
