//! Options that cannot apply: a warning where the first release ran the command line, and otherwise a refusal.

use impcore_tests::{Folder, Outcome};

fn run(line: &str) -> Outcome {
    let folder = Folder::with(&[
        ("a.js", "!1"),
        ("javascripty.proof", "{} |- 1 ==> 1"),
        ("a.jsy", "!1"),
        ("a.ic", "!1"),
        ("b.ic", "(val x 1) x"),
        ("impcore.proof", "<x, {}, phi, {}> => <0, {x -> 0}, phi, {}>"),
    ]);
    folder.run(&line.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn assert_only_warns(line: &str, idle: &str) {
    let (plain, outcome) = (run(line), run(&format!("{line} {idle}")));
    assert_eq!((outcome.status, &outcome.stdout), (Some(0), &plain.success()), "{line} {idle}");
    assert_eq!(outcome.codes(), ["W022"], "{line} {idle}");
    let option = idle.split(' ').next().unwrap();
    assert!(outcome.stderr.contains(option), "{line} {idle}: {}", outcome.stderr);
}

#[test]
fn an_idle_option_that_the_first_release_took_changes_nothing_but_gets_a_warning() {
    let reading_nothing = ["explain E201", "completions bash", "man"];
    let running_nothing = ["check --deny-warnings -e 1", "parse -e 1", "type -e 1", "rules"];
    for line in reading_nothing.into_iter().chain(running_nothing) {
        for idle in ["--max-steps 5", "--max-depth 5", "--seed 1", "--engine native"] {
            assert_only_warns(line, idle);
        }
    }
    for line in reading_nothing {
        assert_only_warns(line, "--lang kamin");
        assert_only_warns(line, "--ext awk,icon");
    }
    for (line, idle) in [
        ("step -e !1", "--max-depth 0"),
        ("step -e !1", "--seed 1"),
        ("step -e !1", "--engine native"),
        ("profile -e 1", "--engine native"),
        ("verify -e !1→false", "--engine native"),
        ("step -e !1", "--standalone"),
        ("step --format json -e !1", "--standalone"),
        ("derive --format svg -e 1", "--standalone"),
        ("rules", "--standalone"),
        ("type -e 1", "--ext for"),
        ("type -e 1", "--ext right-to-left"),
        ("step a.js", "--ext awk"),
        ("derive --judgment step -e !1", "--ext for"),
        ("derive --judgment type -e 1", "--ext wrap"),
        ("verify -e {}|-1==>1", "--ext for"),
    ] {
        assert_only_warns(line, idle);
    }
}

#[test]
fn each_idle_option_is_named_and_the_others_still_apply() {
    let outcome = run("check --max-steps 5 --seed 1 --error-format json -e x");
    let messages: Vec<_> = outcome.diagnostics().iter().map(|one| one["message"].clone()).collect();
    assert_eq!(messages[0], "`--max-steps` does not apply to this subcommand");
    assert_eq!(messages[1], "`--seed` does not apply to this subcommand");
    assert_eq!((outcome.status, messages.len()), (Some(1), 3));

    let both = run("verify --ext awk javascripty.proof impcore.proof");
    assert!(both.stdout.contains("impcore.proof: verified"), "{both:?}");
    assert!(run("lsp --max-steps 5").codes().contains(&"W022"));
}

#[test]
fn names_are_listed_whatever_source_is_given() {
    for line in ["--names -e 1", "run -names absent.imp", "repl --names -e 1"] {
        let outcome = run(line);
        assert_eq!((outcome.status, outcome.codes()), (Some(0), vec!["W022"]), "{line}");
        assert_eq!(outcome.stdout, run("--names").success());
    }
}

#[test]
fn javascripty_is_stepped_under_the_endings_that_the_first_release_left_open() {
    assert_eq!(run("step a.ic").success(), run("step a.jsy").success());
    assert_eq!(run("step b.ic").status, Some(2));
}

#[test]
fn an_idle_option_that_no_release_took_is_refused() {
    for line in [
        "type --ext stuck -e 1",
        "type --ext awk,icon -e 1",
        "type --ext for a.jsy",
        "type --ext for --lang javascripty -e 1",
        "step --ext for a.jsy",
        "step --ext for,stuck -e 1",
        "step --ext dynamic-scope -e 1",
        "derive --judgment step --ext dynamic-scope -e !1",
        "derive --standalone --format svg --width 80 -e 1",
        "run --lang impcore --ext stuck -e 1",
        "check --fix --max-steps 5 -e 1",
        "fmt --seed 1 -e 1",
        "trace --engine native -e 1",
        "explain --ext stuck E201",
    ] {
        let outcome = run(line);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(2), ""), "{line}");
        assert_eq!(outcome.codes(), ["E009"], "{line}");
    }
}
