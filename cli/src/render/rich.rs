//! The `rich` format, drawn by ariadne.

use super::excerpt::{Excerpt, excerpts};
use super::rustc;
use ariadne::{Color, Config, FnCache, Label, Report, ReportKind, Source};
use impcore_ast::{SourceMap, text::visible};
use impcore_messages::{Diagnostic, one_line};

/// Past this line the padding in `source` would be slow, and the other library draws instead.
const LAST_LINE: usize = 100_000;
/// Stands for an excerpt's name until its true line and column can be put in.
const PLACEHOLDER: char = '\0';

pub(super) fn draw(diagnostic: &Diagnostic, sources: &SourceMap, color: bool) -> String {
    let excerpts = excerpts(diagnostic, sources);
    if excerpts.iter().any(|excerpt| excerpt.first_line >= LAST_LINE) {
        return rustc::draw(diagnostic, sources, color);
    }
    let (kind, primary) = match diagnostic.is_warning() {
        true => (ReportKind::Warning, Color::Yellow),
        false => (ReportKind::Error, Color::Red),
    };
    let id = |index: usize| format!("{PLACEHOLDER}{index}");
    let mut report = Report::build(kind, (String::new(), 0..0))
        .with_config(Config::default().with_color(color))
        .with_code(diagnostic.code.id())
        .with_message(one_line(&diagnostic.message));
    for (index, excerpt) in excerpts.iter().enumerate() {
        // Offsets are in characters: ariadne's byte mode misplaces a second file.
        let characters =
            |offset: usize| excerpt.first_line - 1 + excerpt.text[..offset].chars().count();
        for mark in &excerpt.marks {
            // ariadne may draw an empty label on the line before its own.
            let start = characters(mark.range.start);
            let label = Label::new((id(index), start..characters(mark.range.end).max(start + 1)));
            report.add_label(label.with_message(&mark.message).with_color(if mark.is_primary {
                primary
            } else {
                Color::Blue
            }));
        }
    }
    let cache = FnCache::new(|_: &String| Err::<String, _>("every excerpt is supplied"))
        .with_sources(
            excerpts
                .iter()
                .enumerate()
                .map(|(index, excerpt)| (id(index), source(excerpt)))
                .collect(),
        );
    let mut bytes = vec![];
    // Writing to memory cannot fail.
    let _ = report.finish().write(cache, &mut bytes);
    let mut drawn = with_true_places(&String::from_utf8_lossy(&bytes), &excerpts);
    // ariadne drops notes when there is no label, and numbers them when there are several.
    for note in &diagnostic.notes {
        drawn += &format!("   note: {}\n", visible(note).replace('\n', "\n         "));
    }
    drawn
}

/// ariadne leaves its line offset out of the margin, so blank lines stand for the lines above.
fn source(excerpt: &Excerpt) -> Source<String> {
    Source::from("\n".repeat(excerpt.first_line - 1) + &excerpt.text)
}

/// ariadne works out each heading from the excerpt, which is wrong for a window on a long line.
fn with_true_places(drawn: &str, excerpts: &[Excerpt]) -> String {
    let repair = |line: &str| {
        let (before, rest) = line.split_once(PLACEHOLDER)?;
        let (heading, after) = rest.split_once(' ')?;
        let Excerpt { name, position, .. } =
            excerpts.get(heading.split(':').next()?.parse::<usize>().ok()?)?;
        Some(format!("{before}{name}:{}:{} {after}\n", position.line, position.column))
    };
    drawn
        .lines()
        .map(|line| repair(line).unwrap_or_else(|| format!("{}\n", line.trim_end())))
        .collect()
}
