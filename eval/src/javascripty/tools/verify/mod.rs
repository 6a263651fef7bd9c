//! The judge that takes each premise of an evaluation or a typing from a student's tree.
//! Small steps are in `steps`, and a student's list of them in `traces`.

mod steps;
mod traces;

use super::guard::{self, Guard, Guarded};
use super::unknowns::Codes;
use crate::javascripty::judge::Judge;
use crate::javascripty::rules::{Machine, Outcome};
use crate::javascripty::typing::{GaveUp, Typed, Typer};
use crate::javascripty::{
    Environment, Error, LAB_RULES, Value, rules_of, tools::lab_names::lab_rule,
};
use crate::unknowns::{Assumption, Facts};
use crate::verify::written::{Domain, Read, Written};
use crate::verify::{
    Cause, Definition, Difference, Fault, Finding, Scope, System, narrowed, premises::Premises,
};
use crate::{Limits, Silent, Stop};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family, Type, UnaryOp};
use impcore_ast::notation::{By, Judgment, Node, Term, TermKind};
use impcore_ast::proof::{Arrow, Fact};
use impcore_ast::{Dialect, Extension, Span, impcore::Def, text::shortened};
use impcore_derivation::Rule;
use std::rc::Rc;

pub(crate) struct Rules {
    limits: Limits,
    dialect: Dialect,
    known: Guard,
    /// A goal `e →* ?`, which asks for all the steps that there are.
    open_goal: Option<Span>,
}

#[derive(Clone)]
pub(crate) enum Question {
    Evaluates(Written<Value>, Rc<Exp>),
    HasType(Written<Type>, Rc<Exp>),
    Steps(Rc<Exp>),
    /// Any state on the way is an answer, so this has the one that is claimed.
    Reaches(Rc<Exp>, Option<Rc<Exp>>),
}

#[derive(Clone)]
pub(crate) enum Answer {
    Value(Value, Span),
    Type(Type, Span),
    State(Rc<Exp>, Span),
}

struct Verify<'a, 'p>(&'a mut Premises<'p, Rules>, Guard);

impl Guarded for Verify<'_, '_> {
    fn guard(&mut self) -> &mut Guard {
        &mut self.1
    }
}

impl Verify<'_, '_> {
    fn take(&mut self, needed: Question) -> Option<Answer> {
        self.0.take(needed, |written, needed| compare_questions(written, needed, &self.1).is_none())
    }
}

impl Judge for Verify<'_, '_> {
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

    fn given(&mut self, condition: impl FnOnce() -> String) {
        self.0.conditions.push(condition());
    }
}

impl Rules {
    pub(crate) fn new(limits: Limits, dialect: Dialect) -> Rules {
        Rules { limits, dialect, known: Guard::default(), open_goal: None }
    }

    pub(crate) fn codes(&self) -> Rc<Codes> {
        self.known.codes.clone()
    }

    fn guard(&self) -> Guard {
        Guard::new(&self.known.facts, &self.known.codes)
    }

    /// Applies one rule to `exp`, in the question's environment, with `judge` for its premises.
    fn answer(
        &self,
        question: &Question,
        exp: &Exp,
        judge: &mut impl Guarded,
    ) -> Result<Answer, Cause> {
        self.known.facts.take_lack();
        let answer = match question {
            Question::Steps(exp) => self.next_state(exp),
            Question::Reaches(exp, target) => self.last_state(exp, target.as_deref()),
            Question::Evaluates(environment, _) => guard::eval(
                &mut Machine::new(judge, &mut Silent, &self.limits, self.dialect),
                &environment.bindings,
                exp,
            )
            .map(|value| Answer::Value(value, exp.span))
            .map_err(Cause::JavaScripty),
            Question::HasType(gamma, _) => {
                let mut typer = Typer { judge, errors: vec![] };
                match (
                    guard::infer(&mut typer, &gamma.bindings, exp),
                    typer.errors.into_iter().next(),
                ) {
                    (_, Some(error)) => Err(Cause::Typing(error.into())),
                    (Ok(type_), None) => Ok(Answer::Type(type_, exp.span)),
                    (Err(GaveUp), None) => {
                        Err(Cause::JavaScripty(Error::stopped(Stop::Interrupted, exp.span)))
                    }
                }
            }
        };
        self.known.facts.take_lack().map_or(answer, |lack| Err(Cause::Unknown(lack)))
    }
}

