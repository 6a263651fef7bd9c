//! A diagnostic as plain data, with lines and columns in place of spans. This is the JSON format.

use crate::Diagnostic;
use impcore_ast::SourceMap;
use serde::Serialize;

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub severity: Severity,
    /// Stable from release to release; `impcore explain` has a lesson for each.
    pub code: &'static str,
    pub message: String,
    pub notes: Vec<String>,
    /// The primary label, if there is one, comes first.
    pub labels: Vec<ReportLabel>,
    /// What `impcore check --fix` would do, in order. As JSON it is left out if there is nothing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<ReportEdit>,
}

/// The text to put in the place of a part of the source, which is given as for a label.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ReportEdit {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub text: String,
}

/// A place in the source. Lines and columns count from 1, in characters; the end is exclusive.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ReportLabel {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub primary: bool,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

impl Report {
    #[doc(hidden)]
    pub fn new(diagnostic: &Diagnostic, sources: &SourceMap) -> Report {
        let visible = |text: &str| impcore_ast::text::visible(text).into_owned();
        let labels = diagnostic.labels.iter().enumerate().map(|(index, label)| {
            let file = sources.file(label.span.file);
            let (start, end) = (file.position(label.span.start()), file.position(label.span.end()));
            ReportLabel {
                file: visible(file.name()),
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
                primary: index == 0,
                message: visible(&label.message),
            }
        });
        let edits = diagnostic.edits.iter().map(|edit| {
            let file = sources.file(edit.span.file);
            let (start, end) = (file.position(edit.span.start()), file.position(edit.span.end()));
            ReportEdit {
                file: visible(file.name()),
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
                text: visible(&edit.text),
            }
        });
        Report {
            edits: edits.collect(),
            severity: if diagnostic.is_warning() { Severity::Warning } else { Severity::Error },
            code: diagnostic.code.id(),
            message: visible(&diagnostic.message),
            notes: diagnostic.notes.iter().map(|note| visible(note)).collect(),
            labels: labels.collect(),
        }
    }
}
