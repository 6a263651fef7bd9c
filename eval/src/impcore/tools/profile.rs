//! The judge that counts where the steps go: exercise 24.

use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use impcore_ast::impcore::{Exp, ExpKind, UserFunction};
use impcore_ast::{Ident, Span};
use rustc_hash::FxHashMap;

/// What has run so far. A function that is defined twice counts as two.
#[derive(Default)]
pub struct Profile {
    /// By the span of the function's name.
    functions: FxHashMap<Span, (Ident, Cost)>,
    loops: FxHashMap<Span, Cost>,
    steps: u64,
    /// The sum of every function's own steps.
    steps_in_calls: u64,
    is_running: bool,
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Cost {
    /// Calls of a function, or finished iterations of a loop.
    pub count: u64,
    /// A function's steps, less those of its callees. The step for a call is the callee's.
    pub own_steps: u64,
    /// With the callees' steps. A step inside a recursion counts once.
    pub total_steps: u64,
    unfinished: u64,
}

impl Profile {
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn functions(&self) -> impl Iterator<Item = (Ident, Cost)> {
        self.functions.values().copied()
    }

    pub fn loops(&self) -> impl Iterator<Item = (Span, Cost)> {
        self.loops.iter().filter(|(_, cost)| cost.count > 0).map(|(span, cost)| (*span, *cost))
    }

    fn function(&mut self, name: Ident) -> &mut Cost {
        &mut self.functions.entry(name.span).or_insert((name, Cost::default())).1
    }
}

impl Cost {
    fn finish(&mut self, steps: u64) {
        self.unfinished -= 1;
        if self.unfinished == 0 {
            self.total_steps += steps;
        }
    }
}

impl Judge for Profile {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        use ExpKind::{Apply, Begin, If, Literal, Set, Var};
        // Any other form, a student's own included, shows itself to be a loop by repeating.
        let may_loop =
            !matches!(exp.kind, Literal(_) | Var(_) | Set(..) | If(..) | Begin(_) | Apply(..));
        if may_loop {
            machine.judge.loops.entry(exp.span).or_default().unfinished += 1;
        }
        let was_running = std::mem::replace(&mut machine.judge.is_running, true);
        let before = machine.meter.steps_left;
        let outcome = machine.eval(exp);
        let steps = spent_since(before, machine);
        if may_loop {
            machine.judge.loops.entry(exp.span).or_default().finish(steps);
        }
        if !was_running {
            machine.judge.is_running = false;
            machine.judge.steps += steps;
        }
        outcome
    }

    fn body(machine: &mut Machine<Self>, function: &UserFunction) -> Outcome {
        machine.judge.function(function.name).unfinished += 1;
        let (before_the_call, in_earlier_calls) =
            (machine.meter.steps_left + 1, machine.judge.steps_in_calls);
        let outcome = machine.premise(&function.body);
        let steps = spent_since(before_the_call, machine);
        let own_steps = steps - (machine.judge.steps_in_calls - in_earlier_calls);
        machine.judge.steps_in_calls += own_steps;
        let cost = machine.judge.function(function.name);
        cost.count += 1;
        cost.own_steps += own_steps;
        cost.finish(steps);
        outcome
    }

    fn repeat(
        machine: &mut Machine<Self>,
        this_loop: &Exp,
        _: impl FnOnce() -> Exp,
    ) -> Option<Outcome> {
        machine.judge.loops.entry(this_loop.span).or_default().count += 1;
        None
    }
}

/// A step that the limit refused was never taken.
fn spent_since(before: i64, machine: &Machine<Profile>) -> u64 {
    before.abs_diff(machine.meter.steps_left.max(0))
}
