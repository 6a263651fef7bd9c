//! JavaScripty's judgments, as the proof checker needs them. Small steps are in `steps`, and a student's list of them in `traces`.

mod forms;
mod judge;
mod output;
mod read;
mod sides;
mod steps;
mod traces;

use super::guard::{self, Guard, Guarded};
use super::lab_names::{LAB_RULES, lab_rule};
use super::unknowns::Assumptions;
use crate::javascripty::rules::Machine;
use crate::javascripty::typing::{GaveUp, Typer};
use crate::javascripty::{Error, rules_of};
use crate::verify::formulas::{Names, Read, USUAL_ENVIRONMENTS, name_value};
use crate::verify::{Obstacle, domain::Domain};
use crate::{Host, Limits, Silent, Stop};
use forms::{rule_endings, step_rule_names};
use impcore_ast::javascripty::{Exp, ExpKind, UnaryOp};
use impcore_ast::proof::{Fact, FactKind, Judgment, JudgmentKind};
use impcore_ast::{Dialect, Name, Span, impcore::Def, text::shortened};
use impcore_derivation::Rule;
use impcore_proofs::evaluator::{self, Evaluator, Premises};
use impcore_proofs::names::Definition;
use impcore_proofs::unknowns::{Assumption, Facts};
use impcore_proofs::{Cause, Difference, Fault, Finding, Inferred, Language, Step, TrueNode};
use judge::Verify;
use sides::{
    Answer, Question, compare_answers, compare_questions, differing_parts, is_spelling_of,
};
use std::rc::Rc;

type Answered = Result<Answer, Cause<Obstacle>>;

pub(crate) struct Rules {
    limits: Limits,
    dialect: Dialect,
    known: Guard,
    /// A goal `e →* ?`, which asks for all the steps that there are.
    open_goal: Option<Span>,
}

impl Rules {
    pub(crate) fn new(limits: Limits, dialect: Dialect) -> Rules {
        Rules { limits, dialect, known: Guard::default(), open_goal: None }
    }

    /// The same, with nothing assumed.
    pub(crate) fn afresh(&self) -> Rules {
        Rules { open_goal: self.open_goal, ..Rules::new(self.limits.clone(), self.dialect) }
    }

    pub(crate) fn assumptions(&self) -> Assumptions {
        Assumptions { facts: self.known.facts.clone(), codes: self.known.codes.clone() }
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
        host: &mut dyn Host,
    ) -> Answered {
        self.known.facts.take_lack();
        let answer = match question {
            Question::Steps(exp) => self.next_state(exp, host),
            Question::Reaches(exp, target) => self.last_state(exp, target.as_deref(), host),
            Question::Evaluates(environment, _) => {
                let mut machine = Machine::new(judge, host, &self.limits, self.dialect);
                let value = guard::eval(&mut machine, &environment.bindings, exp);
                value.map(|value| Answer::Value(value, exp.span)).map_err(steps::cause)
            }
            Question::HasType(gamma, _) => {
                let mut typer = Typer { judge, errors: vec![] };
                let inferred = guard::infer(&mut typer, &gamma.bindings, exp);
                match (inferred, typer.errors.into_iter().next()) {
                    (_, Some(error)) => Err(Obstacle::Typing(error.into()).cause()),
                    (Ok(type_), None) => Ok(Answer::Type(type_, exp.span)),
                    (Err(GaveUp), None) => {
                        Err(steps::cause(Error::stopped(Stop::Interrupted, exp.span)))
                    }
                }
            }
        };
        self.known.facts.take_lack().map_or(answer, |lack| Err(Cause::Unknown(lack)))
    }
}

impl Language for Rules {
    type Judgment = Judgment;
    type Fact = Fact;
    type Declaration = Def;
    type Question = Question;
    type Answer = Answer;
    type Error = Obstacle;

