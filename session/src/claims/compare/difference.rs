//! The verdict on a program that tells two languages apart.

use crate::Context;
use crate::claims::{Counterexample, Verdict};
use impcore_ast::{FileId, Span};
use impcore_messages::claims as message;
use impcore_rulebook::small::State;

const COUNTEREXAMPLE: &str = "<counterexample>";

pub(super) fn add(text: &str, context: &mut Context) -> FileId {
    context.sources.add(COUNTEREXAMPLE, text)
}

pub(super) fn refuted(
    names: [&str; 2],
    (file, text): (FileId, String),
    state: State,
    behaviours: [String; 2],
    commands: Vec<String>,
) -> Verdict {
    let diagnostic = message::languages_differ(
        names,
        &text,
        Span::new(file, 0, text.len()),
        &state,
        &behaviours,
    );
    Verdict::Refuted(Box::new(Counterexample {
        diagnostic,
        state,
        program: Some(text),
        behaviours,
        commands,
    }))
}
