//! Goes down a file of derivations, and decides what each line is.

use super::citation::{cites_rule, without_comment};
use super::error::{Errors, of_language};
use super::extent::Attempt;
use super::keywords::Keyword;
use super::layout::{Indentation, bar, is_comment, other_format};
use super::openers::Braces;
use super::prose::{has_sign, is_plainly_prose};
use super::statements::{self, Statement};
use super::{Lines, Notation, Place, Problem, SyntaxError, Text};
use crate::Outline;
use crate::document::{Document, Fact, Node};
use impcore_ast::{FileId, Span, limits::has_memory_for};

/// Each costs some passes over its line, so a file of junk must stop early.
const MOST_ERRORS: usize = 100;
/// The memory that reading and checking will take, for each byte of text, and the least text for which that matters.
const BYTES_PER_BYTE: usize = 50;
const BYTES_BETWEEN_CHECKS: usize = 1 << 18;

pub struct Parsed<N: Notation> {
    pub document: Document<N::Judgment, N::Fact, N::Declaration>,
    pub errors: Errors<N::Error>,
}

pub(super) struct Reader<'n, 't, N: Notation> {
    pub notation: &'n mut N,
    pub text: Text<'t>,
    pub lines: Lines<'t>,
    pub outline: Outline<N::Judgment, N::Fact, N::Declaration>,
    pub errors: Errors<N::Error>,
    pub indentation: Indentation,
    pub braces: Braces,
    pub is_in_where: bool,
}

pub fn read<N: Notation>(notation: &mut N, written: &str, file: FileId) -> Parsed<N> {
    let mut respelt = notation.respell(written);
    let braces = Braces::find(&mut respelt, notation);
    let mut reader = Reader::new(notation, Text { respelt: &respelt, written, file }, braces);
    reader.read_all();
    // LaTeX around judgments that can be read does no harm.
    let is_read = reader.errors.is_empty() && !reader.indentation.is_above_trees();
    if let Some((problem, line)) = other_format(written).filter(|_| !is_read) {
        (reader.errors, reader.outline) = (vec![], Outline::default());
        reader.fail(problem, Text::plain(written, file).span_of(line));
    }
    reader.finish()
}

/// Facts alone, as if they followed `given`.
pub fn read_given<N: Notation>(notation: &mut N, written: &str, file: FileId) -> Parsed<N> {
    let respelt = notation.respell(written);
    let mut reader =
        Reader::new(notation, Text { respelt: &respelt, written, file }, Braces::default());
    if !respelt.trim().is_empty() {
        reader.keyword_line(Keyword::Given, respelt.trim(), respelt.trim());
    }
    reader.finish()
}

impl<'n, 't, N: Notation> Reader<'n, 't, N> {
    fn new(notation: &'n mut N, text: Text<'t>, braces: Braces) -> Self {
        Reader {
            notation,
            text,
            lines: Lines::new(text),
            outline: Outline::default(),
            errors: vec![],
            indentation: Indentation::default(),
            braces,
            is_in_where: false,
        }
    }

    fn finish(self) -> Parsed<N> {
        Parsed { document: self.outline.finish(self.errors.is_empty()), errors: self.errors }
    }

    pub(super) fn has_seen_enough(&self) -> bool {
        self.errors.len() > MOST_ERRORS
    }

    pub(super) fn fail(&mut self, problem: Problem, span: Span) {
        self.errors.push(SyntaxError::Layout(problem, span));
        self.outline.spoil();
    }

    fn read_all(&mut self) {
        let (mut previous, mut next_check) = ("", BYTES_BETWEEN_CHECKS);
        while !self.lines.is_at_end() {
            let (line, indent) = self.lines.next_line();
            let span = self.text.span_of(line);
            self.is_in_where &= !line.is_empty();
            if line.is_empty() || is_comment(line) {
                continue;
            } else if self.has_seen_enough() {
                return self.outline.spoil();
            } else if span.end() > next_check {
                next_check = span.end() + BYTES_BETWEEN_CHECKS;
                if !has_memory_for(next_check * BYTES_PER_BYTE) {
                    return self.fail(Problem::OutOfMemory, span);
                }
            }
            if self.is_upside_down(previous, line, indent) {
                self.errors.clear();
                return self.fail(Problem::UpsideDown, span);
            }
            let mut rest = Some(line);
            while let Some(line) = rest.filter(|_| !self.has_seen_enough()) {
                rest = self.line(line, indent);
            }
            previous = line;
        }
    }

