//! Says what kind of line each one is.

use super::bars::{is_bar, name_and_condition, runs_on};
use super::symbols::Splitter;
use impcore_ast::rule_file::{Associativity, Symbol};
use impcore_ast::{FileId, Ident, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    Extends(Span),
    Without(Span),
    Judgment(Span),
    Context,
    Precedence(Span),
    Bind(Span),
    Function(Span),
    /// The first word of a line under `precedence`, whatever it is.
    Associativity((Span, Option<Associativity>)),
    /// That of a `bind` line, even if it is missing.
    Colon,
    Produces(Span),
    Or(Span),
    /// Of a declaration.
    End,
    /// Also stands before each declaration.
    Blank,
    Word(Ident),
    Symbol(Symbol),
    Line(Span),
    Bar((Span, Ident)),
}

/// A declaration that may go on over more lines.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    Production,
    Precedence,
    Function,
}

struct Line<'a> {
    text: &'a str,
    is_indented: bool,
    /// Whether it could be part of a rule: it follows a bar, or a bar comes before the next blank line.
    is_near_bar: bool,
}

struct Lexer<'a> {
    splitter: Splitter<'a>,
    tokens: Vec<Token>,
    block: Option<Block>,
}

pub(super) fn tokens(text: &str, file: FileId) -> Vec<Token> {
    let mut lexer = Lexer { splitter: Splitter::new(text, file), tokens: vec![], block: None };
    for line in lines(text, &lexer.splitter) {
        lexer.line(&line);
    }
    lexer.tokens.push(Token::Blank);
    lexer.tokens
}

/// Without their comments.
fn lines<'a>(text: &'a str, splitter: &Splitter) -> Vec<Line<'a>> {
    let line = |whole: &'a str| Line {
        text: splitter.without_comment(whole.trim()),
        is_indented: whole.starts_with(char::is_whitespace),
        is_near_bar: false,
    };
    let mut lines: Vec<Line> =
        text.lines().filter(|line| !line.trim_start().starts_with(';')).map(line).collect();
    let mut is_bar_below = false;
    for index in (0..lines.len()).rev() {
        let text = lines[index].text;
        is_bar_below = is_bar(text) || is_bar_below && !text.is_empty();
        lines[index].is_near_bar = is_bar_below || index > 0 && is_bar(lines[index - 1].text);
    }
    lines
}

