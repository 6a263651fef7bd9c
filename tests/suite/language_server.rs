//! `impcore lsp`, through the real binary over standard input and output.

use impcore_tests::{Folder, Outcome, root};
use serde_json::{Value, json};

/// What an editor sends. It is all sent at once, and the server answers in order.
struct Editor {
    folder: Folder,
    sent: String,
}

impl Editor {
    fn with(files: &[(&str, &str)]) -> Editor {
        let able = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
        let mut editor = Editor {
            folder: Folder::default(),
            sent: frame(
                &json!({ "id": 0, "method": "initialize", "params": { "capabilities": able } }),
            ),
        };
        for (name, text) in files {
            editor.folder.write(name, "; what is saved is out of date");
            let document =
                json!({ "uri": editor.uri(name), "languageId": "", "version": 1, "text": text });
            editor.sent += &frame(
                &json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
            );
        }
        editor
    }

    fn uri(&self, name: &str) -> String {
        uri(&self.folder, name)
    }

    /// Everything that the server says, if `more` is sent next.
    fn replies(&self, more: &str) -> Vec<Value> {
        let ending =
            frame(&json!({ "id": 2, "method": "shutdown" })) + &frame(&json!({ "method": "exit" }));
        let output = self.folder.pipe([&self.sent, more, &ending].concat(), &["lsp"]).success();
        output
            .split("Content-Length: ")
            .skip(1)
            .map(|message| {
                let (length, body) = message.split_once("\r\n\r\n").unwrap();
                assert_eq!(length.parse(), Ok(body.len()));
                serde_json::from_str(body).unwrap()
            })
            .collect()
    }

    fn diagnostics(&self, more: &str) -> Vec<String> {
        let last = self
            .replies(more)
            .into_iter()
            .rfind(|reply| reply["method"] == "textDocument/publishDiagnostics")
            .unwrap();
        each(&last["params"]["diagnostics"], |found| {
            format!("{} {}", found["code"].as_str().unwrap(), place(found))
        })
    }

    /// The result, or the error's message.
    fn ask(&self, method: &str, name: &str, [line, character]: [u32; 2], new_name: &str) -> Value {
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": { "line": line, "character": character }, "context": { "includeDeclaration": true }, "newName": new_name, "range": { "start": { "line": line, "character": character }, "end": { "line": line, "character": character } } });
        let replies = self.replies(&frame(
            &json!({ "id": 1, "method": format!("textDocument/{method}"), "params": params }),
        ));
        let reply = replies.iter().find(|reply| reply["id"] == 1).unwrap();
        reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
    }

    fn places(&self, method: &str, name: &str, cursor: [u32; 2]) -> Vec<String> {
        each(&self.ask(method, name, cursor, ""), place)
    }

    fn hover(&self, name: &str, cursor: [u32; 2]) -> String {
        self.ask("hover", name, cursor, "")["contents"]["value"].as_str().unwrap().into()
    }
}

pub(crate) fn uri(folder: &Folder, name: &str) -> String {
    let path = folder.path().join(name).to_str().unwrap().replace('\\', "/").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}

pub(crate) fn frame(message: &Value) -> String {
    format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
}

pub(crate) fn place(located: &Value) -> String {
    format!("{}:{}", located["range"]["start"]["line"], located["range"]["start"]["character"])
}

pub(crate) fn each(list: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap().iter().map(show).collect()
}

const SPACES: &str =
    "(val x 2)\n; Adds the global.\n(define x (y) (+ x y))\n(define z (x) (x x))\n";

#[test]
fn diagnostics_follow_the_text_and_count_columns_in_utf16() {
    let editor = Editor::with(&[(
        "a.imp",
        "(define f (n)\r\n  (+ n 1)\r\n\r\n(val 😀é 1) (+ 😀é m)\r\n(while 1 (print 1))",
    )]);
    assert_eq!(editor.diagnostics(""), ["E101 0:0", "E201 3:19"]);
    let change = json!({ "textDocument": { "uri": editor.uri("a.imp"), "version": 2 }, "contentChanges": [{ "text": "(define f (n) 1)" }] });
    assert_eq!(
        editor
            .diagnostics(&frame(&json!({ "method": "textDocument/didChange", "params": change }))),
        ["W001 0:11"]
    );
    assert_eq!(editor.places("definition", "a.imp", [3, 17]), ["3:5"]);
    assert_eq!(Editor::with(&[("a.jsy", "const n: = 1\n1 == 2")]).diagnostics("").len(), 2);
    assert_eq!(Editor::with(&[("a.ch1", "(set n 1) (val n 2)")]).diagnostics(""), ["E201 0:11"]);
}

