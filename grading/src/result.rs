//! What became of one submission. With `drawn` left out, this is the JSON report.

use impcore_ast::{SourceMap, Span, text::joined, text::shortened};
use impcore_messages::{Diagnostic, Report, one_line};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, VecDeque};

/// Draws a diagnostic in the format that was asked for.
pub type Draw<'a> = dyn Fn(&Diagnostic, &SourceMap) -> String + Sync + 'a;

#[derive(Default, Serialize, Deserialize)]
pub struct FileResult {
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
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub tests: Vec<TestResult>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TestResult {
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
pub enum Status {
    Passed,
    Failed,
    NotRun,
}

impl FileResult {
    pub(crate) fn is_clean(&self) -> bool {
        self.errors == 0
            && self.marked.failed == 0
            && self.own.as_ref().is_none_or(|own| own.failed == 0)
    }

    /// Adds a diagnostic that belongs to no test.
    pub(crate) fn add(&mut self, diagnostic: &Diagnostic, sources: &SourceMap, draw: &Draw) {
        self.errors += usize::from(!diagnostic.is_warning());
        let drawn = self.list(diagnostic, sources, draw);
        self.drawn += &drawn;
    }

    /// Lists a diagnostic as data, and gives its drawing.
    pub(crate) fn list(
        &mut self,
        diagnostic: &Diagnostic,
        sources: &SourceMap,
        draw: &Draw,
    ) -> String {
        self.diagnostics.push(serde_json::json!(Report::new(diagnostic, sources)));
        draw(diagnostic, sources)
    }
}

impl Tally {
    /// Makes these be the `planned` tests and no others. One with no result was not run, and fails.
    pub(crate) fn conform_to(&mut self, planned: &[TestResult]) {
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
    pub(crate) fn new(span: Span, status: Status, sources: &SourceMap) -> TestResult {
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
    pub(crate) fn details(&self) -> &str {
        if self.drawn.is_empty() {
            self.message.as_deref().unwrap_or_default()
        } else {
            &self.drawn
        }
    }
}
