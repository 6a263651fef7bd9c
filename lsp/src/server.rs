//! The conversation with an editor: its life cycle, its requests, and keeping diagnostics fresh.

use crate::overlay::Stamps;
use crate::{analysis::Analysis, client::Client, documents::Documents};
use crate::{edits, navigation, rename, transport};
use gen_lsp_types::{self as lsp, TextDocumentPositionParams, Uri};
use impcore_session::{Exit, Files, Preference};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::io::{BufReader, Read, Write};
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::{collections::HashMap, sync::Arc, thread, time::Duration};

/// How often used files are looked at while the editor is silent. Not every editor can watch them.
const IDLE: Duration = Duration::from_millis(500);

/// Why a request gets no result.
type Refusal = (ErrorCode, String);

struct Server {
    documents: Documents,
    stage: Stage,
    /// For each open document, the files from which its last diagnostics were made.
    published: HashMap<Uri, Stamps>,
}

#[derive(Clone, Copy)]
enum Stage {
    Waiting,
    Serving(Client),
    ShutDown,
}

pub fn serve(
    preference: Preference,
    disk: impl Files + Send + Sync + 'static,
    input: impl Read + Send + 'static,
    mut output: impl Write,
) -> Result<(), Exit> {
    let documents = Documents::new(preference, Arc::new(disk));
    let mut server = Server { documents, stage: Stage::Waiting, published: HashMap::new() };
    let (sender, messages) = sync_channel(0);
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Ok(Some(received)) = transport::receive(&mut input)
            && sender.send(received).is_ok()
        {}
    });
    loop {
        let replies = match messages.recv_timeout(IDLE) {
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => server.refresh(),
            Ok(Ok(Message::Notification(notice))) if notice.method == "exit" => break,
            Ok(Ok(Message::Notification(notice))) => server.take_note(notice).unwrap_or_default(),
            Ok(Ok(Message::Request(request))) => vec![server.respond(request).into()],
            Ok(Ok(Message::Response(_))) => vec![],
            Ok(Err(refusal)) => {
                transport::send_raw(&refusal, &mut output).map_err(|_| Exit::Failure)?;
                vec![]
            }
        };
        replies.iter().try_for_each(|reply| reply.write(&mut output)).map_err(|_| Exit::Failure)?;
    }
    // The protocol asks for status 1 if the end comes without a shutdown.
    matches!(server.stage, Stage::ShutDown).then_some(()).ok_or(Exit::Failure)
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse = |code, reason: &str| Err((code, reason.into()));
        let answer = match (self.stage, method.as_str()) {
            (Stage::Waiting, "initialize") => {
                let client = Client::new(&params);
                self.stage = Stage::Serving(client);
                Ok(capabilities(client))
            }
            (Stage::Waiting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Stage::Serving(_), "initialize") => {
                refuse(ErrorCode::InvalidRequest, "the server is initialized already")
            }
            (Stage::Serving(_), "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving(client), _) => {
                apart(|| answer(&method, params, &self.documents, client)).flatten()
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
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
        let Stage::Serving(client) = self.stage else { return Ok(vec![]) };
        let changed = match method.as_str() {
            "textDocument/didOpen" => vec![self.documents.open(parse(params)?)],
            "textDocument/didChange" => vec![self.documents.change(parse(params)?)],
            "textDocument/didClose" => vec![self.documents.close(parse(params)?)],
            // A file can change twice within one tick of the disk's clock, so the editor is believed.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.uris().cloned().collect()
            }
            _ => return Ok(vec![]),
        };
        changed.iter().for_each(|uri| _ = self.published.remove(uri));
        let mut replies = self.refresh();
        replies.extend(changed.into_iter().filter_map(|uri| self.publish(uri, client)));
        Ok(replies)
    }

    /// New diagnostics for each document that uses, however indirectly, a file that has changed.
    fn refresh(&mut self) -> Vec<Message> {
        let Stage::Serving(client) = self.stage else { return vec![] };
        let files = self.documents.files();
        let stale: Vec<_> =
            self.published.extract_if(|_, stamps| files.has_changed_since(stamps)).collect();
        stale.into_iter().filter_map(|(uri, _)| self.publish(uri, client)).collect()
    }

    fn publish(&mut self, uri: Uri, client: Client) -> Option<Message> {
        let analyse = || Analysis::of(&uri, &self.documents).map(|found| found.diagnostics(client));
        let (diagnostics, stamps) = apart(analyse).ok()?.unzip();
        let params = json!({ "uri": uri, "diagnostics": diagnostics.unwrap_or_default() });
        self.published.extend(stamps.map(|stamps| (uri, stamps)));
        Some(Notification::new("textDocument/publishDiagnostics".into(), params).into())
    }
}

fn answer(
    method: &str,
    params: Value,
    documents: &Documents,
    client: Client,
) -> Result<Value, Refusal> {
    let at_cursor = |params: Value, query: &dyn Fn(&Analysis, usize) -> Value| {
        let cursor: TextDocumentPositionParams = parse(params)?;
        Ok(Analysis::at(&cursor, documents)
            .map_or(Value::Null, |(analysis, offset)| query(&analysis, offset)))
    };
    match method {
        "textDocument/definition" => at_cursor(params, &Analysis::definition),
        "textDocument/hover" => {
            at_cursor(params, &|analysis, offset| analysis.hover(offset, client))
        }
        "textDocument/completion" => at_cursor(params, &Analysis::completion),
        "textDocument/prepareRename" => at_cursor(params, &Analysis::prepare_rename),
        "textDocument/references" => Ok(navigation::references(&parse(params)?, documents)),
        "textDocument/rename" => rename::rename(&parse(params)?, documents)
            .map_err(|reason| (ErrorCode::RequestFailed, reason)),
        "textDocument/codeAction" => {
            Ok(edits::quick_fixes(&parse(params)?, documents, client).into())
        }
        "textDocument/formatting" => Ok(edits::formatting(&parse(params)?, documents).into()),
        "textDocument/documentSymbol" => {
            let params: lsp::DocumentSymbolParams = parse(params)?;
            Ok(Analysis::of(&params.text_document.uri, documents)
                .map_or(Value::Null, |analysis| analysis.outline(client)))
        }
        _ => Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
    }
}

fn capabilities(client: Client) -> Value {
    const WHOLE_TEXT: u8 = 1;
    let rename =
        if client.prepares_rename { json!({ "prepareProvider": true }) } else { json!(true) };
    json!({
        "serverInfo": { "name": "impcore", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": rename,
            "hoverProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
            "codeActionProvider": true,
            "documentFormattingProvider": true,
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
