//! Reads forms a token at a time, and fails at the first that no right program could have there.
//! A reading is cheap to copy, so a search can try a change and carry on from it.

use super::Reason;
use super::names::{Counts, Names, exactly};
use super::tokens::{Chunk, Token};
use crate::impcore::{Lexeme, PartKind, Shape, lexer::number, shape::shape_of};
use impcore_ast::{Extension, FileId, Span};
use std::{ops::Range, rc::Rc};

/// What it counts against a reading that a line is not indented under its form, or only not beside its fellows.
const OUTDENTED: usize = 4;
const UNEVEN: usize = 1;
const FORGIVEN: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Laxity {
    Strict,
    /// A name may be undefined.
    Names,
    /// A call may have any number of arguments.
    Counts,
    /// Only the layout is read.
    Blind,
}

#[derive(Clone)]
pub(super) struct Reading<'a> {
    frames: Vec<Frame<'a>>,
    laxity: Laxity,
    margin: usize,
    /// The column of a line on which nothing has been read yet.
    line: Option<usize>,
    pub variables: Rc<Vec<Token<'a>>>,
    own: Option<(&'a str, Counts)>,
    /// The last top-level form, the name that it defines, and where the parameters of that end.
    pub form: Range<usize>,
    pub defined: Option<Range<usize>>,
    pub header_end: usize,
    /// How ill the layout fits.
    pub cost: usize,
    /// The parts of forms that take any number.
    pub loose_parts: usize,
    pub forgiven: usize,
}

#[derive(Clone)]
pub(super) struct Frame<'a> {
    form: Form,
    /// With no text, it is one that a search put in.
    pub opener: Token<'a>,
    head: Range<usize>,
    parts: usize,
    /// Of its last part that began a line.
    column: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Unknown,
    Call(Counts),
    Keyword(&'static Shape),
    /// Of parameters, or of locals.
    Names {
        first: usize,
        are_locals: bool,
    },
    /// A student's own form, whose brackets may hold anything.
    Opaque,
}

#[derive(PartialEq)]
enum Objection {
    Shape,
    /// A call's count, or a function in the place of a variable.
    Usage,
    Undefined,
}