/// Something is about values or about types by what it holds. If it is neither, the error is the one about values.
fn either<T>(as_values: Read<T>, as_types: impl FnOnce() -> Read<T>) -> Read<T> {
    as_values.or_else(|finding| {
        if matches!(finding.fault, Fault::Expected(_)) {
            as_types().map_err(|_| finding)
        } else {
            Err(finding)
        }
    })
}

impl System for Rules {
    type Question = Question;
    type Answer = Answer;

    fn facts(&self) -> &Rc<Facts> {
        &self.known.facts
    }

    fn define(&mut self, def: &Def) -> Read<()> {
        Err(Finding::expected("a judgment", def.span))
    }

    fn is_defined(&self, _: &Def) -> bool {
        false
    }

    fn check_name<'a>(&self, definition: Definition<'a>, scope: &Scope<'a>) -> Read<()> {
        either(scope.check(&self.known.values(), definition), || {
            scope.check(&self.known.types(), definition)
        })
    }

    fn read_fact(&self, fact: &Fact, scope: &Scope) -> Read<Option<Assumption>> {
        let as_values = scope.fact(&self.known.values(), fact, Some(Value::Bool(true)));
        as_values.or_else(|finding| {
            scope.fact(&self.known.types(), fact, None).ok().flatten().map(Some).ok_or(finding)
        })
    }

    fn read_question(&mut self, node: &Node, scope: &Scope) -> Read<Question> {
        match &node.judgment {
            Judgment::Evaluates(_, exp, result) if let Some(arrow) = Arrow::of(&node.judgment) => {
                self.has_small_steps(node.span)?;
                if let Some(By::Rule(name)) = node.by
                    && self.is_dropped(&name.name.text())
                {
                    return Err(Finding::unreadable(
                        Fault::NoSuchJudgment(Extension::Stuck),
                        name.span,
                    ));
                }
                Ok(match arrow {
                    Arrow::One => Question::Steps(exp.clone()),
                    Arrow::Many => Question::Reaches(exp.clone(), state(result).cloned()),
                })
            }
            Judgment::HasType(..) if self.dialect.has(Extension::Untyped) => {
                Err(Finding::unreadable(Fault::NoSuchJudgment(Extension::Untyped), node.span))
            }
            Judgment::Evaluates(environment, exp, _) => Ok(Question::Evaluates(
                scope.environment(&self.known.values(), environment)?,
                exp.clone(),
            )),
            Judgment::HasType(gamma, exp, _) => {
                Ok(Question::HasType(scope.environment(&self.known.types(), gamma)?, exp.clone()))
            }
            Judgment::Expression(..) | Judgment::Definition(..) => {
                Err(Finding::expected("a judgment of JavaScripty", node.span))
            }
        }
    }

    fn read_answer(&self, node: &Node, scope: &Scope) -> Read<Option<Answer>> {
        Ok(match &node.judgment {
            Judgment::Evaluates(_, exp, None) if self.open_goal == Some(node.span) => {
                let last = self.last_state(exp, None);
                Some(last.map_err(|cause| Finding::unreadable(Fault::NoAnswer(cause), node.span))?)
            }
            Judgment::Evaluates(.., result @ Some(term)) if Arrow::of(&node.judgment).is_some() => {
                state(result).map(|exp| Answer::State(exp.clone(), term.span))
            }
            Judgment::Evaluates(.., Some(term)) => {
                Some(Answer::Value(scope.value(&self.known.values(), term)?, term.span))
            }
            Judgment::HasType(.., Some(term)) => {
                Some(Answer::Type(scope.value(&self.known.types(), term)?, term.span))
            }
            Judgment::Evaluates(..)
            | Judgment::HasType(..)
            | Judgment::Expression(..)
            | Judgment::Definition(..) => None,
        })
    }

    fn name_results(node: &Node, right: &Answer, scope: &Scope) {
        match (&node.judgment, right.clone()) {
            (Judgment::Evaluates(.., Some(term)), Answer::Value(value, _)) => {
                scope.name_value(term, value)
            }
            (Judgment::HasType(.., Some(term)), Answer::Type(type_, _)) => {
                scope.name_value(term, type_)
            }
            _ => {}
        }
    }

    fn value_text(&self, answer: &Answer) -> Option<String> {
        if let Answer::Value(value, _) = answer {
            Some(self.known.values().show(value))
        } else {
            None
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        let own = rules_of(self.dialect);
        let covered =
            LAB_RULES.iter().filter(|(_, name)| own.iter().any(|rule| rule.name == *name));
        own.iter().copied().chain(covered.map(|(rule, _)| *rule)).collect()
    }

    fn fits(&self, rule: &Rule, question: &Question) -> bool {
        let (exp, name) =
            (question.exp(), lab_rule(rule.name, question.exp()).map_or(rule.name, |(_, own)| own));
        let prefix = match question {
            Question::Evaluates(..) => "Eval",
            Question::HasType(..) => "Type",
            Question::Steps(_) => return steps::rule_names(exp).contains(&name),
            Question::Reaches(..) => return rule.conclusion.contains("⟶*"),
        };
        name.strip_prefix(prefix).is_some_and(|rest| rule_endings(exp).contains(&rest))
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
        let answer = match question {
            Question::Evaluates(..) | Question::HasType(..) => {
                self.answer(question, &exp, &mut Verify(premises, self.guard()))
            }
            Question::Steps(_) => self.apply_to_step(&exp, premises),
            Question::Reaches(_, target) => steps::apply_to_steps(&exp, target, premises),
        };
        if let Some((rule, own)) = lab_rule(premises.claimed_rule, &exp)
            && premises.rule.is_some_and(|applied| applied.name == own)
        {
            premises.rule = Some(rule);
        }
        answer
    }

    fn evaluate(&mut self, question: &Question) -> Result<Answer, Cause> {
        self.answer(question, question.exp(), &mut self.guard())
    }

    fn subject(question: &Question) -> (String, Span) {
        (shortened(question.exp(), 100), question.exp().span)
    }

    fn same_subject(written: &Question, needed: &Question) -> bool {
        std::mem::discriminant(written) == std::mem::discriminant(needed)
            && match written {
                Question::Evaluates(..) | Question::HasType(..) => {
                    **written.exp() == **needed.exp()
                }
                Question::Steps(_) | Question::Reaches(..) => {
                    steps::is_spelling_of(written.exp(), needed.exp(), false)
                }
            }
    }

    fn differing_part(written: &Question, needed: &Question) -> (Span, String) {
        let [one, other] = differing_parts(written.exp(), needed.exp());
        (one.span, shortened(other, 100))
    }

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        compare_questions(written, needed, &self.known)
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        let (values, types) = (self.known.values(), self.known.types());
        let (what, span, written, right) = match (written, right) {
            (Answer::State(written, span), Answer::State(right, _)) => {
                return (!steps::is_spelling_of(written, right, true))
                    .then(|| steps::difference(written, *span, right));
            }
            (Answer::Value(written, span), Answer::Value(right, _))
                if !values.same(written, right) =>
            {
                ("the value", span, values.show(written), values.show(right))
            }
            (Answer::Type(written, span), Answer::Type(right, _))
                if !types.same(written, right) =>
            {
                ("the type", span, types.show(written), types.show(right))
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

fn state(result: &Option<Term>) -> Option<&Rc<Exp>> {
    if let TermKind::Value(exp) = &result.as_ref()?.kind { Some(exp) } else { None }
}

fn hollow(exp: &Exp) -> Rc<Exp> {
    Exp::new(exp.kind.map(|_, _| Exp::new(ExpKind::Undefined, exp.span)), exp.span)
}

fn differing_parts<'a>(one: &'a Exp, other: &'a Exp) -> [&'a Exp; 2] {
    narrowed(
        [one, other],
        |exp| exp.kind.children().map(|child| &**child).collect(),
        |one, other| hollow(one) == hollow(other),
    )
}

fn compare_questions(written: &Question, needed: &Question, known: &Guard) -> Option<Difference> {
    match (written, needed) {
        (Question::Evaluates(written, _), Question::Evaluates(needed, _)) => {
            written.compare(needed, "E", &known.values())
        }
        (Question::HasType(written, _), Question::HasType(needed, _)) => {
            written.compare(needed, "Γ", &known.types())
        }
        _ => None,
    }
}

impl Question {
    fn exp(&self) -> &Rc<Exp> {
        let (Question::Evaluates(_, exp)
        | Question::HasType(_, exp)
        | Question::Steps(exp)
        | Question::Reaches(exp, _)) = self;
        exp
    }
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
