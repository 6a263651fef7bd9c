//! `impcore lsp`: a language server. It parses and checks, and never runs a program.
//!
//! It keeps nothing but the text of the open documents. Each answer comes from a fresh `Analysis`.

mod analysis;
mod documents;
mod hover;
mod index;
mod navigation;
mod positions;
mod rename;
mod transport;

use crate::{args::Common, commands::Exit};
use analysis::Analysis;
use documents::Documents;
use gen_lsp_types::{self as lsp, TextDocumentPositionParams, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::{io, thread};

/// Why a request gets no result.
type Refusal = (ErrorCode, String);

struct Server {
    documents: Documents,
    has_shut_down: bool,
}

pub(crate) fn serve(options: &Common) -> Result<(), Exit> {
    let mut server = Server { documents: Documents::new(options), has_shut_down: false };
    let mut input = io::stdin().lock();
    while let Some(message) = transport::receive(&mut input).map_err(|_| Exit::Failure)? {
        let replies = match message {
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) => server.take_note(notice).unwrap_or_default(),
            Message::Request(request) => vec![server.respond(request).into()],
            Message::Response(_) => vec![],
        };
        replies
            .iter()
            .try_for_each(|reply| reply.write(&mut io::stdout().lock()))
            .map_err(|_| Exit::Failure)?;
    }
    // The protocol asks for status 1 if the end comes without a shutdown.
    server.has_shut_down.then_some(()).ok_or(Exit::Failure)
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match method.as_str() {
            _ if self.has_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has shut down".into()))
            }
            "initialize" => Ok(capabilities()),
            "shutdown" => {
                self.has_shut_down = true;
                Ok(Value::Null)
            }
            _ => apart(|| answer(&method, params, &self.documents)).flatten(),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    /// Gives the diagnostics that may have changed.
    fn take_note(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<Vec<Message>, Refusal> {
        let changed = match method.as_str() {
            "textDocument/didOpen" => vec![self.documents.open(parse(params)?)],
            "textDocument/didChange" => {
                let uri = self.documents.change(parse(params)?);
                self.documents.users_of(&uri).cloned().chain([uri.clone()]).collect()
            }
            "textDocument/didClose" => vec![self.documents.close(parse(params)?)],
            // Any other document may use the one that was saved.
            "textDocument/didSave" => self.documents.uris().cloned().collect(),
            _ => vec![],
        };
        changed.iter().map(|uri| self.publish(uri)).collect()
    }

    fn publish(&self, uri: &Uri) -> Result<Message, Refusal> {
        let diagnostics = apart(|| {
            Analysis::of(uri, &self.documents).map(Analysis::diagnostics).unwrap_or_default()
        })?;
        let params = json!({ "uri": uri, "diagnostics": diagnostics });
        Ok(Notification::new("textDocument/publishDiagnostics".into(), params).into())
    }
}

fn answer(method: &str, params: Value, documents: &Documents) -> Result<Value, Refusal> {
    let at_cursor = |params: Value, query: fn(&Analysis, usize) -> Value| {
        let cursor: TextDocumentPositionParams = parse(params)?;
        Ok(Analysis::at(&cursor, documents)
            .map_or(Value::Null, |(analysis, offset)| query(&analysis, offset)))
    };
    match method {
        "textDocument/definition" => at_cursor(params, Analysis::definition),
        "textDocument/hover" => at_cursor(params, Analysis::hover),
        "textDocument/completion" => at_cursor(params, Analysis::completion),
        "textDocument/prepareRename" => at_cursor(params, Analysis::prepare_rename),
        "textDocument/references" => Ok(navigation::references(&parse(params)?, documents)),
        "textDocument/rename" => rename::rename(&parse(params)?, documents)
            .map_err(|reason| (ErrorCode::RequestFailed, reason)),
        "textDocument/documentSymbol" => {
            let params: lsp::DocumentSymbolParams = parse(params)?;
            Ok(Analysis::of(&params.text_document.uri, documents)
                .map_or(Value::Null, |analysis| analysis.outline()))
        }
        _ => Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
    }
}

fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "serverInfo": { "name": "impcore", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "hoverProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
        },
    })
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// Works on a thread of its own, whose table of names goes with it. Every half-typed word is a name.
fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Refusal> {
    let done =
        thread::scope(|scope| thread::Builder::new().spawn_scoped(scope, work).ok()?.join().ok());
    done.ok_or_else(|| (ErrorCode::InternalError, "the analysis failed".into()))
}
