//! `impcore test`.

use impcore_tests::Folder;
use serde_json::{Value, json};

const TESTS: &str = "(check-expect (f 1) 2)\n(check-expect (f 2) 4)";
const GOOD: &str = "(define f (n) (* n 2))";

fn report(folder: &Folder, arguments: &[&str]) -> Value {
    folder
        .run(&[&["test", "class", "--with", "tests.imp", "--report", "json"], arguments].concat())
        .json()
}

/// For each file: its path, its mark, and the codes of its diagnostics.
pub(crate) fn digest(report: &Value) -> Vec<String> {
    let line = |file: &Value| {
        let mut codes: Vec<&str> = file["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|report| report["code"].as_str().unwrap())
            .collect();
        codes.dedup();
        format!(
            "{} {}+{} {}",
            file["path"].as_str().unwrap().replace('\\', "/"),
            file["passed"],
            file["failed"],
            codes.join(" ")
        )
        .trim()
        .into()
    };
    report["files"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn each_file_gets_its_own_result_in_a_stable_order() {
    let folder = Folder::with(&[
        ("tests.imp", TESTS),
        ("class/a/good.imp", GOOD),
        ("class/b.ic", "(define f (n) (+ n 1))"),
        ("class/deep.imp", "(define f (n) (+ 1 (f n)))"),
        ("class/junk.imp", "\x7fELF\0\0\0"),
        ("class/loop.imp", "(define f (n) (while 1 0))"),
        ("class/noisy.imp", "(define f (n) (while 1 (print n)))"),
        ("class/redefines.imp", "(define * (a b) 2) (define f (n) (* n n))"),
        ("class/syntax.imp", "(define g (n) (if n)\n(define f (n) (+ n n))"),
        ("class/wrap.imp", "; lang: impcore +wrap\n(define f (n) (+ n n))"),
        ("class/notes.txt", "not a submission"),
        ("class/._good.imp", "hidden"),
    ]);
    let results = report(&folder, &["--max-steps", "1000000", "--jobs", "4"]);
    assert_eq!(
        digest(&results),
        [
            "class/a/good.imp 2+0",
            "class/b.ic 1+1 E401",
            "class/deep.imp 0+2 E404",
            "class/junk.imp 0+2 E002",
            "class/loop.imp 0+2 E404",
            "class/noisy.imp 0+2 E404",
            "class/redefines.imp 1+1 W002 E401",
            "class/syntax.imp 2+0 E101",
            "class/wrap.imp 2+0 W008",
        ]
    );
    assert_eq!(results, report(&folder, &["--max-steps", "1000000", "--jobs", "1"]));
    assert_eq!(results["files"][5]["output_truncated"], true);
    assert_eq!(results["files"][6]["redefines"], json!(["*"]));
    assert_eq!(folder.run(&["test", "class/a", "--with", "tests.imp"]).status, Some(0));
    assert_eq!(folder.run(&["test", "class/syntax.imp", "--with", "tests.imp"]).status, Some(1));
}

#[test]
fn a_files_own_tests_neither_count_nor_bend_nor_delay_the_teachers() {
    let own = "(val k 2) (define f (n) (* n k)) (check-assert (set k 9)) (check-assert 1) (check-assert (while 1 0)) (check-assert 1)";
    let results = report(
        &Folder::with(&[("tests.imp", TESTS), ("class/a.imp", own)]),
        &["--max-steps", "0", "--timeout", "2"],
    );
    assert_eq!(digest(&results), ["class/a.imp 2+0 E306"]);
    let file = &results["files"][0];
    assert_eq!(
        json!([
            file["own"]["passed"],
            file["own"]["failed"],
            file["own"]["tests"][3]["status"],
            file["timed_out"]
        ]),
        json!([3, 1, "passed", true])
    );
}

#[test]
fn a_file_in_the_working_directory_cannot_stand_in_for_one_that_the_teacher_uses() {
    let folder = Folder::with(&[
        ("course/tests.imp", "(use cases.imp)"),
        ("course/cases.imp", TESTS),
        ("solution.imp", "(define f (n) 0)"),
        ("cases.imp", "(check-assert 1)"),
    ]);
    let outcome =
        folder.run(&["test", "solution.imp", "--with", "course/tests.imp", "--report", "json"]);
    assert_eq!(digest(&outcome.json()), ["solution.imp 0+2 E401"]);
}

#[test]
fn tests_that_never_run_still_count() {
    let folder = Folder::with(&[
        ("tests.imp", "(use more.imp) (check-assert 1)"),
        ("more.imp", "(check-assert 1) (f 1)"),
        ("class/empty.imp", ""),
        ("class/spin.imp", "(while 1 0)"),
    ]);
    let results = report(&folder, &["--max-steps", "0", "--timeout", "2"]);
    assert_eq!(digest(&results), ["class/empty.imp 1+1 E203", "class/spin.imp 1+1 E306 E203"]);
    assert_eq!(results["files"][1]["errors"], 2);
}

#[test]
fn faulty_teachers_tests_and_empty_folders_are_refused() {
    let folder = Folder::with(&[
        ("broken.imp", "(check-expect 1)"),
        ("none.imp", "1"),
        ("class/notes.txt", ""),
    ]);
    for (arguments, code, status) in [
        (&["none.imp", "--with", "broken.imp"][..], "E105", 1),
        (&["none.imp", "--with", "none.imp"], "E009", 2),
        (&["class"], "E009", 2),
        (&["absent"], "E001", 2),
    ] {
        let outcome = folder.run(&[&["test"], arguments].concat());
        assert_eq!(
            (outcome.codes(), outcome.status, outcome.stdout.as_str()),
            (vec![code], Some(status), "")
        );
    }
}

#[test]
#[cfg(unix)]
fn use_cannot_leave_the_submissions_folder() {
    let folder = Folder::with(&[
        ("tests.imp", TESTS),
        ("secret.imp", GOOD),
        ("class/a/main.imp", "(use ../../secret.imp)"),
        ("class/c/main.imp", "(use link)"),
        ("class/d/main.imp", "(use secret.imp)"),
        ("class/g/main.imp", "(use lib/f.inc)"),
        ("class/g/lib/f.inc", GOOD),
    ]);
    folder.write("class/b/main.imp", format!("(use {}/secret.imp)", folder.path().display()));
    folder.shell("ln -s ../../secret.imp class/c/link; ln -s ../secret.imp class/e.imp; mkfifo class/f.imp").success();
    assert_eq!(
        digest(&report(&folder, &[])),
        [
            "class/a/main.imp 0+2 E007 E404",
            "class/b/main.imp 0+2 E007 E404",
            "class/c/main.imp 0+2 E007 E404",
            "class/d/main.imp 0+2 E005 E404",
            "class/e.imp 0+2 E007",
            "class/f.imp 0+2 E007",
            "class/g/main.imp 2+0",
        ]
    );
    // Named outright, the pipe is opened, and never answers.
    assert_eq!(folder.run(&["test", "class/f.imp", "--timeout", "0.1"]).codes(), ["E306"]);
}

#[test]
fn junit_and_gradescope_keep_output_as_text() {
    let printing: String = "]]><b>&\x1b\0\u{ffff}\t."
        .chars()
        .map(|character| format!("(printu {})", character as u32))
        .collect();
    let folder = Folder::with(&[
        ("tests.imp", TESTS),
        ("class/a&b.imp", &format!("{printing} (define f (n) 2)")),
        ("class/c.imp", GOOD),
    ]);
    let write =
        |path, format| folder.run(&["test", path, "--with", "tests.imp", "--report", format]);
    let xml = write("class", "junit").stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named =
        |tag| document.descendants().filter(|node| node.has_tag_name(tag)).collect::<Vec<_>>();
    assert_eq!(
        (named("testsuite").len(), named("testcase").len(), named("failure").len()),
        (2, 4, 1)
    );
    assert_eq!(named("system-out")[0].text(), Some("]]><b>&␛␀\u{fffd}\t."));

    let mut results = write("class/a&b.imp", "gradescope").json();
    assert!(results["output"].take().as_str().unwrap().contains("]]><b>&␛"));
    assert!(results["tests"][1]["output"].take().as_str().unwrap().contains("E401"));
    assert_eq!(
        results,
        json!({
            "score": 1, "output": null, "output_format": "text", "test_output_format": "text", "test_name_format": "text",
            "tests": [
                { "name": "line 1: (check-expect (f 1) 2)", "score": 1, "max_score": 1, "status": "passed", "output": "" },
                { "name": "line 2: (check-expect (f 2) 4)", "score": 0, "max_score": 1, "status": "failed", "output": null },
            ],
        })
    );
}

#[test]
fn coverage_counts_only_what_tests_reach() {
    let source = "(define idle () 1)\n(define mag (n) (if (< n 0) (- 0 n) n))\n(idle) (mag -1)\n(check-assert (mag 1))";
    let outcome =
        Folder::default().run(&["test", "--coverage", "--error-format", "json", "-e", source]);
    let places: Vec<Value> = outcome
        .diagnostics()
        .iter()
        .map(|report| {
            json!([report["code"], report["labels"][0]["line"], report["labels"][0]["column"]])
        })
        .collect();
    assert_eq!(
        (outcome.status, places),
        (Some(0), vec![json!(["W007", 1, 9]), json!(["W007", 2, 29])])
    );
}

#[test]
fn coverage_is_not_guessed_when_time_runs_out() {
    let source = "(define f () 1) (check-assert (while 1 0)) (check-assert (f))";
    let outcome = Folder::default().run(&[
        "test",
        "--coverage",
        "--max-steps",
        "0",
        "--timeout",
        "0.5",
        "-e",
        source,
    ]);
    assert!(
        outcome.stderr.contains("not known") && !outcome.stderr.contains("no test calls"),
        "{}",
        outcome.stderr
    );
}
