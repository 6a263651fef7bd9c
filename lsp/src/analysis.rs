//! One document, read together with the files that it uses.

use crate::client::Client;
use crate::documents::{Documents, Kind};
use crate::index::{self, Index};
use crate::overlay::{Nowhere, Overlay, Stamps};
use crate::positions::{offset_in, range};
use gen_lsp_types::{DiagnosticSeverity, Location, TextDocumentPositionParams, Uri};
use impcore_ast::{Dialect, FileId, Span};
use impcore_messages::{Code, Diagnostic, Report, words::place};
use impcore_session::{
    self as session, Choice, Context, Preference, Recording, Settings, rulebook,
};
use serde_json::{Value, json};
use std::collections::HashMap;

/// A claim in a derivation is settled by running it, and that must not hold up the typing.
const MOST_STEPS: u64 = 100_000;
/// Under a rule file, checking each node costs steps too.
const MOST_STEPS_BY_RULES: u64 = 2_000_000;

pub(crate) struct Analysis {
    pub file: FileId,
    pub dialect: Dialect,
    pub context: Context,
    pub index: Index,
    kind: Kind,
    preference: Preference,
    recording: Recording,
    files: Overlay,
    /// False if there is no telling what stands beside the document.
    has_folder: bool,
    /// The initial basis has none.
    uris: HashMap<FileId, Uri>,
    /// Why the document could not even be parsed.
    refusals: Vec<Diagnostic>,
}

impl Analysis {
    /// `None` if the document is not open.
    pub(crate) fn of(uri: &Uri, documents: &Documents) -> Option<Analysis> {
        let (document, path) = (documents.get(uri)?, documents.path_of(uri));
        let (recording, files, has_folder) = (Recording::new(0), documents.files(), path.is_some());
        let mut context = match has_folder || uri.0.starts_with("untitled:") {
            true => Context::new(recording.clone(), files.clone(), 0),
            false => Context::new(recording.clone(), Nowhere, 0),
        };
        let path = path.unwrap_or_else(|| crate::uri::file_name(uri).into());
        let name = path.to_string_lossy();
        let file = context
            .add_text(&name, &document.text)
            .unwrap_or_else(|| context.sources.add(name, ""));
        context.loader.place(file, &path);
        let (kind, preference) = (documents.kind(uri), documents.preference_for(uri));
        if let Some(rules) = preference.rules.as_ref().filter(|_| kind != Kind::Rules) {
            // A refusal is recorded. A language of the user's own has no say in a program.
            let _ = context.add_file(rules).and_then(|rules| {
                rulebook::put_in_force(rules, &preference.extensions, &mut context)
            });
            let is_idle = kind == Kind::Program && context.changes().is_none();
            context.rulebook.take_if(|_| is_idle);
        }
        let choice =
            (kind == Kind::Program).then(|| Choice::of(&[file], &preference, &mut context).ok());
        let dialect = choice.flatten().map(|choice| choice.dialect).unwrap_or_default();
        let refusals = recording.take().diagnostics;
        let index = if kind == Kind::Program {
            index::build(file, dialect, &mut context)
        } else {
            Index::default()
        };
        let used = index
            .used_at
            .keys()
            .filter_map(|&used| Some((used, documents.uri_of(context.loader.path(used)?)?)));
        let uris = used.chain([(file, uri.clone())]).collect();
        Some(Analysis {
            file,
            dialect,
            context,
            index,
            kind,
            preference,
            recording,
            files,
            has_folder,
            uris,
            refusals,
        })
    }

    /// The same, with the cursor as an offset.
    pub(crate) fn at(
        cursor: &TextDocumentPositionParams,
        documents: &Documents,
    ) -> Option<(Analysis, usize)> {
        let analysis = Analysis::of(&cursor.text_document.uri, documents)?;
        let offset = offset_in(analysis.text(), cursor.position);
        Some((analysis, offset))
    }

    pub(crate) fn text(&self) -> &str {
        self.context.sources.file(self.file).text()
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (FileId, &Uri)> {
        self.uris.iter().map(|(file, uri)| (*file, uri))
    }

    pub(crate) fn locate(&self, span: Span) -> Option<Location> {
        Some(Location {
            uri: self.uris.get(&span.file)?.clone(),
            range: range(span, &self.context.sources),
        })
    }

    /// With the files on which they depend.
    pub(crate) fn diagnostics(mut self, client: Client) -> (Vec<Value>, Stamps) {
        let found = self.findings();
        let converted = found.iter().filter_map(|diagnostic| self.convert(diagnostic, client));
        (converted.collect(), self.files.take_stamps())
    }

    /// Whether it is a program, and could be read as it stands.
    pub(crate) fn is_program(&self) -> bool {
        self.kind == Kind::Program && self.refusals.is_empty()
    }

    /// Whether `impcore fmt` would leave it alone, as prose, a derivation or another language.
    pub(crate) fn holds_other_content(&mut self) -> bool {
        session::programs::other_content(self.file, &self.preference, &mut self.context).is_some()
    }

    /// What `impcore check` or `impcore verify` reports.
    pub(crate) fn findings(&mut self) -> Vec<Diagnostic> {
        let mut found = std::mem::take(&mut self.refusals);
        if found.is_empty() {
            // Building the index has met the faulty `use`s once already.
            self.recording.take();
            self.context.tally.make_room();
            match self.kind {
                Kind::Rules => rulebook::check(self.file, &[], &mut self.context),
                Kind::Proof => {
                    let mut settings = Settings::default();
                    settings.limits.steps = Some(if self.context.rulebook.is_some() {
                        MOST_STEPS_BY_RULES
                    } else {
                        MOST_STEPS
                    });
                    // A refusal is recorded like any other diagnostic.
                    let _ = session::verify::verify(
                        self.file,
                        &self.preference,
                        &settings,
                        false,
                        &mut self.context,
                    );
                }
                Kind::Program => session::check(&[self.file], self.dialect, &mut self.context),
            }
            found = self.recording.take().diagnostics;
        }
        found.retain(|diagnostic| self.has_folder || diagnostic.code != Code::CannotUse);
        found
    }

    /// An error in a used file is shown at the `use`. A warning is left to that file.
    pub(crate) fn convert(&self, diagnostic: &Diagnostic, client: Client) -> Option<Value> {
        let sources = &self.context.sources;
        let (report, start) = (Report::new(diagnostic, sources), Span::new(self.file, 0, 0));
        let is_error = !diagnostic.is_warning();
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
        let mut converted = json!({
            "range": range(span, sources),
            "severity": if is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning },
            "code": report.code,
            "source": "impcore",
            "message": report.notes.iter().fold(prefix + &report.message, |message, note| message + "\n" + note),
        });
        if client.shows_related_places {
            converted["relatedInformation"] = related.collect();
        }
        Some(converted)
    }
}
