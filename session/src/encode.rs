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

/// `file` is what the bytes were read as. `None` if they would not then read as the edited text.
pub fn with_edits(bytes: &[u8], file: &SourceFile, edits: &[Edit]) -> Option<Vec<u8>> {
    let wide = utf16_order(bytes).map(|order| Storage::Utf16 { is_little: order == UTF_16LE });
    let [cr, lf, mark] =
        ["\r", "\n", "\u{FEFF}"].map(|text| wide.unwrap_or(Storage::Utf8).store(text));
    // Where each line's text starts, and how it is stored.
    let (mut lines, mut start, mut ending) = (vec![], 0, None);
    loop {
        let length = bytes[start..]
            .chunks(lf.len())
            .position(|unit| unit == cr || unit == lf)
            .map(|units| units * lf.len());
        let line = &bytes[start..length.map_or(bytes.len(), |length| start + length)];
        let storage = wide.unwrap_or(if str::from_utf8(line).is_ok() {
            Storage::Utf8
        } else {
            Storage::Windows
        });
        lines.push((start + if line.starts_with(&mark) { mark.len() } else { 0 }, storage));
        let Some(length) = length else { break };
        let rest = &bytes[start + length..];
        let own = match rest.strip_prefix(&cr[..]) {
            Some(after) if after.starts_with(&lf) => "\r\n",
            Some(_) => "\r",
            None => "\n",
        };
        (start, ending) = (start + length + own.len() * lf.len(), ending.or(Some(own)));
    }
    let place = |offset: usize| {
        let line = file.line_of(offset);
        let &(start, storage) = lines.get(line - 1)?;
        Some((
            start + storage.store(&file.text()[file.line_range(line).start..offset]).len(),
            storage,
        ))
    };
    let is_windows = lines.iter().any(|line| line.1 == Storage::Windows);
    let (mut result, mut done) = (vec![], 0);
    for edit in edits {
        let ((start, storage), (end, _)) = (place(edit.span.start())?, place(edit.span.end())?);
        result.extend(bytes.get(done..start)?);
        for line in edit.text.split_inclusive('\n') {
            // A whole new line may go back to Windows-1252, if that can hold it.
            let is_whole = edit.text.contains('\n') && is_windows && wide.is_none();
            let storage = if is_whole {
                [Storage::Windows, Storage::Utf8][usize::from(WINDOWS_1252.encode(line).2)]
            } else {
                storage
            };
            result.extend(storage.store(&line.replace('\n', ending.unwrap_or("\n"))));
        }
        done = end;
    }
    result.extend(bytes.get(done..)?);
    let whole = Span::new(
        edits.first().map(|edit| edit.span.file).unwrap_or_default(),
        0,
        file.text().len(),
    );
    (decode(&result).ok()? == edited(file.text(), whole, edits)).then_some(result)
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
