//! Makes edits in a file's bytes, so that its encoding and its line endings stay as they are.

use crate::decode::{decode, utf16_order};
use encoding_rs::{UTF_16LE, WINDOWS_1252};
use impcore_ast::edit::{Edit, edited};
use impcore_ast::{SourceFile, Span};

/// How the characters of one line are stored.
#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Utf8,
    Windows,
    Utf16 { is_little: bool },
}

/// A file's text, beside the lines of the bytes that it was read from.
struct Stored<'a> {
    file: &'a SourceFile,
    lines: Vec<Line>,
    /// The first line's ending, which new lines get.
    ending: &'static str,
}

struct Line {
    /// Where its text starts in the bytes.
    start: usize,
    storage: Storage,
}

/// `file` is what the bytes were read as. `None` if they would not then read as the edited text.
pub fn with_edits(bytes: &[u8], file: &SourceFile, edits: &[Edit]) -> Option<Vec<u8>> {
    let stored = Stored::new(bytes, file);
    // Half of a surrogate pair is read as U+FFFD, from which it could not be had back.
    let is_lossy = utf16_order(bytes).is_some_and(|order| order.decode(bytes).2);
    let (mut result, mut done) = (vec![], 0);
    for edit in edits {
        if is_lossy && edit.text.contains(char::REPLACEMENT_CHARACTER) {
            return None;
        }
        result.extend(bytes.get(done..stored.place(edit.span.start())?)?);
        result.extend(stored.replacement(edit)?);
        done = stored.place(edit.span.end())?;
    }
    result.extend(bytes.get(done..)?);
    let whole = Span::new(
        edits.first().map(|edit| edit.span.file).unwrap_or_default(),
        0,
        file.text().len(),
    );
    (decode(&result).ok()? == edited(file.text(), whole, edits)).then_some(result)
}

impl<'a> Stored<'a> {
    fn new(bytes: &[u8], file: &'a SourceFile) -> Stored<'a> {
        let wide = utf16_order(bytes).map(|order| Storage::Utf16 { is_little: order == UTF_16LE });
        let [cr, lf, mark] =
            ["\r", "\n", "\u{FEFF}"].map(|text| wide.unwrap_or(Storage::Utf8).store(text));
        let (mut lines, mut start, mut ending) = (vec![], 0, None);
        loop {
            let length = bytes[start..]
                .chunks(lf.len())
                .position(|unit| unit == cr || unit == lf)
                .map(|units| units * lf.len());
            let line = &bytes[start..length.map_or(bytes.len(), |length| start + length)];
            let narrow =
                if str::from_utf8(line).is_ok() { Storage::Utf8 } else { Storage::Windows };
            let mark_length = if line.starts_with(&mark) { mark.len() } else { 0 };
            lines.push(Line { start: start + mark_length, storage: wide.unwrap_or(narrow) });
            let Some(length) = length else { break };
            let rest = &bytes[start + length..];
            let own = match rest.strip_prefix(&cr[..]) {
                Some(after) if after.starts_with(&lf) => "\r\n",
                Some(_) => "\r",
                None => "\n",
            };
            start += length + own.len() * lf.len();
            ending.get_or_insert(own);
        }
        Stored { file, lines, ending: ending.unwrap_or("\n") }
    }

    fn line_at(&self, offset: usize) -> Option<&Line> {
        self.lines.get(self.file.line_of(offset) - 1)
    }

    /// Where an offset in the text lies in the bytes.
    fn place(&self, offset: usize) -> Option<usize> {
        let line = self.line_at(offset)?;
        let line_start = self.file.line_range(self.file.line_of(offset)).start;
        Some(line.start + line.storage.store(&self.file.text()[line_start..offset]).len())
    }

    /// An edit's text, with each line stored as the line that its characters came from.
    ///
    /// A new layout keeps the order of all but white space and closers, so the two texts are walked in step.
    fn replacement(&self, edit: &Edit) -> Option<Vec<u8>> {
        let keeps_order =
            |letter: char| !letter.is_whitespace() && !")]}\u{FEFF}\x1A".contains(letter);
        let old = self.file.text()[edit.span.range()].char_indices();
        let mut old = old.filter(|&(_, letter)| keeps_order(letter)).peekable();
        let mut origin = edit.span.start();
        let mut bytes = vec![];
        for line in edit.text.split_inclusive('\n') {
            let mut storages = vec![];
            for letter in line.chars() {
                if let Some((offset, _)) = old.next_if(|&(_, next)| next == letter) {
                    origin = edit.span.start() + offset;
                }
                if !letter.is_ascii() {
                    storages.push(self.line_at(origin)?.storage);
                }
            }
            // Where lines of both kinds are joined, only UTF-8 is sure to hold them.
            let storage = match storages.contains(&Storage::Utf8) {
                true => Storage::Utf8,
                false => storages.pop().unwrap_or(self.line_at(origin)?.storage),
            };
            bytes.extend(storage.store(&line.replace('\n', self.ending)));
        }
        Some(bytes)
    }
}

impl Storage {
    fn store(self, text: &str) -> Vec<u8> {
        match self {
            Storage::Utf8 => text.into(),
            Storage::Windows => WINDOWS_1252.encode(text).0.into(),
            Storage::Utf16 { is_little: true } => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Storage::Utf16 { is_little: false } => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
        }
    }
}