impl Lexer<'_> {
    fn line(&mut self, line: &Line) {
        let (first, rest) = first_word(line.text);
        let block = self.block.take();
        // A language may have these words for itself, and begin a premise with one.
        let is_keyword = !(line.is_near_bar && self.splitter.is_in_grammar(first));
        match first {
            "extends" => self.names(Token::Extends(self.span(first)), rest),
            "without" => self.names(Token::Without(self.span(first)), rest),
            "judgment" | "judgement" => {
                self.begin(Token::Judgment(self.span(first)));
                self.symbols(rest);
                self.tokens.push(Token::End);
            }
            _ if block == Some(Block::Production) && line.text.starts_with('|') => {
                self.tokens.pop();
                self.tokens.push(Token::Or(self.span(&line.text[..1])));
                self.alternatives(&line.text[1..]);
            }
            _ if let Some(at) = line.text.find("::=") => self.production(line.text, at),
            "precedence" if is_keyword => {
                self.begin(Token::Precedence(self.span(first)));
                self.level(rest.trim_start());
            }
            "bind" if is_keyword => self.bind(first, rest),
            "function" if is_keyword && !(block == Some(Block::Function) && line.is_indented) => {
                self.begin(Token::Function(self.span(first)));
                self.symbols(rest);
                self.end(Block::Function);
            }
            _ => self.other_line(line, block),
        }
    }

    /// One that no keyword begins goes on with a `precedence` or a `function`, or else is part of a rule.
    fn other_line(&mut self, line: &Line, block: Option<Block>) {
        let is_level = associativity(first_word(line.text).0).is_some();
        let is_inside = !line.is_near_bar || line.is_indented && !is_bar(line.text);
        match block {
            Some(Block::Precedence | Block::Function) if line.text.is_empty() => self.block = block,
            Some(Block::Precedence) if !line.is_near_bar || is_level && is_inside => {
                self.tokens.pop();
                self.level(line.text);
            }
            Some(Block::Function) if is_inside && !self.follows_blank_before_bar(line) => {
                self.tokens.pop();
                self.judgment_line(line.text);
                self.end(Block::Function);
            }
            _ => self.part_of_rule(line.text),
        }
    }

    /// Centred premises are indented, as clauses are.
    fn follows_blank_before_bar(&self, line: &Line) -> bool {
        line.is_near_bar && self.splitter.follows_blank_line(line.text)
    }

    fn production(&mut self, line: &str, sign: usize) {
        let (first, rest) = first_word(&line[..sign]);
        let is_context = first == "context" && !rest.trim().is_empty();
        self.tokens.push(Token::Blank);
        self.tokens.extend(is_context.then_some(Token::Context));
        self.words(if is_context { rest } else { &line[..sign] });
        self.tokens.push(Token::Produces(self.span(&line[sign..sign + 3])));
        self.alternatives(&line[sign + 3..]);
    }

    fn alternatives(&mut self, text: &str) {
        let token = |symbol: Symbol| match symbol.is_among(&["|"]) {
            true => Token::Or(symbol.word.span),
            false => Token::Symbol(symbol),
        };
        self.tokens.extend(self.splitter.symbols(text).into_iter().map(token));
        self.end(Block::Production);
    }

    fn level(&mut self, line: &str) {
        if !line.is_empty() {
            let (first, rest) = first_word(line);
            self.tokens.push(Token::Associativity((self.span(first), associativity(first))));
            self.symbols(rest);
        }
        self.end(Block::Precedence);
    }

    fn bind(&mut self, keyword: &str, rest: &str) {
        let (parts, form) = rest.split_once(':').unwrap_or((rest, ""));
        self.begin(Token::Bind(self.span(keyword)));
        self.symbols(parts);
        self.tokens.push(Token::Colon);
        self.symbols(form);
        self.tokens.push(Token::End);
    }

    fn part_of_rule(&mut self, line: &str) {
        if line.is_empty() {
            self.tokens.push(Token::Blank);
        } else if is_bar(line) {
            let follows_bar = matches!(self.tokens.last(), Some(Token::Bar(_)));
            self.tokens.extend(follows_bar.then_some(Token::Blank));
            let (name, condition) =
                name_and_condition(line, |word| self.splitter.is_metavariable(word));
            self.tokens.extend(condition.map(|condition| Token::Line(self.span(condition))));
            self.tokens.push(Token::Bar((self.span(line), self.splitter.ident(name))));
        } else {
            self.judgment_line(line);
        }
    }

    fn judgment_line(&mut self, line: &str) {
        let span = self.span(line);
        match self.tokens.last_mut() {
            Some(Token::Line(last)) if runs_on(self.splitter.text(*last), line) => {
                *last = last.to(span)
            }
            _ => self.tokens.push(Token::Line(span)),
        }
    }

    fn names(&mut self, keyword: Token, rest: &str) {
        self.begin(keyword);
        self.words(rest);
        self.tokens.push(Token::End);
    }

    fn words(&mut self, text: &str) {
        let words = text.split(|next: char| next.is_whitespace() || next == ',');
        for word in words.filter(|word| !word.is_empty()) {
            self.tokens.push(Token::Word(self.splitter.ident(word)));
        }
    }

    fn symbols(&mut self, text: &str) {
        self.tokens.extend(self.splitter.symbols(text).into_iter().map(Token::Symbol));
    }

    fn begin(&mut self, keyword: Token) {
        self.tokens.extend([Token::Blank, keyword]);
    }

    /// A line that goes on with the block takes the `End` off again.
    fn end(&mut self, block: Block) {
        self.tokens.push(Token::End);
        self.block = Some(block);
    }

    fn span(&self, part: &str) -> Span {
        self.splitter.span(part)
    }
}

fn first_word(line: &str) -> (&str, &str) {
    line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()))
}

fn associativity(word: &str) -> Option<Associativity> {
    [Associativity::Left, Associativity::Right, Associativity::None]
        .into_iter()
        .find(|associativity| associativity.word() == word)
}
