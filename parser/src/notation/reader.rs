//! Goes down a derivation file, and decides what each line is.

use super::actions::Actions;
use super::facts::{facts, is_environment};
use super::layout::{self, brackets_opened, is_judgment, runs_on};
use super::{Problem, SyntaxError, line::line, steps};
use crate::ERRORS_PER_FORM;
use impcore_ast::Span;
use impcore_ast::notation::Line;
use impcore_ast::proof::{Fact, FactKind, FormulaKind, Meaning, Proof, Relation, Remark};
use std::rc::Rc;

/// The memory that checking the lines will take, for each byte of their text.
const CHECKING_BYTES_PER_BYTE: usize = 50;
pub(super) const MOST_LINES_IN_A_JUDGMENT: usize = 200;
/// A line that might have been anything.
const UNKNOWN: Line = Line::Broken { depth: None };
const KEYWORDS: &[&str] = &["given", "case", "where"];

pub(super) struct Reader<'a> {
    pub actions: Actions<'a>,
    pub proof: Proof,
    pub errors: Vec<SyntaxError>,
    /// Where the next line starts.
    pub position: usize,
    /// No program that starts before these leads to a step on its last line, or to a trace. They spare looking again.
    pub searched_for_step: usize,
    pub searched_for_trace: usize,
    /// How far the first judgment is indented, and so every conclusion.
    margin: Option<usize>,
    /// From the margin: the last judgment's indentation and that of those which it supports, root first.
    indents: Vec<usize>,
    is_in_where: bool,
}

pub(super) fn read(actions: Actions) -> (Proof, Vec<SyntaxError>) {
    let mut reader = Reader::new(actions);
    let mut previous = "";
    while reader.position < reader.actions.text.len() && reader.errors.len() <= ERRORS_PER_FORM {
        let (content, indent) = reader.next_line();
        let content = if reader.has_steps() { steps::without_label(content) } else { content };
        let span = reader.actions.span_of(content);
        reader.is_in_where &= !content.is_empty();
        if content.is_empty() || is_comment(content) {
            continue;
        } else if !crate::memory::has_room(content.len(), reader.position * CHECKING_BYTES_PER_BYTE)
        {
            reader.fail(Problem::OutOfMemory, span);
            break;
        } else if reader.has_steps() && keyword(content).is_none() && reader.trace(content) {
            continue;
        } else if reader.is_upside_down(previous, content, indent) {
            reader.errors.clear();
            reader.fail(Problem::UpsideDown, span);
            break;
        }
        reader.item(span, indent);
        previous = content;
    }
    reader.proof.lines.extend((reader.errors.len() > ERRORS_PER_FORM).then_some(UNKNOWN));
    reader.finish()
}

pub(super) fn read_given(actions: Actions) -> (Proof, Vec<SyntaxError>) {
    let mut reader = Reader::new(actions);
    let whole = reader.actions.span_of(reader.actions.text.trim());
    if !whole.range().is_empty() {
        reader.keyword_line("given", whole, whole);
    }
    reader.finish()
}