    /// Gives what is left of a line on which a tree in braces has ended.
    fn line(&mut self, line: &'t str, indent: usize) -> Option<&'t str> {
        if let Some((keyword, rest)) = self.keyword(line) {
            self.keyword_line(keyword, line, rest);
        } else if self.begins_braces(line) {
            return self.tree_in_braces(line, indent);
        } else if let Some(passage) = self.notation.passage(&mut self.lines, line) {
            self.errors.extend(of_language(passage.errors));
            passage.declaration.into_iter().for_each(|one| self.outline.declaration(one));
            if passage.spoils {
                self.outline.spoil();
            }
        } else if let Err(attempts) = self.statements(line, indent) {
            if self.may_begin_braces(line) {
                return self.tree_in_braces(line, indent);
            }
            self.unread(attempts, indent);
        }
        None
    }

    fn statements(&mut self, line: &'t str, indent: usize) -> Result<(), Vec<Attempt<N::Error>>> {
        let (place, is_outside) = (self.place(indent), self.indentation.depth(indent) == 0);
        let is_heading = is_outside && self.is_heading(line);
        let first = self.notation.whole_judgment(&mut self.lines, line).unwrap_or(line);
        let read =
            |notation: &N, text: Text, span| statements::on_line(notation, text, span, place);
        let attempts = match self.read_lines(first, !is_heading, read) {
            Ok(statements) => {
                self.add(statements, indent);
                return Ok(());
            }
            Err(attempts) => attempts,
        };
        self.lines.pass(line);
        if is_outside && self.sentence(line, is_heading, indent) { Ok(()) } else { Err(attempts) }
    }

    fn unread(&mut self, mut attempts: Vec<Attempt<N::Error>>, indent: usize) {
        let place = self.place(indent);
        let spans = attempts.iter().rev().map(|attempt| attempt.span);
        let read =
            |notation: &N, text: Text, span| statements::on_line(notation, text, span, place).ok();
        if let Some((statements, span)) = self.read_mended(spans, read) {
            self.lines.pass(self.text.at(span));
            let mended = statements.into_iter().map(|one| one.mended(self.text.as_written(span)));
            return self.add(mended.collect(), indent);
        }
        let (first, depth) = (attempts[0].span, self.indentation.depth(indent));
        let line = without_comment(self.text.at(first), self.notation);
        let is_judgment = self.is_judgment(line, false);
        if !is_judgment
            && depth > 0
            && let Some(facts) =
                self.notation.facts_in_words(self.text, self.text.span_of(line), Place::UnderNode)
        {
            return self.outline.facts(facts, depth);
        }
        let Some(Attempt { span, errors }) = attempts.pop() else { return };
        self.lines.pass(self.text.at(span));
        let is_node = is_judgment || depth > 0;
        let is_named =
            first.range().is_empty() || self.is_in_where || self.text.at(first).contains('=');
        self.errors.extend(if errors.is_empty() {
            vec![SyntaxError::Layout(Problem::Unreadable, span)]
        } else {
            errors
        });
        if is_node {
            self.add(vec![Statement::Node(Node::unread(span))], indent);
        } else if is_named {
            // It may have defined a name that the trees use.
            self.outline.spoil();
        }
    }

    pub(super) fn add(&mut self, statements: Vec<Statement<N>>, indent: usize) {
        let (mut facts, mut depth) = (vec![], self.indentation.depth(indent));
        let mut has_node = false;
        for statement in statements {
            match statement {
                Statement::Facts(more) => facts.extend(more),
                Statement::Node(node) => {
                    depth = self.enter(node.span, indent);
                    self.outline.node(node, depth);
                    has_node = true;
                }
            }
        }
        match &facts[..] {
            _ if has_node => self.outline.facts(facts, depth.max(1)),
            _ if self.is_in_where => self.outline.wheres(facts),
            [only] if names_environment(only) && N::TAKES_ASSUMPTIONS => {
                self.outline.facts(facts, 0)
            }
            _ => self.outline.facts(facts, depth),
        }
    }

    /// The depth of a judgment that begins a line.
    pub(super) fn enter(&mut self, span: Span, indent: usize) -> usize {
        self.is_in_where = false;
        self.indentation.enter(indent).unwrap_or_else(|problem| {
            // An earlier error may be why this line seems out of place.
            if self.errors.is_empty() {
                self.errors.push(SyntaxError::Layout(problem, span));
            }
            self.outline.spoil();
            self.indentation.depth(indent)
        })
    }

    fn place(&self, indent: usize) -> Place {
        match self.indentation.depth(indent) {
            _ if self.is_in_where => Place::Where,
            0 => Place::Margin,
            _ => Place::UnderNode,
        }
    }

    fn is_heading(&self, line: &str) -> bool {
        let line = without_comment(line, self.notation);
        !self.is_judgment(line, self.indentation.is_above_trees())
            && !self.opens_premises(line)
            && (!has_sign(line) || is_plainly_prose(line, self.notation))
    }

    pub(super) fn is_judgment(&self, line: &str, is_above_trees: bool) -> bool {
        self.notation.looks_like_judgment(line, is_above_trees) || cites_rule(line, self.notation)
    }

    /// A bar above a judgment, or a judgment further out than the first.
    fn is_upside_down(&self, previous: &str, line: &str, indent: usize) -> bool {
        let is_above_trees = self.indentation.is_above_trees();
        let is_inference = |name: &str| {
            (!name.is_empty() && !name.contains(' ') || self.is_judgment(previous, is_above_trees))
                && self.is_judgment(self.lines.peek(), false)
        };
        bar(line).is_some_and(is_inference)
            || self.indentation.is_outside_margin(indent) && self.is_judgment(line, false)
    }
}

/// Such a line defines its name however far it is indented.
fn names_environment<F>(fact: &Fact<F>) -> bool {
    fact.equation.is_some_and(|equation| equation.is_of_environments && equation.left.is_some())
}
