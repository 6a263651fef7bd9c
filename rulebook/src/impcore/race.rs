//! Tries a form's rules together.
//!
//! For as long as they all want the same premise, it is evaluated once for all, and those that it does not suit drop out.
//! Where they part, one is chosen at random, and if that fails, all that it did is undone and another is tried.

use super::candidate::{Candidate, State, is_stop};
use super::environments::Environment;
use super::forms::{effect, inputs_and_outputs};
use super::order::Risk;
use super::run::{Outcome, Run, STEPS};
use super::things::Thing;
use crate::engine::Pattern;
use impcore_eval::impcore::Value;
use impcore_eval::impcore::amendments::{Mark, Side};

const NOW: [Environment; 2] = [Environment::Live(Side::Globals), Environment::Live(Side::Formals)];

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

impl<'r, 'e> Run<'r, 'e> {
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
            self.machine.spend(STEPS, self.origin)?;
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
                let ((subject, set_aside), is_round) =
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
                let value = self.premise(&subject, is_round);
                if let (Err(_), Some(environments)) = (&value, set_aside) {
                    self.install(&environments)?;
                }
                let value = value?;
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

    /// Puts the machine in the state that a premise starts from. Gives its subject, and what to go back to if it goes wrong.
    #[inline]
    fn prepare(
        &mut self,
        candidates: &mut [Candidate<'r, 'e>],
        leader: usize,
        premise: &Pattern,
    ) -> Outcome<(Thing<'e>, Option<[Environment; 2]>)> {
        let subject = self.build(&candidates[leader], &premise.parts[0])?;
        let environments = self.environments(&candidates[leader], &premise.parts)?;
        if candidates[leader].rule.stages[candidates[leader].next].is_round {
            self.machine.spend(STEPS, self.origin)?;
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
        let Some(environments) = environments else { return Ok((subject, None)) };
        let mut set_aside = NOW;
        for (own, new) in set_aside.iter_mut().zip(&environments) {
            if !matches!(new, Environment::Live(side) if own.side() == Some(*side)) {
                *own = self.saved(own)?;
            }
        }
        self.install(&environments)?;
        Ok((subject, Some(set_aside)))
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
