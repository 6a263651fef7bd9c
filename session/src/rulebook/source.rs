//! The text that a user's grammar is to read, and the errors in it.

use crate::{Context, Exit};
use impcore_ast::{FileId, Span};
use impcore_messages::rulebook as message;
use impcore_rulebook::Mistake;

/// `unknown` says what a word is that the grammar lacks.
pub(crate) fn refuse(mistakes: &[Mistake], unknown: &str, context: &mut Context) -> Exit {
    for mistake in mistakes {
        context.error(|sources| message::mistake(mistake, unknown, sources));
    }
    Exit::Failure
}

/// What a word is, outside a rule, that the grammar lacks.
pub(crate) const NO_TERMINAL: &str = "no terminal of the grammar";

/// All of a source but the white space around it.
pub(super) fn content(file: FileId, context: &Context) -> Span {
    let text = context.sources.file(file).text();
    Span::new(file, text.len() - text.trim_start().len(), text.trim_end().len())
}
