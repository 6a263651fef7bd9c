//! Impcore's judgments, as the proof checker needs them.

mod judges;
mod read;
mod states;

use super::unknowns::Values;
use crate::Silent;
use crate::impcore::extensions::flip;
use crate::impcore::{Function, Interpreter, Value, judge::Judge, machine::Outcome};
use crate::verify::formulas::{Legible, Names, Read, USUAL_ENVIRONMENTS};
use crate::verify::{Obstacle, domain::Domain};
use impcore_ast::impcore::{AddedForm, Def, DefKind, Exp};
use impcore_ast::proof::{Fact, FactKind, Judgment};
use impcore_ast::{Extension, Name, Span, text::shortened};
use impcore_derivation::Rule;
use impcore_proofs::evaluator::{self, Evaluator, Premises, narrowed};
use impcore_proofs::names::Definition;
use impcore_proofs::unknowns::{Assumption, Facts};
use impcore_proofs::{Cause, Difference, Fault, Finding, Inferred, Language, Step, TrueNode};
use judges::{Evaluate, Oracle, Verify};
use states::{
    Answer, Question, bindings, compare_answers, compare_questions, restore, snapshot,
    snapshot_formals,
};
use std::rc::Rc;

pub(crate) struct Rules {
    interpreter: Interpreter,
    facts: Rc<Facts>,
}

impl Rules {
    pub(crate) fn new(interpreter: Interpreter) -> Rules {
        Rules { interpreter, facts: Rc::default() }
    }

    fn values(&self) -> Values<'_> {
        Values {
            functions: &self.interpreter.environments.functions,
            facts: &self.facts,
            dialect: self.interpreter.dialect,
        }
    }

    /// `claimed` is what `(flip)` or `(read)` gives. Without it, an answer that needs one is left to chance.
    fn answer_given<J: Judge>(
        &mut self,
        question: &Question,
        judge: &mut J,
        claimed: Option<Value>,
    ) -> Result<Answer, Cause<Obstacle>> {
        let mut oracle = Oracle { claimed, was_asked: false };
        self.facts.take_lack();
        let outcome = self.answer(question, judge, &mut oracle);
        if let Some(lack) = self.facts.take_lack() {
            return Err(Cause::Unknown(lack));
        } else if oracle.was_asked && claimed.is_none() {
            return Err(Cause::Chance);
        }
        outcome.map_err(|error| Obstacle::Impcore(error).cause())
    }

    /// Puts the machine in the question's state and applies one rule, with `judge` for its premises.
    fn answer<J: Judge>(
        &mut self,
        question: &Question,
        judge: &mut J,
        host: &mut Oracle,
    ) -> Outcome<Answer> {
        let nowhere = Span::default();
        self.interpreter.environments.globals = restore(&question.globals, self.values());
        if let (DefKind::Exp(exp), Some(formals)) = (&question.subject.kind, &question.formals) {
            let formals = bindings(formals, self.values());
            let mut machine = self.interpreter.machine(judge, host);
            machine.formals.replace(formals.into_iter());
            let value = Some((machine.eval_by_facts(exp)?, nowhere));
            let (globals, formals) =
                (snapshot(machine.globals), Some(snapshot_formals(&machine.formals)));
            return Ok(Answer { value, globals, function: (None, nowhere), formals });
        }
        // What a judgment defines is not in φ for the next one.
        let before = self.interpreter.environments.functions.clone();
        let outcome = self.interpreter.definition(&question.subject, judge, host);
        self.interpreter.environments.functions.restore(before);
        let function = self.defined_by(&question.subject);
        outcome.map(|_| Answer {
            value: None,
            globals: snapshot(&self.interpreter.environments.globals),
            function: (function, nowhere),
            formals: None,
        })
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
        let DefKind::Define(_) = def.kind else {
            return Err(Finding::expected("a `define`, since globals are written in ξ", def.span));
        };
        // A `define` has nothing to evaluate, so it cannot fail.
        let _ = self.interpreter.run(def, &mut Silent);
        Ok(())
    }

    fn redeclare(&self, def: &Def) -> Read<()> {
        let functions = &self.interpreter.environments.functions;
        let is_defined = |function: &Rc<_>| {
            functions.closures.contains(function)
                || matches!(functions.get(function.name.name), Some(Function::User(known)) if known == function)
        };
        match matches!(&def.kind, DefKind::Define(function) if is_defined(function)) {
            true => Ok(()),
            false => Err(Finding::at(Fault::BeyondTheGoal, def.span)),
        }
    }

    fn declare_late(&self, def: &Def) -> Read<()> {
        Err(Finding::expected("a judgment, since definitions go at the top", def.span))
    }

    fn read_definition<'a>(&self, definition: Definition<'a, Fact>, names: &Names<'a>) -> Read<()> {
        self.definition(definition, names)
    }

    fn read_fact(&self, fact: &Fact, names: &Names) -> Read<Option<Assumption>> {
        match self.fact_about_functions(fact) {
            Some(holds) => Ok(Some(Assumption::Plain(holds))),
            None => self.values().fact(fact, None, names),
        }
    }

    fn read_question(&mut self, judgment: &Judgment, names: &Names) -> Read<Question> {
        self.question(judgment, names)
    }

    fn read_answer(&self, judgment: &Judgment, names: &Names) -> Read<Option<Answer>> {
        self.written_answer(judgment, names)
    }

    fn name_results(&self, judgment: &Judgment, right: &Answer, names: &Names) {
        read::name_results(judgment, right, names);
    }

    fn lookup_of(&self, variable: Name, names: &Names) -> Option<String> {
        let is_global = self.facts.membership(&names.spelt("ρ"), variable) == Some(false);
        Some(format!("{}({variable})", names.spelt(if is_global { "ξ" } else { "ρ" })))
    }

    fn rules(&self) -> Vec<&'static Rule> {
        let amended = self.interpreter.amendments.as_ref().map(|amendments| amendments.rules());
        amended.unwrap_or_else(|| Interpreter::rules(self.interpreter.dialect))
    }

    fn fits(&self, rule: &Rule, question: &Question) -> bool {
        let form = match &question.subject.kind {
            DefKind::Exp(exp)
                if question.formals.is_some()
                    && let Some(form) = AddedForm::of(exp, self.interpreter.added_forms()) =>
            {
                form.keyword.into()
            }
            DefKind::Exp(exp) if question.formals.is_some() => {
                exp.layout().form().replace("nil", "literal")
            }
            DefKind::Val(..) => "val".into(),
            DefKind::Define(_) => "define".into(),
            DefKind::Exp(_) => "exp".into(),
            DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => {
                return false;
            }
        };
        rule.is_about(&form)
    }

    fn infer(&mut self, step: &Step<Self>) -> Inferred<Self> {
        evaluator::infer(self, step)
    }

    fn says(&mut self, step: &Step<Self>, fact: &Fact) -> bool {
        matches!(&fact.kind, FactKind::Words(words) if evaluator::says(self, step, words))
    }

    fn facts(&self) -> &Rc<Facts> {
        &self.facts
    }

    fn has_choice(&self) -> bool {
        self.interpreter.amendments.is_some()
            || [Extension::Flip, Extension::Read]
                .into_iter()
                .any(|extension| self.interpreter.dialect.has(extension))
    }

    fn evaluate(
        &mut self,
        question: &Question,
        _: Option<&Answer>,
    ) -> Result<Answer, Cause<Obstacle>> {
        let environments = [&question.globals].into_iter().chain(&question.formals);
        let has_unknown = environments
            .flat_map(|written| written.bindings.visible())
            .any(|(_, value)| matches!(value, Value::Unknown(_)));
        self.answer_given(question, &mut Evaluate(has_unknown.then(|| self.facts.clone())), None)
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
        (shortened(&question.subject, 100), question.subject.span)
    }

    fn compare_subjects(&self, written: &Question, needed: &Question) -> Option<Span> {
        (!Rules::same_subject(written, needed)).then(|| Rules::differing_part(written, needed).0)
    }

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        compare_questions(written, needed, self.values())
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        compare_answers(written, right, self.values())
    }
}

