//! A short lesson for each code. `docs/diagnostics.md` is the same text.

use crate::Code;

const LESSONS: &str = include_str!("lessons.md");

/// The first line of each lesson.
pub fn titles() -> impl Iterator<Item = &'static str> {
    let title = |id| lesson(id).and_then(|lesson| lesson.lines().next()).unwrap_or(id);
    Code::ALL.iter().map(move |code| title(code.id()))
}

/// The lesson for a code such as `E201`, as Markdown.
pub fn lesson(code: &str) -> Option<&'static str> {
    LESSONS
        .split("\n## ")
        .find(|lesson| lesson.split_once(':').is_some_and(|(heading, _)| heading == code))
}
