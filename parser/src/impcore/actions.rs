//! What the grammar's productions call: spans, names, and a side list of errors.
//!
//! Errors go in a list because one that is returned to LALRPOP ends the parse.

use super::{Problem, SyntaxError};
use crate::ERRORS_PER_FORM;
use impcore_ast::impcore::{DefKind, Exp, ExpKind, UserFunction};
use impcore_ast::{Dialect, FileId, Ident, Language, Name, Span};
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};

pub(crate) struct Actions {
    file: FileId,
    pub(super) dialect: Dialect,
    errors: RefCell<Vec<SyntaxError>>,
    malformed: RefCell<Vec<Span>>,
}

pub(crate) fn exp(kind: ExpKind, span: Span) -> Box<Exp> {
    Box::new(Exp { kind, span })
}

pub(crate) fn unbox(exps: impl IntoIterator<Item = Box<Exp>>) -> Box<[Exp]> {
    exps.into_iter().map(|exp| *exp).collect()
}

impl Actions {
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    pub(crate) fn ident(&self, word: &str, start: usize, end: usize) -> Ident {
        Ident { name: Name::new(word), span: self.span(start, end) }
    }

    #[expect(clippy::boxed_local, reason = "every expression in the grammar is boxed")]
    pub(crate) fn define(
        &self,
        name: Ident,
        formals: Vec<Ident>,
        locals: Option<Vec<Ident>>,
        body: Box<Exp>,
    ) -> DefKind {
        let locals = locals.unwrap_or_default();
        if self.dialect.language != Language::Kamin {
            self.require_distinct(&formals, false);
            self.require_distinct(&locals, true);
        }
        DefKind::Define(Rc::new(UserFunction { name, formals, locals, body: *body }))
    }

    /// Notes a bracketed form that fits no production. `diagnose` works out why.
    pub(crate) fn malformed(&self, start: usize, end: usize) {
        if !self.has_seen_enough() {
            self.malformed.borrow_mut().push(self.span(start, end));
        }
    }

    pub(super) fn new(file: FileId, dialect: Dialect) -> Actions {
        Actions { file, dialect, errors: RefCell::default(), malformed: RefCell::default() }
    }

    pub(super) fn error(&self, problem: Problem, span: Span) {
        if !self.has_seen_enough() {
            self.errors.borrow_mut().push(SyntaxError::new(problem, span));
        }
    }

    pub(super) fn has_seen_enough(&self) -> bool {
        self.errors.borrow().len() + self.malformed.borrow().len() >= ERRORS_PER_FORM
    }

    /// The errors, and the malformed forms.
    pub(super) fn finish(self) -> (Vec<SyntaxError>, Vec<Span>) {
        (self.errors.into_inner(), self.malformed.into_inner())
    }

    fn require_distinct(&self, names: &[Ident], is_local: bool) {
        let mut seen = FxHashMap::default();
        for ident in names {
            let first = *seen.entry(ident.name).or_insert(ident.span);
            if first != ident.span {
                self.error(Problem::RepeatedName { first, is_local }, ident.span);
            }
        }
    }
}
