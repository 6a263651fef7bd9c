//! Repeats a judgment of the form `e → e`. With `⟨c, σ⟩ → σ` as well, a step may end in something of another form.
//!
//! `machine` finds the steps from one state. A [`Stepper`] follows the first each time, and `graph` follows them all.

mod graph;
mod machine;
mod redex;

pub use graph::{Reductions, Standing};

use super::terms::Term;
use super::{Failure, Language};
use crate::Mistake;
use crate::engine::Pattern;
use impcore_ast::Span;
use impcore_derivation::notation::Notation;
use impcore_eval::Limits;
use machine::{Machine, State, Transition};
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct Stepper<'a> {
    machine: Machine<'a>,
    state: State,
    /// The number of each state so far, if it is to notice coming back to one.
    seen: Option<FxHashMap<Vec<Term>, usize>>,
}

pub struct Step {
    /// The state that the step is taken from.
    pub state: Notation,
    /// The atoms that the last of the rules is about.
    pub redex: Range<usize>,
    /// From the root up.
    pub rules: Vec<&'static str>,
    /// Why no step is taken, if none is.
    pub halt: Option<Halt>,
}

pub enum Halt {
    /// No rule applies, and the state is a value, or the grammar has no `v`.
    Normal,
    /// No rule applies, and it is no value.
    Stuck,
    /// It is the state that had this number, up to bound names.
    Repeats(usize),
    /// It is not known whether a step can be taken.
    Unsettled(Failure),
}

impl Language {
    pub fn has_steps(&self) -> bool {
        !self.notation.step_shapes.is_empty()
    }

    pub fn stepper(
        &self,
        text: &str,
        span: Span,
        limits: &Limits,
        notices_cycles: bool,
    ) -> Result<Stepper<'_>, Mistake> {
        self.stepper_from(&self.read_state(text, span)?, limits, notices_cycles)
    }

    pub(super) fn stepper_from(
        &self,
        written: &Pattern,
        limits: &Limits,
        notices_cycles: bool,
    ) -> Result<Stepper<'_>, Mistake> {
        let (machine, state) = Machine::start(self, written, limits)?;
        Ok(Stepper { machine, state, seen: notices_cycles.then(FxHashMap::default) })
    }

    pub(super) fn read_state(&self, text: &str, span: Span) -> Result<Pattern, Mistake> {
        self.syntax().read_alone(text, span, self.notation.state)
    }
}

impl Stepper<'_> {
    pub fn step(&mut self) -> Step {
        let before = self.state.clone();
        match self.advance() {
            Ok(transition) => {
                let (state, redex) = self.machine.with_redex(&before, &transition);
                Step { state, redex, rules: transition.rules, halt: None }
            }
            Err(halt) => Step {
                state: self.machine.notation(&before),
                redex: 0..0,
                rules: vec![],
                halt: Some(halt),
            },
        }
    }

    /// Steps for as long as it can. Gives the last state, and the number of steps to it.
    pub(super) fn finish(&mut self) -> (Notation, usize, Halt) {
        let mut steps = 0;
        loop {
            match self.advance() {
                Ok(_) => steps += 1,
                Err(halt) => return (self.machine.notation(&self.state), steps, halt),
            }
        }
    }

    fn advance(&mut self) -> Result<Transition, Halt> {
        if let Some(seen) = &mut self.seen {
            let (key, number) =
                (self.machine.key(&self.state).map_err(Halt::Unsettled)?, seen.len());
            if let Some(first) = seen.insert(key, number) {
                return Err(Halt::Repeats(first));
            }
        }
        let (mut transitions, failure) = self.machine.transitions(&self.state, 1);
        let transition = transitions.pop().ok_or_else(|| match failure {
            Some(failure) => Halt::Unsettled(failure),
            None if self.machine.is_stuck(&self.state) => Halt::Stuck,
            None => Halt::Normal,
        })?;
        self.state = transition.to.clone();
        Ok(transition)
    }
}
