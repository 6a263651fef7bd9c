//! What the productions of `notation.lalrpop` build. Program text goes to its own language's parser.

use super::{Problem, SyntaxError, fragments::TYPE_WORDS};
use crate::{impcore, javascripty};
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::javascripty::{Exp, Statement, Type};
use impcore_ast::notation::{Environment, Term, TermKind};
use impcore_ast::{Dialect, FileId, Ident, Language, Name, Span};
use std::{cell::RefCell, rc::Rc};

pub(crate) struct Actions<'a> {
    text: &'a str,
    file: FileId,
    dialect: Dialect,
    errors: RefCell<Vec<SyntaxError>>,
}

impl<'a> Actions<'a> {
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    pub(crate) fn ident(&self, start: usize, end: usize) -> Ident {
        Ident { name: Name::new(&self.text[start..end]), span: self.span(start, end) }
    }

    pub(crate) fn impcore(&self, span: Span) -> Def {
        let mut forms = impcore::parse_part(self.text, span, self.dialect);
        match (self.is_javascripty(), forms.next(), forms.next()) {
            (false, Some(form), next) if next.is_none() || !form.errors.is_empty() => {
                self.errors.borrow_mut().extend(
                    form.errors.into_iter().map(|error| SyntaxError::in_impcore(error, span)),
                );
                return form.def;
            }
            (true, ..) => self.error(Problem::OtherLanguage, span),
            (false, ..) => {
                self.error(Problem::Unexpected { expected: vec!["program".into()] }, span)
            }
        }
        Def { kind: DefKind::Broken(None), span }
    }

    pub(crate) fn javascripty(&self, span: Span) -> Rc<Exp> {
        let (program, errors) = javascripty::parse_part(self.text, span);
        if self.is_javascripty() {
            self.javascripty_errors(errors);
        } else {
            self.error(Problem::OtherLanguage, span);
        }
        match &program.statements[..] {
            // The rules write a named function with no brackets, where a program would declare it.
            [Statement::Const(_, function, whole)]
                if self.text[whole.range()].starts_with("function") =>
            {
                function.clone()
            }
            _ => program.to_exp(),
        }
    }

    pub(crate) fn value(&self, span: Span) -> Term {
        let text = self.text[span.range()].trim_end();
        let span = self.span(span.start(), span.start() + text.len());
        let last_word =
            text.rsplit(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
        let kind = if !self.is_javascripty() {
            self.user_function(text, span).unwrap_or_else(|| TermKind::Word(text.into()))
        } else if TYPE_WORDS.contains(&last_word) {
            let (annotation, errors) = javascripty::parse_type(self.text, span);
            self.javascripty_errors(errors);
            TermKind::Type(annotation.map_or(Type::Unknown, |annotation| annotation.type_))
        } else {
            TermKind::Value(self.javascripty(span))
        };
        Term { kind, span }
    }

    pub(crate) fn closure(&self, function: Span, environment: Environment, span: Span) -> Term {
        Term { kind: TermKind::Closure(self.javascripty(function), environment), span }
    }

    pub(super) fn new(text: &'a str, file: FileId, dialect: Dialect) -> Actions<'a> {
        Actions { text, file, dialect, errors: RefCell::default() }
    }

    pub(super) fn finish(self) -> Result<(), Vec<SyntaxError>> {
        Some(self.errors.into_inner()).filter(|errors| !errors.is_empty()).map_or(Ok(()), Err)
    }

    /// `USER(⟨x, y⟩, e)`, or with locals `USER(⟨x, y⟩, ⟨z⟩, e)`
    fn user_function(&self, text: &str, span: Span) -> Option<TermKind> {
        fn names(text: &str) -> Option<(Vec<Name>, &str)> {
            let text = text.trim_start();
            let (list, rest) = text
                .strip_prefix('⟨')
                .and_then(|rest| rest.split_once("⟩,"))
                .or_else(|| text.strip_prefix('<')?.split_once(">,"))?;
            Some((
                list.split(", ")
                    .map(str::trim)
                    .filter(|name| !name.is_empty())
                    .map(Name::new)
                    .collect(),
                rest,
            ))
        }
        let (formals, rest) = names(text.strip_prefix("USER(")?.strip_suffix(')')?)?;
        let (locals, body) = names(rest).unwrap_or((vec![], rest));
        match self.impcore(self.span(span.end() - 1 - body.len(), span.end() - 1)).kind {
            DefKind::Exp(body) => Some(TermKind::User { formals, locals, body }),
            _ => None,
        }
    }

    fn javascripty_errors(&self, errors: Vec<javascripty::SyntaxError>) {
        for error in errors {
            let span = error.span;
            self.error(Problem::JavaScripty(error), span);
        }
    }

    fn error(&self, problem: Problem, span: Span) {
        self.errors.borrow_mut().push(SyntaxError { problem, span });
    }

    fn is_javascripty(&self) -> bool {
        self.dialect.language == Language::JavaScripty
    }
}
