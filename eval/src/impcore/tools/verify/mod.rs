//! Impcore's judgments, as the proof checker needs them.

mod judges;
mod read;

use super::unknowns::Values;
use crate::Silent;
use crate::impcore::extensions::flip;
use crate::impcore::judge::Judge;
use crate::impcore::machine::Outcome;
use crate::impcore::{Formals, Function, Globals, Interpreter, Value};
use crate::javascripty::Environment;
use crate::unknowns::{Assumption, Facts};
use crate::verify::written::{Domain, Read, Written};
use crate::verify::{
    Cause, Definition, Difference, Finding, Scope, System, narrowed, premises::Premises,
};
use impcore_ast::impcore::{AddedForm, Def, DefKind, Exp};
use impcore_ast::notation::{self, Judgment, Node};
use impcore_ast::{Extension, Ident, Name, Span, proof::Fact, proof::letter, text::shortened};
use impcore_derivation::Rule;
use judges::{Evaluate, Oracle, Verify};
use std::rc::Rc;

pub(crate) struct Rules {
    interpreter: Interpreter,
    facts: Rc<Facts>,
}

/// ⟨e, ξ, φ, ρ⟩, or ⟨d, ξ, φ⟩ if there are no formals.
#[derive(Clone)]
pub(crate) struct Question {
    subject: Rc<Def>,
    globals: Written<Value>,
    formals: Option<Written<Value>>,
}

