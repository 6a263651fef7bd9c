//! A diagnostic as the page needs it: in the editor's units, with the source that it points at.

use impcore_ast::text::{shortened, visible};
use impcore_ast::{SourceFile, SourceMap, Span};
use impcore_messages::{Diagnostic, Report};
use serde_json::{Value, json};

/// How much of a line is shown on each side of a label, and under it.
const BYTES_AROUND: usize = 60;
const LONGEST_MARK: usize = 200;

/// Where the page has what a message calls an option.
const OPTIONS: &[(&[&str], &str)] = &[
    (
        &["`--max-depth`", "`--max-steps`", "`--limit`"],
        "in the playground this limit is fixed; the option is the `impcore` command's",
    ),
    (&["--ext "], "in the playground, `--ext` is the Extensions menu"),
    (&["--lang "], "in the playground, `--lang` is the Language menu"),
    (&["--given"], "in the playground, `--given` is the field called Given"),
];

/// `key` gives that of the document that a span is in, if it is in one.
pub(crate) fn problem(
    diagnostic: &Diagnostic,
    sources: &SourceMap,
    key: &dyn Fn(Span) -> Option<String>,
) -> Value {
    let report = Report::new(diagnostic, sources);
    let labels = diagnostic.labels.iter().zip(&report.labels).map(|(label, shown)| {
        let file = sources.file(label.span.file);
        json!({ "place": place(label.span, sources, key), "file": shown.file, "message": shown.message, "excerpt": excerpt(label.span, file) })
    });
    let edits = diagnostic
        .edits
        .iter()
        .map(|edit| json!({ "place": place(edit.span, sources, key), "text": edit.text }));
    let mentions = |option: &&str| {
        report.notes.iter().chain([&report.message]).any(|text| text.contains(option))
    };
    let hints =
        OPTIONS.iter().filter(|(options, _)| options.iter().any(mentions)).map(|(_, hint)| hint);
    json!({
        "severity": report.severity,
        "code": report.code,
        "message": report.message,
        "notes": report.notes,
        "hints": hints.collect::<Vec<_>>(),
        "labels": labels.collect::<Vec<_>>(),
        "edits": edits.collect::<Vec<_>>(),
    })
}

/// Each end is a line, from 1, and the UTF-16 code units before it on that line.
pub(crate) fn place(
    span: Span,
    sources: &SourceMap,
    key: &dyn Fn(Span) -> Option<String>,
) -> Value {
    let file = sources.file(span.file);
    let [from, to] = [span.start(), span.end()].map(|offset| {
        let (offset, line) = (file.clamp(offset), file.line_of(file.clamp(offset)));
        [line, file.text()[file.line_range(line).start..offset].encode_utf16().count()]
    });
    json!({ "document": key(span), "from": from, "to": to })
}

/// What comes before a span on its first line, the span as far as that line goes, and what comes after.
fn excerpt(span: Span, file: &SourceFile) -> [String; 3] {
    let (text, start) = (file.text(), file.clamp(span.start()));
    let line = file.line_range(file.line_of(start));
    let end = file.clamp(span.end()).min(line.end).max(start);
    let from = file.clamp(start.saturating_sub(BYTES_AROUND)).max(line.start);
    let before = format!("{}{}", if from > line.start { "..." } else { "" }, &text[from..start]);
    [
        before,
        shortened(&text[start..end], LONGEST_MARK),
        shortened(&text[end..line.end.max(end)], BYTES_AROUND),
    ]
    .map(|part| visible(&part).into_owned())
}