#[test]
fn with_icon_an_unbound_variable_belongs_to_its_function() {
    let text =
        "; lang: impcore +icon\n(define f () (+ (set t g) t))\n(define h () (+ t g))\n(val g 1)";
    let editor = Editor::with(&[("a.imp", text)]);
    assert_eq!(editor.places("references", "a.imp", [1, 26]), ["1:21", "1:26"]);
    assert_eq!(editor.places("references", "a.imp", [1, 23]), ["1:23", "2:18", "3:5"]);
}

#[test]
fn the_three_name_spaces_are_kept_apart() {
    let editor = Editor::with(&[("a.imp", SPACES)]);
    assert_eq!(editor.places("references", "a.imp", [0, 5]), ["0:5", "2:17"]);
    assert_eq!(editor.places("references", "a.imp", [3, 15]), ["2:8", "3:15"]);
    assert_eq!(editor.places("definition", "a.imp", [3, 17]), ["3:11"]);
    assert_eq!(
        each(&editor.ask("rename", "a.imp", [2, 8], "add")["changes"][editor.uri("a.imp")], place),
        ["2:8", "3:15"]
    );
    assert_eq!(
        each(&editor.ask("documentSymbol", "a.imp", [0, 0], ""), |symbol| format!(
            "{} {}",
            symbol["name"], symbol["kind"]
        )),
        ["\"x\" 13", "\"x\" 12", "\"z\" 12"]
    );
    assert_eq!(
        Editor::with(&[("a.ch1", "(define f (g) (g f))\n(f f)")]).places(
            "references",
            "a.ch1",
            [1, 1]
        ),
        ["0:8", "0:17", "1:1", "1:3"]
    );
    assert_eq!(
        Editor::with(&[("a.jsy", "const x = 1; const f = x => x; f(x)")]).places(
            "references",
            "a.jsy",
            [0, 6]
        ),
        ["0:6", "0:33"]
    );
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let editor = Editor::with(&[
        ("a.imp", SPACES),
        ("a.jsy", "const a = 1; b => a + b"),
        ("broken.imp", "(val x 1) (if x)"),
    ]);
    for (file, cursor, name) in [
        ("a.imp", [0, 5], "y"),
        ("a.imp", [2, 8], "z"),
        ("a.imp", [3, 8], "mod"),
        ("a.imp", [2, 8], "if"),
        ("a.imp", [0, 5], "12"),
        ("a.imp", [0, 5], "it"),
        ("a.imp", [0, 5], "a b"),
        ("a.imp", [2, 15], "plus"),
        ("a.jsy", [0, 6], "b"),
        ("a.jsy", [0, 6], "const"),
        ("broken.imp", [0, 5], "y"),
    ] {
        assert!(editor.ask("rename", file, cursor, name).is_string(), "{name}");
    }
}

#[test]
fn use_leads_into_other_files_as_the_editor_has_them() {
    let editor = Editor::with(&[
        ("a folder/lib.imp", "\n(define f () oops)"),
        ("a folder/main.imp", "(use lib.imp) (f)"),
    ]);
    assert_eq!(editor.diagnostics(""), ["E201 0:5"]);
    let mended = json!({ "textDocument": { "uri": editor.uri("a folder/lib.imp"), "version": 2 }, "contentChanges": [{ "text": "(define f () 1)" }] });
    let replies =
        editor.replies(&frame(&json!({ "method": "textDocument/didChange", "params": mended })));
    assert_eq!(
        replies[3]["params"],
        json!({ "uri": editor.uri("a folder/main.imp"), "diagnostics": [] })
    );
    assert_eq!(
        editor.ask("definition", "a folder/main.imp", [0, 15], "")[0]["uri"],
        editor.uri("a folder/lib.imp")
    );
    assert_eq!(
        editor.ask("rename", "a folder/lib.imp", [1, 8], "g")["changes"].as_object().unwrap().len(),
        2
    );
    assert_eq!(Editor::with(&[("a.imp", "(use /dev/stdin)")]).diagnostics(""), ["E005 0:5"]);
}

#[test]
fn hover_shows_comments_rules_and_types() {
    let editor = Editor::with(&[
        ("a.imp", &format!("{SPACES}(while 0 0)")),
        ("a.jsy", "// ```Small?\nconst f = (n: number) => n < 2; f(1)"),
    ]);
    assert_eq!(editor.hover("a.imp", [3, 15]), "```\n; Adds the global.\n(x y)\n```");
    assert!(
        editor.hover("a.imp", [4, 2]).contains("WhileIterate")
            && editor.hover("a.imp", [2, 15]).contains("ApplyAdd")
    );
    assert_eq!(
        editor.hover("a.jsy", [1, 32]),
        "````\n// ```Small?\nf(n: number)\nf: (n: number) => bool\n````"
    );
    assert!(editor.hover("a.jsy", [1, 27]).starts_with("```\nbool\n"));
}

