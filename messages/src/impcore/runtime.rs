//! An expression for which there is no rule, whether a run or `impcore check` found it.

use super::classic;
use crate::unworded::{no_words_for, unworded};
use crate::words::{call_trace, counted, quoted};
use crate::{Code, Diagnostic};
use crate::{limits, lookalikes, rulebook};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::{Dialect, FileId, Name, SourceMap, Span, text::joined};
use impcore_eval::impcore::{Environments, Error, Function, Primitive, Problem, Value};

/// What is known about the program when something goes wrong.
pub struct Setting<'a> {
    pub sources: &'a SourceMap,
    pub environments: &'a Environments,
    pub dialect: Dialect,
    /// The source of the predefined functions.
    pub basis: FileId,
    /// The top-level form being carried out.
    pub form: Span,
    /// The names of definitions that had syntax errors.
    pub broken: &'a [Span],
}

pub struct Stuck<'a> {
    pub problem: &'a Problem,
    pub culprit: &'a Exp,
    pub formals: &'a [Name],
    /// Whether the culprit is the whole top-level form.
    pub is_top_level: bool,
}

impl Setting<'_> {
    pub fn runtime_error(&self, error: &Error) -> Diagnostic {
        if self.is_withheld(error) {
            return self.without_details(error);
        }
        let mut diagnostic = self.in_full(error);
        diagnostic.labels.retain(|label| !self.sources.is_withheld(label.span));
        diagnostic
    }

    /// Whether it went wrong in a teacher's code that the reader may not see.
    pub(super) fn is_withheld(&self, error: &Error) -> bool {
        let first = places(error).find(|span| span.file != self.basis);
        first.is_some_and(|span| self.sources.is_withheld(span))
    }

    fn without_details(&self, error: &Error) -> Diagnostic {
        let Diagnostic { code, message, .. } = self.in_full(error);
        let message = match matches!(error.problem, Problem::Stopped(_)) {
            true => message,
            false => format!("the teacher's code stopped with this error: {}", code.title()),
        };
        let is_shown = |span: &Span| span.file != self.basis && !self.sources.is_withheld(*span);
        let diagnostic = Diagnostic::new(code, message);
        match places(error).find(is_shown) {
            Some(call) => diagnostic.at(call, "in this call"),
            None => diagnostic,
        }
    }

    fn in_full(&self, error: &Error) -> Diagnostic {
        let Error { problem, culprit, formals, trace, .. } = error;
        let mut diagnostic = self.stuck(&Stuck {
            problem,
            culprit,
            formals,
            is_top_level: culprit.span == self.form,
        });
        // The user did not write the predefined functions, so the blame goes to their call of one.
        let is_predefined = |span: Span| span.file == self.basis;
        if is_predefined(culprit.span)
            && let Some(call) = trace.calls().iter().find(|call| !is_predefined(call.site))
        {
            diagnostic.labels[0].span = call.site;
            diagnostic.labels[0].message = "in this call of a predefined function".into();
            diagnostic = diagnostic.note(format!(
                "it went wrong at {}, inside {}",
                quoted(culprit),
                quoted(&call.text)
            ));
        }
        let blamed = diagnostic.span().filter(|_| is_predefined(culprit.span));
        diagnostic
            .notes(call_trace(trace, self.sources, |site| {
                is_predefined(site) || Some(site) == blamed || self.sources.is_withheld(site)
            }))
            .classic(format!("Run-time error: {}", classic::error(error)))
    }

    pub fn stuck(&self, stuck: &Stuck) -> Diagnostic {
        let span = stuck.culprit.span;
        let new =
            |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
        match stuck.problem {
            Problem::UnboundVariable(name) => {
                self.unknown_name(Code::UnboundVariable, *name, stuck)
            }
            Problem::SetUnbound(name) => self.unknown_name(Code::SetUnbound, *name, stuck),
            Problem::UndefinedFunction(name) => {
                self.unknown_name(Code::UndefinedFunction, *name, stuck)
            }
            Problem::ArgumentCount { function, found } => {
                self.argument_count(function, *found, stuck.culprit)
            }
            Problem::DivisionByZero { dividend } => new(
                Code::DivisionByZero,
                format!("division by zero: {dividend} / 0"),
                "the divisor is 0",
            ),
            Problem::Overflow { operator, operands } => overflow(operator, operands, span),
            Problem::NotACodePoint(value) => new(
                Code::NotACodePoint,
                format!("`printu` expects a Unicode code point, but got {value}"),
                "no character has this number",
            )
            .note("code points run from 0 to 1114111, leaving out 55296 to 57343"),
            Problem::BadInput(word) => {
                let found = word.as_ref().map_or("the end of the input".into(), quoted);
                new(
                    Code::BadInput,
                    format!("`read` expects a 32-bit integer, but found {found}"),
                    "while reading here",
                )
            }
            Problem::NotANumber(value) => new(
                Code::NotANumber,
                format!("arithmetic expects numbers, but got {}", described(*value)),
                "in this operation",
            ),
            Problem::NotAFunction(value) => new(
                Code::NotAFunction,
                format!("a call expects a function, but got {}", described(*value)),
                "in this call",
            ),
            Problem::NoRule(reasons) => rulebook::no_rule(reasons, span),
            Problem::Misshapen { forms } => rulebook::misshapen(forms, span),
            Problem::Stopped(stop) => limits::stopped(*stop, span),
            other => unworded(other, span),
        }
    }

    fn argument_count(&self, function: &Function, found: usize, call: &Exp) -> Diagnostic {
        let name = match function {
            Function::Primitive(primitive) => quoted(primitive.name()),
            Function::User(function) => quoted(function.name),
        };
        let mut message = format!(
            "{name} expects {}, but this call gives it {found}",
            counted(function.arity(), "argument")
        );
        if let (Function::Primitive(Primitive::Sub), ExpKind::Apply(_, actuals)) =
            (function, &call.kind)
            && let [operand] = &actuals[..]
        {
            message += &format!(
                "; there is no unary minus, and the negation is {}",
                quoted(format_args!("(- 0 {operand})"))
            );
        }
        let diagnostic =
            Diagnostic::new(Code::ArgumentCount, message).at(call.span, counted(found, "argument"));
        match function {
            Function::User(function) if function.name.span.file == self.basis => diagnostic.note(
                format!("{name} is predefined, and is called as {}", quoted(function.signature())),
            ),
            Function::User(function) => {
                let header =
                    function.name.span.to(function.formals.last().unwrap_or(&function.name).span);
                let header = Span::new(
                    header.file,
                    header.start(),
                    header.end() + usize::from(closes_next(header, self.sources)),
                );
                let label =
                    format!("defined here with {}", counted(function.formals.len(), "parameter"));
                lookalikes::point_out_unseen(diagnostic.at(header, label), header, self.sources)
            }
            Function::Primitive(_) => diagnostic,
        }
    }
}

