//! LaTeX's names for the symbols, and the look-alikes that a PDF gives, as the symbols themselves.
//!
//! Spaces go before each word or symbol that shrinks, so every span still holds for the text as written.

use super::layout::has_turnstile;
use impcore_ast::symbols::{COMMANDS, LOOKALIKES};

/// These only choose a font for what is in their braces.
const FONTS: &[&str] = &[
    "text",
    "textsc",
    "texttt",
    "textrm",
    "textit",
    "mathrm",
    "mathit",
    "mathtt",
    "mathsf",
    "operatorname",
];
const PAIRS: &[(&str, &str)] = &[
    (r"\not\in", "∉"),
    (r"\not=", "≠"),
    ("∈\u{338}", "∉"),
    ("=\u{338}", "≠"),
    ("\u{338}=", "≠"),
    ("7→", "↦"),
    ("/∈", "∉"),
];

#[derive(Default)]
struct Respelling {
    done: String,
    word: String,
    /// How much shorter than its source the word is.
    shrunk: usize,
    /// For each brace that is open, whether it only belongs to a command.
    braces: Vec<bool>,
}

pub(super) fn respelt(text: &str, is_javascripty: bool) -> String {
    let mut respelling = Respelling::default();
    for line in text.split_inclusive('\n') {
        if is_plainly_spelt(line) {
            respelling.done += line;
            continue;
        }
        // In JavaScripty, `⇒` is a function's arrow wherever the judgment has one of its own.
        let has_own_arrow =
            ["⇓", "==>", r"\Downarrow", ":"].iter().any(|arrow| line.contains(arrow))
                || !has_turnstile(line) && !line.contains('↦');
        let (is_maths, mut rest) = (line.trim_start().starts_with('$'), line);
        while let Some(first) = rest.chars().next() {
            let is_string =
                is_javascripty && (first == '"' || first == '\'' && respelling.word.is_empty());
            let (spelling, length) = match respelling.next(rest, first) {
                _ if is_string => (rest[..string_length(rest)].into(), string_length(rest)),
                _ if is_maths && first == '$' => (" ".into(), 1),
                (arrow, length) if arrow == "⇒" && is_javascripty && has_own_arrow => {
                    ("=>".into(), length)
                }
                found => found,
            };
            respelling.put(&spelling, length);
            rest = &rest[length..];
        }
        respelling.braces.clear();
    }
    respelling.end_word();
    respelling.done
}

/// Most lines are, and this is far quicker than respelling them.
fn is_plainly_spelt(line: &str) -> bool {
    line.chars().all(|next| match next {
        '\\' | '$' | '_' | '^' => false,
        _ => next.is_ascii() || "⟨⟩⇓↦ξφρ′₀₁₂₃".contains(next),
    })
}

/// `rest` begins with a quote. One that is not closed stands alone.
pub(super) fn string_length(rest: &str) -> usize {
    let mut is_escaped = false;
    let closes = |next: u8| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = next == b'\\' && !was_escaped;
        next == rest.as_bytes()[0] && !was_escaped
    };
    rest.bytes().skip(1).position(closes).map_or(1, |at| at + 2)
}

impl Respelling {
    /// The spelling of what begins `rest`, and how much of `rest` that is.
    fn next<'a>(&mut self, rest: &'a str, first: char) -> (std::borrow::Cow<'a, str>, usize) {
        let length = first.len_utf8();
        let pair = PAIRS.iter().find(|(written, _)| {
            rest.starts_with(written) && (first != '7' || self.word.is_empty())
        });
        let (spelling, length) = match first {
            _ if let Some((written, symbol)) = pair => (*symbol, written.len()),
            '\\' => self.command(rest),
            '_' | '^' if rest[1..].starts_with('{') && !self.word.is_empty() => {
                self.braces.push(true);
                ("", 2)
            }
            '^' if rest[1..].starts_with(r"\prime") => ("", 1),
            '{' => {
                self.braces.push(false);
                ("{", 1)
            }
            '}' if self.braces.pop() == Some(true) => ("", 1),
            _ if first.is_ascii() => (&rest[..1], 1),
            _ if let Some(letter) = mathematical_letter(first) => {
                return (letter.to_string().into(), length);
            }
            _ => {
                let found = LOOKALIKES.iter().find(|(others, _)| others.contains(first));
                (found.map_or(&rest[..length], |(_, symbol)| symbol), length)
            }
        };
        (spelling.into(), length)
    }

    fn command(&mut self, rest: &str) -> (&'static str, usize) {
        let name =
            rest[1..].split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
        match (
            COMMANDS.iter().find(|(command, _)| *command == name),
            rest[1 + name.len()..].chars().next(),
        ) {
            (Some((_, symbol)), _) => {
                // In `\dom\rho`, two words meet.
                if symbol.starts_with(char::is_alphabetic) {
                    self.end_word();
                }
                (symbol, 1 + name.len())
            }
            (None, Some('{')) if FONTS.contains(&name) => {
                self.braces.push(true);
                ("", 2 + name.len())
            }
            (None, Some('{')) if name.is_empty() => ("{", 2),
            (None, Some('}')) if name.is_empty() => ("}", 2),
            (None, Some(',' | ';' | '!' | ' ' | '\\')) if name.is_empty() => (" ", 2),
            (None, _) => ("\\", 1),
        }
    }

    fn put(&mut self, spelling: &str, length: usize) {
        let is_in_word =
            spelling.chars().all(|next| next.is_alphanumeric() || "_'′″‴".contains(next));
        if !is_in_word {
            self.end_word();
        }
        self.word += spelling;
        self.shrunk += length - spelling.len();
        if !is_in_word {
            self.end_word();
        }
    }

    fn end_word(&mut self) {
        self.done.extend(std::iter::repeat_n(' ', std::mem::take(&mut self.shrunk)));
        self.done += &self.word;
        self.word.clear();
    }
}

/// The plain form of a bold or italic letter, such as `𝑥`.
fn mathematical_letter(character: char) -> Option<char> {
    let index = (character as u32).checked_sub('𝐀' as u32).filter(|_| character <= '𝚣')? % 52;
    ('A'..='Z').chain('a'..='z').nth(index as usize)
}
