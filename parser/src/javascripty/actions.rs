//! What the productions of `javascripty.lalrpop` build, and a side list of errors.

use super::{Feature, Problem, SyntaxError, literals};
use crate::ERRORS_PER_FORM;
use impcore_ast::javascripty::{
    Annotation, Exp, ExpKind, Function, FunctionType, Parameter, Statement, Type, UnaryOp,
};
use impcore_ast::{FileId, Ident, Name, Span};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(crate) enum Entry {
    Statement(Line),
    Type(Annotation),
}

/// A statement before it is known where it stands.
pub(crate) enum Line {
    Statement(Statement),
    Return(Option<Rc<Exp>>, Span),
    Empty,
}

/// A function's parameters, and the annotation of its result.
pub(crate) type Signature = (Vec<Parameter>, Option<Annotation>);

pub(crate) struct Actions {
    file: FileId,
    errors: RefCell<Vec<SyntaxError>>,
    has_annotations: Cell<bool>,
    /// Where each `=>` starts that begins a line, in order.
    pub(super) late_arrows: RefCell<Vec<usize>>,
}

impl Line {
    pub(crate) fn of(exp: Rc<Exp>) -> Line {
        Line::Statement(Statement::Exp(exp))
    }
}

impl Actions {
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    pub(crate) fn ident(&self, word: &str, start: usize, end: usize) -> Ident {
        Ident { name: Name::new(word), span: self.span(start, end) }
    }

    pub(crate) fn exp(&self, kind: ExpKind, start: usize, end: usize) -> Rc<Exp> {
        Exp::new(kind, self.span(start, end))
    }

    pub(crate) fn string(&self, literal: &str, start: usize) -> ExpKind {
        let units = literals::string(literal)
            .map_err(|bad| self.error(Problem::BadEscape, start + bad.start, start + bad.end));
        ExpKind::String(units.unwrap_or_default().into())
    }

    /// `-3` is a number, so that every value can be written. `-(3)` is a negation.
    pub(crate) fn negation(&self, operand: Rc<Exp>, start: usize, end: usize) -> Rc<Exp> {
        if let ExpKind::Number(n) = operand.kind
            && n.is_sign_positive()
            && !n.is_nan()
            && operand.span.end() == end
        {
            return self.exp(ExpKind::Number(-n), start, end);
        }
        self.exp(ExpKind::Unary(UnaryOp::Neg, operand), start, end)
    }

    pub(crate) fn print(&self, mut arguments: Vec<Rc<Exp>>, start: usize, end: usize) -> Rc<Exp> {
        if arguments.len() != 1 {
            self.error(Problem::PrintArguments(arguments.len()), start, end);
        }
        self.exp(arguments.pop().map_or(ExpKind::Undefined, ExpKind::Print), start, end)
    }

    /// As in JavaScript, a function with no name of its own is printed under its constant's.
    pub(crate) fn constant(&self, x: Ident, mut exp: Rc<Exp>, start: usize, end: usize) -> Line {
        if let ExpKind::Function(function) = &exp.kind
            && function.label.is_none()
        {
            exp = Exp::new(
                ExpKind::Function(Rc::new(Function {
                    label: Some(x.name),
                    ..(**function).clone()
                })),
                exp.span,
            );
        }
        Line::Statement(Statement::Const(x, exp, self.span(start, end)))
    }

    pub(crate) fn function(
        &self,
        name: Option<Ident>,
        (parameters, result): Signature,
        body: Rc<Exp>,
        start: usize,
        end: usize,
    ) -> Rc<Exp> {
        let function = Function {
            name,
            label: name.map(|ident| ident.name),
            parameters,
            result,
            body,
            is_arrow: false,
        };
        self.exp(ExpKind::Function(Rc::new(function)), start, end)
    }

