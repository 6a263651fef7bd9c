//! The judge that takes each premise of an evaluation or a typing from a student's tree.

use super::sides::{Answer, Question, compare_questions};
use crate::Stop;
use crate::javascripty::rules::{Machine, Outcome};
use crate::javascripty::tools::guard::{Guard, Guarded};
use crate::javascripty::typing::{GaveUp, Typed, Typer};
use crate::javascripty::{Environment, Error, Value, judge::Judge};
use crate::verify::domain::Written;
use impcore_ast::javascripty::{Exp, Type};
use impcore_derivation::Rule;
use impcore_proofs::evaluator::{Evaluator, Premises};

pub(super) struct Verify<'a, 'p, L: Evaluator>(pub &'a mut Premises<'p, L>, pub Guard);

impl<L: Evaluator<Question = Question, Answer = Answer>> Guarded for Verify<'_, '_, L> {
    fn guard(&mut self) -> &mut Guard {
        &mut self.1
    }
}

impl<L: Evaluator<Question = Question, Answer = Answer>> Verify<'_, '_, L> {
    fn take(&mut self, needed: Question) -> Option<Answer> {
        self.0.take(needed, |written, needed| compare_questions(written, needed, &self.1).is_none())
    }
}

impl<L: Evaluator<Question = Question, Answer = Answer>> Judge for Verify<'_, '_, L> {
    fn evaluates(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        exp: &Exp,
    ) -> Outcome {
        match machine.judge.take(Question::Evaluates(
            Written::computed(environment.clone()),
            Exp::new(exp.kind.clone(), exp.span),
        )) {
            Some(Answer::Value(value, _)) => machine.judge.1.pass(value, exp),
            Some(Answer::Type(..) | Answer::State(..)) | None => {
                Err(Error::stopped(Stop::Interrupted, exp.span))
            }
        }
    }

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        match typer.judge.take(Question::HasType(
            Written::computed(environment.clone()),
            Exp::new(exp.kind.clone(), exp.span),
        )) {
            Some(Answer::Type(type_, _)) => typer.judge.1.pass_type(type_),
            Some(Answer::Value(..) | Answer::State(..)) | None => Err(GaveUp),
        }
    }

    fn by(&mut self, rule: &'static Rule) {
        self.0.rule = Some(rule);
    }

    fn given(&mut self, condition: impl FnOnce() -> impcore_derivation::SideCondition) {
        self.0.conditions.push(condition().to_string());
    }
}
