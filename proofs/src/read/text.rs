//! A file's text, respelt and as written, and a place in it.

use impcore_ast::{FileId, Span, text::indentation};

/// An offset means the same place in both.
#[derive(Clone, Copy)]
pub struct Text<'t> {
    pub respelt: &'t str,
    pub written: &'t str,
    pub file: FileId,
}

#[derive(Clone, Copy)]
pub struct Lines<'t> {
    pub text: Text<'t>,
    /// Where the next line starts.
    pub position: usize,
}

impl<'t> Text<'t> {
    /// One that needs no respelling.
    pub fn plain(text: &'t str, file: FileId) -> Text<'t> {
        Text { respelt: text, written: text, file }
    }

    pub fn at(&self, span: Span) -> &'t str {
        &self.respelt[span.range()]
    }

    /// Where a part of the respelt text stands.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.respelt.as_ptr().addr();
        Span::new(self.file, start, start + part.len())
    }

    pub fn between(&self, first: &str, last: &str) -> &'t str {
        self.at(self.span_of(first).to(self.span_of(last)))
    }

    /// Whether the writer left a wide space here, as one does between premises.
    pub fn has_gap_at(&self, at: usize) -> bool {
        let written = self.written.as_bytes().get(at..).unwrap_or_default();
        ["  ", "\t", r"\quad", r"\qquad"].iter().any(|gap| written.starts_with(gap.as_bytes()))
    }

    /// With all of the first word, where that has shrunk, as `\langle` does to `⟨`.
    pub(super) fn as_written(&self, span: Span) -> Span {
        let is_padding = |at: &usize| {
            self.respelt.as_bytes()[*at] == b' '
                && self.written.as_bytes().get(*at).is_some_and(|byte| !b" \t$".contains(byte))
        };
        let start = (0..span.start()).rev().take_while(is_padding).last();
        Span::new(span.file, start.unwrap_or(span.start()), span.end())
    }

    /// Likewise, and with the `}` that ends `v_{1}`.
    pub(super) fn with_its_braces(&self, span: Span) -> Span {
        let is_dropped = |at: &usize| {
            self.written.as_bytes().get(*at) == Some(&b'}')
                && self.respelt.as_bytes().get(*at) == Some(&b' ')
        };
        let end = span.end() + (span.end()..).take_while(is_dropped).count();
        Span::new(span.file, self.as_written(span).start(), end)
    }

    /// How far the line that holds an offset is indented.
    pub fn indentation_at(&self, at: usize) -> usize {
        let start = self.respelt[..at].rfind('\n').map_or(0, |end| end + 1);
        indentation(self.written.get(start..).unwrap_or_default())
    }

    /// The same if the offset begins its line, which takes no longer to tell on a long one.
    pub(super) fn indentation_before(&self, at: usize) -> Option<usize> {
        let before =
            self.respelt[..at].trim_end_matches(|last: char| last.is_whitespace() && last != '\n');
        (before.is_empty() || before.ends_with('\n')).then(|| self.indentation_at(at))
    }
}

impl<'t> Lines<'t> {
    pub fn new(text: Text<'t>) -> Lines<'t> {
        Lines { text, position: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.position >= self.text.respelt.len()
    }

    /// The line without the white space around it, and how far it is indented.
    pub fn next_line(&mut self) -> (&'t str, usize) {
        let Text { respelt, written, .. } = self.text;
        let start = self.position.min(respelt.len());
        let line = respelt[start..].split('\n').next().unwrap_or_default();
        let as_written = written.get(start..start + line.len()).unwrap_or(line);
        self.position = start + line.len() + 1;
        (line.trim(), indentation(as_written))
    }

    pub fn peek(&self) -> &'t str {
        { *self }.next_line().0
    }

    /// Goes on to the line after the one in which this part ends.
    pub fn pass(&mut self, part: &str) {
        self.position = self.text.span_of(part).end();
        self.next_line();
    }
}

/// `rest` begins with a quote. One that is not closed on its line stands alone.
pub fn string_length(rest: &str) -> usize {
    let mut is_escaped = false;
    let closes = |next: u8| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = next == b'\\' && !was_escaped;
        next == rest.as_bytes()[0] && !was_escaped
    };
    rest.bytes().take_while(|&next| next != b'\n').skip(1).position(closes).map_or(1, |at| at + 2)
}

/// Each character with its offset, but for those of strings, if the language `has_strings`.
pub fn outside_strings(text: &str, has_strings: bool) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let next = text[at..].chars().next()?;
            // After a word, a quote is a prime.
            let is_prime =
                || text[..at].ends_with(|last: char| last.is_alphanumeric() || last == '\'');
            if has_strings && (next == '"' || next == '\'' && !is_prime()) {
                at += string_length(&text[at..]);
            } else {
                at += next.len_utf8();
                return Some((at - next.len_utf8(), next));
            }
        }
    })
}
