//! What the machine does for a rule file.

use super::{Controls, Mark, Side};
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{
    Error, Globals, Primitive, Problem, Value, judge::Judge, tools::unknowns::Values,
};
use crate::verify::domain::Domain;
use crate::{OutputFailed, Stop};
use impcore_ast::{
    Name,
    impcore::{Exp, UserFunction},
    proof::Relation,
};
use impcore_derivation::{Rule, SideCondition};
use impcore_proofs::unknowns::{Assumption, Facts, Lack};

/// The effects of rules that may yet turn out not to apply.
#[derive(Default)]
pub(crate) struct Held {
    marks: usize,
    output: String,
    words: Vec<String>,
    unread: Vec<String>,
}

impl<J: Judge> Machine<'_, J> {
    pub(in crate::impcore) fn amended_rule(&mut self, exp: &Exp) -> Option<Outcome> {
        let amendments = self.amendments.filter(|_| !std::mem::take(&mut self.goes_by_hand))?;
        amendments.evaluate(exp, self.functions, self)
    }

    pub(in crate::impcore) fn write(&mut self, text: &str) -> Result<(), OutputFailed> {
        if self.held.marks == 0 {
            return self.host.print(text);
        }
        self.held.output += text;
        Ok(())
    }

    pub(in crate::impcore) fn next_word(&mut self) -> Option<String> {
        let word = self.held.unread.pop().or_else(|| self.host.read_word())?;
        self.held.words.extend((self.held.marks > 0).then(|| word.clone()));
        Some(word)
    }

    fn with_values<T>(
        &self,
        exp: &Exp,
        work: impl FnOnce(Values) -> Result<T, Lack>,
    ) -> Outcome<T> {
        let (Machine { functions, dialect, .. }, none) = (self, Facts::default());
        work(self.values().unwrap_or(Values { functions, facts: &none, dialect: *dialect }))
            .map_err(|lack| self.lacking(lack, exp))
    }
}

impl<J: Judge> Controls for Machine<'_, J> {
    fn get(&self, side: Side, name: Name) -> Option<Value> {
        if side == Side::Globals { self.globals.get(name) } else { self.formals.get(name) }.copied()
    }

    fn bindings(&self, side: Side) -> Vec<(Name, Value)> {
        match side {
            Side::Globals => self.globals.iter().map(|(name, value)| (name, *value)).collect(),
            Side::Formals => self.formals.bindings().into(),
        }
    }

    fn bind(&mut self, side: Side, name: Name, value: Value) {
        if side == Side::Globals {
            self.globals.bind(name, value)
        } else {
            self.formals.bind(name, value)
        }
    }

    fn replace(&mut self, side: Side, bindings: &[(Name, Value)]) {
        if side == Side::Formals {
            return self.formals.replace(bindings.iter().copied());
        }
        *self.globals = Globals::default();
        bindings.iter().for_each(|&(name, value)| self.globals.bind(name, value));
    }

    fn premise(&mut self, exp: &Exp) -> Outcome {
        J::premise(self, exp)
    }

    fn nested_premise(&mut self, subject: &Exp, exp: &Exp) -> Outcome {
        self.meter.enter().map_err(|stop| self.stopped(stop, exp))?;
        let outcome = J::premise(self, subject);
        self.meter.leave();
        outcome
    }

    fn body(&mut self, function: &UserFunction, exp: &Exp) -> Outcome {
        self.meter.enter().map_err(|stop| self.stopped(stop, exp))?;
        let outcome = J::body(self, function);
        self.meter.leave();
        outcome
    }

    fn repeat(&mut self, exp: &Exp, rest: &dyn Fn() -> Exp) -> Option<Outcome> {
        J::repeat(self, exp, rest)
    }

    fn by_hand(&mut self, exp: &Exp) -> Outcome {
        self.goes_by_hand = true;
        let outcome = self.eval_by_facts(exp);
        self.goes_by_hand = false;
        outcome
    }

    fn effect(&mut self, primitive: Primitive, operands: &[Value], exp: &Exp) -> Outcome {
        let first = self.actuals.len();
        self.actuals.extend(operands);
        self.primitive_on_actuals(exp, primitive, first)
    }

    fn spend(&mut self, steps: i64, exp: &Exp) -> Outcome<()> {
        Machine::spend(self, steps, exp)
    }

    fn steps_left(&self) -> u64 {
        self.meter.steps_left.try_into().unwrap_or(0)
    }

    fn stuck(&self, problem: Problem, exp: &Exp) -> Box<Error> {
        Machine::stuck(self, problem, exp)
    }

    fn choose(&mut self, count: usize) -> usize {
        self.host.choose(count)
    }

    fn operate(&mut self, primitive: Primitive, operands: [Value; 2], exp: &Exp) -> Outcome {
        let result = self.with_values(exp, |values| values.operate(primitive.name(), &operands))?;
        result.ok_or_else(|| Machine::stuck(self, primitive.problem(operands.into()), exp))
    }

    fn compare(
        &mut self,
        left: Value,
        relation: Relation,
        right: Value,
        exp: &Exp,
    ) -> Outcome<bool> {
        self.with_values(exp, |values| values.test(left, relation, right))
    }

    fn require_unbound(&mut self, name: Name, base: Value, exp: &Exp) -> Outcome<()> {
        let question =
            Assumption::Member { environment: base.to_string().into(), name, holds: true };
        match self.with_values(exp, |values| values.facts.decide(&question))? {
            true => Err(self.undecided(format!("{base}({name})"), exp)),
            false => Ok(()),
        }
    }

    fn undecided(&self, about: String, exp: &Exp) -> Box<Error> {
        self.lacking(Lack::beyond(about), exp)
    }

    fn claimed_rule(&self) -> Option<String> {
        self.judge.claimed_rule().map(String::from)
    }

    fn is_recording(&mut self) -> bool {
        self.judge.recorder().is_some_and(|recorder| !recorder.is_hiding())
    }

    fn by(&mut self, rule: &'static Rule) {
        self.judge.by(rule);
    }

    fn given_after(&mut self, premises: usize, condition: SideCondition) {
        if let Some(recorder) = self.judge.recorder() {
            recorder.side_condition_after(premises, || condition);
        }
    }

    fn hold(&mut self) -> Mark {
        self.held.marks += 1;
        let derivation = self.judge.recorder().map(|recorder| recorder.bookmark());
        Mark { output: self.held.output.len(), words: self.held.words.len(), derivation }
    }

    fn release(&mut self, exp: &Exp) -> Outcome<()> {
        self.held.marks -= 1;
        if self.held.marks > 0 {
            return Ok(());
        }
        self.held.words.clear();
        let output = std::mem::take(&mut self.held.output);
        self.host.print(&output).map_err(|_| self.stopped(Stop::OutputFailed, exp))
    }

    fn discard(&mut self, mark: Mark, rewinds: bool) {
        let Held { marks, output, words, unread } = &mut *self.held;
        *marks -= 1;
        output.truncate(mark.output);
        unread.extend(words.drain(mark.words..).rev());
        mark.derivation
            .filter(|_| rewinds)
            .into_iter()
            .for_each(|bookmark| self.judge.rewind(bookmark));
    }
}
