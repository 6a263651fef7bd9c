//! Finding a class's submissions, and its gradebook.

use crate::grading::digest;
use impcore_tests::Folder;

const TESTS: &str = "; problem: f (2 points)\n; defines: f\n(check-expect (f 1) 2)";
const GOOD: &str = "(define f (n) (* n 2))";

fn gradebook(folder: &Folder, arguments: &[&str]) -> (String, String) {
    let options = ["test", "--with", "t.imp", "--report", "csv", "--error-format", "short"];
    let outcome = folder.run(&[&options, arguments].concat());
    (outcome.stdout.replace('\\', "/"), outcome.stderr.replace('\\', "/"))
}

#[test]
fn each_folder_is_a_row_and_nothing_is_passed_over_in_silence() {
    let folder = Folder::with(&[
        ("t.imp", TESTS),
        ("class/1/sol.imp", "(use lib/f.imp)"),
        ("class/1/lib/f.imp", GOOD),
        ("class/2/sol.imp.txt", GOOD),
        ("class/3/homework/sol.imp", GOOD),
        ("class/loose.imp", GOOD),
        ("class/.hidden/sol.imp", GOOD),
    ]);
    let (book, remarks) = gradebook(&folder, &["class", "--file", "sol.imp"]);
    assert_eq!(book, "submission,f,total\nclass/1,2,2\nclass/2,0,0\nclass/3,0,0\n");
    for name in ["`sol.imp.txt`", "`homework/sol.imp`", "`class/loose.imp`", "`class/.hidden`"] {
        assert!(remarks.contains(name), "{name} in {remarks}");
    }
    assert!(gradebook(&folder, &["class"]).1.contains("`class/2/sol.imp.txt` is not marked"));
    assert!(
        gradebook(&folder, &["class", "--flat"])
            .0
            .contains("class/1/sol.imp,0,0\nclass/2/sol.imp.txt,2,2\n")
    );
}

#[test]
fn a_use_of_the_submissions_name_means_the_submission() {
    let folder = Folder::with(&[
        ("t.imp", "(use sol.imp) (use cases.imp)"),
        ("cases.imp", "(check-expect (f 1) 2)"),
        ("sol.imp", "(define f (n) 2) (check-assert 1)"),
        ("class/1/sol.imp", GOOD),
        ("class/2/sol.imp", "(define f (n) 0)"),
        ("class/2/cases.imp", "(check-assert 1)"),
    ]);
    assert_eq!(
        digest(&folder.run(&["test", "class", "--with", "t.imp", "--report", "json"]).json()),
        ["class/1/sol.imp 1+0", "class/2/cases.imp 0+1", "class/2/sol.imp 0+1 E401"]
    );
}

#[test]
#[cfg(unix)]
fn a_link_cannot_borrow_another_file() {
    let folder = Folder::with(&[("t.imp", TESTS), ("class/a.imp", GOOD), ("own/real.imp", GOOD)]);
    folder
        .shell(
            "ln -s a.imp class/b.imp; ln -s ../class/a.imp own/out.imp; ln -s real.imp own/in.imp",
        )
        .success();
    assert!(
        gradebook(&folder, &["class", "--flat"]).0.ends_with("class/a.imp,2,2\nclass/b.imp,0,0\n")
    );
    assert!(
        gradebook(&folder, &["own/in.imp", "own/out.imp"])
            .0
            .ends_with("own/in.imp,2,2\nown/out.imp,0,0\n")
    );
}

#[test]
#[cfg(unix)]
fn a_name_stays_text_in_a_spreadsheet() {
    let names = ["=1+1.imp", "a,\"b\".imp", "c;@d.imp", "é.imp"];
    let folder = Folder::with(&[("t.imp", &TESTS.replace("f (2", "-f (2"))]);
    names.iter().for_each(|name| folder.write(name, GOOD));
    assert_eq!(
        gradebook(&folder, &names).0,
        "\u{FEFF}submission,'-f,total\n'=1+1.imp,2,2\n\"a,\"\"b\"\".imp\",2,2\nc;'@d.imp,2,2\né.imp,2,2\n"
    );
}

#[test]
fn gradescope_always_gets_a_report_with_the_reason() {
    let folder = Folder::with(&[
        ("t.imp", TESTS),
        ("bad.imp", "(define f (n) (1234 n))"),
        ("s/Sol.imp.txt", GOOD),
    ]);
    for (arguments, reason) in [
        (["s/sol.imp", "t.imp"], "but there is `Sol.imp.txt`"),
        (["s/Sol.imp.txt", "bad.imp"], "tests have an error at bad.imp:1:16"),
        (["s/Sol.imp.txt", "absent.imp"], "cannot read `absent.imp`"),
    ] {
        let report = folder
            .run(&["test", "--report", "gradescope", arguments[0], "--with", arguments[1]])
            .json();
        let output = report["output"].as_str().unwrap();
        assert!(
            report["score"] == 0 && output.contains(reason) && !output.contains("1234"),
            "{report}"
        );
    }
}

#[test]
fn junit_names_are_unique() {
    let xml = Folder::default()
        .run(&["test", "--report", "junit", "-e", "(check-assert 1) (check-assert 1)"])
        .success();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let names: Vec<_> = cases.filter_map(|case| case.attribute("name")).collect();
    assert_eq!(names, ["line 1: (check-assert 1)", "line 1: (check-assert 1) #2"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_submission_has_less_memory_than_gradescope_allows() {
    let folder = Folder::default();
    // The worker waits for this pipe with its limits set, and its parent is the command.
    let script = "mkfifo a.imp; impcore test a.imp >/dev/null & exec 3>a.imp
        grep 'address space' /proc/$(cat /proc/$!/task/*/children | tr -d ' ')/limits";
    let limit: u64 =
        folder.shell(script).stdout.split_whitespace().nth(3).unwrap().parse().unwrap();
    assert!(limit < 700_000_000);
    let deep =
        format!("(define f () {}(f){}) (check-error (f))", "(+ 1 ".repeat(500), ")".repeat(500));
    assert!(folder.run(&["test", "-e", &deep]).success().contains("The only test passed."));
}