#[test]
fn completion_knows_the_scope_of_an_unfinished_form() {
    let editor = Editor::with(&[
        ("a.imp", "(define other (hidden) hidden)\n(define f (count)\n  (+ co"),
        ("a.jsy", "const f = inner => inner;\nconst early = 1;\nea\nconst late = 2"),
    ]);
    let labels = |name, cursor| {
        each(&editor.ask("completion", name, cursor, ""), |item| {
            item["label"].as_str().unwrap().into()
        })
    };
    let offers = |labels: Vec<String>, names: &[&str]| {
        names.iter().map(|name| labels.iter().any(|label| label == name)).collect::<Vec<_>>()
    };
    assert_eq!(
        offers(labels("a.imp", [2, 7]), &["count", "other", "mod", "while", "hidden"]),
        [true, true, true, true, false]
    );
    assert_eq!(
        offers(labels("a.jsy", [2, 2]), &["early", "const", "inner", "late"]),
        [true, true, false, false]
    );
}

#[test]
fn a_malformed_message_is_answered_and_the_server_goes_on() {
    let editor = Editor::with(&[]);
    for (junk, code) in [
        ("Content-Length: 5\r\n\r\n{nope".into(), json!(-32700)),
        (frame(&json!([1])), json!(-32600)),
        (frame(&json!({ "id": 1, "method": "nothing" })), json!(-32601)),
        (frame(&json!({ "id": 1, "method": "textDocument/hover", "params": 3 })), json!(-32602)),
        (frame(&json!({ "method": "textDocument/didOpen" })), Value::Null),
        ("junk\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}".into(), Value::Null),
    ] {
        let replies = editor.replies(&junk);
        assert_eq!(
            (&replies[1]["error"]["code"], &replies.last().unwrap()["id"]),
            (&code, &json!(2)),
            "{junk}"
        );
    }
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_works_with_the_lines_in_the_manual() {
    let page = std::fs::read_to_string(root().join("docs/editors.md")).unwrap();
    let setup =
        impcore_tests::markdown::blocks(&page).into_iter().find(|block| block.is("lua")).unwrap();
    let folder = Folder::with(&[
        ("init.lua", &setup.text),
        ("a.imp", "(val 😀 1) (define twice (n) (* n 2))\n(+ 😀 (twice totl))\n"),
    ]);
    let mut neovim = folder.command("nvim");
    neovim.env("XDG_CACHE_HOME", folder.path()).env("XDG_STATE_HOME", folder.path());
    neovim
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.imp", "-S"])
        .arg(root().join("tests/neovim.lua"));
    assert_eq!(
        Outcome::of(&mut neovim, b"").stdout,
        "E201 totl\n(val 😀 1) (define double (n) (* n 2))\n(+ 😀 (double totl))\n"
    );
}

#[test]
fn a_certain_repair_is_a_quick_fix_and_a_right_file_is_formatted() {
    let editor = Editor::with(&[
        ("a.imp", "(define f (😀)\r\n  (* (+ 😀 1 😀))\r\n(f nope)"),
        ("b.imp", "(+  1\n2)"),
        ("c.jsy", "1"),
        ("d.md", "Notes\n\n    (+ 1  2)\n"),
        ("e.txt", "<1, xi, phi, rho> => <1, xi, phi, rho>\n  by Literal\n"),
        ("f.txt", "(+  1 2)"),
    ]);
    let fixes = editor.ask("codeAction", "a.imp", [1, 0], "");
    let place = json!({ "line": 1, "character": 12 });
    assert_eq!(
        fixes[0]["edit"]["changes"][editor.uri("a.imp")],
        json!([{ "range": { "start": place, "end": place }, "newText": ")" }])
    );
    assert_eq!(
        (&fixes[0]["kind"], &fixes[0]["diagnostics"][0]["code"]),
        (&json!("quickfix"), &json!("E101"))
    );
    assert_eq!(editor.ask("codeAction", "a.imp", [2, 4], ""), json!([]));
    assert_eq!(editor.ask("formatting", "b.imp", [0, 0], "")[0]["newText"], "(+ 1\n   2)\n");
    assert_eq!(editor.ask("formatting", "f.txt", [0, 0], "")[0]["newText"], "(+ 1 2)\n");
    for name in ["a.imp", "c.jsy", "d.md", "e.txt"] {
        assert_eq!(editor.ask("formatting", name, [0, 0], ""), Value::Null, "{name}");
    }
}
