//! Everything, for a program.

use super::words::totals;
use crate::result::FileResult;

#[derive(serde::Serialize)]
struct Whole {
    passed: usize,
    failed: usize,
    files: Vec<File>,
}

#[derive(serde::Serialize)]
struct File {
    #[serde(flatten)]
    result: FileResult,
    #[serde(flatten)]
    verdict: Option<serde_json::Value>,
}

pub(super) fn write(mut results: Vec<FileResult>) -> String {
    for result in &mut results {
        result.drawn.clear();
        let own = result.own.iter_mut().flat_map(|own| &mut own.tests);
        result.marked.tests.iter_mut().chain(own).for_each(|test| test.drawn.clear());
    }
    let (passed, failed) = totals(&results);
    let file = |mut result: FileResult| File { verdict: result.verdict.take(), result };
    serde_json::to_string_pretty(&Whole {
        passed,
        failed,
        files: results.into_iter().map(file).collect(),
    })
    .unwrap_or_default()
        + "\n"
}
