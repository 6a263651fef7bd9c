//! Every reduction from a term, found breadth first. States that differ only in bound names are one.

use super::machine::{Machine, State};
use crate::Mistake;
use crate::engine::Pattern;
use crate::language::{Failure, Language};
use impcore_ast::Span;
use impcore_derivation::notation::text;
use impcore_eval::Limits;
use rustc_hash::FxHashMap;

pub struct Reductions {
    /// The first is where they start.
    pub states: Vec<(String, Standing)>,
    /// From one state to another, by these rules.
    pub steps: Vec<(usize, usize, Vec<&'static str>)>,
    /// Why the search for the steps from some state was cut short.
    pub failure: Option<Failure>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// All its steps are in the graph.
    Steps,
    Normal,
    /// It is normal, and no value.
    Stuck,
    /// It may have steps that the graph lacks.
    Unexplored,
}

impl Language {
    /// With at most so many states.
    pub fn reductions(
        &self,
        text: &str,
        span: Span,
        limits: &Limits,
        most: usize,
    ) -> Result<Reductions, Mistake> {
        self.reductions_from(&self.read_state(text, span)?, limits, most)
    }

    pub(crate) fn reductions_from(
        &self,
        written: &Pattern,
        limits: &Limits,
        most: usize,
    ) -> Result<Reductions, Mistake> {
        let (mut machine, first) = Machine::start(self, written, limits)?;
        let mut graph = Reductions { states: vec![], steps: vec![], failure: None };
        let mut numbers = FxHashMap::from_iter(machine.key(&first).map(|key| (key, 0)));
        let mut states: Vec<State> = vec![first];
        while let Some(state) = states.get(graph.states.len()).cloned() {
            let (transitions, failure) = machine.transitions(&state, most.saturating_add(1));
            let mut standing = match (transitions.is_empty(), &failure) {
                (_, Some(_)) => Standing::Unexplored,
                (false, None) => Standing::Steps,
                (true, None) if machine.is_stuck(&state) => Standing::Stuck,
                (true, None) => Standing::Normal,
            };
            graph.failure = graph.failure.or(failure);
            for transition in transitions {
                let key = machine
                    .key(&transition.to)
                    .ok()
                    .filter(|key| states.len() < most || numbers.contains_key(key));
                let Some(key) = key else {
                    standing = Standing::Unexplored;
                    continue;
                };
                let to = *numbers.entry(key).or_insert_with(|| {
                    states.push(transition.to);
                    states.len() - 1
                });
                graph.steps.push((graph.states.len(), to, transition.rules));
            }
            graph.states.push((text(&machine.notation(&state)), standing));
        }
        Ok(graph)
    }
}

impl Reductions {
    pub fn is_whole(&self) -> bool {
        self.states.iter().all(|&(_, standing)| standing != Standing::Unexplored)
    }
}

impl Standing {
    pub fn is_normal(self) -> bool {
        matches!(self, Standing::Normal | Standing::Stuck)
    }
}
