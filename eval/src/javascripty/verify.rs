//! The judge that takes each premise of an evaluation or a typing from a student's tree.

use super::judge::{Judge, Run};
use super::rules::{Machine, Outcome};
use super::typing::{GaveUp, Typed, Typer};
use super::{Environment, Error, Interpreter, Value};
use crate::verify::written::{Named, Read, Written, first_difference};
use crate::verify::{Cause, Difference, Fault, Finding, Halves, System, premises::Premises};
use crate::{Limits, Silent, Stop};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family, Type, UnaryOp};
use impcore_ast::notation::{self, Judgment, Line, Term, TermKind};
use impcore_ast::{Span, stack::deeper, text::shortened};
use impcore_derivation::Rule;
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};

pub(crate) struct Rules {
    limits: Limits,
    values: Named<Value>,
    types: Named<Type>,
    /// Pairs of environments found equal, by address, and kept alive. Closures share them so much
    /// that comparing afresh would take exponential time.
    equal: RefCell<FxHashMap<[usize; 2], [Environment<Value>; 2]>>,
}

#[derive(Clone)]
pub(crate) enum Question {
    Evaluates(Written<Value>, Rc<Exp>),
    HasType(Written<Type>, Rc<Exp>),
}

#[derive(Clone)]
pub(crate) enum Answer {
    Value(Value, Span),
    Type(Type, Span),
}

struct Verify<'a, 'p>(&'a mut Premises<'p, Rules>);

impl Judge for Verify<'_, '_> {
    fn evaluates(
        machine: &mut Machine<Self>,
        environment: &Environment<Value>,
        exp: &Exp,
    ) -> Outcome {
        match machine.judge.0.take(Question::Evaluates(
            Written::computed(environment.clone()),
            Exp::new(exp.kind.clone(), exp.span),
        )) {
            Some(Answer::Value(value, _)) => Ok(value),
            Some(Answer::Type(..)) | None => Err(Error::stopped(Stop::Interrupted, exp.span)),
        }
    }

    fn has_type(typer: &mut Typer<Self>, environment: &Environment<Type>, exp: &Exp) -> Typed {
        match typer.judge.0.take(Question::HasType(
            Written::computed(environment.clone()),
            Exp::new(exp.kind.clone(), exp.span),
        )) {
            Some(Answer::Type(type_, _)) => Ok(type_),
            Some(Answer::Value(..)) | None => Err(GaveUp),
        }
    }

    fn by(&mut self, rule: &'static Rule) {
        self.0.rule = Some(rule);
    }

    fn given(&mut self, condition: impl FnOnce() -> String) {
        self.0.conditions.push(condition());
    }
}

impl Rules {
    pub(crate) fn new(limits: Limits) -> Rules {
        Rules {
            limits,
            values: Named::default(),
            types: Named::default(),
            equal: RefCell::default(),
        }
    }

    /// Applies one rule to `exp`, in the question's environment, with `judge` for its premises.
    fn answer(
        &self,
        question: &Question,
        exp: &Exp,
        judge: &mut impl Judge,
    ) -> Result<Answer, Cause> {
        match question {
            Question::Evaluates(environment, _) => Machine::new(judge, &mut Silent, &self.limits)
                .eval(&environment.bindings, exp)
                .map(|value| Answer::Value(value, exp.span))
                .map_err(Cause::JavaScripty),
            Question::HasType(gamma, _) => {
                let mut typer = Typer { judge, errors: vec![] };
                match (typer.infer(&gamma.bindings, exp), typer.errors.into_iter().next()) {
                    (_, Some(error)) => Err(Cause::Typing(error.into())),
                    (Ok(type_), None) => Ok(Answer::Type(type_, exp.span)),
                    (Err(GaveUp), None) => {
                        Err(Cause::JavaScripty(Error::stopped(Stop::Interrupted, exp.span)))
                    }
                }
            }
        }
    }

