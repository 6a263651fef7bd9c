//! Works out why the grammar refused a bracketed form, in terms of that form's shape.

use super::lexer::{is_list_of_names, number};
use super::words::{Lexeme, code, inside, is_foreign_comment, is_group};
use super::{Found, Habit, PartKind, Problem, Shape, SyntaxError, shape::shape_of};
use impcore_ast::{Dialect, Ident, Name, Span};
use std::ops::Range;

const SCHEME_FORMS: &[&str] = &["let", "let*", "letrec", "cond", "lambda"];
const OPERATORS: &[&str] = &[
    "+", "-", "*", "/", "<", ">", "=", "<=", ">=", "!=", "==", "%", "&&", "||", "mod", "and", "or",
];

/// The error for the `malformed` form, which is the top-level form or is inside it.
pub(super) fn explain(text: &str, top: Span, malformed: Span, dialect: Dialect) -> SyntaxError {
    let doctor = Doctor { text, top, dialect };
    let (problem, range) = doctor.explain(malformed.range());
    SyntaxError::new(problem, doctor.span(range))
}

/// A `define` with a type before its name, and that name.
pub(super) fn typed_definition(text: &str, form: Span) -> Option<(SyntaxError, Ident)> {
    let items: Vec<_> = inside(text, form.range()).take(4).collect();
    let [keyword, type_, name, formals] = &items[..] else { return None };
    let is_type = ["int", "bool", "unit"].contains(&&text[type_.clone()])
        || text[type_.clone()].starts_with("(array");
    let is_typed = &text[keyword.clone()] == "define"
        && is_type
        && !is_group(&text[name.clone()])
        && is_group(&text[formals.clone()]);
    let span = |range: &Range<usize>| Span::new(form.file, range.start, range.end);
    is_typed.then(|| {
        (
            SyntaxError::new(Problem::Habit(Habit::Typed), span(type_)),
            Ident { name: Name::new(&text[name.clone()]), span: span(name) },
        )
    })
}

struct Doctor<'a> {
    text: &'a str,
    top: Span,
    dialect: Dialect,
}

type Finding = (Problem, Range<usize>);

