//! LaTeX's names for the symbols, and the look-alikes that a PDF gives, as the symbols themselves.
//!
//! `$\rho_{1}(x)$` becomes `     ρ1(x) `. Spaces go before each word or symbol that shrinks,
//! so every span still holds for the text as written.

use super::string_length;
use impcore_ast::symbols::{COMMANDS, LOOKALIKES};
use std::borrow::Cow;

/// What a language has of its own, which no spelling may take from it.
pub trait Vocabulary {
    fn has_strings(&self) -> bool {
        false
    }

    /// Whether it knows each symbol's other spellings itself, and so needs only the markup taken away.
    fn spells_symbols(&self) -> bool {
        false
    }

    /// Whether some word or symbol of its own has this in it.
    fn uses(&self, symbol: &str) -> bool;

    fn is_keyword(&self, word: &str) -> bool;

    /// Whether this may begin a comment at the end of a line.
    fn may_comment(&self, mark: &str) -> bool {
        !self.uses(mark)
    }
}

/// These only choose a font for what is in their braces.
#[rustfmt::skip]
const FONTS: &[&str] = &[
    "text", "textsc", "texttt", "textrm", "textit", "textbf", "textsf",
    "mathrm", "mathit", "mathtt", "mathbf", "mathsf", "operatorname",
];
/// A symbol with a stroke through it, as LaTeX or a PDF has it.
#[rustfmt::skip]
const STRUCK: &[(&str, &str)] = &[
    (r"\not\in", "∉"), ("∈\u{338}", "∉"), ("\u{338}∈", "∉"), ("/∈", "∉"), ("/ ∈", "∉"), ("∈/", "∉"),
    (r"\not=", "≠"), ("=\u{338}", "≠"), ("\u{338}=", "≠"),
];

struct Respelling<'v, V: ?Sized> {
    vocabulary: &'v V,
    done: String,
    word: String,
    /// How much shorter than its source the word is.
    shrunk: usize,
    /// For each bracket that is open, whether it only belongs to a command.
    braces: Vec<bool>,
    is_in_mathematics: bool,
}

pub fn respelt(text: &str, vocabulary: &(impl Vocabulary + ?Sized)) -> String {
    let mut respelling = Respelling {
        vocabulary,
        done: String::new(),
        word: String::new(),
        shrunk: 0,
        braces: vec![],
        is_in_mathematics: false,
    };
    text.split_inclusive('\n').for_each(|line| respelling.line(line));
    respelling.end_word();
    respelling.done
}