impl Evaluator for Rules {
    fn apply(
        &mut self,
        question: &Question,
        premises: &mut Premises<Self>,
    ) -> Result<Answer, Cause<Obstacle>> {
        let claimed = match premises.claimed_answer {
            Some(answer) => answer.value.map(|(value, _)| value),
            // With `?` for an answer, only the rule's name can say how a coin fell.
            None => flip::value_by(premises.claimed_rule),
        };
        self.answer_given(question, &mut Verify(premises, self.facts.clone()), claimed)
    }

    fn same_subject(written: &Question, needed: &Question) -> bool {
        // As text, which tells 0.0 from -0.0.
        written.formals.is_some() == needed.formals.is_some()
            && written.subject.to_string() == needed.subject.to_string()
    }

    fn differing_part(written: &Question, needed: &Question) -> (Span, String) {
        let (DefKind::Exp(one), DefKind::Exp(other)) =
            (&written.subject.kind, &needed.subject.kind)
        else {
            return (written.subject.span, shortened(&needed.subject, 100));
        };
        let own = |exp: &Exp| {
            (
                exp.layout().form(),
                exp.own_mentions(&[]).iter().map(|mention| mention.name.name).collect::<Vec<_>>(),
            )
        };
        let [one, other] = narrowed(
            [&**one, other],
            |exp| exp.children().collect(),
            |one, other| own(one) == own(other),
        );
        (one.span, shortened(other, 100))
    }

    fn value_text(&self, answer: &Answer) -> Option<String> {
        answer.value.map(|(value, _)| self.values().show(&value))
    }
}