/// ⟨v, ξ, φ, ρ⟩ or ⟨ξ, φ⟩.
#[derive(Clone)]
pub(crate) struct Answer {
    value: Option<(Value, Span)>,
    globals: Written<Value>,
    /// The binding that is added to φ, if any.
    function: (Option<String>, Span),
    formals: Option<Written<Value>>,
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
    ) -> Result<Answer, Cause> {
        let mut oracle = Oracle { claimed, was_asked: false };
        self.facts.take_lack();
        let outcome = self.answer(question, judge, &mut oracle);
        if let Some(lack) = self.facts.take_lack() {
            return Err(Cause::Unknown(lack));
        } else if oracle.was_asked && claimed.is_none() {
            return Err(Cause::Chance);
        }
        outcome.map_err(Cause::Impcore)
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

impl System for Rules {
    type Question = Question;
    type Answer = Answer;

    fn facts(&self) -> &Rc<Facts> {
        &self.facts
    }

    fn define(&mut self, def: &Def) -> Read<()> {
        let DefKind::Define(_) = def.kind else {
            return Err(Finding::expected("a `define`, since globals are written in ξ", def.span));
        };
        // A `define` has nothing to evaluate, so it cannot fail.
        let _ = self.interpreter.run(def, &mut Silent);
        Ok(())
    }

    fn is_defined(&self, def: &Def) -> bool {
        let DefKind::Define(function) = &def.kind else { return false };
        let functions = &self.interpreter.environments.functions;
        functions.closures.contains(function)
            || matches!(functions.get(function.name.name), Some(Function::User(known)) if known == function)
    }

    fn check_name<'a>(&self, definition: Definition<'a>, scope: &Scope<'a>) -> Read<()> {
        // A name for φ is read where it is used.
        if letter(&definition.name.name.text()) == Some('φ') && scope.defines_functions(definition)
        {
            Ok(())
        } else {
            scope.check(&self.values(), definition)
        }
    }

    fn read_fact(&self, fact: &Fact, scope: &Scope) -> Read<Option<Assumption>> {
        self.fact_about_functions(fact).map_or_else(
            || scope.fact(&self.values(), fact, None),
            |holds| Ok(Some(Assumption::Plain(holds))),
        )
    }

    fn read_question(&mut self, node: &Node, scope: &Scope) -> Read<Question> {
        self.question(node, scope)
    }

    fn read_answer(&self, node: &Node, scope: &Scope) -> Read<Option<Answer>> {
        self.written_answer(node, scope)
    }

    fn states_result(&self, node: &Node, scope: &Scope) -> bool {
        match &node.judgment {
            Judgment::Expression(.., Some((value, _))) => {
                scope.value(&self.values(), value).is_ok()
            }
            Judgment::Expression(..)
            | Judgment::Definition(..)
            | Judgment::Evaluates(..)
            | Judgment::HasType(..) => self.written_answer(node, scope).is_ok(),
        }
    }

    fn name_results(node: &Node, right: &Answer, scope: &Scope) {
        let Some((def, value, state)) = read::after(&node.judgment) else { return };
        // To write x for the value of x, or ρ′ in the place of ξ′, is a slip and names nothing.
        let is_variable = |name: Ident| {
            letter(&name.name.text()) != Some('v')
                && def.exps().into_iter().flat_map(Exp::mentions).any(|x| x.name.name == name.name)
        };
        let is_not = |written: &&notation::Environment, other| {
            written.base.is_none_or(|base| letter(&base.name.text()) != Some(other))
        };
        let value = value.filter(|term| !scope.bare_name(term).is_some_and(is_variable));
        value
            .zip(right.value)
            .into_iter()
            .for_each(|(term, (right, _))| scope.name_value(term, right));
        let places = [
            (Some(&state.globals), Some(&right.globals), 'ρ'),
            (state.formals.as_ref(), right.formals.as_ref(), 'ξ'),
        ];
        for (written, right, other) in places {
            written
                .filter(|written| is_not(written, other))
                .zip(right)
                .into_iter()
                .for_each(|(written, right)| scope.name_environment(written, right));
        }
    }

    fn value_text(&self, answer: &Answer) -> Option<String> {
        answer.value.map(|(value, _)| self.values().show(&value))
    }

    fn has_chance(&self) -> bool {
        self.interpreter.amendments.is_some()
            || [Extension::Flip, Extension::Read]
                .into_iter()
                .any(|extension| self.interpreter.dialect.has(extension))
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

    fn apply(
        &mut self,
        question: &Question,
        premises: &mut Premises<Self>,
    ) -> Result<Answer, Cause> {
        let claimed = match premises.claimed_answer {
            Some(answer) => answer.value.map(|(value, _)| value),
            // With `?` for an answer, only the rule's name can say how a coin fell.
            None => flip::value_by(premises.claimed_rule),
        };
        self.answer_given(question, &mut Verify(premises, self.facts.clone()), claimed)
    }

    fn evaluate(&mut self, question: &Question) -> Result<Answer, Cause> {
        let environments = [&question.globals].into_iter().chain(&question.formals);
        let has_unknown = environments
            .flat_map(|written| written.bindings.visible())
            .any(|(_, value)| matches!(value, Value::Unknown(_)));
        self.answer_given(question, &mut Evaluate(has_unknown.then(|| self.facts.clone())), None)
    }

    fn subject(question: &Question) -> (String, Span) {
        (shortened(&question.subject, 100), question.subject.span)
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
            return (written.subject.span, Rules::subject(needed).0);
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

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        compare_questions(written, needed, self.values())
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        let values = self.values();
        if let (Some((value, span)), Some((other, _))) = (written.value, right.value)
            && !values.same(&value, &other)
        {
            let [written, right] = [value, other].map(|value| Some(values.show(&value)));
            return Some(Difference { span, what: "the value".into(), written, right });
        }
        if written.function.0 != right.function.0 {
            let (span, what) = (written.function.1, "the new binding in φ".into());
            return Some(Difference {
                span,
                what,
                written: written.function.0.clone(),
                right: right.function.0.clone(),
            });
        }
        let formals = || written.formals.as_ref()?.compare(right.formals.as_ref()?, "ρ", &values);
        written.globals.compare(&right.globals, "ξ", &values).or_else(formals)
    }
}

fn compare_questions(written: &Question, needed: &Question, values: Values) -> Option<Difference> {
    let formals = || written.formals.as_ref()?.compare(needed.formals.as_ref()?, "ρ", &values);
    written.globals.compare(&needed.globals, "ξ", &values).or_else(formals)
}

fn bindings(written: &Written<Value>, values: Values) -> Vec<(Name, Value)> {
    values
        .completed(&written.bindings)
        .visible()
        .into_iter()
        .map(|(name, value)| (name, *value))
        .collect()
}

fn restore(written: &Written<Value>, values: Values) -> Globals {
    let mut globals = Globals::default();
    bindings(written, values).into_iter().for_each(|(name, value)| globals.bind(name, value));
    globals
}

fn snapshot(globals: &Globals) -> Written<Value> {
    Written::computed(
        globals.iter().fold(Environment::default(), |all, (name, value)| all.extend(name, *value)),
    )
}

/// Last first, because in ρ the first binding of a name wins.
fn snapshot_formals(formals: &Formals) -> Written<Value> {
    Written::computed(
        formals
            .bindings()
            .iter()
            .rfold(Environment::default(), |all, &(name, value)| all.extend(name, value)),
    )
}
