//! The gradebook: a row for each submission, and a column for each problem.

use crate::result::FileResult;

pub(super) fn write(results: &[FileResult]) -> String {
    let mut writer = csv::Writer::from_writer(vec![]);
    let problems = results.iter().take(1).flat_map(|first| &first.problems);
    let headings =
        ["submission"].into_iter().chain(problems.map(|problem| &*problem.name)).chain(["total"]);
    // Writing rows of one length to memory cannot fail.
    let _ = writer.write_record(headings.map(as_text));
    for result in results {
        let scores = result.problems.iter().map(|problem| problem.score).chain([result.score]);
        let _ = writer.write_record(
            [as_text(&result.path)].into_iter().chain(scores.map(|score| score.to_string())),
        );
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without the mark, Excel takes the file for a local code page. Other programs are better off without it.
    if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
}

/// Puts `'` where a spreadsheet would see a formula begin. Some also part cells at `;` or a tab.
fn as_text(name: &str) -> String {
    let is_formula =
        |cell: &str| cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    let cells = name.split_inclusive([';', '\t']);
    cells.map(|cell| format!("{}{cell}", if is_formula(cell) { "'" } else { "" })).collect()
}
