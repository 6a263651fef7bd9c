//! The last arm of a match over another crate's errors, which must have one.

use crate::{Code, Diagnostic};
use impcore_ast::{Span, text::shortened};
use std::{fmt::Debug, panic::Location};

/// Says that a new kind of error has no message, and where to write one.
#[track_caller]
pub(crate) fn unworded(kind: impl Debug, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unworded, no_words_for(kind)).at(span, "it happened here").note(format!(
        "its wording belongs in {}, above line {}",
        Location::caller().file(),
        Location::caller().line()
    ))
}

pub(crate) fn no_words_for(kind: impl Debug) -> String {
    format!("there is no message yet for `{}`", shortened(format_args!("{kind:?}"), 60))
}
