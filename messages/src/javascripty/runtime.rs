//! Unbound names and dynamic type errors.

use super::syntax::outside;
use crate::limits;
use crate::unworded::unworded;
use crate::words::{call_trace, counted, most_similar, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::javascripty::JAVASCRIPT_WORDS;
use impcore_ast::{Name, SourceMap, Span};
use impcore_eval::javascripty::{Error, Problem};
use impcore_parser::javascripty::Feature;

pub fn runtime_error(error: &Error, sources: &SourceMap) -> Diagnostic {
    let span = error.span;
    let diagnostic = match &error.problem {
        Problem::Unbound { name, in_scope } => unbound(*name, span, in_scope, sources),
        Problem::NotAFunction(value) => Diagnostic::new(
            Code::NotAFunction,
            format!("a call expects a function, but got {}", quoted(value)),
        )
        .at(span, "this is not a function"),
        Problem::ArgumentCount { function, found } => {
            let (name, expected) =
                (function.label.map_or("the function".into(), quoted), function.parameters.len());
            let mut names = function.binders().map(|ident| ident.span);
            let first = names.next().unwrap_or(function.body.span);
            Diagnostic::new(
                Code::ArgumentCount,
                format!(
                    "{name} expects {}, but this call gives it {found}",
                    counted(expected, "argument")
                ),
            )
            .at(span, counted(*found, "argument"))
            .at(
                first.to(names.last().unwrap_or(first)),
                format!("defined here with {}", counted(expected, "parameter")),
            )
        }
        Problem::FunctionOperand { operator, operand } => Diagnostic::new(
            Code::NotANumber,
            format!("`{operator}` cannot take a function as an operand"),
        )
        .at(span, "in this operation")
        .at(*operand, "this is a function"),
        Problem::Stopped(stop) => limits::stopped(*stop, span),
        Problem::TypeError => error_token(span),
        Problem::NoStep => {
            Diagnostic::new(Code::NoRule, "a value takes no step, and nor does `typeerror`")
                .at(span, "this is where steps end")
        }
        other => unworded(other, span),
    };
    diagnostic.notes(call_trace(&error.trace, sources, |_| false))
}

/// The same, where the term is left as it is for want of a rule.
#[doc(hidden)]
pub fn stuck(error: &Error, sources: &SourceMap) -> Diagnostic {
    let diagnostic = runtime_error(error, sources);
    Diagnostic { message: format!("stuck: {}", diagnostic.message), ..diagnostic }
}

/// A use of a name that has an outer declaration, and an `inner` one further down its block.
#[doc(hidden)]
pub fn used_before_declaration(name: Name, used: Span, inner: Span) -> Diagnostic {
    let message = format!(
        "this {} is the outer one, but JavaScript would give the whole block to the declaration below",
        quoted(name)
    );
    Diagnostic::new(Code::UnlikeJavaScript, message)
        .at(used, "this means something else in JavaScript")
        .at(inner, "in JavaScripty, this one's scope begins after it")
}

pub(super) fn error_token(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::NotANumber,
        "`typeerror` stands for a dynamic type error, and has no value",
    )
    .at(span, "written here")
}

pub fn unbound(name: Name, span: Span, in_scope: &[Name], sources: &SourceMap) -> Diagnostic {
    let text = name.text();
    if JAVASCRIPT_WORDS.contains(&&*text) {
        return outside(Feature::Keyword, &text, span);
    }
    let headline = format!("the variable {} is not defined", quoted(name));
    if let Some((declaration, fact)) = declaration_out_of_scope(&text, span, sources) {
        return Diagnostic::new(Code::UnboundVariable, format!("{headline}: {fact}"))
            .at(span, "not in scope here")
            .at(declaration, "this declares it");
    }
    let similar = most_similar(&text, in_scope.iter())
        .map(|similar| format!("did you mean {}?", quoted(similar)));
    Diagnostic::new(Code::UnboundVariable, headline)
        .at(span, similar.unwrap_or("no constant or parameter has this name".into()))
}

/// A declaration of the name further down, or on this line.
fn declaration_out_of_scope(
    name: &str,
    used: Span,
    sources: &SourceMap,
) -> Option<(Span, &'static str)> {
    let file = sources.file(used.file);
    let (text, line) = (file.text(), file.line_range(file.line_of(used.start())).start);
    let is_in_name = |character: char| character.is_alphanumeric() || "_$".contains(character);
    let start = text[line..].match_indices(name).map(|(at, _)| line + at).find(|&at| {
        let before = text[..at].strip_suffix(' ').unwrap_or_default().trim_end();
        (before.ends_with("const") || before.ends_with("function") && at > used.start())
            && !text[at + name.len()..].starts_with(is_in_name)
    })?;
    let fact = match start > used.start() {
        true => "its declaration comes further down, and nothing is hoisted",
        false => "a `const` is in scope only after its declaration, and within its block",
    };
    Some((Span::new(used.file, start, start + name.len()), fact))
}
