//! One mistake, one error: after `// a comment`, each word on the line is a form that fails too.

use crate::{console::Console, messages::impcore::spoils_its_line};
use impcore_ast::{SourceMap, Span};

/// The rest of a line whose errors all follow from one that was reported.
#[derive(Default)]
pub(super) struct SpoiltLine(Option<Span>);

impl SpoiltLine {
    pub(super) fn after_error_in(&mut self, form: Span, sources: &SourceMap) {
        if spoils_its_line(form, sources) {
            let file = sources.file(form.file);
            self.0 = Some(Span::new(
                form.file,
                form.end(),
                file.line_range(file.line_of(form.end())).end,
            ));
        }
    }

    /// The classic format hides nothing, as its original does not.
    pub(super) fn hides(&self, form: Span, console: &Console) -> bool {
        let start = Span::new(form.file, form.start(), form.start());
        !console.is_classic() && self.0.is_some_and(|rest| rest.contains(start))
    }
}