impl<'a> Reader<'a> {
    fn new(actions: Actions<'a>) -> Reader<'a> {
        let margin = actions.is_released.then_some(0);
        Reader {
            actions,
            proof: Proof::default(),
            errors: vec![],
            position: 0,
            searched_for_step: 0,
            searched_for_trace: 0,
            margin,
            indents: vec![],
            is_in_where: false,
        }
    }

    fn finish(mut self) -> (Proof, Vec<SyntaxError>) {
        self.proof.formulas = Rc::new(self.actions.formulas.take().into_iter().collect());
        (self.proof, self.errors)
    }

    fn item(&mut self, span: Span, indent: usize) {
        let text = &self.actions.text[span.range()];
        if self.is_definition(text) {
            return self.definition(span);
        } else if self.actions.is_released {
            return self.push(line(span, &self.actions), span, indent);
        } else if let Some((keyword, rest)) = keyword(text) {
            let (whole, rest) = (self.with_its_other_lines(span), self.actions.span_of(rest));
            return self.keyword_line(keyword, rest.to(whole), whole);
        } else if self.has_steps()
            && let Some(whole) = self.step_text(text)
        {
            return self.push(steps::judgment(whole, &self.actions), span, indent);
        }
        let first = line(span, &self.actions);
        let defines_environment = text
            .split_once('=')
            .is_some_and(|(_, right)| right.trim_start().starts_with(['{', '[']));
        if !is_judgment(text)
            && !defines_environment
            && !matches!(&first, Ok(line) if self.is_meant(line))
        {
            return self.remark(span, indent);
        }
        let (resume, whole) = (self.position, self.with_its_other_lines(span));
        let parsed = match if whole == span { first } else { line(whole, &self.actions) } {
            // A bracket that is never closed must not swallow the judgments below.
            Err(_) if whole != span && is_judgment_twice(&self.actions.text[whole.range()]) => {
                self.position = resume;
                line(span, &self.actions)
            }
            parsed => parsed,
        };
        match parsed {
            Ok(Line::Environment(name, environment)) if self.is_in_where => {
                self.note(Remark::Where(name, Meaning::Environment(environment)))
            }
            Err(_) if self.judgment_among_conditions(span, indent) => {}
            Err(_) if !is_judgment(text) && is_read(&facts(whole, &self.actions)) => {
                self.remark(whole, indent)
            }
            parsed => self.push(parsed, span, indent),
        }
    }

    fn has_steps(&self) -> bool {
        self.actions.is_javascripty() && !self.actions.is_released
    }

    fn is_judgment(&self, line: &str) -> bool {
        is_judgment(line) || self.has_steps() && steps::is_step(line)
    }

    /// `v = w` parses as the definition of an environment, and is none.
    fn is_meant(&self, line: &Line) -> bool {
        let Line::Environment(name, right) = line else { return true };
        [name.span, right.span]
            .iter()
            .any(|side| is_environment(&self.actions.text[side.range()], &self.actions))
    }

    fn is_definition(&self, text: &str) -> bool {
        let head = text.strip_prefix(['(', '[']).filter(|_| !self.actions.is_javascripty());
        let begins_as = |head: &str| {
            ["def", "val ", "use ", "check-"].iter().any(|word| head.trim_start().starts_with(word))
        };
        head.is_some_and(|head| {
            self.actions.is_released || begins_as(head) || head.trim().is_empty()
        })
    }

    fn definition(&mut self, start: Span) {
        let Actions { text, dialect, .. } = self.actions;
        let rest = self.actions.span(start.start(), text.len());
        let Some(form) = crate::impcore::parse_part(text, rest, dialect).next() else { return };
        self.position = form.def.span.end();
        let is_whole = form.errors.is_empty();
        self.errors.extend(
            form.errors.into_iter().map(|error| SyntaxError::in_impcore(error, form.def.span)),
        );
        self.proof.lines.push(if is_whole { Line::Definition(form.def) } else { UNKNOWN });
    }

    fn push(&mut self, parsed: Result<Line, Vec<SyntaxError>>, span: Span, indent: usize) {
        self.is_in_where = false;
        let line = match parsed {
            Ok(Line::Node(mut node)) => match self.depth(indent) {
                Ok(depth) => {
                    node.depth = depth;
                    Line::Node(node)
                }
                Err(problem) => {
                    self.proof.unread.insert(self.proof.lines.len(), span);
                    // An earlier error may be why this line seems out of place.
                    let is_first = self.errors.is_empty();
                    self.errors
                        .extend(is_first.then_some(SyntaxError { problem, span: node.span }));
                    UNKNOWN
                }
            },
            Ok(line) => line,
            Err(found) => {
                self.errors.extend(found);
                let is_judgment = self.is_judgment(&self.actions.text[span.range()]);
                self.proof.unread.extend(is_judgment.then_some((self.proof.lines.len(), span)));
                Line::Broken { depth: is_judgment.then(|| self.depth(indent).ok()).flatten() }
            }
        };
        if let Line::Environment(name, _) = line {
            self.actions.environments.insert(name.to_string());
        }
        self.proof.lines.push(line);
    }

    /// A premise with side conditions before or after it on its line.
    fn judgment_among_conditions(&mut self, span: Span, indent: usize) -> bool {
        let gaps = self.actions.written.get(span.range()).unwrap_or_default().match_indices("  ");
        let halves = |(at, _): (usize, _)| {
            [
                self.actions.span(span.start(), span.start() + at),
                self.actions.span(span.start() + at, span.end()),
            ]
        };
        let found = gaps
            .take(20)
            .map(halves)
            .flat_map(|[left, right]| [(left, right), (right, left)])
            .find_map(|(judgment, others)| {
                let others = Some(facts(others, &self.actions)).filter(|others| is_read(others))?;
                Some((
                    line(judgment, &self.actions)
                        .ok()
                        .filter(|line| matches!(line, Line::Node(_)))?,
                    others,
                ))
            });
        let Some((node, facts)) = found else { return false };
        self.push(Ok(node), span, indent);
        self.note(Remark::Conditions { facts, depth: self.indents.len().saturating_sub(1).max(1) });
        true
    }

    /// Side conditions, a value's definition, more of a `where`, or a heading.
    fn remark(&mut self, span: Span, indent: usize) {
        let (text, facts) =
            (self.without_comment(span), facts(self.without_comment(span), &self.actions));
        let inset = indent.saturating_sub(self.margin.unwrap_or(indent));
        let depth = self.indents.partition_point(|&other| other < inset);
        if self.is_in_where && is_read(&facts) {
            facts.into_iter().for_each(|fact| self.in_where(fact));
        } else if depth > 0 {
            self.note(Remark::Conditions { facts, depth });
        } else if let Some(meant) = self.misspelt_keyword(text) {
            self.fail(Problem::LooseFact { meant: Some(meant) }, text);
        } else if is_read(&facts) {
            for fact in facts {
                match as_definition(fact) {
                    Ok((name, meaning)) => self.note(Remark::Value(name, meaning)),
                    Err(fact) => return self.fail(Problem::LooseFact { meant: None }, fact.span),
                }
            }
        }
    }

    fn keyword_line(&mut self, keyword: &'static str, rest: Span, whole: Span) {
        let facts = facts(self.without_comment(rest), &self.actions);
        self.is_in_where = keyword == "where";
        self.errors.extend(self.actions.errors.take());
        let unread =
            facts.iter().find(|fact| matches!(fact.kind, FactKind::Words(_))).map(|fact| fact.span);
        match (keyword, unread.or((facts.is_empty() && !self.is_in_where).then_some(whole))) {
            (after, Some(span)) => self.fail(Problem::NoFact { after }, span),
            ("given", None) => self.note(Remark::Given(facts, whole)),
            ("case", None) => self.note(Remark::Case(facts, whole)),
            (_, None) => facts.into_iter().for_each(|fact| self.in_where(fact)),
        }
    }

    /// What defines nothing there is a side condition of the conclusion.
    fn in_where(&mut self, fact: Fact) {
        self.note(match as_definition(fact) {
            Ok((name, meaning)) => Remark::Where(name, meaning),
            Err(fact) => Remark::Conditions { facts: vec![*fact], depth: 1 },
        });
    }

    fn misspelt_keyword(&self, span: Span) -> Option<&'static str> {
        let (word, rest) = self.actions.text[span.range()].split_once(' ')?;
        let word = word.to_lowercase();
        let is_near = |keyword: &&&str| {
            word.chars().filter(|&letter| keyword.contains(letter)).count() + 1
                >= keyword.len().max(word.len())
        };
        let meant = KEYWORDS
            .iter()
            .find(is_near)
            .or(["assume", "suppose", "if", "let"].contains(&&*word).then_some(&KEYWORDS[0]))?;
        is_read(&facts(self.actions.span_of(rest), &self.actions)).then_some(meant)
    }