    /// JavaScript lets a `function` repeat a parameter, but not an arrow.
    pub(crate) fn arrow(
        &self,
        (parameters, result): Signature,
        arrow: usize,
        body: Rc<Exp>,
        start: usize,
        end: usize,
    ) -> Rc<Exp> {
        if self.late_arrows.borrow().binary_search(&arrow).is_ok() {
            self.error(Problem::BreakBeforeArrow, arrow, arrow + "=>".len());
        }
        let mut seen = FxHashMap::default();
        for Parameter { name, .. } in &parameters {
            if let Some(first) = seen.insert(name.name, name.span) {
                self.error(
                    Problem::RepeatedParameter { first },
                    name.span.start(),
                    name.span.end(),
                );
            }
        }
        let function =
            Function { name: None, label: None, parameters, result, body, is_arrow: true };
        self.exp(ExpKind::Function(Rc::new(function)), start, end)
    }

    pub(crate) fn block(&self, lines: Vec<Line>, start: usize, end: usize) -> Rc<Exp> {
        Statement::sequence(self.statements(lines), self.span(start, end))
    }

    /// A body's value is what it returns, and `undefined` if it has no `return`.
    pub(crate) fn body(&self, mut lines: Vec<Line>, start: usize, end: usize) -> Rc<Exp> {
        lines.retain(|line| !matches!(line, Line::Empty));
        let result = match lines.pop_if(|last| matches!(last, Line::Return(..))) {
            Some(Line::Return(Some(exp), _)) => exp,
            _ => self.exp(ExpKind::Undefined, end - 1, end),
        };
        lines.push(Line::of(result));
        self.block(lines, start, end)
    }

    pub(crate) fn annotation(&self, type_: Type, start: usize, end: usize) -> Annotation {
        self.has_annotations.set(true);
        Annotation { type_, span: self.span(start, end) }
    }

    pub(crate) fn named_type(&self, name: Ident) -> Type {
        match &*name.name.text() {
            "number" => Type::Number,
            "bool" | "boolean" => Type::Bool,
            "string" => Type::String,
            "Undefined" => Type::Undefined,
            other => {
                let is_later = ["Null", "null", "RegExp"].contains(&other);
                self.error(
                    if is_later { Problem::Outside(Feature::Type) } else { Problem::UnknownType },
                    name.span.start(),
                    name.span.end(),
                );
                Type::Unknown
            }
        }
    }

    pub(crate) fn function_type(&self, parameters: Vec<(Ident, Annotation)>, result: Type) -> Type {
        Type::Function(Rc::new(FunctionType { parameters, result }))
    }

    pub(super) fn new(file: FileId) -> Actions {
        Actions {
            file,
            errors: RefCell::default(),
            has_annotations: Cell::new(false),
            late_arrows: RefCell::default(),
        }
    }

    /// Lines where no `return` may stand.
    pub(super) fn statements(&self, lines: Vec<Line>) -> Vec<Statement> {
        let statement = |line| match line {
            Line::Statement(statement) => Some(statement),
            Line::Return(_, span) => {
                self.error(Problem::MisplacedReturn, span.start(), span.end());
                None
            }
            Line::Empty => None,
        };
        lines.into_iter().filter_map(statement).collect()
    }

    /// Recovery parses a statement more than once, so an error may come again.
    pub(super) fn error(&self, problem: Problem, start: usize, end: usize) {
        let error = SyntaxError { problem, span: self.span(start, end) };
        if !self.has_seen_enough() && !self.errors.borrow().contains(&error) {
            self.errors.borrow_mut().push(error);
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.borrow().is_empty()
    }

    pub(super) fn has_seen_enough(&self) -> bool {
        self.errors.borrow().len() > ERRORS_PER_FORM
    }

    pub(super) fn has_annotations(&self) -> bool {
        self.has_annotations.get()
    }

    pub(super) fn finish(self) -> Vec<SyntaxError> {
        let mut errors = self.errors.into_inner();
        errors.sort_by_key(|error| error.span);
        // The type may be the one that it declares.
        if errors.iter().any(|error| error.problem == Problem::Outside(Feature::Interface)) {
            errors.retain(|error| error.problem != Problem::UnknownType);
        }
        errors
    }
}
