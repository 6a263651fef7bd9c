//! Cuts the text of a production into its symbols: `λx:T. t` has six.

use impcore_ast::symbols::{DOTS, word_length};
use impcore_ast::{FileId, Ident, Name, Span, rule_file::Symbol};

/// Each is a symbol alone. Other signs that touch make one, as `:=` does.
const LONERS: &str = "()[]{}⟨⟩⟦⟧,\"…⋯□";
const MOST_NAMES: usize = 1_000;

pub(super) struct Splitter<'a> {
    text: &'a str,
    file: FileId,
    /// The words before each `::=`, which may be such as `<expr>` or `arg-list`.
    nonterminals: Vec<&'a str>,
    /// Those words of the productions and the judgments that could also begin a declaration.
    keywords: Vec<&'static str>,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(text: &'a str, file: FileId) -> Splitter<'a> {
        let lines = || text.lines().map(str::trim).filter(|line| !line.starts_with(';'));
        let lefts = lines().filter_map(|line| line.split_once("::=")).map(|(left, _)| left);
        let names = lefts.flat_map(|left| left.split(',')).map(str::trim);
        let names = names.map(|name| name.strip_prefix("context ").map_or(name, str::trim));
        let nonterminals = names.filter(|name| !name.is_empty()).take(MOST_NAMES).collect();

        let is_grammar =
            |line: &&str| line.contains("::=") || line.starts_with('|') || line.starts_with("judg");
        let words =
            || lines().filter(is_grammar).flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
        let mut keywords = vec!["precedence", "bind", "function"];
        keywords.retain(|&keyword| words().any(|word| word == keyword));
        Splitter { text, file, nonterminals, keywords }
    }

    pub(super) fn is_in_grammar(&self, keyword: &str) -> bool {
        self.keywords.contains(&keyword)
    }

    /// Whether a word is a nonterminal, with any primes or numbers after it.
    pub(super) fn is_metavariable(&self, word: &str) -> bool {
        self.nonterminals.contains(
            &word.trim_end_matches(|next: char| next.is_numeric() || "_'′".contains(next)),
        )
    }

    /// `;` may be a terminal, so a comment after something needs two spaces before it, and begins with an English word.
    pub(super) fn without_comment<'t>(&self, line: &'t str) -> &'t str {
        let is_comment = |&at: &usize| {
            let word = line[at..]
                .trim_start_matches([';', ' '])
                .split(|next: char| !next.is_alphabetic())
                .next();
            (line[..at].ends_with("  ") || line[..at].ends_with('\t'))
                && word.is_some_and(|word| {
                    word.chars().count() > 1 && !self.nonterminals.contains(&word)
                })
        };
        line[..line.match_indices(';').map(|(at, _)| at).find(is_comment).unwrap_or(line.len())]
            .trim_end()
    }

    pub(super) fn symbols(&self, mut text: &str) -> Vec<Symbol> {
        let mut symbols = vec![];
        while let rest = text.trim_start()
            && !rest.is_empty()
        {
            let inside = quoted(rest);
            let length = inside.map_or_else(|| self.symbol_length(rest), |inside| inside.len() + 2);
            let name = Name::new(inside.unwrap_or(&rest[..length]).trim());
            symbols.push(Symbol {
                word: Ident { name, span: self.span(&rest[..length]) },
                is_quoted: inside.is_some(),
                follows_space: rest.len() < text.len(),
            });
            text = &rest[length..];
        }
        symbols
    }

    fn symbol_length(&self, rest: &str) -> usize {
        let plain = match (dots_length(rest), word_length(rest)) {
            (Some(dots), _) => dots,
            (None, 0) => signs_length(rest),
            (None, word) => word,
        };
        let fitting = self.nonterminals.iter().filter(|name| rest.starts_with(**name));
        fitting.map(|name| name.len()).fold(plain, usize::max)
    }

    /// Whether the line before this one, comments aside, is blank.
    pub(super) fn follows_blank_line(&self, line: &str) -> bool {
        let above = self.text[..self.span(line).start()].rsplit('\n').skip(1);
        above.map(str::trim).find(|line| !line.starts_with(';')).is_some_and(str::is_empty)
    }

    pub(super) fn ident(&self, word: &str) -> Ident {
        Ident { name: Name::new(word), span: self.span(word) }
    }

    /// `part` is borrowed from the file's text.
    pub(super) fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(self.file, start, start + part.len())
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }
}

/// What stands between the quotes, if the text begins with one.
fn quoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|first| "\"'".contains(*first))?;
    let (inside, _) = text[1..].split_once(quote)?;
    (quote == '"' || !inside.contains(' ')).then_some(inside)
}

fn dots_length(text: &str) -> Option<usize> {
    DOTS.iter().find(|dots| text.starts_with(**dots)).map(|dots| dots.len())
}

/// At least one character.
fn signs_length(text: &str) -> usize {
    let is_sign =
        |next: char| !next.is_alphanumeric() && !next.is_whitespace() && !LONERS.contains(next);
    let first = text.chars().next().map_or(0, char::len_utf8);
    let is_end = |&(at, next): &(usize, char)| !is_sign(next) || dots_length(&text[at..]).is_some();
    text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at).max(first)
}
