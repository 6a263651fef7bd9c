//! Quick fixes, and formatting.

use crate::positions::{offset_in, range};
use crate::{analysis::Analysis, client::Client, documents::Documents};
use gen_lsp_types::{Range, TextDocumentIdentifier};
use impcore_ast::edit::Edit;
use impcore_messages::{Diagnostic, one_line};
use impcore_session::format::format;
use serde::Deserialize;
use serde_json::{Value, json};

/// What matters here of either request. The layout is the book's, whatever the editor's options.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Asked {
    text_document: TextDocumentIdentifier,
    range: Option<Range>,
}

/// The certain repairs of the errors on the lines that were asked about.
pub(crate) fn quick_fixes(asked: &Asked, documents: &Documents, client: Client) -> Option<Value> {
    let (uri, lines) = (&asked.text_document.uri, asked.range?);
    let mut analysis = Analysis::of(uri, documents)?;
    let found = analysis.findings();
    let source = analysis.context.sources.file(analysis.file);
    let [first, last] =
        [lines.start, lines.end].map(|position| source.line_of(offset_in(source.text(), position)));
    let is_there = |error: &&Diagnostic| {
        let mut places =
            error.labels.iter().map(|label| label.span).filter(|span| span.file == analysis.file);
        error.edits.first().is_some_and(|edit| edit.span.file == analysis.file)
            && places.any(|span| {
                source.line_of(span.start()) <= last && first <= source.line_of(span.end())
            })
    };
    let fix = |error: &Diagnostic| {
        json!({
            "title": one_line(&format!("Mend this: {}", error.message)),
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": Vec::from_iter(analysis.convert(error, client)),
            "edit": { "changes": { &uri.0: analysis.text_edits(&error.edits) } },
        })
    };
    Some(found.iter().filter(is_there).map(fix).collect())
}

/// `None` for a document that has errors, or is no Impcore.
pub(crate) fn formatting(asked: &Asked, documents: &Documents) -> Option<Value> {
    let mut analysis =
        Analysis::of(&asked.text_document.uri, documents).filter(Analysis::is_program)?;
    if analysis.holds_other_content() {
        return None;
    }
    let edit = format(analysis.file, analysis.dialect, &mut analysis.context).ok()?;
    Some(analysis.text_edits(edit.as_slice()))
}

impl Analysis {
    fn text_edits(&self, edits: &[Edit]) -> Value {
        edits.iter().map(|edit| json!({ "range": range(edit.span, &self.context.sources), "newText": edit.text })).collect()
    }
}
