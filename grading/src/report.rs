//! The four reports.

use crate::result::{FileResult, Tally, TestResult};
use impcore_ast::text::{joined, shortened};
use impcore_messages::{impcore::summary, words::counted, words::listed};
use impcore_session::{Context, Exit};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};

const LINES_OF_OUTPUT: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum ReportFormat {
    Text,
    Json,
    Junit,
    Gradescope,
}

/// `relay` shows diagnostics that are drawn already.
pub fn report(
    results: Vec<FileResult>,
    format: ReportFormat,
    relay: &dyn Fn(&str),
    context: &mut Context,
) -> Result<(), Exit> {
    let is_clean = results.iter().all(FileResult::is_clean);
    match format {
        ReportFormat::Text => text(&results, relay, context),
        ReportFormat::Json => context.say(&data(results)),
        ReportFormat::Junit => context.say(&junit(&results)),
        ReportFormat::Gradescope => context.say(&format!("{:#}\n", gradescope(&results))),
    }
    if is_clean { Ok(()) } else { Err(Exit::Failure) }
}

/// Results go to standard output and diagnostics to standard error, as for any other command.
fn text(results: &[FileResult], relay: &dyn Fn(&str), context: &mut Context) {
    for result in results {
        context.say(&format!("{}\n", headline(result)));
        if !result.is_clean() {
            let lines = result.output.lines();
            for line in lines.clone().take(LINES_OF_OUTPUT) {
                context.say(&format!("  | {}\n", shortened(line, 200)));
            }
            if lines.count() > LINES_OF_OUTPUT || result.output_truncated {
                context.say("  | ...\n");
            }
        }
        context.flush();
        relay(&result.drawn);
        result.marked.tests.iter().chain(own_tests(result)).for_each(|test| relay(&test.drawn));
    }
    if results.len() > 1 {
        let faulty = results.iter().filter(|result| !result.is_clean()).count();
        let (passed, failed) = totals(results);
        context.say(&format!(
            "\n{}, {faulty} with failures or errors. {}\n",
            counted(results.len(), "file"),
            score(passed, failed)
        ));
    }
}

fn data(mut results: Vec<FileResult>) -> String {
    #[derive(serde::Serialize)]
    struct Whole {
        passed: usize,
        failed: usize,
        files: Vec<FileResult>,
    }

    for result in &mut results {
        result.drawn.clear();
        let own = result.own.iter_mut().flat_map(|own| &mut own.tests);
        result.marked.tests.iter_mut().chain(own).for_each(|test| test.drawn.clear());
    }
    let (passed, failed) = totals(&results);
    serde_json::to_string_pretty(&Whole { passed, failed, files: results }).unwrap_or_default()
        + "\n"
}

/// A suite's cases are the tests that count, and one more if the file has errors outside them.
fn junit(results: &[FileResult]) -> String {
    let mut report = quick_junit::Report::new("impcore");
    for result in results {
        let mut suite = TestSuite::new(&result.path);
        let mut add = |name: String, status| {
            let mut case = TestCase::new(name, status);
            case.set_classname(&result.path);
            suite.add_test_case(case);
        };
        for test in &result.marked.tests {
            let message = test.message.as_deref().unwrap_or_default();
            add(
                title(test),
                if test.passed {
                    TestCaseStatus::success()
                } else {
                    fault(NonSuccessKind::Failure, message, test.details())
                },
            );
        }
        if result.errors > 0 {
            add(
                "the file runs without errors".into(),
                fault(NonSuccessKind::Error, &counted(result.errors, "error"), &result.drawn),
            );
        }
        if let Some(Tally { passed, failed, .. }) = &result.own {
            suite.add_properties([
                ("own_passed", &*passed.to_string()),
                ("own_failed", &*failed.to_string()),
            ]);
        }
        suite.add_properties(result.redefines.iter().map(|name| ("redefines", name.as_str())));
        suite.set_system_out(output(result)).set_system_err(remarks(result));
        report.add_test_suite(suite);
    }
    // Writing to a string cannot fail.
    report.to_string().unwrap_or_default()
}

fn fault(kind: NonSuccessKind, message: &str, details: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_message(message).set_description(details);
    status
}

/// A point for each test. The service would read some fields as HTML unless told that they are text.
fn gradescope(results: &[FileResult]) -> Value {
    let tests = results.iter().flat_map(|result| {
        let prefix = if results.len() > 1 { format!("{}: ", result.path) } else { String::new() };
        result.marked.tests.iter().map(move |test| {
            json!({
                "name": format!("{prefix}{}", title(test)),
                "score": u8::from(test.passed),
                "max_score": 1,
                "status": if test.passed { "passed" } else { "failed" },
                "output": test.details(),
            })
        })
    });
    let notes = results
        .iter()
        .map(|result| format!("{}\n{}{}", headline(result), remarks(result), output(result)));
    json!({
        "score": totals(results).0,
        "output": joined(notes, "\n"),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": tests.collect::<Vec<_>>(),
    })
}

fn headline(result: &FileResult) -> String {
    let mut line =
        format!("{}: {}", result.path, score(result.marked.passed, result.marked.failed));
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

fn score(passed: usize, failed: usize) -> String {
    if passed + failed == 0 { "No tests.".into() } else { summary(passed, passed + failed) }
}

fn totals(results: &[FileResult]) -> (usize, usize) {
    results.iter().fold((0, 0), |(passed, failed), result| {
        (passed + result.marked.passed, failed + result.marked.failed)
    })
}

fn title(test: &TestResult) -> String {
    format!("line {}: {}", test.line, test.name)
}

fn own_tests(result: &FileResult) -> impl Iterator<Item = &TestResult> {
    result.own.iter().flat_map(|own| &own.tests)
}

/// The diagnostics that belong to no test that counts.
fn remarks(result: &FileResult) -> String {
    own_tests(result).fold(result.drawn.clone(), |text, test| text + &test.drawn)
}

fn output(result: &FileResult) -> String {
    format!(
        "{}{}",
        result.output,
        if result.output_truncated { "\n(further output is left out)\n" } else { "" }
    )
}