    const USUAL_ENVIRONMENTS: &'static [&'static str] = USUAL_ENVIRONMENTS;

    fn declare(&mut self, def: &Def) -> Read<()> {
        self.declare_late(def)
    }

    fn declare_late(&self, def: &Def) -> Read<()> {
        Err(Finding::expected("a judgment", def.span))
    }

    fn read_definition<'a>(&self, definition: Definition<'a, Fact>, names: &Names<'a>) -> Read<()> {
        self.definition(definition, names)
    }

    fn read_fact(&self, fact: &Fact, names: &Names) -> Read<Option<Assumption>> {
        self.fact(fact, names)
    }

    fn read_question(&mut self, judgment: &Judgment, names: &Names) -> Read<Question> {
        self.question(judgment, names)
    }

    fn read_answer(&self, judgment: &Judgment, names: &Names) -> Read<Option<Answer>> {
        self.written_answer(judgment, names)
    }

    fn name_results(&self, judgment: &Judgment, right: &Answer, names: &Names) {
        match (&judgment.kind, right.clone()) {
            (JudgmentKind::Evaluates(.., Some(written)), Answer::Value(value, _)) => {
                name_value(written, value, names)
            }
            (JudgmentKind::HasType(.., Some(written)), Answer::Type(type_, _)) => {
                name_value(written, type_, names)
            }
            _ => {}
        }
    }

    fn lookup_of(&self, variable: Name, names: &Names) -> Option<String> {
        Some(format!("{}({variable})", names.spelt("E")))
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
            Question::Steps(_) => return step_rule_names(exp).contains(&name),
            Question::Reaches(..) => return rule.conclusion.contains("⟶*"),
        };
        name.strip_prefix(prefix).is_some_and(|rest| rule_endings(exp).contains(&rest))
    }

    fn why_absent(&self, rule: &str) -> Option<Fault<Obstacle>> {
        self.dropped_by(rule).map(|variant| Fault::Language(Obstacle::NoSuchJudgment(variant)))
    }

    fn infer(&mut self, step: &Step<Self>) -> Inferred<Self> {
        evaluator::infer(self, step)
    }

    fn says(&mut self, step: &Step<Self>, fact: &Fact) -> bool {
        if let FactKind::Prints(line) = &fact.kind {
            let mut output = String::new();
            let answer =
                self.answer(step.question, step.question.exp(), &mut self.guard(), &mut output);
            return answer.is_ok() && output.lines().any(|printed| output::is_line(line, printed));
        }
        matches!(&fact.kind, FactKind::Words(words) if evaluator::says(self, step, words))
    }

    fn facts(&self) -> &Rc<Facts> {
        &self.known.facts
    }

    fn has_choice(&self) -> bool {
        false
    }

    fn evaluate(&mut self, question: &Question, _: Option<&Answer>) -> Answered {
        self.answer(question, question.exp(), &mut self.guard(), &mut Silent)
    }

    fn true_derivation(
        &mut self,
        question: &Question,
        _: Option<&Answer>,
        most_nodes: usize,
    ) -> Result<Option<Vec<TrueNode<Self>>>, Cause<Obstacle>> {
        evaluator::true_derivation(self, question, most_nodes)
    }

    fn subject(&self, question: &Question) -> (String, Span) {
        (shortened(question.exp(), 100), question.exp().span)
    }

    fn compare_subjects(&self, written: &Question, needed: &Question) -> Option<Span> {
        (!Rules::same_subject(written, needed)).then(|| Rules::differing_part(written, needed).0)
    }

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        compare_questions(written, needed, &self.known)
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        compare_answers(written, right, &self.known)
    }
}

impl Evaluator for Rules {
    fn apply(&mut self, question: &Question, premises: &mut Premises<Self>) -> Answered {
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
                self.answer(question, &exp, &mut Verify(premises, self.guard()), &mut Silent)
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

    fn same_subject(written: &Question, needed: &Question) -> bool {
        std::mem::discriminant(written) == std::mem::discriminant(needed)
            && match written {
                Question::Evaluates(..) | Question::HasType(..) => {
                    **written.exp() == **needed.exp()
                }
                Question::Steps(_) | Question::Reaches(..) => {
                    is_spelling_of(written.exp(), needed.exp(), false)
                }
            }
    }

    fn differing_part(written: &Question, needed: &Question) -> (Span, String) {
        let [one, other] = differing_parts(written.exp(), needed.exp());
        (one.span, shortened(other, 100))
    }

    fn value_text(&self, answer: &Answer) -> Option<String> {
        if let Answer::Value(value, _) = answer {
            Some(self.known.values().show(value))
        } else {
            None
        }
    }
}
