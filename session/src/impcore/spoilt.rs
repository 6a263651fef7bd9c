//! One mistake, one error: after `// a comment`, each word on the line is a form that fails too.

use crate::Context;
use impcore_ast::{SourceMap, Span};
use impcore_messages::impcore::{rest_of_line, spoils_its_line};

/// The rest of a line whose errors all follow from one that was reported.
#[derive(Default)]
pub(super) struct SpoiltLine(Option<Span>);

impl SpoiltLine {
    pub(super) fn after_error_in(&mut self, form: Span, sources: &SourceMap) {
        if spoils_its_line(form, sources) {
            self.0 = Some(rest_of_line(form, sources));
        }
    }

    /// The classic format hides nothing, as its original does not.
    pub(super) fn hides(&self, form: Span, context: &Context) -> bool {
        let start = Span::new(form.file, form.start(), form.start());
        !context.is_classic && self.0.is_some_and(|rest| rest.contains(start))
    }
}
