//! Byte offsets to and from the protocol's positions, which count lines from 0 and columns in UTF-16.

use gen_lsp_types::{Position, Range};
use impcore_ast::{SourceFile, SourceMap, Span};

pub(crate) fn range(span: Span, sources: &SourceMap) -> Range {
    let file = sources.file(span.file);
    Range { start: position(span.start(), file), end: position(span.end(), file) }
}

fn position(offset: usize, file: &SourceFile) -> Position {
    let offset = file.clamp(offset);
    let line = file.line_of(offset);
    let before = &file.text()[file.line_range(line).start..offset];
    let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
    Position { line: line as u32 - 1, character: units as u32 }
}

/// A position past the end of its line, or of the text, means that end.
pub(crate) fn offset_in(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|&character| {
        units += character.len_utf16();
        character != '\n' && units <= position.character as usize
    });
    start + before.map(char::len_utf8).sum::<usize>()
}
