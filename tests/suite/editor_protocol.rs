//! The language server against its protocol: the life cycle, capabilities, addresses and freshness.

use crate::language_server::{each, frame, place, uri};
use impcore_tests::{Folder, binary};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::{thread, time::Duration};

/// A running server, and the diagnostics that an editor would now be showing.
struct Live {
    server: Child,
    said: Receiver<Value>,
    shown: HashMap<String, Value>,
}

impl Live {
    fn start(folder: &Folder, options: &[&str]) -> Live {
        let mut command = folder.command(binary());
        command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, said)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        thread::spawn(move || -> Option<()> {
            loop {
                let header = output.by_ref().lines().next()?.ok()?;
                let mut body = vec![0; header.split_once(": ")?.1.parse::<usize>().ok()? + 2];
                output.read_exact(&mut body).ok()?;
                sender.send(serde_json::from_slice(&body).ok()?).ok()?;
            }
        });
        Live { server, said, shown: HashMap::new() }
    }

    fn ready(folder: &Folder, options: &[&str]) -> Live {
        let mut live = Live::start(folder, options);
        live.ask("initialize", json!({ "capabilities": {} }));
        live
    }

    fn send(&mut self, message: Value) {
        self.server.stdin.as_mut().unwrap().write_all(frame(&message).as_bytes()).unwrap();
    }

    fn hear(&mut self) -> Value {
        let message = self.said.recv_timeout(Duration::from_secs(60)).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.shown.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        std::iter::repeat_with(|| self.hear()).find(|message| message["id"] == 1).unwrap()
    }

    fn tell(&mut self, event: &str, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "lisp", "version": 1, "text": text });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": format!("textDocument/{event}"), "params": params }));
    }

    /// Once the server has dealt with all that it was sent.
    fn codes(&mut self, uri: &str) -> Vec<String> {
        self.ask("$/nothing", Value::Null);
        each(&self.shown[uri], |found| found["code"].as_str().unwrap().into())
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

const NONE: [&str; 0] = [];

fn at(uri: &str, line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character }, "newName": "other" })
}