    /// A bar above a judgment, or a judgment further out than the first.
    fn is_upside_down(&self, previous: &str, line: &str, indent: usize) -> bool {
        let is_above_judgment = || {
            self.actions.text[self.position.min(self.actions.text.len())..]
                .lines()
                .next()
                .is_some_and(|next| self.is_judgment(next.trim_start()))
        };
        let is_inference = |name: &str| {
            (!name.is_empty() && !name.contains(' ') || self.is_judgment(previous))
                && is_above_judgment()
        };
        !self.actions.is_released
            && (layout::bar(line).is_some_and(is_inference)
                || self.is_judgment(line) && self.margin.is_some_and(|margin| indent < margin))
    }

    fn with_its_other_lines(&mut self, first: Span) -> Span {
        let (text, is_javascripty, resume) =
            (self.actions.text, self.actions.is_javascripty(), self.position);
        let (mut last, mut open) =
            (&text[first.range()], brackets_opened(&text[first.range()], is_javascripty));
        for _ in 0..MOST_LINES_IN_A_JUDGMENT {
            let before = self.position;
            let (next, _) = self.next_line();
            if next.is_empty() || open <= 0 && !runs_on(last, next) {
                self.position = before;
                return first.to(self.actions.span_of(last));
            }
            (last, open) = (next, open + brackets_opened(next, is_javascripty));
        }
        self.position = resume;
        first
    }