/// Where it went wrong, and then each call on the way there, innermost first.
fn places(error: &Error) -> impl Iterator<Item = Span> {
    [error.culprit.span].into_iter().chain(error.trace.calls().iter().map(|call| call.site))
}

fn closes_next(span: Span, sources: &SourceMap) -> bool {
    sources.file(span.file).text()[span.end()..].starts_with([')', ']'])
}

fn overflow(operator: &str, operands: &[Value], span: Span) -> Diagnostic {
    let (operation, range) = match operands {
        [Value::Int(_), Value::Int(_)] => (joined(operands, &format!(" {operator} ")), "32 bits"),
        [_, _] => (joined(operands, &format!(" {operator} ")), "a 64-bit float"),
        _ => (format!("({operator} {})", joined(operands, " ")), "32 bits"),
    };
    Diagnostic::new(
        Code::Overflow,
        format!("arithmetic overflow: {operation} does not fit in {range}"),
    )
    .at(span, format!("this is {operation}"))
    .notes(
        (range == "32 bits").then(|| format!("an integer runs from {} to {}", i32::MIN, i32::MAX)),
    )
}

fn described(value: Value) -> String {
    match value {
        Value::Closure(_) => "a function".into(),
        Value::Nil => "the empty list `()`".into(),
        Value::Int(_) | Value::Float(_) => format!("the number {value}"),
        Value::Reference(_) => "a reference".into(),
        other => no_words_for(other),
    }
}