#[test]
fn initialize_comes_first_and_once() {
    let folder = Folder::default();
    let (mut live, a) = (Live::start(&folder, &[]), uri(&folder, "a.imp"));
    live.tell("didOpen", &a, "x");
    for method in ["textDocument/hover", "shutdown"] {
        assert_eq!(live.ask(method, at(&a, 0, 0))["error"]["code"], -32002);
    }
    assert!(live.ask("initialize", json!({ "capabilities": {} }))["result"].is_object());
    assert_eq!(live.ask("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    assert!(live.shown.is_empty());
}

#[test]
fn an_editor_gets_only_what_it_can_show() {
    let folder = Folder::default();
    let a = uri(&folder, "a.imp");
    let able = json!({ "textDocument": {
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "publishDiagnostics": { "relatedInformation": true },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "rename": { "prepareSupport": true },
    }});
    let plain = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    let seen = [able, plain].map(|capabilities| {
        let mut live = Live::start(&folder, &[]);
        let offered = live.ask("initialize", json!({ "capabilities": capabilities }));
        live.tell("didOpen", &a, "(define f (n) n) (f)");
        let symbol = &live.ask("textDocument/documentSymbol", at(&a, 0, 0))["result"][0];
        json!([
            offered["result"]["capabilities"]["renameProvider"],
            live.ask("textDocument/hover", at(&a, 0, 8))["result"]["contents"],
            live.shown[&a][0]["relatedInformation"].as_array().map(Vec::len),
            [symbol["selectionRange"].is_object(), symbol["location"].is_object()],
        ])
    });
    let markdown = json!({ "kind": "markdown", "value": "```\n(f n)\n```" });
    assert_eq!(seen[0], json!([{ "prepareProvider": true }, markdown, 1, [true, false]]));
    assert_eq!(
        seen[1],
        json!([true, { "kind": "plaintext", "value": "(f n)" }, null, [false, true]])
    );
}

#[test]
fn diagnostics_follow_a_file_two_uses_away() {
    let folder = Folder::with(&[("near.imp", "(use far.imp)"), ("far.imp", "(define f () 1)")]);
    let (mut live, main, far) =
        (Live::ready(&folder, &[]), uri(&folder, "main.imp"), uri(&folder, "far.imp"));
    live.tell("didOpen", &main, "(use near.imp) (f)");
    assert_eq!(live.codes(&main), NONE);
    live.tell("didOpen", &far, "(define g () 1)");
    assert_eq!(live.codes(&main), ["E203"], "opened with changes");
    live.tell("didChange", &far, "(define f (n) n)");
    assert_eq!(live.codes(&main), ["E204"], "changed");
    live.tell("didClose", &far, "");
    assert_eq!(live.codes(&main), NONE, "closed unsaved");

    std::fs::remove_file(folder.path().join("far.imp")).unwrap();
    live.hear();
    assert_eq!(live.codes(&main), ["E005"], "deleted, and nobody said so");
    live.tell("didOpen", &far, "(define f () 2)");
    assert_eq!(live.codes(&main), NONE, "open, and never saved");
    live.tell("didClose", &far, "");
    folder.write("far.imp", "(define h () 1)");
    live.send(json!({ "method": "workspace/didChangeWatchedFiles", "params": { "changes": [] } }));
    assert_eq!(live.codes(&main), ["E203"], "saved by another program");
}

#[test]
fn a_byte_order_mark_is_a_column() {
    let folder = Folder::default();
    let (mut live, a) = (Live::ready(&folder, &[]), uri(&folder, "a.imp"));
    live.tell("didOpen", &a, "\u{FEFF}(val n 1) n\n\u{FEFF}n");
    let edits = &live.ask("textDocument/rename", at(&a, 0, 6))["result"]["changes"][&a];
    assert_eq!(each(edits, place), ["0:6", "0:11", "1:1"]);
    for first_lines in ["\u{FEFF}; lang: kamin", "\u{FEFF}#!/bin/impcore\n; lang: kamin"] {
        live.tell("didChange", &a, &format!("{first_lines}\n(set n ())"));
        assert_eq!(live.codes(&a), NONE);
    }
}

#[test]
fn no_spelling_of_an_address_gives_a_false_error() {
    let folder = Folder::with(&[("sub/lib.imp", "(define f () 1)")]);
    let mut live = Live::ready(&folder, &[]);
    let path = uri(&folder, "sub/a.imp").replace("file://", "");
    for (uri, finds_the_folder) in [
        (format!("file://localhost{path}"), true),
        (format!("file:{path}"), true),
        (format!("FILE://{path}"), true),
        (format!("git:{path}?%7B%22ref%22%3A%22HEAD%22%7D"), false),
        ("untitled:Untitled-1".into(), false),
        #[cfg(unix)]
        ("file://server/share/a.imp".into(), false),
    ] {
        live.tell("didOpen", &uri, "(use lib.imp) (f)");
        assert_eq!(live.codes(&uri), NONE, "{uri}");
        live.tell("didChange", &uri, "(use lib.imp) (f 1) (if)");
        assert_eq!(live.codes(&uri), ["E204", "E105"][usize::from(!finds_the_folder)..], "{uri}");
    }
}

#[test]
fn a_files_ending_outweighs_options_for_impcore() {
    let folder = Folder::default();
    let mut live = Live::ready(&folder, &["--lang", "impcore-2022", "--ext", "locals"]);
    for (uri, text, codes) in [
        (uri(&folder, "a.jsy"), "const a = 1; a", &[][..]),
        ("git:/a.jsy?HEAD".into(), "const a = 1; a", &[]),
        (uri(&folder, "a.ch1"), "(set n ())", &[]),
        (uri(&folder, "a.imp"), "(val if 1)", &["E112"]),
    ] {
        live.tell("didOpen", &uri, text);
        assert_eq!(live.codes(&uri), codes, "{uri}");
    }
}

#[test]
fn a_derivation_is_checked_as_it_is_typed() {
    let folder = Folder::default();
    let (mut live, proof) = (Live::ready(&folder, &["--lang", "impcore"]), uri(&folder, "a.proof"));
    live.tell("didOpen", &proof, "");
    for (text, codes) in [
        ("given x ∈ dom ξ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨ξ(x), ξ, φ, ρ⟩ by GlobalVar", &["E609"][..]),
        ("given x ∈ dom ξ, x ∉ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨ξ(x), ξ, φ, ρ⟩ by GlobalVar", &[]),
        ("⟨(while 1 0), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩", &["E607"]),
        ("E ⊢ 1 ⇓ 2 by EvalVal", &["E606"]),
    ] {
        live.tell("didChange", &proof, text);
        assert_eq!(live.codes(&proof), codes, "{text}");
    }
}

#[test]
fn a_rule_file_is_checked_and_can_be_put_in_force() {
    let zero = "extends impcore\n--- Zero\n<ZERO(), xi, phi, rho> => <0, xi, phi, rho>";
    let folder =
        Folder::with(&[("in-force.rules", zero), ("base.rules", "x ::= NAME\nt ::= x | t t")]);
    let mut live = Live::ready(&folder, &["--rules", "in-force.rules"]);
    for (name, text, codes) in [
        ("a.rules", &*zero.replace("<0", "<v"), &["E707"][..]),
        ("b.rules", "e ::= 1 | e + e", &["W014"]),
        (
            "c.rules",
            "extends base.rules\nt ::= … | λx. t\nbind x in t: λx. t\njudgment t ok\n\n---\nt ok",
            &[],
        ),
        ("d.rules", "extends base.rules\nprecedence\n  left +\njudgment t ok", &["E708"]),
        ("a.imp", "(zero) (zero 1)", &["E212"]),
        ("a.proof", "<(zero), {}, phi, {}> => <1, {}, phi, {}> by Zero", &["E606"]),
    ] {
        live.tell("didOpen", &uri(&folder, name), text);
        assert_eq!(live.codes(&uri(&folder, name)), codes, "{name}");
    }
}