    /// The line without its indentation, and how wide that is.
    pub(super) fn next_line(&mut self) -> (&'a str, usize) {
        let Actions { text, written, .. } = self.actions;
        let start = self.position.min(text.len());
        let line = text[start..].split('\n').next().unwrap_or_default();
        let as_written = written.get(start..start + line.len()).unwrap_or(line);
        self.position = start + line.len() + 1;
        (line.trim_start(), impcore_ast::text::indentation(as_written))
    }

    fn depth(&mut self, indent: usize) -> Result<usize, Problem> {
        let margin = *self.margin.get_or_insert(indent);
        layout::depth(&mut self.indents, indent.saturating_sub(margin))
    }

    fn without_comment(&self, span: Span) -> Span {
        let text = &self.actions.text[span.range()];
        let is_in_string =
            |before: &str| self.actions.is_javascripty() && before.matches('"').count() % 2 == 1;
        let end = text.match_indices(';').map(|(at, _)| at).find(|&at| !is_in_string(&text[..at]));
        self.actions.span_of(text[..end.unwrap_or(text.len())].trim().trim_end_matches([':', '.']))
    }

    fn note(&mut self, remark: Remark) {
        self.proof.remarks.push((self.proof.lines.len(), remark));
    }

    pub(super) fn fail(&mut self, problem: Problem, span: Span) {
        self.errors.push(SyntaxError { problem, span });
        self.proof.lines.push(UNKNOWN);
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    [";", "//", "#!"].iter().any(|mark| line.starts_with(mark))
}

/// The keyword that begins a line, and what follows it and any label, as in `Case 1: …`.
fn keyword(line: &str) -> Option<(&'static str, &str)> {
    let length = line.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(line.len());
    let keyword = KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(&line[..length]))?;
    let rest = &line[length..];
    let labelled =
        rest.split_once(':').filter(|(label, _)| label.trim().chars().all(char::is_alphanumeric));
    // `Given a program, …` is a heading, and `case = {}` names an environment.
    let is_heading = line.starts_with(char::is_uppercase)
        && *keyword != "where"
        && !rest.contains(['=', '∈', '∉', '≠', '<', '>', '≤', '≥'])
        && !rest.contains("dom");
    let is_name = rest.trim_start().starts_with(['=', '{', '⊢'])
        || rest.starts_with(|next: char| next.is_alphanumeric() || "_'".contains(next));
    (!is_heading && !is_name).then(|| (*keyword, labelled.map_or(rest, |(_, rest)| rest)))
}

fn as_definition(fact: Fact) -> Result<(impcore_ast::Ident, Meaning), Box<Fact>> {
    match fact.kind {
        FactKind::Same(left, right) if let (Some(name), []) = (left.base, &left.updates[..]) => {
            Ok((name, Meaning::Environment(right)))
        }
        FactKind::Compare(left, Relation::Equal, right)
            if let FormulaKind::Name(name) = left.kind =>
        {
            Ok((name, Meaning::Value(right)))
        }
        kind => Err(Box::new(Fact { kind, span: fact.span })),
    }
}

fn is_read(facts: &[Fact]) -> bool {
    !facts.is_empty() && facts.iter().all(|fact| !matches!(fact.kind, FactKind::Words(_)))
}

fn is_judgment_twice(text: &str) -> bool {
    let has_arrow =
        |line: &&str| line.contains('⇓') || line.contains("=>") || line.contains(" by ");
    text.lines()
        .skip(1)
        .filter(has_arrow)
        .any(|line| line.trim_start().starts_with(['⟨', '<']) || layout::has_turnstile(line))
}