impl<'a> Reading<'a> {
    pub(super) fn new(laxity: Laxity, chunk: &Chunk) -> Reading<'a> {
        let (frames, line, variables, own, form, defined, header_end, cost, loose_parts) =
            Default::default();
        let margin = chunk.tokens.first().map_or(0, |first| first.indent);
        Reading {
            frames,
            laxity,
            margin,
            line,
            variables,
            own,
            form,
            defined,
            header_end,
            cost,
            loose_parts,
            forgiven: 0,
        }
    }

    pub(super) fn is_at_top(&self) -> bool {
        self.frames.is_empty()
    }

    pub(super) fn open(&self) -> &[Frame<'a>] {
        &self.frames
    }

    /// This comes before the token is taken, or left out.
    pub(super) fn start_line(&mut self, token: &Token) {
        self.line = token.starts_line.then_some(token.column).or(self.line);
    }

    /// False if that cannot be right.
    pub(super) fn take(&mut self, token: &Token<'a>, names: &Names<'a>) -> bool {
        let line = self.line.take();
        self.form.end = token.range.end;
        if token.is_closer() {
            return self.close(token, line);
        } else if token.text == "{" {
            return false;
        }
        let Some(frame) = self.frames.last_mut() else {
            self.cost +=
                if line.is_some_and(|column| column > self.margin) { OUTDENTED } else { 0 };
            (self.variables, self.own, self.defined, self.header_end) = Default::default();
            self.form.start = token.range.start;
            return self.part(Some(PartKind::Exp), token, names);
        };
        if frame.form == Form::Unknown {
            (frame.form, frame.head) = (Form::Opaque, token.range.clone());
            return match token.kind {
                Lexeme::Word => self.head(token, names),
                Lexeme::Open | Lexeme::Close | Lexeme::Comment => {
                    self.forgives(Objection::Shape)
                        && self.part(Some(PartKind::Other), token, names)
                }
            };
        } else if let Some(column) = line {
            let is_uneven = frame.column.replace(column).is_some_and(|other| other != column)
                || column <= frame.opener.column;
            self.cost += if column <= frame.opener.indent {
                OUTDENTED
            } else {
                usize::from(is_uneven) * UNEVEN
            };
        }
        frame.parts += 1;
        let wanted = match (frame.form, frame.parts) {
            (Form::Call(counts), parts) => {
                let has_room = counts == Counts::MAX
                    || counts.checked_shr(parts as u32).is_some_and(|rest| rest > 0);
                // Under that laxity a wrong count is one fault, which is met at the closer.
                return (has_room
                    || self.laxity == Laxity::Counts
                    || self.forgives(Objection::Usage))
                    && self.part(Some(PartKind::Exp), token, names);
            }
            (Form::Keyword(shape), parts) => {
                let last = shape.parts.last().filter(|last| last.kind == PartKind::Exps);
                shape.parts.get(parts - 1).or(last).map(|part| part.kind)
            }
            (Form::Names { .. }, _) => Some(PartKind::Name),
            (Form::Opaque | Form::Unknown, _) => Some(PartKind::Other),
        };
        self.loose_parts += usize::from(wanted == Some(PartKind::Exps));
        self.part(wanted, token, names)
    }

    fn part(&mut self, wanted: Option<PartKind>, token: &Token<'a>, names: &Names<'a>) -> bool {
        let is_name = token.kind == Lexeme::Word && number(token.text, names.dialect).is_none();
        let form = match (wanted, token.kind == Lexeme::Open) {
            (Some(PartKind::Exp | PartKind::Exps), false) => {
                return !is_name || self.variable(token.text, names);
            }
            (Some(PartKind::Name), false) if is_name => return self.name(token, names),
            (Some(PartKind::Other), false) => return true,
            (Some(PartKind::Exp | PartKind::Exps), true) => Form::Unknown,
            (Some(PartKind::Names), true) => Form::Names { first: 0, are_locals: false },
            (Some(PartKind::Other), true) => Form::Opaque,
            _ if !self.forgives(Objection::Shape) => return false,
            (_, false) => return true,
            (_, true) => Form::Unknown,
        };
        let form = if self.laxity == Laxity::Blind { Form::Unknown } else { form };
        self.frames.push(Frame {
            form,
            opener: token.clone(),
            head: token.range.clone(),
            parts: 0,
            column: None,
        });
        true
    }

    fn head(&mut self, word: &Token<'a>, names: &Names<'a>) -> bool {
        let counts = self.own.filter(|(name, _)| *name == word.text).map(|(_, counts)| counts);
        let (counts, depth) =
            (counts.or(names.functions.get(word.text).copied()), self.frames.len());
        let awaits_body = depth == 2 && self.frames[0].is("define") && self.frames[0].parts == 3;
        let form = match (shape_of(word.text, names.dialect), counts) {
            (Some(shape), _) if shape.is_definition && depth > 1 => {
                return self.forgives(Objection::Shape);
            }
            // What another form does with its names is not known here.
            (Some(shape), _)
                if !shape.is_definition
                    && shape.keyword != "set"
                    && shape
                        .parts
                        .iter()
                        .any(|part| ![PartKind::Exp, PartKind::Exps].contains(&part.kind)) =>
            {
                Form::Opaque
            }
            (Some(shape), _) => Form::Keyword(shape),
            (None, Some(counts)) => Form::Call(counts),
            _ if number(word.text, names.dialect).is_some() => {
                return self.forgives(Objection::Shape);
            }
            _ if awaits_body && names.dialect.has(Extension::Locals) => {
                self.frames[0].parts -= 1;
                self.frames[1].form = Form::Names { first: self.variables.len(), are_locals: true };
                return word.text == "locals" || self.name(word, names);
            }
            _ if self.is_variable(word.text, names) && !self.forgives(Objection::Usage) => {
                return false;
            }
            _ if names.known.has_any_function || self.forgives(Objection::Undefined) => {
                Form::Call(Counts::MAX)
            }
            _ => return false,
        };
        self.frames[depth - 1].form = form;
        true
    }

    /// A word that is no expression: one that is defined, or set, or a parameter.
    fn name(&mut self, word: &Token<'a>, names: &Names<'a>) -> bool {
        match self.frames.last() {
            Some(&Frame { form: Form::Names { first, .. }, .. }) => {
                let is_new = self.variables[first..].iter().all(|other| other.text != word.text);
                Rc::make_mut(&mut self.variables).push(word.clone());
                is_new || self.forgives(Objection::Shape)
            }
            Some(frame) if frame.is("set") => self.variable(word.text, names),
            Some(frame) if !frame.is("use") => {
                self.own = frame.is("define").then_some((word.text, Counts::MAX));
                (self.defined, self.header_end) = (Some(word.range.clone()), word.range.end);
                true
            }
            _ => true,
        }
    }

    fn variable(&mut self, word: &str, names: &Names) -> bool {
        let is_callable =
            || names.functions.contains_key(word) || shape_of(word, names.dialect).is_some();
        self.is_variable(word, names)
            || if is_callable() {
                self.forgives(Objection::Usage)
            } else {
                names.known.has_any_variable || self.forgives(Objection::Undefined)
            }
    }

    fn is_variable(&self, word: &str, names: &Names) -> bool {
        self.variables.iter().any(|variable| variable.text == word) || names.globals.contains(word)
    }

    fn close(&mut self, closer: &Token, line: Option<usize>) -> bool {
        let Some(frame) = self.frames.last() else { return false };
        let is_aligned =
            line.is_none_or(|column| [frame.opener.column, frame.opener.indent].contains(&column));
        self.cost += usize::from(!is_aligned) * UNEVEN;
        let is_pair = matches!(
            (frame.opener.text, closer.text),
            ("(", ")") | ("[", "]") | ("", ")" | "]") | (_, "")
        );
        let is_whole = match (frame.form, frame.parts) {
            (Form::Unknown, _) => self.forgives(Objection::Shape),
            (Form::Call(counts), parts) => {
                counts & exactly(parts) != 0 || self.forgives(Objection::Usage)
            }
            (Form::Keyword(shape), parts) => {
                parts >= shape.parts.iter().filter(|part| part.kind != PartKind::Exps).count()
                    || self.forgives(Objection::Shape)
            }
            (Form::Names { are_locals: false, .. }, parts) => {
                self.own = self.own.map(|(name, _)| (name, exactly(parts)));
                self.header_end = closer.range.end;
                true
            }
            (Form::Names { .. } | Form::Opaque, _) => true,
        };
        self.frames.pop();
        is_pair && is_whole
    }

    /// A closer that a search puts in belongs to the line before.
    pub(super) fn close_at_line_end(&mut self, closer: &Token<'a>, names: &Names<'a>) -> bool {
        let line = self.line.take();
        let is_right = self.take(closer, names);
        self.line = line;
        is_right
    }

    /// What a `check-error` holds is meant to go wrong.
    fn forgives(&mut self, objection: Objection) -> bool {
        self.cost += if self.laxity == Laxity::Blind { 0 } else { FORGIVEN };
        self.forgiven += 1;
        self.laxity == Laxity::Blind
            || self.laxity == Laxity::Counts && objection == Objection::Usage
            || self.laxity == Laxity::Names && objection == Objection::Undefined
            || objection != Objection::Shape
                && self.frames.first().is_some_and(|outer| outer.is("check-error"))
    }
}

