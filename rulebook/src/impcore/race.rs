//! Tries a form's rules together.
//!
//! For as long as they all want the same premise, it is evaluated once for all, and those that it does not suit drop out.
//! Where they part, one is chosen at random, and if that fails, all that it did is undone and another is tried.

use super::Outcome;
use super::environments::Environment;
use super::order::{Ordered, Risk, effect, inputs_and_outputs};
use super::run::{ROUND_STEPS, Run};
use super::things::{Met, Thing};
use crate::engine::{Application, Miss, Pattern};
use impcore_eval::impcore::amendments::{Mark, Side};
use impcore_eval::impcore::{Error, Problem, Value};

const NOW: [Environment; 2] = [Environment::Live(Side::Globals), Environment::Live(Side::Formals)];

pub(super) struct Candidate<'r, 'e> {
    pub rule: &'r Ordered,
    pub application: Application<'r, Thing<'e>>,
    /// The first premise that is not met.
    pub next: usize,
    pub state: State,
    /// Side conditions that a derivation is yet to be told of, each with the number of premises before it.
    untold: Vec<(usize, String)>,
}

pub(super) enum State {
    Live,
    /// Its conclusion is about something else.
    Unfit,
    /// Its next premise is false.
    Unmet,
    Wrong(Box<Error>),
}

pub(super) enum Conclusion<'e> {
    Value(Value),
    /// What is left is the last premise. The machine is ready for it, and `value` is the result whatever that gives.
    Tail {
        subject: Thing<'e>,
        value: Option<Value>,
        is_round: bool,
    },
    /// No rule of the file has a say.
    ByHand,
}

/// How things stood before a rule was tried.
struct Before {
    environments: [Environment; 2],
    mark: Mark,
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
    fn goes_on_from_now(&self, patterns: &[Pattern]) -> bool {
        let is_live = |place: usize, side| {
            let thing =
                patterns[place].as_meta().and_then(|meta| self.application.slots[meta].as_ref());
            matches!(thing, Some(&Thing::Environment(Environment::Live(own))) if own == side)
        };
        patterns.len() > 2 && is_live(1, Side::Globals) && is_live(2, Side::Formals)
    }