    /// A function written alone is a closure over the empty environment.
    fn value(&self, term: &Term) -> Read<Value> {
        let value = match &term.kind {
            TermKind::Value(exp) => Value::of(exp, &Environment::default()),
            TermKind::Closure(exp, environment) if matches!(exp.kind, ExpKind::Function(_)) => {
                Value::of(exp, &self.environment(environment)?.bindings)
            }
            TermKind::Closure(..)
            | TermKind::Word(_)
            | TermKind::User { .. }
            | TermKind::Type(_) => None,
        };
        value.ok_or_else(|| Finding::unreadable(Fault::Expected("a value"), term.span))
    }

    fn environment(&self, written: &notation::Environment) -> Read<Written<Value>> {
        self.values.read(written, &|term| self.value(term))
    }

    fn same(&self, written: &Value, right: &Value) -> bool {
        match (written, right) {
            (Value::Number(n1), Value::Number(n2)) => {
                n1.to_bits() == n2.to_bits() || n1.is_nan() && n2.is_nan()
            }
            (Value::Bool(b1), Value::Bool(b2)) => b1 == b2,
            (Value::String(s1), Value::String(s2)) => s1.units().eq(s2.units()),
            (Value::Undefined, Value::Undefined) => true,
            (Value::Function(one), Value::Function(other)) if one.function == other.function => {
                let pair = [one.environment.clone(), other.environment.clone()];
                let key = [pair[0].address(), pair[1].address()];
                let is_known = self.equal.borrow().contains_key(&key);
                let is_equal = is_known
                    || deeper(|| {
                        first_difference(&pair[0], &pair[1], |left, right| self.same(left, right))
                            .is_none()
                    });
                if is_equal {
                    self.equal.borrow_mut().insert(key, pair);
                }
                is_equal
            }
            _ => false,
        }
    }
}

impl System for Rules {
    type Question = Question;
    type Answer = Answer;

    fn read(&mut self, line: &Line) -> Read<Option<Halves<Self>>> {
        let node = match line {
            Line::Node(node) => node,
            Line::Broken { .. } => return Ok(None),
            Line::Definition(def) => {
                return Err(Finding::unreadable(Fault::Expected("a judgment"), def.span));
            }
            // An environment is an E or a Γ by what it holds. An empty one is both.
            Line::Environment(name, written) => {
                let (values, types) =
                    (self.environment(written), self.types.read(written, &type_of));
                self.values
                    .define(*name, values.as_ref().ok().map(|values| values.bindings.clone()));
                self.types.define(*name, types.as_ref().ok().map(|types| types.bindings.clone()));
                return if types.is_ok() { Ok(None) } else { values.map(|_| None) };
            }
        };
        Ok(Some(match &node.judgment {
            Judgment::Evaluates(environment, exp, value) => (
                Question::Evaluates(self.environment(environment)?, exp.clone()),
                value
                    .as_ref()
                    .map(|term| self.value(term).map(|value| Answer::Value(value, term.span)))
                    .transpose()?,
            ),
            Judgment::HasType(gamma, exp, type_) => (
                Question::HasType(self.types.read(gamma, &type_of)?, exp.clone()),
                type_
                    .as_ref()
                    .map(|term| type_of(term).map(|type_| Answer::Type(type_, term.span)))
                    .transpose()?,
            ),
            Judgment::Expression(..) | Judgment::Definition(..) => {
                return Err(Finding::unreadable(
                    Fault::Expected("a judgment of JavaScripty"),
                    node.span,
                ));
            }
        }))
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Interpreter::rules()
    }

    fn fits(rule: &Rule, question: &Question) -> bool {
        let prefix = if matches!(question, Question::Evaluates(..)) { "Eval" } else { "Type" };
        rule.name
            .strip_prefix(prefix)
            .is_some_and(|rest| rule_endings(question.exp()).contains(&rest))
    }

    fn apply(
        &mut self,
        question: &Question,
        premises: &mut Premises<Self>,
    ) -> Result<Answer, Cause> {
        let mut exp = question.exp().clone();
        // Here `-3` is a number. In the notes it is a negation, and a proof may treat it so.
        if let ExpKind::Number(n) = exp.kind
            && n.is_sign_negative()
            && premises.claimed_rule.to_lowercase().ends_with("neg")
        {
            exp = Exp::new(
                ExpKind::Unary(UnaryOp::Neg, Exp::new(ExpKind::Number(-n), exp.span)),
                exp.span,
            );
        }
        self.answer(question, &exp, &mut Verify(premises))
    }

