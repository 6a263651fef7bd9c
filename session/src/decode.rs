//! Bytes to text, in the one place that files, used files and standard input all go through.
//!
//! UTF-16 is known by its byte-order mark or its zero bytes. Otherwise a line is UTF-8 if it can be,
//! and Windows-1252 if not. Going by lines gives a stream the same result as a file.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use impcore_ast::limits::SOURCE_BYTES;
use impcore_messages::input::Refusal;

#[derive(Default)]
pub(crate) struct Decoder {
    encoding: Encoding,
    /// Bytes that do not yet make a whole line.
    pending: Vec<u8>,
    after_return: bool,
}

#[derive(Default)]
enum Encoding {
    #[default]
    Unknown,
    Bytes,
    Utf16(encoding_rs::Decoder),
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Refusal> {
    if bytes.len() > SOURCE_BYTES {
        return Err(Refusal::TooLarge);
    } else if bytes.starts_with(b"%PDF-") && bytes.contains(&0) {
        return Err(Refusal::Pdf);
    }
    Decoder::default().push(bytes, true)
}

/// Whether the bytes could be a source.
pub fn is_text(bytes: &[u8]) -> bool {
    decode(bytes).is_ok()
}

/// `None` if the first two bytes show no sign of UTF-16.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

impl Decoder {
    /// The lines that these bytes complete, each ending in `\n` alone.
    pub(crate) fn push(&mut self, bytes: &[u8], is_last: bool) -> Result<String, Refusal> {
        match &mut self.encoding {
            Encoding::Bytes => self.lines(bytes, is_last),
            Encoding::Utf16(decoder) => {
                let mut text = String::with_capacity(bytes.len() * 2 + 16);
                // The capacity is the most that UTF-16 can need, so all the input is taken.
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                self.lines(text.as_bytes(), is_last)
            }
            Encoding::Unknown => {
                self.pending.extend(bytes);
                self.encoding = match self.pending[..] {
                    [only] if only != b'\n' && !is_last => return Ok(String::new()),
                    ref start => utf16_order(start)
                        .map_or(Encoding::Bytes, |order| Encoding::Utf16(order.new_decoder())),
                };
                let start = std::mem::take(&mut self.pending);
                self.push(&start, is_last)
            }
        }
    }

    fn lines(&mut self, bytes: &[u8], is_last: bool) -> Result<String, Refusal> {
        let mut text = String::new();
        for &byte in bytes {
            match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                (0, _) => return Err(Refusal::NotText),
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => {
                    self.pending.push(b'\n');
                    self.end_line(&mut text);
                }
                _ => self.pending.push(byte),
            }
        }
        if self.pending.len() > SOURCE_BYTES {
            return Err(Refusal::TooLarge);
        }
        if is_last {
            self.end_line(&mut text);
        }
        Ok(text)
    }

    fn end_line(&mut self, text: &mut String) {
        // Any line may start with a mark, once files have been joined by `cat`.
        let line = self.pending.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&self.pending);
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
        self.pending.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_of_single_bytes_reads_as_the_whole_file_does() {
        let text = "; é\r\n(val λ 1)\rλ";
        let utf16: Vec<u8> =
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16] {
            let mut decoder = Decoder::default();
            let mut streamed: String =
                bytes.iter().map(|&byte| decoder.push(&[byte], false).unwrap()).collect();
            streamed += &decoder.push(&[], true).unwrap();
            assert_eq!(streamed, "; é\n(val λ 1)\nλ");
            assert_eq!(decode(bytes).unwrap(), streamed);
        }
    }
}
