//! The `rustc` and `short` formats, drawn by codespan-reporting.

use super::excerpt::{Excerpt, excerpts};
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files, SimpleFile};
use codespan_reporting::term::{self, Chars, Config, DisplayStyle, termcolor::Buffer};
use impcore_ast::{SourceMap, text::visible};
use impcore_messages::{Diagnostic, one_line};
use std::ops::Range;

pub(super) fn draw(diagnostic: &Diagnostic, sources: &SourceMap, color: bool) -> String {
    emit(diagnostic, sources, DisplayStyle::Rich, color)
}

pub(super) fn draw_short(diagnostic: &Diagnostic, sources: &SourceMap, color: bool) -> String {
    emit(diagnostic, sources, DisplayStyle::Short, color)
}

fn emit(
    diagnostic: &Diagnostic,
    sources: &SourceMap,
    display_style: DisplayStyle,
    color: bool,
) -> String {
    let excerpts = excerpts(diagnostic, sources);
    let labels = excerpts.iter().enumerate().flat_map(|(index, excerpt)| {
        excerpt.marks.iter().map(move |mark| {
            let style = if mark.is_primary {
                codespan::LabelStyle::Primary
            } else {
                codespan::LabelStyle::Secondary
            };
            codespan::Label::new(style, index, mark.range.clone()).with_message(&mark.message)
        })
    });
    let severity = match diagnostic.is_warning() {
        true => codespan::Severity::Warning,
        false => codespan::Severity::Error,
    };
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.id())
        .with_message(one_line(&diagnostic.message))
        .with_labels_iter(labels)
        .with_notes_iter(diagnostic.notes.iter().map(|note| visible(note).into_owned()));
    let files = Excerpts(
        excerpts.iter().map(|excerpt| (excerpt, SimpleFile::new("", &*excerpt.text))).collect(),
    );
    let config = Config { display_style, chars: Chars::ascii(), ..Config::default() };
    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    // Every range lies inside its excerpt, and writing to memory cannot fail.
    let _ = term::emit_to_write_style(&mut buffer, &config, &files, &report);
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

/// Each excerpt passes for a file, but gives its true lines and column.
struct Excerpts<'a>(Vec<(&'a Excerpt, SimpleFile<&'a str, &'a str>)>);

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].0.name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].0.text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        self.0[id].1.line_index((), offset)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.0[id].1.line_range((), line)
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        Ok(self.0[id].0.first_line + line)
    }

    fn location(
        &'a self,
        id: usize,
        _: usize,
    ) -> Result<codespan_reporting::files::Location, Error> {
        let position = self.0[id].0.position;
        Ok(codespan_reporting::files::Location {
            line_number: position.line,
            column_number: position.column,
        })
    }
}
