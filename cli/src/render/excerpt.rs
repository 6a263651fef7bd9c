//! Cuts out the few lines that a diagnostic shows, so that neither library sees a raw file.
//!
//! Spans are clamped, labels sorted, long lines windowed, and control characters pictured.

use impcore_ast::{FileId, Position, SourceFile, SourceMap, text::visible};
use impcore_messages::{Diagnostic, lookalikes::is_unseen, one_line};
use std::ops::Range;

const LONGEST_LINE: usize = 160;
const BEFORE_LABEL: usize = 30;
const WINDOW: usize = 90;
/// A label over more lines than this is shown on its first line only.
const MOST_LINES: usize = 8;
const MOST_LINES_BETWEEN: usize = 2;
const ELLIPSIS: &str = "...";

/// Neighbouring lines of one file, with the labels on them.
pub(super) struct Excerpt {
    pub name: String,
    /// The true place of the most important label.
    pub position: Position,
    pub first_line: usize,
    pub text: String,
    /// In the order of their ends.
    pub marks: Vec<Mark>,
}

pub(super) struct Mark {
    /// Bytes of the excerpt's text.
    pub range: Range<usize>,
    pub is_primary: bool,
    pub message: String,
}

struct Cluster {
    file: FileId,
    lines: Range<usize>,
    /// A label on a long line has a window of its own.
    is_window: bool,
    /// Their ranges are still bytes of the file.
    marks: Vec<Mark>,
}

/// The excerpt with the primary label comes first.
pub(super) fn excerpts(diagnostic: &Diagnostic, sources: &SourceMap) -> Vec<Excerpt> {
    let mut clusters: Vec<Cluster> = vec![];
    for (index, label) in diagnostic.labels.iter().enumerate() {
        let file = sources.file(label.span.file);
        let mut range = file.clamp(label.span.start())..file.clamp(label.span.end());
        let mut lines = file.line_of(range.start)
            ..file.line_of(range.end.saturating_sub(1).max(range.start)) + 1;
        let first = file.line_range(lines.start);
        let is_window = first.len() > LONGEST_LINE;
        if is_window || lines.len() > MOST_LINES {
            (range.end, lines.end) = (range.end.min(first.end), lines.start + 1);
        }
        let mark = Mark { range, is_primary: index == 0, message: one_line(&label.message) };
        let is_near = |cluster: &&mut Cluster| {
            cluster.file == label.span.file
                && !(is_window || cluster.is_window)
                && lines.start <= cluster.lines.end + MOST_LINES_BETWEEN
                && cluster.lines.start <= lines.end + MOST_LINES_BETWEEN
        };
        match clusters.iter_mut().find(is_near) {
            Some(cluster) => {
                cluster.lines =
                    cluster.lines.start.min(lines.start)..cluster.lines.end.max(lines.end);
                cluster.marks.push(mark);
            }
            None => clusters.push(Cluster {
                file: label.span.file,
                lines,
                is_window,
                marks: vec![mark],
            }),
        }
    }
    clusters.into_iter().map(|cluster| cut(sources.file(cluster.file), cluster)).collect()
}

/// A character that cannot be seen gets a picture too, or its label would have nothing to point at.
fn pictured(source: &str) -> String {
    let picture = |character| if is_unseen(character) { '\u{2423}' } else { character };
    visible(source).chars().map(picture).collect()
}

fn cut(file: &SourceFile, cluster: Cluster) -> Excerpt {
    let anchor = cluster.marks[0].range.start;
    let mut text = String::new();
    // For each line: the bytes of the file that are shown, and where they start in `text`.
    let mut shown: Vec<(Range<usize>, usize)> = vec![];
    for line in cluster.lines.clone() {
        let whole = file.line_range(line);
        let start = if cluster.is_window {
            file.clamp(anchor.saturating_sub(BEFORE_LABEL)).max(whole.start)
        } else {
            whole.start
        };
        let end = if whole.len() > LONGEST_LINE {
            file.clamp(start + WINDOW).min(whole.end)
        } else {
            whole.end
        };
        text += if start > whole.start { ELLIPSIS } else { "" };
        shown.push((start..end, text.len()));
        text += &pictured(&file.text()[start..end]);
        text += if end < whole.end { ELLIPSIS } else { "" };
        text += "\n";
    }
    let place = |offset: usize| {
        let (range, start) =
            &shown[(file.line_of(offset) - cluster.lines.start).min(shown.len() - 1)];
        let offset = offset.min(range.end).max(range.start);
        start + pictured(&file.text()[range.start..offset]).len()
    };
    let mut marks = cluster.marks;
    for mark in &mut marks {
        mark.range = place(mark.range.start)..place(mark.range.end);
    }
    marks.sort_by_key(|mark| (mark.range.end, mark.range.start));
    Excerpt {
        name: one_line(file.name()),
        position: file.position(anchor),
        first_line: cluster.lines.start,
        text,
        marks,
    }
}
