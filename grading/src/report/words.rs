//! The lines that several reports share.

use crate::result::{FileResult, TestResult};
use impcore_ast::text::joined;
use impcore_messages::impcore::summary;
use impcore_messages::words::{counted, listed};

pub(super) fn headline(result: &FileResult) -> String {
    let mut mark = tests(result.marked.passed, result.marked.failed);
    if result.verdict.is_some() {
        mark = format!(
            "{}, mark {}.",
            if result.marked.passed > 0 { "verified" } else { "not verified" },
            result.score
        );
    } else if !result.problems.is_empty() {
        let each = result
            .problems
            .iter()
            .map(|one| format!("{} {} of {}", one.name, one.score, one.max_score));
        mark = format!(
            "{} of {} points ({}). {mark}",
            result.score,
            result.max_score,
            joined(each, ", ")
        );
    }
    headline_with(&mark, result)
}

pub(super) fn headline_with(mark: &str, result: &FileResult) -> String {
    let mut line = format!("{}: {mark}", result.path);
    if let Some(own) = result.own.as_ref().filter(|own| !own.tests.is_empty()) {
        line += &format!(" Its own: {} of {} passed.", own.passed, own.passed + own.failed);
    }
    if result.errors > 0 {
        line += &format!(" {}.", counted(result.errors, "error"));
    }
    if result.timed_out {
        line += " Out of time.";
    }
    if !result.redefines.is_empty() {
        line += &format!(
            " Redefines {}.",
            listed(result.redefines.iter().map(|name| format!("`{name}`")), "and")
        );
    }
    line
}

pub(super) fn tests(passed: usize, failed: usize) -> String {
    if passed + failed == 0 { "No tests.".into() } else { summary(passed, passed + failed) }
}

/// Tests passed, and tests failed.
pub(super) fn totals(results: &[FileResult]) -> (usize, usize) {
    results.iter().fold((0, 0), |(passed, failed), result| {
        (passed + result.marked.passed, failed + result.marked.failed)
    })
}

pub(super) fn title(test: &TestResult) -> String {
    let problem = test.problem.as_ref().map(|name| format!("{name}, ")).unwrap_or_default();
    format!("{problem}line {}: {}", test.line, test.name)
}

pub(super) fn own_tests(result: &FileResult) -> impl Iterator<Item = &TestResult> {
    result.own.iter().flat_map(|own| &own.tests)
}

/// The diagnostics that belong to no test that counts.
pub(super) fn remarks(result: &FileResult) -> String {
    own_tests(result).fold(result.drawn.clone(), |text, test| text + &test.drawn)
}

pub(super) fn output(result: &FileResult) -> String {
    let rest = if result.output_truncated { "\n(further output is left out)\n" } else { "" };
    format!("{}{rest}", result.output)
}
