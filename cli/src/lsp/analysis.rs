//! One document, read together with the files that it uses.

use super::documents::{Documents, path_of};
use super::index::{self, Index};
use super::positions::{offset_in, range};
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::messages::words::place;
use crate::{args::Common, console::Console, input::Choice, session};
use gen_lsp_types::{DiagnosticSeverity, Location, TextDocumentPositionParams, Uri};
use impcore_ast::{Dialect, FileId, Language, Span};
use serde_json::{Value, json};
use std::collections::HashMap;

pub(super) struct Analysis {
    pub file: FileId,
    pub dialect: Dialect,
    pub console: Console,
    pub index: Index,
    /// The initial basis has none.
    uris: HashMap<FileId, Uri>,
    /// Why the document could not even be parsed.
    refusals: Vec<Diagnostic>,
}

impl Analysis {
    /// `None` if the document is not open.
    pub(super) fn of(uri: &Uri, documents: &Documents) -> Option<Analysis> {
        let (document, path) = (documents.get(uri)?, path_of(uri));
        let mut console = Console::capturing(0);
        console.files.buffers = Some(documents.buffers());
        let name = path.as_ref().map_or(uri.0.clone(), |path| path.to_string_lossy().into());
        let file = console
            .add_text(&name, &document.text)
            .unwrap_or_else(|| console.sources.add(name, ""));
        path.inspect(|path| console.files.place(file, path));
        // The editor's word for a document that is plainly no Impcore outweighs an option meant for Impcore.
        let options = match document.language {
            Some(lang @ (Language::Kamin | Language::JavaScripty)) => &Common {
                lang: Some(lang),
                ext: documents
                    .options
                    .ext
                    .iter()
                    .copied()
                    .filter(|&extension| lang.allows(extension))
                    .collect(),
                ..documents.options.clone()
            },
            _ => &documents.options,
        };
        let dialect = Choice::of(&[file], options, &mut console)
            .map(|choice| choice.dialect)
            .unwrap_or_default();
        let refusals = console.take_captured().diagnostics;
        let index = index::build(file, dialect, &mut console);
        let used = index
            .used_at
            .keys()
            .filter_map(|&used| Some((used, documents.uri_of(console.files.path(used)?)?)));
        let uris = used.chain([(file, uri.clone())]).collect();
        Some(Analysis { file, dialect, console, index, uris, refusals })
    }

    /// The same, with the cursor as an offset.
    pub(super) fn at(
        cursor: &TextDocumentPositionParams,
        documents: &Documents,
    ) -> Option<(Analysis, usize)> {
        let analysis = Analysis::of(&cursor.text_document.uri, documents)?;
        let offset = offset_in(analysis.text(), cursor.position);
        Some((analysis, offset))
    }

    pub(super) fn text(&self) -> &str {
        self.console.sources.file(self.file).text()
    }

    pub(super) fn files(&self) -> impl Iterator<Item = (FileId, &Uri)> {
        self.uris.iter().map(|(file, uri)| (*file, uri))
    }

    pub(super) fn locate(&self, span: Span) -> Option<Location> {
        Some(Location {
            uri: self.uris.get(&span.file)?.clone(),
            range: range(span, &self.console.sources),
        })
    }

    /// What `impcore check` reports.
    pub(super) fn diagnostics(mut self) -> Vec<Value> {
        let mut found = std::mem::take(&mut self.refusals);
        if found.is_empty() {
            // Building the index has met the faulty `use`s once already.
            self.console.take_captured();
            self.console.make_room();
            session::check(&[self.file], self.dialect, &mut self.console);
            found = self.console.take_captured().diagnostics;
        }
        found.iter().filter_map(|diagnostic| self.convert(diagnostic)).collect()
    }

    /// An error in a used file is shown at the `use`. A warning is left to that file.
    fn convert(&self, diagnostic: &Diagnostic) -> Option<Value> {
        let sources = &self.console.sources;
        let (report, start) = (Report::new(diagnostic, sources), Span::new(self.file, 0, 0));
        let is_error = report.severity == Severity::Error;
        let (span, prefix) = match diagnostic.span() {
            Some(span) if span.file == self.file => (span, String::new()),
            Some(span) => is_error.then(|| {
                (
                    self.index.used_at.get(&span.file).copied().unwrap_or(start),
                    format!("{}: ", place(span, sources)),
                )
            })?,
            None => (start, String::new()),
        };
        let labels =
            diagnostic.labels.iter().zip(&report.labels).skip(usize::from(prefix.is_empty()));
        let related = labels.filter_map(|(label, shown)| {
            Some(json!({ "location": self.locate(label.span)?, "message": shown.message }))
        });
        Some(json!({
            "range": range(span, sources),
            "severity": if is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning },
            "code": report.code,
            "source": "impcore",
            "message": report.notes.iter().fold(prefix + &report.message, |message, note| message + "\n" + note),
            "relatedInformation": related.collect::<Vec<_>>(),
        }))
    }
}
