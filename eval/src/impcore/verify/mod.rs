//! The judge that takes each premise from a student's tree.

mod read;

use super::extensions::flip;
use super::judge::{Judge, Run};
use super::machine::{Machine, Outcome};
use super::{Formals, Globals, Interpreter, Value};
use crate::javascripty::Environment;
use crate::verify::written::{Named, Read, Written};
use crate::verify::{Cause, Difference, Halves, System, premises::Premises};
use crate::{Host, OutputFailed, Stop};
use impcore_ast::impcore::{Def, DefKind, Exp};
use impcore_ast::{Language, Name, Span, notation::Line};
use impcore_derivation::Rule;
use std::rc::Rc;

pub(crate) struct Rules {
    interpreter: Interpreter,
    named: Named<Value>,
    has_judgments: bool,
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

struct Verify<'a, 'p>(&'a mut Premises<'p, Rules>);

impl Judge for Verify<'_, '_> {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        let subject = Rc::new(Def { kind: DefKind::Exp(Box::new(exp.clone())), span: exp.span });
        let (globals, formals) =
            (snapshot(machine.globals), Some(snapshot_formals(&machine.formals)));
        let answer = machine.judge.0.take(Question { subject, globals, formals });
        let Some(Answer { value: Some((value, _)), globals, formals: Some(formals), .. }) = answer
        else {
            return Err(machine.stopped(Stop::Interrupted, exp));
        };
        *machine.globals = restore(&globals);
        machine.formals.replace(bindings(&formals));
        Ok(value)
    }

    fn by(&mut self, rule: &'static Rule) {
        self.0.rule = Some(rule);
    }

    fn given(&mut self, condition: impl FnOnce() -> String) {
        self.0.conditions.push(condition());
    }
}

/// Answers `(flip)` and `(read)` with the value that the node claims, and notes having been asked.
struct Oracle {
    claimed: Option<Value>,
    was_asked: bool,
}

impl Host for Oracle {
    fn print(&mut self, _: &str) -> Result<(), OutputFailed> {
        Ok(())
    }

    fn read_word(&mut self) -> Option<String> {
        self.was_asked = true;
        self.claimed.map(|value| value.to_string())
    }

    fn flip(&mut self) -> bool {
        self.was_asked = true;
        self.claimed.is_some_and(Value::is_true)
    }
}

impl Rules {
    pub(crate) fn new(interpreter: Interpreter) -> Rules {
        Rules { interpreter, named: Named::default(), has_judgments: false }
    }

    /// `claimed` is what `(flip)` or `(read)` gives. Without it, an answer that needs one is left to chance.
    fn answer_given<J: Judge>(
        &mut self,
        question: &Question,
        judge: &mut J,
        claimed: Option<Value>,
    ) -> Result<Answer, Cause> {
        let mut oracle = Oracle { claimed, was_asked: false };
        let outcome = self.answer(question, judge, &mut oracle);
        if oracle.was_asked && claimed.is_none() {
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
        self.interpreter.environments.globals = restore(&question.globals);
        if let (DefKind::Exp(exp), Some(formals)) = (&question.subject.kind, &question.formals) {
            let mut machine = self.interpreter.machine(judge, host);
            machine.formals.replace(bindings(formals));
            let value = Some((machine.eval(exp)?, nowhere));
            let (globals, formals) =
                (snapshot(machine.globals), Some(snapshot_formals(&machine.formals)));
            return Ok(Answer { value, globals, function: (None, nowhere), formals });
        }
        // What a judgment defines is not in φ for the next one.
        let before = self.interpreter.environments.functions.clone();
        let outcome = self.interpreter.definition(&question.subject, judge, host);
        self.interpreter.environments.functions.restore(before);
        let function = if let DefKind::Define(function) = &question.subject.kind
            && self.interpreter.dialect.language != Language::Kamin
        {
            Some(read::function_binding(
                function.name.name,
                &function.formals,
                &function.locals,
                &function.body,
            ))
        } else {
            None
        };
        outcome.map(|_| Answer {
            value: None,
            globals: snapshot(&self.interpreter.environments.globals),
            function: (function, nowhere),
            formals: None,
        })
    }

    fn same(&self, written: &Value, right: &Value) -> bool {
        let closures = &self.interpreter.environments.functions.closures;
        match (*written, *right) {
            (Value::Closure(one), Value::Closure(other)) => {
                one == other || closures[one as usize] == closures[other as usize]
            }
            _ => written.is_identical_to(*right),
        }
    }

    fn compare(
        &self,
        symbol: &str,
        written: Option<&Written<Value>>,
        right: Option<&Written<Value>>,
    ) -> Option<Difference> {
        let functions = &self.interpreter.environments.functions;
        written?.compare(
            right?,
            symbol,
            |one, other| self.same(one, other),
            |value| functions.write(*value),
        )
    }
}

impl System for Rules {
    type Question = Question;
    type Answer = Answer;

    fn read(&mut self, line: &Line) -> Read<Option<Halves<Self>>> {
        self.read_line(line)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Interpreter::rules(self.interpreter.dialect)
    }

    fn fits(rule: &Rule, question: &Question) -> bool {
        let form = match &question.subject.kind {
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
        self.answer_given(question, &mut Verify(premises), claimed)
    }

    fn evaluate(&mut self, question: &Question) -> Result<Answer, Cause> {
        self.answer_given(question, &mut Run::<true>, None)
    }

    fn subject(question: &Question) -> (String, Span) {
        (impcore_ast::text::shortened(&question.subject, 100), question.subject.span)
    }

    fn same_subject(written: &Question, needed: &Question) -> bool {
        // As text, which tells 0.0 from -0.0.
        written.formals.is_some() == needed.formals.is_some()
            && written.subject.to_string() == needed.subject.to_string()
    }

    fn compare_environments(&self, written: &Question, needed: &Question) -> Option<Difference> {
        self.compare("ξ", Some(&written.globals), Some(&needed.globals))
            .or_else(|| self.compare("ρ", written.formals.as_ref(), needed.formals.as_ref()))
    }

    fn compare_answers(&self, written: &Answer, right: &Answer) -> Option<Difference> {
        let show = |value| Some(self.interpreter.environments.functions.write(value));
        if let (Some((value, span)), Some((other, _))) = (written.value, right.value)
            && !self.same(&value, &other)
        {
            return Some(Difference {
                span,
                what: "the value".into(),
                written: show(value),
                right: show(other),
            });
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
        self.compare("ξ", Some(&written.globals), Some(&right.globals))
            .or_else(|| self.compare("ρ", written.formals.as_ref(), right.formals.as_ref()))
    }
}

fn bindings(written: &Written<Value>) -> impl Iterator<Item = (Name, Value)> {
    written.bindings.visible().into_iter().map(|(name, value)| (name, *value))
}

fn restore(written: &Written<Value>) -> Globals {
    let mut globals = Globals::default();
    bindings(written).for_each(|(name, value)| globals.bind(name, value));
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