    /// An error counts against the rule, unless it is a limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn heed(&mut self, met: Met, failure: State) -> Outcome<()> {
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
            application: Application::new(&rule.inference),
            next: 0,
            state: State::Live,
            untold: vec![],
        };
        let met = self.fit(&mut candidate, &rule.inference.conclusion.parts[..3], subject.clone());
        candidate.heed(met, State::Unfit)?;
        self.meet_conditions(&mut candidate)?;
        Ok(candidate)
    }

    /// `None` if no rule applies, and then none has had any effect. If one has gone wrong, that is the error.
    #[inline]
    pub(super) fn race(
        &mut self,
        candidates: &mut [Candidate<'r, 'e>],
        may_loop: bool,
    ) -> Outcome<Option<Conclusion<'e>>> {
        let mut before = None;
        let mut outcome = self.together(candidates, may_loop, &mut before);
        if let Ok(None) = outcome
            && let Some(State::Wrong(error)) = candidates
                .iter()
                .map(|one| &one.state)
                .find(|state| matches!(state, State::Wrong(_)))
        {
            outcome = Err(error.clone());
        }
        match (before, &outcome) {
            (Some(before), Ok(None)) => self.undo(before, false)?,
            (Some(_), _) => self.machine.release(self.origin)?,
            (None, _) => {}
        }
        outcome
    }

    /// For rules that want different things next. The hand-written rule for a subject may be one of them.
    #[cold]
    pub(super) fn branch(
        &mut self,
        candidates: &mut [Candidate<'r, 'e>],
        mut by_hand: Option<&Thing<'e>>,
        may_loop: bool,
    ) -> Outcome<Option<Conclusion<'e>>> {
        let (mut left, mut error) = (candidates, None);
        loop {
            left.sort_by_key(|candidate| !candidate.is_live());
            let live = left.iter().filter(|candidate| candidate.is_live()).count();
            let (chosen, mut count) = match live + usize::from(by_hand.is_some()) {
                0 => return error.map_or(Ok(None), Err),
                1 => (0, 0),
                ways => (self.machine.choose(ways), 0),
            };
            let subject = by_hand.take_if(|_| chosen == live);
            if subject.is_none() {
                left.swap(0, chosen);
                count = 1;
                for index in 1..live {
                    if self.want_the_same(&left[0], &left[index])? {
                        left.swap(count, index);
                        count += 1;
                    }
                }
            }
            let is_last = count == live && by_hand.is_none();
            let (group, rest) = left.split_at_mut(count);
            let before = (!is_last).then(|| self.before()).transpose()?;
            let outcome = match subject {
                Some(subject) => self.by_hand(subject).map(|value| Some(Conclusion::Value(value))),
                None => self.race(group, may_loop && is_last),
            };
            match (outcome, before) {
                (Ok(None), None) => return error.map_or(Ok(None), Err),
                (Ok(None), Some(before)) => self.undo(before, true)?,
                (Err(wrong), Some(before)) if !is_stop(&wrong) => {
                    self.undo(before, true)?;
                    error = error.or(Some(wrong));
                }
                (outcome, before) => {
                    return before
                        .map_or(Ok(()), |_| self.machine.release(self.origin))
                        .and(outcome);
                }
            }
            self.machine.spend(ROUND_STEPS, self.origin)?;
            left = rest;
        }
    }

    #[inline]
    fn together(
        &mut self,
        candidates: &mut [Candidate<'r, 'e>],
        may_loop: bool,
        before: &mut Option<Before>,
    ) -> Outcome<Option<Conclusion<'e>>> {
        while let Some(first) = candidates.iter().position(Candidate::is_live) {
            let mut is_alone = true;
            for other in (first + 1..candidates.len()).filter(|&other| candidates[other].is_live())
            {
                is_alone = false;
                if !self.want_the_same(&candidates[first], &candidates[other])? {
                    return self.branch(candidates, None, may_loop && before.is_none());
                }
            }
            let leader = &mut candidates[first];
            if is_alone {
                self.machine.by(leader.rule.inference.printed);
                for (after, condition) in std::mem::take(&mut leader.untold) {
                    self.machine.given_after(after, condition);
                }
            }
            let (rule, next) = (leader.rule, leader.next);
            let Some(premise) = leader.premise() else {
                let result = &rule.inference.conclusion.parts[3..];
                let value = self.build(leader, &result[0])?;
                self.environments(leader, result)?.map_or(Ok(()), |both| self.install(&both))?;
                return Ok(value.value().map(Conclusion::Value));
            };
            match (may_all_fail(candidates), &before) {
                (true, None) => *before = Some(self.before()?),
                (false, Some(_)) => {
                    before.take().map_or(Ok(()), |_| self.machine.release(self.origin))?
                }
                _ => {}
            }
            let value = if let Some(primitive) = effect(premise) {
                let operands = inputs_and_outputs(premise)
                    .0
                    .iter()
                    .map(|part| self.build(&candidates[first], part));
                let operands: Vec<Value> = operands
                    .collect::<Outcome<Vec<_>>>()?
                    .iter()
                    .filter_map(Thing::value)
                    .collect();
                self.machine.effect(primitive, &operands, self.origin)?
            } else {
                let (subject, is_round) =
                    (self.prepare(candidates, first, premise)?, rule.stages[next].is_round);
                if is_alone
                    && may_loop
                    && rule.ends_in_tail
                    && next + 1 == rule.stages.len()
                    && matches!(subject, Thing::Built(_))
                {
                    let value = candidates[first]
                        .application
                        .build(&rule.inference.conclusion.parts[3], self)
                        .ok();
                    return Ok(Some(Conclusion::Tail {
                        subject,
                        value: value.as_ref().and_then(Thing::value),
                        is_round,
                    }));
                }
                let value = self.premise(&subject, is_round)?;
                *self.last_value.insert(value)
            };
            for candidate in candidates.iter_mut().filter(|candidate| candidate.is_live()) {
                let outputs =
                    candidate.premise().map_or(&[][..], |premise| inputs_and_outputs(premise).1);
                let met = self.fit(candidate, outputs, Thing::Value(value));
                candidate.next += usize::from(met.is_ok());
                candidate.heed(met, State::Unmet)?;
                self.meet_conditions(candidate)?;
            }
        }
        Ok(None)
    }

    /// Puts the machine in the state that a premise starts from, and gives its subject.
    #[inline]
    fn prepare(
        &mut self,
        candidates: &mut [Candidate<'r, 'e>],
        leader: usize,
        premise: &Pattern,
    ) -> Outcome<Thing<'e>> {
        let subject = self.build(&candidates[leader], &premise.parts[0])?;
        let environments = self.environments(&candidates[leader], &premise.parts)?;
        if candidates[leader].rule.stages[candidates[leader].next].is_round {
            self.machine.spend(ROUND_STEPS, self.origin)?;
        }
        for candidate in candidates.iter_mut().filter(|candidate| candidate.is_live()) {
            for &meta in &candidate.rule.stages[candidate.next].kept {
                if let Some(Thing::Environment(environment)) =
                    &mut candidate.application.slots[meta]
                {
                    *environment = self.saved(environment)?;
                }
            }
        }
        environments.map_or(Ok(()), |both| self.install(&both))?;
        Ok(subject)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meet_conditions(&mut self, candidate: &mut Candidate<'r, 'e>) -> Outcome<()> {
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
    fn want_the_same(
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
    fn fit(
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
    fn build(&mut self, candidate: &Candidate<'r, 'e>, pattern: &Pattern) -> Outcome<Thing<'e>> {
        candidate.application.build(pattern, self).map_err(|miss| match miss {
            Miss::Halt(error) => error,
            Miss::False | Miss::NotYet => self.no_rule(&Thing::Exp(self.origin), &[], None, false),
        })
    }

    /// The ξ and ρ of a judgment's three patterns. `None` if they are the machine's own, as they mostly are.
    #[inline]
    fn environments(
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

    fn before(&mut self) -> Outcome<Before> {
        Ok(Before {
            environments: [self.saved(&NOW[0])?, self.saved(&NOW[1])?],
            mark: self.machine.hold(),
        })
    }

    fn undo(&mut self, Before { environments, mark }: Before, rewinds: bool) -> Outcome<()> {
        self.machine.discard(mark, rewinds);
        self.install(&environments)
    }
}

/// False if one rule has no more tests, or if two test the next value in opposite ways, as those of `if` do.
#[inline]
fn may_all_fail(candidates: &[Candidate]) -> bool {
    let risks =
        || candidates.iter().filter(|one| one.is_live()).map(|one| one.rule.stages[one.next].risk);
    !risks().any(|risk| match risk {
        Risk::None => true,
        Risk::Test(relation, constant) => {
            risks().any(|other| other == Risk::Test(relation.opposite(), constant))
        }
        Risk::Other => false,
    })
}

fn is_stop(error: &Error) -> bool {
    matches!(error.problem, Problem::Stopped(_))
}
