//! Brackets that do not pair up, in any language.

use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};

pub(crate) fn unclosed(opener: Span, sources: &SourceMap) -> Diagnostic {
    let bracket = sources.text(opener);
    let label = format!("this `{bracket}` has no `{}`", closer_for(bracket));
    Diagnostic::new(Code::Unclosed, format!("this `{bracket}` is never closed")).at(opener, label)
}

pub(crate) fn stray(closer: Span, sources: &SourceMap) -> Diagnostic {
    let bracket = sources.text(closer).chars().next().unwrap_or(')');
    Diagnostic::new(Code::StrayCloser, format!("this `{bracket}` closes nothing"))
        .at(closer, "no bracket is open here")
}

pub(crate) fn mismatched(opener: Span, closer: Span, sources: &SourceMap) -> Diagnostic {
    let (open, found) = (sources.text(opener), sources.text(closer));
    let expected = closer_for(open);
    Diagnostic::new(
        Code::Mismatched,
        format!("expected `{expected}` to close `{open}`, but found `{found}`"),
    )
    .at(closer, format!("this is `{found}`"))
    .at(opener, format!("this opens with `{open}`"))
}

pub(crate) fn closer_for(opener: &str) -> &'static str {
    match opener {
        "[" => "]",
        "{" => "}",
        _ => ")",
    }
}
