//! What the look of a line says, before it is parsed.

use crate::language::Language;
use impcore_proofs::read::has_turnstile;

const PUNCTUATION: &str = ":,().";

impl Language {
    /// Whether a line has one of the terminals of a judgment. A title may have its words and its punctuation.
    pub(super) fn looks_like_judgment(&self, line: &str, is_above_trees: bool) -> bool {
        let words: Vec<&str> = line
            .split(|next: char| !next.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let is_english = |word: &str| {
            word.len() > 1
                && word.chars().all(|next| next.is_ascii_alphabetic())
                && !self.has_terminal(word)
        };
        let begins_as_title = line.starts_with('#')
            || line.starts_with(char::is_uppercase)
                && words.first().is_some_and(|first| first.len() > 2 && is_english(first));
        let small_words =
            words.iter().filter(|word| word.starts_with(char::is_lowercase) && is_english(word));
        let is_title = begins_as_title && (is_above_trees || small_words.count() > 1);
        let is_there = |terminal: &str| {
            if terminal.chars().all(char::is_alphanumeric) {
                !is_title && words.contains(&terminal)
            } else if terminal.chars().all(|next| PUNCTUATION.contains(next)) {
                // In a heading, punctuation follows its word closely.
                !is_title
                    && line.contains(terminal)
                    && (!begins_as_title || line.contains(&format!(" {terminal} ")))
            } else {
                line.contains(terminal)
            }
        };
        let judgments = self.signature.shapes.iter().filter(|shape| shape.is_judgment());
        let mut terminals =
            judgments.flat_map(|shape| &shape.marks).filter_map(|mark| mark.terminal.as_deref());
        terminals.any(is_there) || line.contains('⇓') || has_turnstile(line)
    }

    pub(super) fn has_terminal(&self, word: &str) -> bool {
        self.grammar.terminals.iter().any(|terminal| **terminal == *word)
    }

    /// Whether a terminal, or a nonterminal's name, has this in it.
    pub(super) fn uses_symbol(&self, symbol: &str) -> bool {
        let mut names = self.grammar.nonterminals.iter().flat_map(|own| &own.names);
        self.grammar.terminals.iter().any(|terminal| terminal.contains(symbol))
            || names.any(|name| name.name.text().contains(symbol))
    }
}
