//! What is written in a derivation, as JavaScripty's values, types and states.

use super::Rules;
use super::sides::{Answer, Question, is_spelling_of};
use crate::Silent;
use crate::javascripty::tools::unknowns::{Types, Values};
use crate::javascripty::{Environment, Value};
use crate::verify::Obstacle;
use crate::verify::formulas::{Legible, Names, Read};
use impcore_ast::javascripty::{ExpKind, Type};
use impcore_ast::proof::{Arrow, Fact, FactKind, Judgment, JudgmentKind, Literal};
use impcore_ast::{Extension, Span};
use impcore_proofs::{Fault, Finding, names::Definition, unknowns::Assumption};

impl Rules {
    /// A name is of a value or of a type by what it holds. If it is of neither, the error is the one about values.
    pub(super) fn definition<'a>(
        &self,
        definition: Definition<'a, Fact>,
        names: &Names<'a>,
    ) -> Read<()> {
        match self.known.values().definition(definition, names) {
            Err(finding) if matches!(finding.fault, Fault::Expected(_)) => {
                self.known.types().definition(definition, names).map_err(|_| finding)
            }
            as_values => as_values,
        }
    }

    pub(super) fn fact(&self, fact: &Fact, names: &Names) -> Read<Option<Assumption>> {
        if let FactKind::SameProgram { left, right, holds } = &fact.kind {
            let are_same = is_spelling_of(left, right, true) || is_spelling_of(right, left, true);
            return Ok(Some(Assumption::Plain(are_same == *holds)));
        }
        let as_values = self.known.values().fact(fact, Some(Value::Bool(true)), names);
        as_values.or_else(|finding| {
            self.known.types().fact(fact, None, names).ok().flatten().map(Some).ok_or(finding)
        })
    }

    pub(super) fn question(&self, judgment: &Judgment, names: &Names) -> Read<Question> {
        match &judgment.kind {
            JudgmentKind::Steps(exp, arrow, to) => {
                self.has_small_steps(judgment.span)?;
                Ok(match arrow {
                    Arrow::One => Question::Steps(exp.clone()),
                    Arrow::Many => {
                        Question::Reaches(exp.clone(), to.as_ref().map(|(to, _)| to.clone()))
                    }
                })
            }
            JudgmentKind::HasType(..) if self.dialect.has(Extension::Untyped) => Err(Finding::at(
                Fault::Language(Obstacle::NoSuchJudgment(Extension::Untyped)),
                judgment.span,
            )),
            JudgmentKind::Evaluates(environment, exp, _) => Ok(Question::Evaluates(
                self.known.values().environment(environment, names)?,
                exp.clone(),
            )),
            JudgmentKind::HasType(gamma, exp, _) => {
                Ok(Question::HasType(self.known.types().environment(gamma, names)?, exp.clone()))
            }
            JudgmentKind::Expression(..) | JudgmentKind::Definition(..) => {
                Err(Finding::expected("a judgment of JavaScripty", judgment.span))
            }
        }
    }

    pub(super) fn written_answer(
        &self,
        judgment: &Judgment,
        names: &Names,
    ) -> Read<Option<Answer>> {
        Ok(match &judgment.kind {
            JudgmentKind::Steps(exp, _, None) if self.open_goal == Some(judgment.span) => {
                let last = self.last_state(exp, None, &mut Silent);
                Some(last.map_err(|cause| Finding::at(Fault::NoAnswer(cause), judgment.span))?)
            }
            JudgmentKind::Steps(.., to) => {
                to.as_ref().map(|(to, span)| Answer::State(to.clone(), *span))
            }
            JudgmentKind::Evaluates(.., Some(value)) => {
                Some(Answer::Value(self.known.values().formula(value, names)?, value.span))
            }
            JudgmentKind::HasType(.., Some(type_)) => {
                Some(Answer::Type(self.known.types().formula(type_, names)?, type_.span))
            }
            JudgmentKind::Evaluates(..)
            | JudgmentKind::HasType(..)
            | JudgmentKind::Expression(..)
            | JudgmentKind::Definition(..) => None,
        })
    }
}

impl Legible for Values<'_> {
    /// A function written alone is a closure over the empty environment.
    fn literal(&self, literal: &Literal, span: Span, names: &Names) -> Read<Value> {
        let value = match literal {
            Literal::Value(exp) => Value::of(exp, &Environment::default()),
            Literal::Closure(exp, kept) if matches!(exp.kind, ExpKind::Function(_)) => {
                Value::of(exp, &self.environment(kept, names)?.bindings)
            }
            Literal::Type(Type::Undefined) => Some(Value::Undefined),
            Literal::Closure(..) | Literal::Word(_) | Literal::User { .. } | Literal::Type(_) => {
                None
            }
        };
        value.ok_or_else(|| Finding::expected("a value", span))
    }
}

impl Legible for Types<'_> {
    fn literal(&self, literal: &Literal, span: Span, _: &Names) -> Read<Type> {
        match literal {
            Literal::Type(type_) => Ok(type_.clone()),
            Literal::Value(exp) if matches!(exp.kind, ExpKind::Undefined) => Ok(Type::Undefined),
            Literal::Value(_) | Literal::Word(_) | Literal::User { .. } | Literal::Closure(..) => {
                Err(Finding::expected("a type", span))
            }
        }
    }
}
