//! Text to LaTeX. The output is all ASCII, and nothing that a user wrote becomes a command.

use super::document::MACROS;
use super::symbols::{letter, symbol};
use crate::notation::raised;
use std::collections::{BTreeMap, BTreeSet};

/// A run of code with no space in it may break after this many characters.
const LONGEST_WORD: usize = 40;
/// TeX reads a line at a time, into a buffer of fixed size.
pub(super) const LONGEST_LINE: usize = 1000;

/// Sets things in LaTeX, and notes what they need that LaTeX may not have.
#[derive(Default)]
pub struct Typesetter {
    /// Commands from packages, each with its likeness.
    wanted: BTreeMap<&'static str, &'static str>,
    provided: BTreeSet<&'static str>,
    lacking: BTreeSet<char>,
}

/// Program text, in typewriter type.
pub fn code(text: &str) -> String {
    let mut typesetter = Typesetter::default();
    let latex = typesetter.code(text);
    typesetter.fallbacks() + &latex
}

impl Typesetter {
    /// The characters so far that LaTeX has no symbol for. Each was set as its code point, such as `U+1F600`.
    pub fn lacking(&self) -> Vec<char> {
        self.lacking.iter().copied().collect()
    }

    /// What must come before all that has been set so far.
    pub fn definitions(&mut self) -> String {
        MACROS.to_string() + &self.fallbacks()
    }

    /// Stand-ins for the symbols of amssymb and stmaryrd that have been used since this was last asked.
    pub fn fallbacks(&mut self) -> String {
        let mut latex = String::new();
        for (command, likeness) in std::mem::take(&mut self.wanted) {
            if self.provided.insert(command) {
                latex += &format!("\\providecommand{{{command}}}{{{likeness}}}%\n");
            }
        }
        latex
    }

    /// Program text, in typewriter type.
    pub fn code(&mut self, text: &str) -> String {
        let mut latex = String::from("\\impCode{");
        let (mut word, mut line) = (0, 0);
        for character in text.chars() {
            word = if character == ' ' { 0 } else { word + 1 };
            line += 1;
            match character {
                ' ' => latex += "\\ ",
                '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' | '"' | '`' => {
                    latex += &format!("{{\\char{}}}", character as u32)
                }
                '\'' => latex += "\\textquotesingle{}",
                // A font would join these to what follows, as it makes a dash of `--`.
                '-' | '<' | '>' | ',' | '!' | '?' if text.len() > 1 => {
                    latex += &format!("{character}\\kern0pt ")
                }
                '!'..='~' => latex.push(character),
                _ => latex += &self.beyond_ascii(character),
            }
            if word == LONGEST_WORD || line > LONGEST_LINE {
                latex += "\\allowbreak%\n";
                (word, line) = (0, 0);
            }
        }
        latex + "}"
    }

    /// In small capitals, as far as it is letters.
    pub fn rule_name(&mut self, name: &str) -> String {
        format!("\\impRuleName{{{}}}", self.prose(name))
    }

    /// For a font of text, which lacks much of ASCII's punctuation.
    pub(super) fn prose(&mut self, text: &str) -> String {
        let set = |character: char| match character {
            _ if character.is_ascii_alphanumeric() || " -?.,:;!()/".contains(character) => {
                character.into()
            }
            '_' => "\\_".into(),
            _ if character.is_ascii() => format!("\\ensuremath{{{}}}", self.character(character)),
            _ => self.beyond_ascii(character),
        };
        text.chars().map(set).collect()
    }

    /// For a formula. A command has a space after it.
    pub(super) fn character(&mut self, character: char) -> String {
        match character {
            _ if character.is_ascii_alphanumeric() || "()[],;:.+-*/?!=<>|@".contains(character) => {
                character.into()
            }
            '{' | '}' => format!("\\{character}"),
            '\'' => "{}'".into(),
            _ => match self.command(character) {
                Some(command) => command + " ",
                None => self.code(&character.to_string()),
            },
        }
    }

    /// For text.
    fn beyond_ascii(&mut self, character: char) -> String {
        let in_a_formula = self.command(character).map(|own| format!("\\ensuremath{{{own}}}"));
        in_a_formula.or_else(|| letter(character)).unwrap_or_else(|| {
            self.lacking.insert(character);
            format!("{{\\tiny U+{:04X}}}", character as u32)
        })
    }

    fn command(&mut self, character: char) -> Option<String> {
        if let Some(plain) = raised(character) {
            return Some(format!("{{}}_{{{}}}", self.character(plain)));
        }
        let symbol = symbol(character)?;
        self.wanted.extend(symbol.fallback);
        Some(symbol.command.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_latex_lacks_is_noted() {
        let mut typesetter = Typesetter::default();
        let greek: String = ('α'..='ω').chain('Α'..='Ρ').chain('Σ'..='Ω').collect();
        assert!(!typesetter.code(&(greek + "⊎□↝⟼⟦⟧ℕ𝒟ⱼñ")).contains("U+"));
        assert_eq!(typesetter.lacking(), []);
        assert!(typesetter.rule_name("😀語😀").contains("U+1F600"));
        assert_eq!(typesetter.lacking(), ['語', '😀']);
    }

    #[test]
    fn a_symbol_from_a_package_is_provided_once() {
        let mut typesetter = Typesetter::default();
        typesetter.code("⟦⟦→");
        assert_eq!(typesetter.fallbacks(), "\\providecommand{\\llbracket}{[\\![}%\n");
        typesetter.code("⟦");
        assert_eq!(typesetter.fallbacks(), "");
    }
}
