//! What became of one submission. With `drawn` left out, this is the JSON report.

use crate::args::Common;
use crate::diagnostic::{self, Diagnostic, Report, Severity, one_line};
use clap::ColorChoice;
use impcore_ast::{SourceMap, Span, text::joined, text::shortened};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, VecDeque};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct FileResult {
    pub path: String,
    /// The tests that count: the teacher's if there are any, and otherwise the file's own.
    #[serde(flatten)]
    pub marked: Tally,
    /// The file's own tests, when they do not count.
    pub own: Option<Tally>,
    /// Errors outside the tests.
    pub errors: usize,
    pub timed_out: bool,
    /// The names of the initial basis that it redefines.
    pub redefines: Vec<String>,
    pub diagnostics: Vec<serde_json::Value>,
    pub output: String,
    pub output_truncated: bool,
    /// The diagnostics outside the tests, in the chosen error format.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub drawn: String,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub tests: Vec<TestResult>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct TestResult {
    /// Its source, on one line.
    pub name: String,
    pub file: String,
    pub line: usize,
    /// Where it starts in the file, which tells apart the tests of one line.
    pub offset: usize,
    pub passed: bool,
    pub status: Status,
    /// The headline of its diagnostic.
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub drawn: String,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Status {
    Passed,
    Failed,
    NotRun,
}

impl FileResult {
    pub(super) fn is_clean(&self) -> bool {
        self.errors == 0
            && self.marked.failed == 0
            && self.own.as_ref().is_none_or(|own| own.failed == 0)
    }

    /// Adds a diagnostic that belongs to no test.
    pub(super) fn add(&mut self, diagnostic: &Diagnostic, sources: &SourceMap, options: &Common) {
        self.errors += usize::from(diagnostic.severity() == Severity::Error);
        let drawn = self.list(diagnostic, sources, options);
        self.drawn += &drawn;
    }

    /// Lists a diagnostic as data, and gives its drawing.
    pub(super) fn list(
        &mut self,
        diagnostic: &Diagnostic,
        sources: &SourceMap,
        options: &Common,
    ) -> String {
        self.diagnostics.push(serde_json::json!(Report::new(diagnostic, sources)));
        diagnostic::render(
            diagnostic,
            sources,
            options.error_format,
            options.color == ColorChoice::Always,
        )
    }
}

impl Tally {
    /// Makes these be the `planned` tests and no others. One with no result was not run, and fails.
    pub(super) fn conform_to(&mut self, planned: &[TestResult]) {
        let key = |test: &TestResult| (test.file.clone(), test.offset);
        let mut results: HashMap<_, VecDeque<TestResult>> = HashMap::new();
        for test in self.tests.drain(..) {
            results.entry(key(&test)).or_default().push_back(test);
        }
        self.tests = planned
            .iter()
            .map(|test| {
                results
                    .get_mut(&key(test))
                    .and_then(VecDeque::pop_front)
                    .unwrap_or_else(|| test.clone())
            })
            .collect();
        self.passed = self.tests.iter().filter(|test| test.passed).count();
        self.failed = self.tests.len() - self.passed;
    }
}

impl TestResult {
    pub(super) fn new(span: Span, status: Status, sources: &SourceMap) -> TestResult {
        let file = sources.file(span.file);
        TestResult {
            name: one_line(&joined(shortened(sources.text(span), 200).split_whitespace(), " ")),
            file: one_line(file.name()),
            line: file.line_of(span.start()),
            offset: span.start(),
            passed: status == Status::Passed,
            status,
            message: (status == Status::NotRun)
                .then(|| "not run, because the run stopped before it".into()),
            drawn: String::new(),
        }
    }

    /// All that there is to say about it.
    pub(super) fn details(&self) -> &str {
        if self.drawn.is_empty() {
            self.message.as_deref().unwrap_or_default()
        } else {
            &self.drawn
        }
    }
}
