//! What the productions of `notation.lalrpop` build. Program text goes to its own language's parser.

use super::fragments::{self, Spacing, TYPE_WORDS};
use super::{Problem, Setting, SyntaxError, abstract_syntax, grammar, lexer, substitution};
use crate::{impcore, javascripty};
use impcore_ast::impcore::{Def, DefKind, ExpKind};
use impcore_ast::javascripty::{Exp, Statement, Type};
use impcore_ast::proof::{Environment, Formula, Judgment, Literal};
use impcore_ast::{Ident, Language, Name, Span, rule_file::Schema};
use impcore_proofs::read::Text;
use lalrpop_util::ParseError;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Environments in formulas in environments, and so on.
const DEEPEST_FORMULA: usize = 8;

pub(crate) enum Parsed {
    Judgment(Box<Judgment>),
    /// `ρ′ = ρ{x ↦ 3}`
    Definition(Ident, Environment),
    Environment(Environment),
}

pub(crate) struct Actions<'a> {
    pub(super) text: Text<'a>,
    pub(super) setting: Setting<'a>,
    pub(super) errors: RefCell<Vec<SyntaxError>>,
    /// While a rule is read, what stands in the place of each expression.
    pub(super) schemas: Option<RefCell<Vec<(Span, Schema)>>>,
    depth: Cell<usize>,
}