    fn evaluate(&mut self, question: &Question) -> Result<Answer, Cause> {
        self.answer(question, question.exp(), &mut Run)
    }

    fn subject(question: &Question) -> (String, Span) {
        (shortened(question.exp(), 100), question.exp().span)
    }

    fn same_subject(written: &Question, needed: &Question) -> bool {
        std::mem::discriminant(written) == std::mem::discriminant(needed)
            && **written.exp() == **needed.exp()
    }

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        match (written, needed) {
            (Question::Evaluates(written, _), Question::Evaluates(needed, _)) => {
                written.compare(needed, "E", |one, other| self.same(one, other), show)
            }
            (Question::HasType(written, _), Question::HasType(needed, _)) => {
                written.compare(needed, "Γ", Type::eq, |type_| shortened(type_, 100))
            }
            _ => None,
        }
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        let (what, span, written, right) = match (written, right) {
            (Answer::Value(written, span), Answer::Value(right, _))
                if !self.same(written, right) =>
            {
                ("the value", span, show(written), show(right))
            }
            (Answer::Type(written, span), Answer::Type(right, _)) if written != right => {
                ("the type", span, shortened(written, 100), shortened(right, 100))
            }
            _ => return None,
        };
        Some(Difference {
            span: *span,
            what: what.into(),
            written: Some(written),
            right: Some(right),
        })
    }
}

impl Question {
    fn exp(&self) -> &Rc<Exp> {
        let (Question::Evaluates(_, exp) | Question::HasType(_, exp)) = self;
        exp
    }
}

fn type_of(term: &Term) -> Read<Type> {
    let TermKind::Type(type_) = &term.kind else {
        return Err(Finding::unreadable(Fault::Expected("a type"), term.span));
    };
    Ok(type_.clone())
}

fn show(value: &Value) -> String {
    let Value::Function(closure) = value else { return shortened(value, 100) };
    let bindings = closure
        .environment
        .visible()
        .into_iter()
        .take(10)
        .map(|(name, value)| format!("{name} ↦ {}", shortened(value, 20)));
    format!(
        "⟨{}, {{{}}}⟩",
        shortened(&closure.function, 40),
        impcore_ast::text::joined(bindings, ", ")
    )
}

/// The names of the rules for a form, less their `Eval` or `Type`.
fn rule_endings(exp: &Exp) -> &'static [&'static str] {
    match exp.kind {
        ExpKind::Number(_) => &["Val", "Number"],
        ExpKind::Bool(_) => &["Val", "Bool"],
        ExpKind::String(_) => &["Val", "String"],
        ExpKind::Undefined => &["Val", "Undefined"],
        ExpKind::Function(_) => &["Val", "Function", "FunctionRec"],
        ExpKind::Var(_) => &["Var"],
        ExpKind::Unary(UnaryOp::Neg, _) => &["Neg"],
        ExpKind::Unary(UnaryOp::Not, _) => &["Not"],
        ExpKind::Binary(op, ..) => match op.family() {
            Family::Sequence => &["Seq"],
            Family::And => &["AndTrue", "AndFalse", "AndOr"],
            Family::Or => &["OrTrue", "OrFalse", "AndOr"],
            Family::Equality => &["Equality"],
            Family::Inequality => &["Inequality", "InequalityString"],
            Family::Arithmetic if op == BinaryOp::Plus => &["Arith", "PlusString"],
            Family::Arithmetic => &["Arith"],
        },
        ExpKind::If(..) => &["IfTrue", "IfFalse", "If"],
        ExpKind::Const(..) => &["Const"],
        ExpKind::Print(_) => &["Print"],
        ExpKind::Call(..) => &["Call", "CallRec"],
        ExpKind::TypeError => &[],
    }
}
