//! A short lesson for each code. `docs/diagnostics.md` is the same text.

use crate::Code;

const LESSONS: &str = include_str!("lessons.md");

impl Code {
    /// What went wrong, in words that quote no source.
    pub fn title(self) -> &'static str {
        let heading = lesson(self.id()).and_then(|lesson| lesson.lines().next()?.split_once(": "));
        heading.map_or("", |(_, title)| title)
    }
}

/// The lesson for a code such as `E201`, as Markdown.
pub fn lesson(code: &str) -> Option<&'static str> {
    LESSONS
        .split("\n## ")
        .find(|lesson| lesson.split_once(':').is_some_and(|(heading, _)| heading == code))
}