impl<'a> Actions<'a> {
    pub(super) fn new(text: Text<'a>, setting: Setting<'a>) -> Actions<'a> {
        Actions { text, setting, errors: RefCell::default(), schemas: None, depth: Cell::new(0) }
    }

    pub(super) fn judgment(&self, span: Span) -> Result<Judgment, Vec<SyntaxError>> {
        let (expected, at) = match self.entry(span)? {
            Parsed::Judgment(judgment) => return Ok(*judgment),
            Parsed::Definition(name, _) => (vec!["⊢".into()], name.span.end()),
            Parsed::Environment(alone) => (vec!["=".into(), "⊢".into()], alone.span.end()),
        };
        Err(vec![SyntaxError {
            problem: Problem::Unexpected { expected },
            span: self.span(at, at),
        }])
    }

    pub(super) fn entry(&self, span: Span) -> Result<Parsed, Vec<SyntaxError>> {
        self.parse(span, Spacing::Spaced).or_else(|_| self.parse(span, Spacing::Tight))
    }

    fn parse(&self, span: Span, spacing: Spacing) -> Result<Parsed, Vec<SyntaxError>> {
        let tokens = lexer::tokens(
            self.text.respelt,
            span.range(),
            self.setting.dialect,
            spacing,
            self.schemas.is_some(),
        );
        let parsed = grammar::EntryParser::new().parse(self, tokens.map(Ok));
        let errors = self.errors.take();
        let unexpected = |expected: Vec<String>| {
            let mut expected: Vec<String> =
                expected.iter().map(|token| token.trim_matches('"').into()).collect();
            // What could end here can only go on with its rule.
            if expected.iter().all(|symbol| symbol == "{" || symbol == "[") {
                expected.push("by".into());
            }
            Problem::Unexpected { expected }
        };
        let (problem, start, end) = match parsed {
            Err(ParseError::UnrecognizedToken {
                token: (start, lexer::Token::TooDeep, end),
                ..
            }) => (Problem::TooDeep, start, end),
            // A program whose brackets are wrong swallows the rest of its line, which says more than what follows.
            _ if !errors.is_empty() => return Err(errors),
            Ok(parsed) => return Ok(parsed),
            Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => {
                (unexpected(expected), start, end)
            }
            Err(ParseError::UnrecognizedEof { location, expected }) => {
                (unexpected(expected), location, location)
            }
            Err(_) => (unexpected(vec![]), span.start(), span.end()),
        };
        Err(vec![SyntaxError { problem, span: self.span(start, end) }])
    }

    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.text.file, start, end)
    }

    pub(crate) fn ident(&self, start: usize, end: usize) -> Ident {
        Ident { name: Name::new(&self.text.respelt[start..end]), span: self.span(start, end) }
    }

    pub(crate) fn impcore(&self, span: Span) -> Def {
        if let Some(schemas) = &self.schemas {
            let found = self.schema(span);
            schemas.borrow_mut().push((span, found));
            return Def { kind: DefKind::Exp(impcore::actions::exp(ExpKind::Nil, span)), span };
        }
        self.refuse_stray_angle(span, "expression");
        let may_be_abstract = !self.setting.is_released && !self.is_javascripty();
        if let Some(def) = may_be_abstract
            .then(|| {
                abstract_syntax::parse(
                    self.text.respelt,
                    span,
                    self.setting.dialect,
                    self.setting.added,
                )
            })
            .flatten()
        {
            let broken = Def { kind: DefKind::Broken(None), span };
            return def
                .map(|def| Def { span, ..def })
                .map_err(|error| self.errors.borrow_mut().push(error))
                .unwrap_or(broken);
        }
        let mut forms = impcore::parse_part(self.text.respelt, span, self.setting.dialect);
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
        let (program, errors) = javascripty::parse_part(self.text.respelt, span);
        if self.is_javascripty() {
            self.javascripty_errors(errors);
        } else {
            self.error(Problem::OtherLanguage, span);
        }
        let exp = match &program.statements[..] {
            // The rules write a named function with no brackets, where a program would declare it.
            [Statement::Const(_, function, whole)]
                if self.text.respelt[whole.range()].starts_with("function") =>
            {
                function.clone()
            }
            _ => program.to_exp(),
        };
        let Some(substitute) =
            self.setting.substitute.filter(|_| substitution::has_one(self.text, span))
        else {
            return exp;
        };
        substitution::carried_out(&exp, self.text, substitute).unwrap_or_else(|| {
            self.error(Problem::HugeSubstitution, span);
            exp
        })
    }

    pub(super) fn literal(&self, span: Span) -> Literal {
        let text = &self.text.respelt[span.range()];
        let last_word =
            text.rsplit(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
        if !self.is_javascripty() {
            self.refuse_stray_angle(span, "value");
            self.user_function(span).unwrap_or_else(|| Literal::Word(text.into()))
        } else if TYPE_WORDS.contains(&last_word) {
            let (annotation, errors) = javascripty::parse_type(self.text.respelt, span);
            self.javascripty_errors(errors);
            Literal::Type(annotation.map_or(Type::Unknown, |annotation| annotation.type_))
        } else {
            Literal::Value(self.javascripty(span))
        }
    }

    pub(crate) fn closure(&self, function: Span, environment: Environment, span: Span) -> Formula {
        Formula::literal(Literal::Closure(self.javascripty(function), environment), span)
    }

    /// Impcore would take `⟨x` for a name, and the slip would be blamed on the nodes around.
    fn refuse_stray_angle(&self, span: Span, expected: &str) {
        let text = self.text.at(span).trim();
        let is_at_edge = text.starts_with('⟨') || text.ends_with('⟩');
        if is_at_edge && !self.setting.is_released {
            self.error(Problem::Unexpected { expected: vec![expected.into()] }, span);
        }
    }

    /// Where a part of the text stands.
    pub(super) fn span_of(&self, part: &str) -> Span {
        self.text.span_of(part)
    }

    /// An environment in a formula or a side condition.
    pub(super) fn environment(&self, span: Span) -> Option<Environment> {
        let depth = Some(self.depth.get()).filter(|&depth| depth < DEEPEST_FORMULA)?;
        self.depth.set(depth + 1);
        let tokens = lexer::tokens(
            self.text.respelt,
            span.range(),
            self.setting.dialect,
            Spacing::Spaced,
            false,
        );
        let parsed = grammar::EntryParser::new().parse(self, tokens.map(Ok));
        self.depth.set(depth);
        if let Ok(Parsed::Environment(environment)) = parsed { Some(environment) } else { None }
    }

    /// A function or a type of JavaScripty, in a side condition.
    pub(super) fn term(&self, span: Span) -> Option<Formula> {
        let errors = self.errors.borrow().len();
        let term = match self.text.respelt[span.range()]
            .strip_prefix('⟨')
            .and_then(|inside| inside.strip_suffix('⟩'))
        {
            Some(inside) => {
                let (function, environment) = inside.split_at(fragments::javascripty_value(inside));
                let environment = self.environment(self.span_of(environment.strip_prefix(',')?))?;
                self.closure(self.span_of(function), environment, span)
            }
            None => Formula::literal(self.literal(span), span),
        };
        self.errors.borrow_mut().split_off(errors).is_empty().then_some(term)
    }

    /// `USER(⟨x, y⟩, e)`, or with locals `USER(⟨x, y⟩, ⟨z⟩, e)`
    pub(super) fn user_function(&self, span: Span) -> Option<Literal> {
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
        let (constructor, inside) =
            self.text.respelt[span.range()].strip_suffix(')')?.split_once('(')?;
        let (formals, rest) =
            names(inside).filter(|_| constructor.trim().eq_ignore_ascii_case("user"))?;
        let (locals, body) = names(rest).unwrap_or((vec![], rest));
        match self.impcore(self.span(span.end() - 1 - body.len(), span.end() - 1)).kind {
            DefKind::Exp(body) => Some(Literal::User { formals, locals, body }),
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
        self.setting.dialect.language == Language::JavaScripty
    }
}