impl Frame<'_> {
    fn is(&self, keyword: &str) -> bool {
        matches!(self.form, Form::Keyword(shape) if shape.keyword == keyword)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts == 0
    }

    /// Why no bracket comes next, if a name must.
    pub(super) fn needs_name(&self, file: FileId) -> Option<Reason> {
        let Form::Keyword(shape) = self.form else { return None };
        (shape.parts.get(self.parts)?.kind == PartKind::Name)
            .then(|| Reason::Name { keyword: Span::new(file, self.head.start, self.head.end) })
    }

    /// Why it ends where it does.
    pub(super) fn reason(&self, file: FileId) -> Reason {
        let head = Span::new(file, self.head.start, self.head.end);
        match self.form {
            Form::Call(counts) if counts.is_power_of_two() => {
                Reason::Arguments { function: head, count: counts.ilog2() as usize }
            }
            Form::Keyword(Shape { parts: parts @ [.., last], .. })
                if last.kind != PartKind::Exps =>
            {
                Reason::Parts { keyword: head, count: parts.len(), has_body: last.name == "body" }
            }
            Form::Names { .. } => Reason::Parameters,
            Form::Unknown => Reason::CannotBegin(head),
            Form::Call(_) | Form::Keyword(_) | Form::Opaque => Reason::Indentation,
        }
    }
}
