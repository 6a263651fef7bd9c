//! Where a rule gets its premises from while a derivation is checked.

use super::states::{
    Answer, Question, bindings, compare_questions, restore, snapshot, snapshot_formals,
};
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{Value, judge::Judge, tools::unknowns::Values};
use crate::{Host, OutputFailed, Stop};
use impcore_ast::impcore::{Def, DefKind, Exp};
use impcore_derivation::Rule;
use impcore_proofs::evaluator::{Evaluator, Premises};
use impcore_proofs::unknowns::Facts;
use std::rc::Rc;

/// Takes each from the student's tree.
pub(super) struct Verify<'a, 'p, L: Evaluator>(pub &'a mut Premises<'p, L>, pub Rc<Facts>);

/// Runs, as far as the facts let it.
pub(super) struct Evaluate(pub Option<Rc<Facts>>);

impl<L: Evaluator<Question = Question, Answer = Answer>> Judge for Verify<'_, '_, L> {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        let subject = Rc::new(Def { kind: DefKind::Exp(Box::new(exp.clone())), span: exp.span });
        let (globals, formals) =
            (snapshot(machine.globals), Some(snapshot_formals(&machine.formals)));
        let Verify(premises, facts) = machine.judge;
        let values = Values { functions: machine.functions, facts, dialect: machine.dialect };
        let is_threaded =
            |written: &_, needed: &_| compare_questions(written, needed, values).is_none();
        let answer = premises.take(Question { subject, globals, formals }, is_threaded);
        // That was only to choose among the premises, which are compared again afterwards.
        facts.take_lack();
        let Some(Answer { value: Some((value, _)), globals, formals: Some(formals), .. }) = answer
        else {
            return Err(machine.stopped(Stop::Interrupted, exp));
        };
        *machine.globals = restore(&globals, values);
        machine.formals.replace(bindings(&formals, values).into_iter());
        Ok(value)
    }

    fn facts(&self) -> Option<&Facts> {
        Some(&self.1)
    }

    fn by(&mut self, rule: &'static Rule) {
        self.0.rule = Some(rule);
    }

    fn given(&mut self, condition: impl FnOnce() -> impcore_derivation::SideCondition) {
        self.0.conditions.push(condition().to_string());
    }

    fn claimed_rule(&self) -> Option<&str> {
        Some(self.0.claimed_rule)
    }
}

impl Judge for Evaluate {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        machine.eval_by_facts(exp)
    }

    fn repeat(_: &mut Machine<Self>, _: &Exp, _: impl FnOnce() -> Exp) -> Option<Outcome> {
        None
    }

    fn facts(&self) -> Option<&Facts> {
        self.0.as_deref()
    }
}

/// Answers `(flip)` and `(read)` with the value that the node claims, and notes having been asked.
pub(super) struct Oracle {
    pub claimed: Option<Value>,
    pub was_asked: bool,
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
