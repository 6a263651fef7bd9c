//! Says what kind of line each one is, and cuts a production into its symbols.

use impcore_ast::symbols::word_length;
use impcore_ast::{FileId, Ident, Name, Span, rule_file::Symbol};

const STROKES: [char; 4] = ['-', '─', '—', '━'];
/// Each is a symbol alone. Other signs that touch make one, as `:=` does.
const LONERS: &str = "()[]{}⟨⟩,\"";
const MOST_NAMES: usize = 1_000;
const CONJUNCTIONS: [&str; 4] = ["if ", "where ", "when ", "provided "];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    Extends(Span),
    Without(Span),
    Judgment(Span),
    Produces(Span),
    Or(Span),
    /// Of a line that is no part of a rule.
    End,
    /// Also stands before each line that is no part of a rule.
    Blank,
    Word(Ident),
    Symbol(Symbol),
    Line(Span),
    Bar((Span, Ident)),
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    tokens: Vec<Token>,
    is_in_production: bool,
    /// The words before each `::=`, which may be such as `<expr>` or `arg-list`.
    nonterminals: Vec<&'a str>,
}

pub(super) fn tokens(text: &str, file: FileId) -> Vec<Token> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.starts_with(';'));
    let names =
        lines().filter_map(|line| line.split_once("::=")).flat_map(|(names, _)| names.split(','));
    let nonterminals =
        names.map(str::trim).filter(|name| !name.is_empty()).take(MOST_NAMES).collect();
    let mut lexer = Lexer { text, file, tokens: vec![], is_in_production: false, nonterminals };
    lines().for_each(|line| lexer.line(lexer.without_comment(line)));
    lexer.tokens.push(Token::Blank);
    lexer.tokens
}

impl Lexer<'_> {
    /// `;` may be a terminal, so a comment after something needs two spaces before it, and begins with an English word.
    fn without_comment<'t>(&self, line: &'t str) -> &'t str {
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

    fn line(&mut self, line: &str) {
        let (first, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        let was_in_production = std::mem::take(&mut self.is_in_production);
        let keyword = match first {
            "extends" => Token::Extends,
            "without" => Token::Without,
            "judgment" | "judgement" => Token::Judgment,
            _ if was_in_production && line.starts_with('|') => {
                self.tokens.pop();
                self.tokens.push(Token::Or(self.span(&line[..1])));
                return self.alternatives(&line[1..]);
            }
            _ if let Some(at) = line.find("::=") => {
                self.tokens.push(Token::Blank);
                self.words(&line[..at]);
                self.tokens.push(Token::Produces(self.span(&line[at..at + 3])));
                return self.alternatives(&line[at + 3..]);
            }
            _ => return self.part_of_rule(line),
        };
        self.tokens.extend([Token::Blank, keyword(self.span(first))]);
        match first.starts_with('j') {
            true => self.tokens.extend(self.symbols(rest).into_iter().map(Token::Symbol)),
            false => self.words(rest),
        }
        self.tokens.push(Token::End);
    }

    fn part_of_rule(&mut self, line: &str) {
        let (span, name) = (self.span(line), line.trim_matches(STROKES).trim());
        let is_bar = line.chars().take_while(|next| STROKES.contains(next)).count() >= 3
            || line.chars().rev().take_while(|next| STROKES.contains(next)).count() >= 3;
        match self.tokens.last_mut() {
            _ if line.is_empty() => self.tokens.push(Token::Blank),
            last if is_bar => {
                let follows_bar = matches!(last, Some(Token::Bar(_)));
                self.tokens.extend(follows_bar.then_some(Token::Blank));
                let (name, condition) = name_and_condition(name);
                self.tokens.extend(condition.map(|condition| Token::Line(self.span(condition))));
                self.tokens.push(Token::Bar((span, self.ident(name))));
            }
            Some(Token::Line(last)) if runs_on(&self.text[last.range()], line) => {
                *last = last.to(span)
            }
            _ => self.tokens.push(Token::Line(span)),
        }
    }

    fn words(&mut self, text: &str) {
        let words = text.split(|next: char| next.is_whitespace() || next == ',');
        for word in words.filter(|word| !word.is_empty()) {
            self.tokens.push(Token::Word(self.ident(word)));
        }
    }

    fn alternatives(&mut self, text: &str) {
        let token = |symbol: Symbol| match symbol.word.name.is("|") && !symbol.is_quoted {
            true => Token::Or(symbol.word.span),
            false => Token::Symbol(symbol),
        };
        self.tokens.extend(self.symbols(text).into_iter().map(token).chain([Token::End]));
        self.is_in_production = true;
    }

    fn symbols(&self, mut text: &str) -> Vec<Symbol> {
        let mut symbols = vec![];
        while let rest = text.trim_start()
            && let Some(first) = rest.chars().next()
        {
            let inside =
                rest.strip_prefix(['"', '\'']).and_then(|rest| Some(rest.split_once(first)?.0));
            let inside = inside.filter(|inside| first == '"' || !inside.contains(' '));
            let is_sign = |next: char| {
                !next.is_alphanumeric() && !next.is_whitespace() && !LONERS.contains(next)
            };
            let length = match (inside, word_length(rest)) {
                (Some(inside), _) => inside.len() + 2,
                (None, 0) => {
                    (rest.len() - rest.trim_start_matches(is_sign).len()).max(first.len_utf8())
                }
                (None, word) => word,
            };
            let fitting = self
                .nonterminals
                .iter()
                .filter(|name| inside.is_none() && rest.starts_with(**name));
            let length = fitting.map(|name| name.len()).fold(length, usize::max);
            let word = Ident {
                name: Name::new(inside.unwrap_or(&rest[..length]).trim()),
                span: self.span(&rest[..length]),
            };
            symbols.push(Symbol {
                word,
                is_quoted: inside.is_some(),
                follows_space: rest.len() < text.len(),
            });
            text = &rest[length..];
        }
        symbols
    }

    fn ident(&self, word: &str) -> Ident {
        Ident { name: Name::new(word), span: self.span(word) }
    }

    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(self.file, start, start + part.len())
    }
}