impl<V: Vocabulary + ?Sized> Respelling<'_, V> {
    fn line(&mut self, line: &str) {
        if is_plainly_spelt(line) {
            self.done += line;
            return;
        }
        let has_mathematics =
            !self.vocabulary.uses("$") && (self.is_in_mathematics || has_mathematics(line));
        let mut rest = line;
        while let Some(first) = rest.chars().next() {
            let is_quote = first == '"' || first == '\'' && self.word.is_empty();
            let (spelling, length) = if is_quote && self.vocabulary.has_strings() {
                (rest[..string_length(rest)].into(), string_length(rest))
            } else if first == '$' && has_mathematics {
                self.is_in_mathematics = !self.is_in_mathematics;
                (" ".into(), 1)
            } else {
                self.next(rest, first)
            };
            self.put(&spelling, length);
            rest = &rest[length..];
        }
        self.braces.clear();
    }

    /// The spelling of what begins `rest`, and how much of `rest` that is.
    fn next<'a>(&mut self, rest: &'a str, first: char) -> (Cow<'a, str>, usize) {
        let (length, vocabulary) = (first.len_utf8(), self.vocabulary);
        let itself = &rest[..length];
        let takes_marks = !vocabulary.spells_symbols() && !self.word.is_empty();
        let struck = STRUCK
            .iter()
            .find(|(written, _)| rest.starts_with(written) && !vocabulary.uses(written));
        let (spelling, length) = match first {
            _ if let Some((written, symbol)) = struck => (*symbol, written.len()),
            '7' if rest.starts_with("7→") && self.is_in_binding() => ("↦", "7→".len()),
            '\\' => self.command(rest),
            '_' | '^' if rest[1..].starts_with('{') && takes_marks => {
                self.braces.push(true);
                ("", 2)
            }
            '^' if rest[1..].starts_with(r"\prime") => ("", 1),
            '{' | '[' => {
                self.braces.push(false);
                (itself, 1)
            }
            '}' | ']' if self.braces.pop() == Some(true) => (
                if rest[1..].starts_with(|next| is_in_word(next) || "^\\".contains(next)) {
                    ""
                } else {
                    " "
                },
                1,
            ),
            _ if first.is_ascii() || vocabulary.uses(itself) => (itself, length),
            _ if let Some(letter) = mathematical_letter(first) => {
                return (letter.to_string().into(), length);
            }
            _ if vocabulary.spells_symbols() => (itself, length),
            _ => {
                let found = LOOKALIKES.iter().find(|(others, _)| others.contains(first));
                (found.map_or(itself, |(_, symbol)| symbol), length)
            }
        };
        (spelling.into(), length)
    }

    /// Whether a `7` here is the tail of a PDF's `↦`, and no number: it follows a name, where `→` cannot.
    fn is_in_binding(&self) -> bool {
        let follows_operand = self.word.is_empty()
            && self.done.trim_end().ends_with(|last| is_in_word(last) || ")]}⟩".contains(last));
        let may_be_step = ["→", "⟶", "->"].iter().any(|arrow| self.vocabulary.uses(arrow));
        let may_map = self.braces.contains(&false) || self.vocabulary.uses("↦");
        if may_be_step { follows_operand && may_map } else { self.word.is_empty() }
    }

    fn command(&mut self, rest: &str) -> (&'static str, usize) {
        let name =
            rest[1..].split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
        let after = rest[1 + name.len()..].chars().next();
        // Where a backslash stands for λ, what follows it may be a variable.
        let is_lambda = self.vocabulary.uses("\\") || self.vocabulary.uses("λ");
        let may_bind = is_lambda
            && after.is_some_and(|next| ".:".contains(next) || next == ' ' && name.is_empty());
        let is_taken = |symbol: &str| !self.vocabulary.spells_symbols() || symbol.is_ascii();
        let known = COMMANDS.iter().find(|(command, symbol)| *command == name && is_taken(symbol));
        match (known, after) {
            _ if may_bind => ("\\", 1),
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
            (None, Some(',' | ';' | '!' | ' ' | '\\'))
                if name.is_empty() && !self.vocabulary.uses(&rest[..2]) =>
            {
                (" ", 2)
            }
            (None, _) => ("\\", 1),
        }
    }

    fn put(&mut self, spelling: &str, length: usize) {
        let is_in_word = spelling.chars().all(is_in_word);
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

/// Most lines are, and this is far quicker than respelling them.
fn is_plainly_spelt(line: &str) -> bool {
    line.chars().all(|next| match next {
        '\\' | '$' | '_' | '^' => false,
        _ => next.is_ascii() || "⟨⟩⇓↦ξφρ′₀₁₂₃".contains(next),
    })
}

/// Whether a line's dollar signs are LaTeX's. One may also be part of a program's name.
fn has_mathematics(line: &str) -> bool {
    let Some((before, _)) = line.split_once('$') else { return false };
    let is_words =
        before.chars().all(|next| next.is_ascii_alphanumeric() || " \t:,.{};".contains(next));
    before.trim().is_empty() || is_words && line.matches('$').count().is_multiple_of(2)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'′″‴".contains(character)
}

/// The plain form of a bold or italic letter, such as `𝑥`.
fn mathematical_letter(character: char) -> Option<char> {
    let index = (character as u32).checked_sub('𝐀' as u32).filter(|_| character <= '𝚣')? % 52;
    ('A'..='Z').chain('a'..='z').nth(index as usize)
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// A language that has these symbols and words.
    pub(in crate::read) struct Having(pub &'static [&'static str]);

    impl Vocabulary for Having {
        fn uses(&self, symbol: &str) -> bool {
            self.0.iter().any(|own| own.contains(symbol))
        }

        fn is_keyword(&self, word: &str) -> bool {
            self.0.contains(&word)
        }
    }

    #[test]
    fn markup_gives_way_to_symbols_and_no_offset_moves() {
        assert_eq!(
            respelt(r"$\rho_{1}(x)$ by \textsc{Var}", &Having(&[])),
            "     ρ1 (x)  by         Var "
        );
        assert_eq!(respelt("{x 7→ 1}", &Having(&["→"])), "{x  ↦ 1}");
    }

    #[test]
    fn a_language_keeps_what_is_its_own() {
        for (text, own) in [("$x$", &["$"][..]), (r"\ x. \left. x", &["λ"]), ("3 + 7→ 10", &["→"])]
        {
            assert_eq!(respelt(text, &Having(own)), text);
        }
    }
}
