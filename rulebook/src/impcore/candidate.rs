//! One of a form's rules while it is being tried.

use super::environments::Environment;
use super::forms::inputs_and_outputs;
use super::order::Ordered;
use super::run::{Outcome, Run};
use super::things::{Met, Thing};
use crate::engine::{Application, Miss, Pattern};
use impcore_derivation::SideCondition;
use impcore_eval::impcore::{Error, Problem, amendments::Side};

pub(super) struct Candidate<'r, 'e> {
    pub rule: &'r Ordered,
    pub application: Application<'r, Thing<'e>>,
    /// The first premise that is not met.
    pub next: usize,
    pub state: State,
    /// Side conditions that a derivation is yet to be told of, each with the number of premises before it.
    pub untold: Vec<(usize, SideCondition)>,
}

pub(super) enum State {
    Live,
    /// Its conclusion is about something else.
    Unfit,
    /// Its next premise is false.
    Unmet,
    Wrong(Box<Error>),
}

impl<'r> Candidate<'r, '_> {
    pub(super) fn is_live(&self) -> bool {
        matches!(self.state, State::Live)
    }

    /// `None` if all are met.
    pub(super) fn premise(&self) -> Option<&'r Pattern> {
        self.rule.inference.premises.get(self.next).map(|premise| &premise.pattern)
    }

    #[inline]
    pub(super) fn goes_on_from_now(&self, patterns: &[Pattern]) -> bool {
        let is_live = |place: usize, side| {
            let thing =
                patterns[place].as_meta().and_then(|meta| self.application.slots[meta].as_ref());
            matches!(thing, Some(&Thing::Environment(Environment::Live(own))) if own == side)
        };
        patterns.len() > 2 && is_live(1, Side::Globals) && is_live(2, Side::Formals)
    }

    /// An error counts against the rule, unless it is a limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn heed(&mut self, met: Met, failure: State) -> Outcome<()> {
        match met {
            Ok(()) => {}
            Err(Miss::Halt(error)) if is_stop(&error) => return Err(error),
            Err(Miss::Halt(error)) => self.state = State::Wrong(error),
            Err(Miss::False | Miss::NotYet) => self.state = failure,
        }
        Ok(())
    }
}

impl<'r, 'e> Run<'r, 'e> {
    /// Fits a rule's conclusion, and meets the side conditions that need no premise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(
        &mut self,
        rule: &'r Ordered,
        subject: &Thing<'e>,
    ) -> Outcome<Candidate<'r, 'e>> {
        let mut candidate = Candidate {
            rule,
            application: Application::new(&rule.inference.metavariables),
            next: 0,
            state: State::Live,
            untold: vec![],
        };
        let met = self.fit(&mut candidate, &rule.inference.conclusion.parts[..3], subject.clone());
        candidate.heed(met, State::Unfit)?;
        self.meet_conditions(&mut candidate)?;
        Ok(candidate)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn meet_conditions(&mut self, candidate: &mut Candidate<'r, 'e>) -> Outcome<()> {
        while let Some(condition) =
            candidate.premise().filter(|premise| premise.is_condition() && candidate.is_live())
        {
            let met = candidate.application.holds(condition, self);
            if met.is_ok() && self.is_recording {
                let told = self.as_it_stands(candidate);
                candidate.untold.extend(told);
            }
            candidate.next += usize::from(met.is_ok());
            candidate.heed(met, State::Unmet)?;
        }
        Ok(())
    }

    /// Two rules that are both done want different things: each its own conclusion.
    #[inline]
    pub(super) fn want_the_same(
        &mut self,
        one: &Candidate<'r, 'e>,
        other: &Candidate<'r, 'e>,
    ) -> Outcome<bool> {
        let Some((left, right)) =
            one.premise().zip(other.premise()).filter(|(left, right)| left.head == right.head)
        else {
            return Ok(false);
        };
        let are_from_now =
            one.goes_on_from_now(&left.parts) && other.goes_on_from_now(&right.parts);
        for (left, right) in
            if are_from_now { &left.parts[..1] } else { inputs_and_outputs(left).0 }
                .iter()
                .zip(&right.parts)
        {
            let (left, right) = (self.build(one, left)?, self.build(other, right)?);
            if !self.is_same(&left, &right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Fits a thing to the first of these patterns, and the machine's ξ and ρ to any others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fit(
        &mut self,
        candidate: &mut Candidate<'r, 'e>,
        patterns: &[Pattern],
        first: Thing<'e>,
    ) -> Met {
        let [pattern, environments @ ..] = patterns else { return Ok(()) };
        candidate.application.fit(pattern, first, self)?;
        for (pattern, side) in environments.iter().zip([Side::Globals, Side::Formals]) {
            candidate.application.fit(
                pattern,
                Thing::Environment(Environment::Live(side)),
                self,
            )?;
        }
        Ok(())
    }

    /// Its place in the order has made sure that a pattern can be built.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn build(
        &mut self,
        candidate: &Candidate<'r, 'e>,
        pattern: &Pattern,
    ) -> Outcome<Thing<'e>> {
        candidate.application.build(pattern, self).map_err(|miss| match miss {
            Miss::Halt(error) => error,
            Miss::False | Miss::NotYet => self.no_rule(&Thing::Exp(self.origin), &[], None, false),
        })
    }

    /// The ξ and ρ of a judgment's three patterns. `None` if they are the machine's own, as they mostly are.
    #[inline]
    pub(super) fn environments(
        &mut self,
        candidate: &Candidate<'r, 'e>,
        patterns: &[Pattern],
    ) -> Outcome<Option<[Environment; 2]>> {
        if candidate.goes_on_from_now(patterns) {
            return Ok(None);
        }
        match [self.build(candidate, &patterns[1])?, self.build(candidate, &patterns[2])?] {
            [Thing::Environment(globals), Thing::Environment(formals)] => {
                Ok(Some([globals, formals]))
            }
            _ => Err(self.no_rule(&Thing::Exp(self.origin), &[], None, false)),
        }
    }
}

pub(super) fn is_stop(error: &Error) -> bool {
    matches!(error.problem, Problem::Stopped(_))
}