impl Doctor<'_> {
    fn explain(&self, form: Range<usize>) -> Finding {
        if let Some(marker) = self.foreign_comment(&form) {
            return (Problem::Habit(Habit::Comment), marker);
        }
        // The brackets of a `let` or a `cond` are no calls. Blame the word once, not each of them.
        if let Some(head) = self.enclosing_scheme_form(form.start) {
            return (Problem::Habit(Habit::SchemeForm), head);
        }
        // With no body, it is at the parameters that the grammar gives up.
        let header: Vec<_> = inside(self.text, self.top.range()).take(4).collect();
        if matches!(&header[..], [keyword, _, formals] if self.word(keyword) == "define" && formals.start == form.start)
        {
            return self.explain(self.top.range());
        } else if self.is_formals(&form) {
            return self.formals(form);
        }
        let items: Vec<_> = inside(self.text, form.clone()).collect();
        let Some((head, parts)) = items.split_first() else {
            return (Problem::BadHead { found: Found::Nothing }, form);
        };
        match shape_of(self.word(head), self.dialect) {
            Some(shape) if shape.is_definition && form != self.top.range() => {
                let outer = self.span(self.top.start()..self.top.start() + 1);
                let flush_left = self.text[..form.start].ends_with('\n');
                let name = super::words::defined_name(self.text, self.span(form.clone()));
                (Problem::NestedDefinition { shape, outer, flush_left, name }, form)
            }
            Some(shape) => self.keyword_form(shape, form, head, parts),
            None if self.is_infix(parts) => (Problem::Habit(Habit::Infix), form),
            None if self.found(head) == Found::Name => (Problem::Malformed { shape: None }, form),
            None => (Problem::BadHead { found: self.found(head) }, head.clone()),
        }
    }

    fn keyword_form(
        &self,
        shape: &'static Shape,
        form: Range<usize>,
        keyword: &Range<usize>,
        parts: &[Range<usize>],
    ) -> Finding {
        if let Some(finding) = self.habit(shape.keyword, parts) {
            return finding;
        }
        for (part, item) in shape.parts.iter().zip(parts) {
            let found = self.found(item);
            match (part.kind, found) {
                (PartKind::Name, Found::Name) | (PartKind::Names, Found::Brackets) => {}
                (PartKind::Name | PartKind::Names, _) => {
                    return (Problem::WrongPart { shape, part, found }, item.clone());
                }
                (PartKind::Exp | PartKind::Exps | PartKind::Other, _) => {}
            }
        }
        let needed = shape.parts.iter().filter(|part| part.kind != PartKind::Exps).count();
        if parts.len() < needed {
            return (Problem::MissingPart { shape, found: parts.len() }, form);
        }
        let Some(extra) = parts.get(needed).filter(|_| needed == shape.parts.len()) else {
            return (Problem::Malformed { shape: Some(shape) }, form);
        };
        // A definition that was swallowed by this form is reported as that, and only once.
        if is_group(self.word(extra)) && self.is_definition(extra) {
            return self.explain(extra.clone());
        }
        let may_be_locals = shape.keyword == "define" && self.may_be_locals(&parts[needed - 1]);
        let keyword = self.span(keyword.clone());
        let problem = Problem::ExtraPart { shape, found: parts.len(), keyword, may_be_locals };
        (problem, extra.clone())
    }

    fn habit(&self, keyword: &str, parts: &[Range<usize>]) -> Option<Finding> {
        let (habit, at) = match (keyword, parts) {
            ("define", [header, ..]) if self.found(header) == Found::Brackets => {
                (Habit::SchemeDefine, header)
            }
            ("define", [_, value]) if self.found(value) == Found::Number => {
                (Habit::DefineVariable, value)
            }
            ("if", [_, rest @ ..]) => {
                let word = rest.iter().find(|part| matches!(self.word(part), "then" | "else"))?;
                (Habit::ThenElse, word)
            }
            _ => return None,
        };
        Some((Problem::Habit(habit), at.clone()))
    }

    fn formals(&self, list: Range<usize>) -> Finding {
        match inside(self.text, list.clone()).find(|item| self.found(item) != Found::Name) {
            Some(item) => (Problem::ParameterNotAName { found: self.found(&item) }, item),
            None => (Problem::Malformed { shape: None }, list),
        }
    }

    fn is_formals(&self, form: &Range<usize>) -> bool {
        let header: Vec<_> = inside(self.text, self.top.range()).take(3).collect();
        matches!(&header[..], [keyword, name, formals]
            if self.word(keyword) == "define" && self.found(name) == Found::Name && formals == form)
    }

    fn is_definition(&self, group: &Range<usize>) -> bool {
        let shape = inside(self.text, group.clone())
            .next()
            .and_then(|head| shape_of(self.word(&head), self.dialect));
        shape.is_some_and(|shape| shape.is_definition)
    }

    /// A list of names, unless it is plainly a first body such as `(print n)`.
    fn may_be_locals(&self, item: &Range<usize>) -> bool {
        let is_effect = |head| self.word(&head).starts_with("print") || self.word(&head) == "set";
        self.dialect.language.allows(impcore_ast::Extension::Locals)
            && is_list_of_names(self.text, item.clone(), self.dialect)
            && !inside(self.text, item.clone()).next().is_some_and(is_effect)
    }

    fn is_infix(&self, parts: &[Range<usize>]) -> bool {
        parts.len() >= 2 && OPERATORS.contains(&self.word(&parts[0]))
    }

    /// A `//` or the like among the form's parts, or before the form on its line.
    fn foreign_comment(&self, form: &Range<usize>) -> Option<Range<usize>> {
        let before = &self.text[self.top.start()..form.start];
        let line_start = self.top.start() + before.rfind('\n').map_or(0, |at| at + 1);
        let is_marker = |word: &Range<usize>| {
            is_foreign_comment(self.word(word)) && !self.text[..word.start].ends_with(['(', '['])
        };
        let earlier = code(self.text, line_start..form.start).map(|(_, word)| word);
        earlier.chain(inside(self.text, form.clone())).find(is_marker)
    }

    /// The head of a `let` or the like whose bindings or clauses hold the bracket at `offset`.
    fn enclosing_scheme_form(&self, offset: usize) -> Option<Range<usize>> {
        let mut heads: Vec<Option<Range<usize>>> = vec![];
        let mut after_opener = false;
        for (lexeme, range) in code(self.text, self.top.start()..offset) {
            match (lexeme, heads.last_mut()) {
                (Lexeme::Open, _) => heads.push(None),
                (Lexeme::Close, _) => drop(heads.pop()),
                (_, Some(head)) if after_opener => *head = Some(range),
                _ => {}
            }
            after_opener = lexeme == Lexeme::Open;
        }
        // A student may have made it a form of this language.
        let is_foreign =
            |word| SCHEME_FORMS.contains(&word) && shape_of(word, self.dialect).is_none();
        heads.pop().flatten().filter(|head| is_foreign(self.word(head)))
    }

    fn found(&self, item: &Range<usize>) -> Found {
        match self.word(item) {
            group if is_group(group) => Found::Brackets,
            word if number(word, self.dialect).is_some() => Found::Number,
            _ => Found::Name,
        }
    }

    fn word(&self, item: &Range<usize>) -> &str {
        &self.text[item.clone()]
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.top.file, range.start, range.end)
    }
}