/// What stands beside a bar, such as `(Add) if n = n₁ + n₂`.
fn name_and_condition(text: &str) -> (&str, Option<&str>) {
    fn bare(text: &str) -> &str {
        let inside =
            text.trim().strip_prefix(['(', '[']).and_then(|text| text.strip_suffix([')', ']']));
        inside.unwrap_or(text).trim()
    }
    let is_words =
        |text: &str| text.chars().all(|next| next.is_alphanumeric() || " -_".contains(next));
    let begins_condition = |&at: &usize| {
        let rest = &text[at + 1..];
        rest.starts_with(' ')
            || !is_words(rest)
            || CONJUNCTIONS.iter().any(|word| rest.starts_with(word))
    };
    let Some(at) = text
        .match_indices([' ', '\t'])
        .map(|(at, _)| at)
        .find(begins_condition)
        .filter(|_| bare(text) == text || bare(text).contains([')', ']']))
    else {
        return (bare(text), None);
    };
    let condition = bare(&text[at..]);
    (
        bare(&text[..at]),
        Some(
            CONJUNCTIONS.iter().find_map(|word| condition.strip_prefix(word)).unwrap_or(condition),
        ),
    )
}

/// A judgment goes on while a bracket is open, or if it is broken at its arrow.
fn runs_on(line: &str, next: &str) -> bool {
    const ARROWS: [&str; 2] = ["⇓", "=>"];
    const LONGEST: usize = 2000;
    let count = |brackets: &str| line.matches(|next| brackets.contains(next)).count();
    line.len() < LONGEST
        && (count("({[⟨") > count(")}]⟩")
            || ARROWS.iter().any(|arrow| {
                line.ends_with(arrow) && !next.contains(arrow) || next.starts_with(arrow)
            }))
}
