//! The documents that the editor has open, and the files that their addresses name.

use super::positions::offset_in;
use crate::args::Common;
use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change, Uri};
use impcore_ast::Language;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};
use std::{collections::HashMap, sync::Arc};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

#[derive(Clone)]
pub(super) struct Documents {
    pub options: Common,
    open: HashMap<Uri, Document>,
}

#[derive(Clone)]
pub(super) struct Document {
    pub text: Arc<str>,
    /// What the editor takes it for.
    pub language: Option<Language>,
}

impl Documents {
    pub(super) fn new(options: &Common) -> Documents {
        Documents { options: options.clone(), open: HashMap::new() }
    }

    pub(super) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri)
    }

    pub(super) fn uris(&self) -> impl Iterator<Item = &Uri> {
        self.open.keys()
    }

    /// The other documents that mention this one's file, and so may `use` it.
    pub(super) fn users_of(&self, uri: &Uri) -> impl Iterator<Item = &Uri> {
        let name = path_of(uri).and_then(|path| Some(path.file_name()?.to_str()?.to_string()));
        self.uris().filter(move |&other| {
            other != uri && name.as_ref().is_some_and(|name| self.open[other].text.contains(name))
        })
    }

    pub(super) fn open(&mut self, params: lsp::DidOpenTextDocumentParams) -> Uri {
        let item = params.text_document;
        let language = serde_json::json!(item.language_id).as_str().and_then(Language::named);
        self.open.insert(
            item.uri.clone(),
            Document { text: with_plain_line_ends(&item.text).into(), language },
        );
        item.uri
    }

    pub(super) fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> Uri {
        let uri = params.text_document.text_document_identifier.uri;
        for change in params.content_changes {
            let Some(Document { text, .. }) = self.open.get_mut(&uri) else { break };
            *text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => {
                    with_plain_line_ends(&whole.text)
                }
                Change::TextDocumentContentChangePartial(part) => {
                    let [start, end] = [part.range.start, part.range.end]
                        .map(|position| offset_in(text, position));
                    [&text[..start], &with_plain_line_ends(&part.text), &text[end.max(start)..]]
                        .concat()
                }
            }
            .into();
        }
        uri
    }

    pub(super) fn close(&mut self, params: lsp::DidCloseTextDocumentParams) -> Uri {
        self.open.remove(&params.text_document.uri);
        params.text_document.uri
    }

    /// Supposes that a file, open or not, held this text.
    pub(super) fn suppose(&mut self, uri: Uri, text: String) {
        let language = self.get(&uri).and_then(|document| document.language);
        self.open.insert(uri, Document { text: text.into(), language });
    }

    /// The text of each open file, by canonical path.
    pub(super) fn buffers(&self) -> HashMap<PathBuf, Arc<str>> {
        self.open
            .iter()
            .filter_map(|(uri, document)| Some((real_path(uri)?, document.text.clone())))
            .collect()
    }

    /// A file's address, spelt as the editor spells it if it is open.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let real = path.canonicalize().ok()?;
        let open = self.uris().find(|uri| real_path(uri).as_ref() == Some(&real));
        open.cloned().or_else(|| {
            let text = real.to_str()?;
            let text = if cfg!(windows) {
                format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"))
            } else {
                text.into()
            };
            Some(Uri(format!("file://{}", utf8_percent_encode(&text, ESCAPED))))
        })
    }
}

pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let path = percent_decode_str(uri.0.strip_prefix("file://")?).decode_utf8().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

fn real_path(uri: &Uri) -> Option<PathBuf> {
    path_of(uri)?.canonicalize().ok()
}

/// The protocol counts each kind of line ending as one, so no position changes.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
