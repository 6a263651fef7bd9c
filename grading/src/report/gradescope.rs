//! Gradescope's `results.json`, which the student reads.

use super::words::{headline, headline_with, output, remarks, tests, title};
use crate::result::{FileResult, in_hundredths, number};
use impcore_ast::{SourceMap, text::joined};
use impcore_messages::words::{counted, place};
use impcore_messages::{Diagnostic, one_line};
use serde_json::{Value, json};
use std::collections::HashMap;

pub(super) fn write(results: &[FileResult]) -> String {
    let tests = results.iter().flat_map(|result| entries(result, results.len() > 1));
    let notes = results
        .iter()
        .map(|result| format!("{}\n{}{}", heading(result), remarks(result), output(result)));
    let score = in_hundredths(results.iter().map(|result| result.score).sum());
    whole(score, &joined(notes, "\n"), tests.collect())
}

/// A fault with a place is in the teacher's file, so its message, which may quote that, is left out.
pub(super) fn failure(reason: &Diagnostic, sources: &SourceMap) -> String {
    let (code, title) = (reason.code.id(), reason.code.title());
    let text = match reason.span() {
        Some(span) => {
            format!("the teacher's tests have an error at {}: {title}", place(span, sources))
        }
        None => reason.message.clone(),
    };
    whole(0.0, &one_line(&format!("Nothing was marked: {text} [{code}]")), vec![])
}

/// The service would read some fields as HTML unless told that they are text.
fn whole(score: f64, output: &str, tests: Vec<Value>) -> String {
    let report = json!({
        "score": number(score),
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": tests,
    });
    format!("{report:#}\n")
}

fn entries(result: &FileResult, names_the_file: bool) -> Vec<Value> {
    let prefix = if names_the_file { format!("{}: ", result.path) } else { String::new() };
    let share = |problem: &crate::result::ProblemResult| {
        problem.max_score / (problem.passed + problem.failed) as f64
    };
    let shares: HashMap<&str, f64> =
        result.problems.iter().map(|problem| (&*problem.name, share(problem))).collect();
    let mut hidden: HashMap<&str, usize> = HashMap::new();
    let mut entries = vec![];
    for test in &result.marked.tests {
        let problem = test.problem.as_deref().unwrap_or_default();
        let worth =
            shares.get(problem).copied().unwrap_or(if shares.is_empty() { 1.0 } else { 0.0 });
        let worth = (worth * 1e4).round() / 1e4;
        let mut entry = json!({
            "score": number(if result.verdict.is_some() { result.score } else if test.passed { worth } else { 0.0 }),
            "max_score": number(worth),
            "status": if test.passed { "passed" } else { "failed" },
        });
        if test.hidden {
            let count = hidden.entry(problem).and_modify(|count| *count += 1).or_insert(1);
            entry["name"] = format!("{prefix}{problem}, hidden test {count}").into();
            entry["visibility"] = "after_published".into();
        } else {
            entry["name"] = format!("{prefix}{}", title(test)).into();
            entry["output"] = test.details().into();
        }
        entries.push(entry);
    }
    entries
}

/// A count or a score that included the hidden tests would tell how they went.
fn heading(result: &FileResult) -> String {
    let (hidden, shown): (Vec<_>, Vec<_>) =
        result.marked.tests.iter().partition(|test| test.hidden);
    if hidden.is_empty() {
        return headline(result);
    }
    let passed = shown.iter().filter(|test| test.passed).count();
    let mark = format!(
        "{} Not shown yet: {}.",
        tests(passed, shown.len() - passed),
        counted(hidden.len(), "hidden test")
    );
    headline_with(&mark, result)
}
