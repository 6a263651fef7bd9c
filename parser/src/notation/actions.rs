//! What the productions of `notation.lalrpop` build. Program text goes to its own language's parser.

use super::formula::{formula, mentions_a_name};
use super::lexer::{self, Spacing};
use super::{Problem, SyntaxError, abstract_syntax, fragments::TYPE_WORDS, grammar};
use crate::{impcore, javascripty};
use impcore_ast::impcore::{AddedForm, Def, DefKind, ExpKind};
use impcore_ast::javascripty::{Exp, Statement, Type};
use impcore_ast::notation::{Environment, Line, Term, TermKind};
use impcore_ast::proof::{Formula, FormulaKind};
use impcore_ast::{Dialect, FileId, Ident, Language, Name, Span, rule_file::Schema};
use std::cell::{Cell, RefCell};
use std::{collections::HashSet, rc::Rc};

/// Environments in formulas in environments, and so on.
const DEEPEST_FORMULA: usize = 8;

pub(crate) enum Parsed {
    Line(Line),
    Environment(Environment),
}

pub(crate) struct Actions<'a> {
    /// The file, respelt. Its offsets are those of `written`.
    pub(super) text: &'a str,
    pub(super) written: &'a str,
    pub(super) file: FileId,
    pub(super) dialect: Dialect,
    /// Whether only the notation of the first release is read.
    pub(super) is_released: bool,
    /// The names that have been defined as environments.
    pub(super) environments: HashSet<String>,
    pub(super) errors: RefCell<Vec<SyntaxError>>,
    pub(super) formulas: RefCell<Vec<(Span, Formula)>>,
    /// The forms that a rule file adds.
    pub(super) added: &'a [AddedForm],
    /// While a rule is read, what stands in the place of each expression.
    pub(super) schemas: Option<RefCell<Vec<(Span, Schema)>>>,
    pub(super) depth: Cell<usize>,
}

impl<'a> Actions<'a> {
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    pub(crate) fn ident(&self, start: usize, end: usize) -> Ident {
        Ident { name: Name::new(&self.text[start..end]), span: self.span(start, end) }
    }

    pub(crate) fn impcore(&self, span: Span) -> Def {
        if let Some(schemas) = &self.schemas {
            let found = super::rule::schema(span, self);
            schemas.borrow_mut().push((span, found));
            return Def { kind: DefKind::Exp(impcore::actions::exp(ExpKind::Nil, span)), span };
        }
        let may_be_abstract = !self.is_released && !self.is_javascripty();
        if let Some(def) = may_be_abstract
            .then(|| abstract_syntax::parse(self.text, span, self.dialect, self.added))
            .flatten()
        {
            let broken = Def { kind: DefKind::Broken(None), span };
            return def
                .map(|def| Def { span, ..def })
                .map_err(|error| self.errors.borrow_mut().push(error))
                .unwrap_or(broken);
        }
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
        let span = self.span_of(text);
        let is_worked_out = |formula: &Formula| match self.is_javascripty() {
            true => mentions_a_name(formula),
            false => {
                !matches!(formula.kind, FormulaKind::Literal(_)) && !text.starts_with("CLOSURE(")
            }
        };
        let Some(formula) =
            (!self.is_released).then(|| formula(span, self)).flatten().filter(is_worked_out)
        else {
            return self.literal(span);
        };
        self.formulas.borrow_mut().push((span, formula));
        Term { kind: TermKind::Word(text.into()), span }
    }

    pub(super) fn literal(&self, span: Span) -> Term {
        let text = &self.text[span.range()];
        let last_word =
            text.rsplit(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
        let kind = if !self.is_javascripty() {
            self.user_function(span).unwrap_or_else(|| TermKind::Word(text.into()))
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

    pub(super) fn new(
        text: &'a str,
        written: &'a str,
        file: FileId,
        dialect: Dialect,
        is_released: bool,
    ) -> Actions<'a> {
        let (environments, errors, formulas, depth) = Default::default();
        Actions {
            text,
            written,
            file,
            dialect,
            is_released,
            environments,
            errors,
            formulas,
            added: &[],
            schemas: None,
            depth,
        }
    }

    /// Where a part of the text stands.
    pub(super) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.span(start, start + part.len())
    }

    /// An environment in a formula or a side condition.
    pub(super) fn environment(&self, span: Span) -> Option<Environment> {
        let depth = Some(self.depth.get()).filter(|&depth| depth < DEEPEST_FORMULA)?;
        self.depth.set(depth + 1);
        let tokens = lexer::tokens(self.text, span.range(), self.dialect, Spacing::Spaced);
        let parsed = grammar::EntryParser::new().parse(self, tokens.map(Ok));
        self.depth.set(depth);
        if let Ok(Parsed::Environment(environment)) = parsed { Some(environment) } else { None }
    }

    /// A function or a type of JavaScripty, in a side condition.
    pub(super) fn term(&self, span: Span) -> Option<Term> {
        let errors = self.errors.borrow().len();
        let term = match self.text[span.range()]
            .strip_prefix('⟨')
            .and_then(|inside| inside.strip_suffix('⟩'))
        {
            Some(inside) => {
                let (function, environment) =
                    inside.split_at(super::fragments::javascripty_value(inside));
                let environment = self.environment(self.span_of(environment.strip_prefix(',')?))?;
                self.closure(self.span_of(function), environment, span)
            }
            None => self.literal(span),
        };
        self.errors.borrow_mut().split_off(errors).is_empty().then_some(term)
    }

    /// `USER(⟨x, y⟩, e)`, or with locals `USER(⟨x, y⟩, ⟨z⟩, e)`
    pub(super) fn user_function(&self, span: Span) -> Option<TermKind> {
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
        let (constructor, inside) = self.text[span.range()].strip_suffix(')')?.split_once('(')?;
        let (formals, rest) =
            names(inside).filter(|_| constructor.trim().eq_ignore_ascii_case("user"))?;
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

    pub(super) fn is_javascripty(&self) -> bool {
        self.dialect.language == Language::JavaScripty
    }
}
