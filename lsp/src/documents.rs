//! The documents that the editor has open.

use crate::overlay::{Disk, Overlay, real_place};
use crate::positions::offset_in;
use crate::uri::{self, path_of};
use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change, Uri};
use impcore_ast::Language;
use impcore_parser::notation::is_about_javascripty;
use impcore_session::Preference;
use std::path::{Path, PathBuf};
use std::{collections::HashMap, sync::Arc};

#[derive(Clone)]
pub(crate) struct Documents {
    preference: Preference,
    disk: Disk,
    open: HashMap<Uri, Document>,
}

#[derive(Clone)]
pub(crate) struct Document {
    pub text: Arc<str>,
    /// What the editor takes it for.
    pub language: Option<Language>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Program,
    Proof,
    Rules,
}

impl Documents {
    pub(crate) fn new(preference: Preference, disk: Disk) -> Documents {
        Documents { preference, disk, open: HashMap::new() }
    }

    pub(crate) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri)
    }

    pub(crate) fn uris(&self) -> impl Iterator<Item = &Uri> {
        self.open.keys()
    }

    /// A document that is plainly no Impcore outweighs options that were meant for Impcore.
    pub(crate) fn preference_for(&self, uri: &Uri) -> Preference {
        let by_editor = self.get(uri).and_then(|document| document.language);
        let by_editor =
            by_editor.filter(|own| matches!(own, Language::Kamin | Language::JavaScripty));
        let mut preference = self.preference.clone();
        if self.kind(uri) == Kind::Proof
            && preference.rules.is_none()
            && self.get(uri).is_some_and(|document| is_about_javascripty(&document.text))
        {
            return Preference::default();
        }
        if let Some(own) = by_editor.or(impcore_session::by_ending(uri::file_name(uri).as_ref())) {
            (preference.language, preference.rules) = (by_editor, None);
            preference.extensions.retain(|&extension| own.allows(extension));
        }
        preference
    }

    pub(crate) fn kind(&self, uri: &Uri) -> Kind {
        self.get(uri).map_or(Kind::Program, |document| document.kind)
    }

    pub(crate) fn open(&mut self, params: lsp::DidOpenTextDocumentParams) -> Uri {
        let item = params.text_document;
        let id = serde_json::json!(item.language_id);
        let language = id.as_str().and_then(Language::named);
        let name = uri::file_name(&item.uri).to_lowercase();
        let is_it = |(word, _): &(&str, Kind)| {
            id == format!("impcore-{word}") || name.ends_with(&format!(".{word}"))
        };
        let kind = [("proof", Kind::Proof), ("rules", Kind::Rules)]
            .into_iter()
            .find(is_it)
            .map_or(Kind::Program, |(_, kind)| kind);
        self.open
            .insert(item.uri.clone(), Document { text: plain(&item.text).into(), language, kind });
        item.uri
    }

    pub(crate) fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> Uri {
        let uri = params.text_document.text_document_identifier.uri;
        for change in params.content_changes {
            let Some(Document { text, .. }) = self.open.get_mut(&uri) else { break };
            *text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => plain(&whole.text),
                Change::TextDocumentContentChangePartial(part) => {
                    let [start, end] = [part.range.start, part.range.end]
                        .map(|position| offset_in(text, position));
                    [&text[..start], &plain(&part.text), &text[end.max(start)..]].concat()
                }
            }
            .into();
        }
        uri
    }

    pub(crate) fn close(&mut self, params: lsp::DidCloseTextDocumentParams) -> Uri {
        self.open.remove(&params.text_document.uri);
        params.text_document.uri
    }

    /// Supposes that a file, open or not, held this text.
    pub(crate) fn suppose(&mut self, uri: Uri, text: String) {
        let language = self.get(&uri).and_then(|document| document.language);
        self.open.insert(uri, Document { text: text.into(), language, kind: Kind::Program });
    }

    pub(crate) fn files(&self) -> Overlay {
        let open = self.open.iter();
        Overlay::new(
            &self.disk,
            open.filter_map(|(uri, open)| Some((path_of(uri)?, open.text.clone()))),
        )
    }

    /// A document's path, if its folder is on this machine.
    pub(crate) fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        path_of(uri).filter(|path| real_place(&self.disk, path).is_some())
    }

    /// A file's address, spelt as the editor spells it if it is open.
    pub(crate) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let real = real_place(&self.disk, path)?;
        let is_it = |uri: &&Uri| {
            path_of(uri).and_then(|path| real_place(&self.disk, &path)).as_ref() == Some(&real)
        };
        self.uris().find(is_it).cloned().or_else(|| uri::uri_of(&real))
    }
}

/// Text that reading will not change, with every position where the editor has it.
///
/// The protocol counts each kind of line ending as one, and a byte-order mark as a column.
fn plain(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{FEFF}", "\n ");
    match text.strip_prefix('\u{FEFF}') {
        Some(rest) => {
            rest.strip_prefix("#!").map_or_else(|| format!(" {rest}"), |rest| format!("#! {rest}"))
        }
        None => text,
    }
}
