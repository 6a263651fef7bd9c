//! What became of one submission. With `drawn` left out, this is the JSON report.

use impcore_ast::text::single_spaced;
use impcore_ast::{SourceMap, Span, text::shortened};
use impcore_messages::{Code, Diagnostic, Report, one_line};
use serde::{Deserialize, Serialize, Serializer};
use std::collections::{HashMap, VecDeque};

/// Draws a diagnostic in the format that was asked for.
pub type Draw<'a> = dyn Fn(&Diagnostic, &SourceMap) -> String + Sync + 'a;

#[derive(Default, Serialize, Deserialize)]
pub struct FileResult {
    pub path: String,
    /// The tests that count: the teacher's if there are any, and otherwise the file's own.
    #[serde(flatten)]
    pub marked: Tally,
    #[serde(serialize_with = "plainly")]
    pub score: f64,
    #[serde(serialize_with = "plainly")]
    pub max_score: f64,
    /// For an answer to a goal: `ok`, `mark`, `conclusion` and `nodes`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict: Option<serde_json::Value>,
    /// Without any, each test is a point.
    pub problems: Vec<ProblemResult>,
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

#[derive(Clone, Serialize, Deserialize)]
pub struct ProblemResult {
    pub name: String,
    #[serde(serialize_with = "plainly")]
    pub score: f64,
    #[serde(serialize_with = "plainly")]
    pub max_score: f64,
    pub passed: usize,
    pub failed: usize,
    /// Why it scores 0 without its tests being run.
    pub reason: Option<String>,
}

/// The teacher's tests and problems, with nothing run yet.
pub(crate) struct Scheme {
    pub tests: Vec<TestResult>,
    pub problems: Vec<ProblemResult>,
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
    pub problem: Option<String>,
    pub hidden: bool,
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

    /// Works out the scores. Without a scheme, the file's own tests are those that count.
    pub(crate) fn score_by(&mut self, scheme: Option<&Scheme>) {
        if let Some(scheme) = scheme {
            self.marked.conform_to(&scheme.tests);
            self.own.get_or_insert_default();
            let voided = std::mem::replace(&mut self.problems, scheme.problems.clone());
            for problem in &mut self.problems {
                problem.reason = voided
                    .iter()
                    .find(|other| other.name == problem.name)
                    .and_then(|other| other.reason.clone());
                problem.score_from(&mut self.marked.tests);
            }
        }
        let sum =
            |part: fn(&ProblemResult) -> f64| in_hundredths(self.problems.iter().map(part).sum());
        (self.score, self.max_score) = match self.problems.is_empty() {
            true => (self.marked.passed as f64, (self.marked.passed + self.marked.failed) as f64),
            false => (sum(|problem| problem.score), sum(|problem| problem.max_score)),
        };
    }

    /// An answer is marked out of 1, and is one test. It has a verdict even if it could not be read.
    pub(crate) fn score_as_answer(&mut self) {
        let unread =
            || serde_json::json!({ "ok": false, "mark": 0, "conclusion": null, "nodes": [] });
        self.verdict.get_or_insert_with(unread)["file"] = self.path.clone().into();
        self.max_score = 1.0;
        let passed = self.score == 1.0;
        let first_error =
            self.diagnostics.iter().find(|diagnostic| diagnostic["severity"] == "error");
        let test = TestResult {
            name: "the derivation proves the goal".into(),
            file: self.path.clone(),
            line: 1,
            offset: 0,
            problem: None,
            hidden: false,
            passed,
            status: if passed { Status::Passed } else { Status::Failed },
            message: first_error.and_then(|error| error["message"].as_str()).map(String::from),
            drawn: String::new(),
        };
        self.marked = Tally { passed: passed.into(), failed: (!passed).into(), tests: vec![test] };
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
        self.timed_out |= diagnostic.code == Code::TimeLimit;
        self.diagnostics.push(serde_json::json!(Report::new(diagnostic, sources)));
        draw(diagnostic, sources)
    }
}

impl ProblemResult {
    pub(crate) fn new(name: &str, max_score: f64) -> ProblemResult {
        ProblemResult {
            name: one_line(name),
            score: 0.0,
            max_score,
            passed: 0,
            failed: 0,
            reason: None,
        }
    }

    fn score_from(&mut self, tests: &mut [TestResult]) {
        for test in tests.iter_mut().filter(|test| test.problem.as_ref() == Some(&self.name)) {
            *(if test.passed { &mut self.passed } else { &mut self.failed }) += 1;
            test.message = self.reason.clone().or(test.message.take());
        }
        self.score =
            in_hundredths(self.max_score * self.passed as f64 / (self.passed + self.failed) as f64);
    }
}

impl Tally {
    /// Makes these be the `planned` tests and no others. One with no result was not run, and fails.
    fn conform_to(&mut self, planned: &[TestResult]) {
        let key = |test: &TestResult| (test.file.clone(), test.offset);
        let mut results: HashMap<_, VecDeque<TestResult>> = HashMap::new();
        for test in self.tests.drain(..) {
            results.entry(key(&test)).or_default().push_back(test);
        }
        let result_of =
            |test: &TestResult| match results.get_mut(&key(test)).and_then(VecDeque::pop_front) {
                Some(TestResult { passed, status, message, drawn, .. }) => {
                    TestResult { passed, status, message, drawn, ..test.clone() }
                }
                None => test.clone(),
            };
        self.tests = planned.iter().map(result_of).collect();
        self.passed = self.tests.iter().filter(|test| test.passed).count();
        self.failed = self.tests.len() - self.passed;
    }
}

impl TestResult {
    pub(crate) fn new(span: Span, status: Status, sources: &SourceMap) -> TestResult {
        let file = sources.file(span.file);
        TestResult {
            name: one_line(&single_spaced(&shortened(sources.text(span), 200))),
            file: one_line(file.name()),
            line: file.line_of(span.start()),
            offset: span.start(),
            problem: None,
            hidden: false,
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

/// Each score is rounded before it is added, so that a gradebook's columns make its total.
pub(crate) fn in_hundredths(points: f64) -> f64 {
    (points * 100.0).round() / 100.0
}

/// `6`, and not `6.0`.
pub(crate) fn number(points: f64) -> serde_json::Value {
    if points.fract() == 0.0 { (points as u64).into() } else { points.into() }
}

fn plainly<S: Serializer>(points: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    number(*points).serialize(serializer)
}
