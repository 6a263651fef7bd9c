//! Runs every program below `tests/programs`, on every engine. Its README gives the format.

use crate::files_below;
use impcore_tests::Folder;
use std::{fs, path::Path};

#[test]
fn each_program_does_what_its_comments_say() {
    let mut failures = vec![];
    for path in files_below("tests/programs", &["imp", "ch1", "jsy"]) {
        for engine in ["rules", "auto", "native"] {
            if let Err(difference) = check(&path, engine) {
                failures.push(format!("{} on --engine {engine}\n{difference}", path.display()));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_wrong_expectation_is_noticed() {
    for text in
        ["1 ; expect: 2", "1", "(/ 1 0)", "; error: E205\n(/ 1 0)", "1 ; expect: 1\n; error: E205"]
    {
        assert!(
            check(&Folder::with(&[("a.imp", text)]).path().join("a.imp"), "rules").is_err(),
            "{text}"
        );
    }
}

#[test]
fn the_examples_run_and_check_cleanly() {
    for path in files_below("examples", &["imp", "ch1", "jsy"]) {
        let is_tested_elsewhere = path.ends_with("tests.imp")
            || path.ends_with("stuck.jsy")
            || path.iter().any(|part| part == "assignment");
        if !path.ends_with("errors.imp") && !is_tested_elsewhere {
            let path = path.to_str().unwrap();
            assert_ne!(Folder::default().pipe("3 4 5 0", &[path]).success(), "");
            Folder::default().run(&["check", "--deny-warnings", path]).success();
        }
    }
}

fn check(path: &Path, engine: &str) -> Result<(), String> {
    let text = fs::read_to_string(path).unwrap();
    let mark = if path.extension().unwrap() == "jsy" { "//" } else { ";" };
    let said = |key: &str| -> Vec<(u64, &str)> {
        let prefix = format!("{mark} {key}:");
        (1..)
            .zip(text.lines())
            .filter_map(|(number, line)| Some((number, line.split_once(&prefix)?.1.trim())))
            .collect()
    };
    let words = |key| said(key).into_iter().map(|(_, words)| words).collect::<Vec<_>>();
    let mut arguments: Vec<&str> =
        words("args").into_iter().flat_map(str::split_whitespace).collect();
    let engine = if matches!(arguments[..], ["check" | "type", ..]) { "auto" } else { engine };
    arguments.extend(["--engine", engine, "--error-format", "json", path.to_str().unwrap()]);
    let outcome = Folder::default().pipe(words("input").join("\n"), &arguments);

    let reports = outcome.diagnostics();
    let mut found: Vec<_> = reports
        .iter()
        .map(|report| {
            (report["labels"][0]["line"].as_u64().unwrap_or(0), report["code"].as_str().unwrap())
        })
        .collect();
    let mut wanted = [said("error"), said("warning")].concat();
    found.sort();
    wanted.sort();
    let expected = (words("expect"), wanted, Some(i32::from(!said("error").is_empty())));
    let actual = (outcome.stdout.lines().collect(), found, outcome.status);
    if expected == actual {
        return Ok(());
    }
    Err(format!(
        "  (output, diagnostics by line, status)\n  expected {expected:?}\n  but got  {actual:?}"
    ))
}
