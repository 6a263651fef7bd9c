//! The text of every file that has been read, so that any span can be shown later.

use crate::{FileId, Span};
use std::ops::Range;

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

/// One file's text. Only `\n` ends a line: input is normalised before it gets here.
#[derive(Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    is_partly_withheld: bool,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl SourceMap {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let mut file = SourceFile {
            name: name.into(),
            text: text.into(),
            line_starts: vec![0],
            is_partly_withheld: false,
        };
        file.find_lines(0);
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds to a file that is still arriving, as standard input does.
    pub fn append(&mut self, file: FileId, more: &str) {
        let file = &mut self.files[file.0 as usize];
        let old_length = file.text.len();
        file.text.push_str(more);
        file.find_lines(old_length);
    }

    /// Blanks a file but for these spans, which are in order, so that no diagnostic can show the rest.
    #[doc(hidden)]
    pub fn withhold(&mut self, file: FileId, but_for: &[Span]) {
        let file = &mut self.files[file.0 as usize];
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let mut text = String::new();
        for span in but_for {
            text.extend(file.text[text.len()..span.start()].bytes().map(blank));
            text += &file.text[span.range()];
        }
        text.extend(file.text[text.len()..].bytes().map(blank));
        (file.text, file.is_partly_withheld) = (text, true);
    }

    #[doc(hidden)]
    pub fn is_withheld(&self, span: Span) -> bool {
        self.file(span.file).is_partly_withheld && self.text(span).trim().is_empty()
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }

    /// The text under a span.
    pub fn text(&self, span: Span) -> &str {
        let file = self.file(span.file);
        &file.text[file.clamp(span.start())..file.clamp(span.end())]
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        self.file(span.file).position(span.start())
    }
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The nearest offset at or before this one that is in the file and between characters.
    pub fn clamp(&self, offset: usize) -> usize {
        self.text.floor_char_boundary(offset)
    }

    /// The number, from 1, of the line that holds an offset.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset)
    }

    /// The bytes of a line, without its ending. A line past the last is empty.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of = |index: usize| self.line_starts.get(index).map(|&start| start as usize);
        let start = start_of(line.saturating_sub(1)).unwrap_or(self.text.len());
        start..start_of(line.max(1)).map_or(self.text.len(), |next| next - 1)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.clamp(offset);
        let line = self.line_of(offset);
        let column = self.text[self.line_range(line).start..offset].chars().count() + 1;
        Position { line, column }
    }

    fn find_lines(&mut self, from: usize) {
        let endings = self.text[from..].match_indices('\n');
        self.line_starts.extend(endings.map(|(at, _)| (from + at + 1) as u32));
    }
}
