//! The one diagnostic type, and its five formats. The libraries only draw it.

mod code;
mod excerpt;
mod report;
mod rich;
mod rustc;

pub(crate) use code::Code;
pub use report::{Report, ReportLabel, Severity};

use impcore_ast::{SourceMap, Span, text};

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub code: Code,
    /// Makes sense alone, because the short format shows nothing else.
    pub message: String,
    /// The first is the primary one.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// The line that the 2022 book's interpreter would write, if it has one.
    pub classic: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum ErrorFormat {
    /// For people
    Rich,
    /// ASCII, for logs and e-mail
    Rustc,
    /// One line, for editors and screen readers
    Short,
    /// One object a line, for programs
    Json,
    /// The lines of the 2022 book's interpreter
    Classic,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, message: message.into(), labels: vec![], notes: vec![], classic: None }
    }

    /// Adds a label. The first one added says where the diagnostic is.
    pub(crate) fn at(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Diagnostic {
        self.notes.extend(notes);
        self
    }

    pub(crate) fn classic(self, line: String) -> Diagnostic {
        Diagnostic { classic: Some(line), ..self }
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub(crate) fn severity(&self) -> Severity {
        if self.code.id().starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}

pub(crate) fn render(
    diagnostic: &Diagnostic,
    sources: &SourceMap,
    format: ErrorFormat,
    color: bool,
) -> String {
    match (format, &diagnostic.classic) {
        (ErrorFormat::Rich, _) => rich::draw(diagnostic, sources, color),
        (ErrorFormat::Rustc, _) => rustc::draw(diagnostic, sources, color),
        (ErrorFormat::Json, _) => {
            serde_json::json!(Report::new(diagnostic, sources)).to_string() + "\n"
        }
        (ErrorFormat::Classic, Some(line)) => one_line(line) + "\n",
        (ErrorFormat::Short | ErrorFormat::Classic, _) => {
            rustc::draw_short(diagnostic, sources, color)
        }
    }
}

/// Text that cannot command a terminal or pass for a second diagnostic.
pub(crate) fn one_line(words: &str) -> String {
    text::visible(words).replace('\n', "␊")
}

#[cfg(test)]
mod tests;
