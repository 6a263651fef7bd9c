//! The one diagnostic type. The libraries only draw it.

use crate::code::Code;
use impcore_ast::{Span, edit::Edit, text};

/// Diagnostics shown before the rest are only counted, so that junk gives a short answer.
pub const MOST_DIAGNOSTICS: usize = 100;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    /// Makes sense alone, because the short format shows nothing else.
    pub message: String,
    /// The first is the primary one.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// The line that the 2022 book's interpreter would write, if it has one.
    pub classic: Option<String>,
    /// The repair, if one is certain. They are in order, and in one file.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            message: message.into(),
            labels: vec![],
            notes: vec![],
            classic: None,
            edits: vec![],
        }
    }

    /// Adds a label. The first one added says where the diagnostic is.
    pub fn at(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Diagnostic {
        self.notes.extend(notes);
        self
    }

    pub fn classic(self, line: String) -> Diagnostic {
        Diagnostic { classic: Some(line), ..self }
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_warning(&self) -> bool {
        self.code.id().starts_with('W')
    }
}

/// Text that cannot command a terminal or pass for a second diagnostic.
pub fn one_line(words: &str) -> String {
    text::visible(words).replace('\n', "␊")
}
