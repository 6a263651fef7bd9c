//! Environments as values. The machine changes its own in place, so one is copied only if a rule will need it afterwards.

use super::run::{Outcome, Run};
use super::savings::{Bindings, Savings};
use impcore_ast::{Name, limits::has_memory_for, proof::Relation};
use impcore_eval::Stop;
use impcore_eval::impcore::{Place, Problem, Value, amendments::Side};
use std::rc::Rc;

const BINDINGS_BETWEEN_CHECKS: usize = 1 << 20;
const BINDINGS_PER_STEP: i64 = 4;
const ROOM: usize = 128 << 20;

#[derive(Clone)]
pub(super) enum Environment {
    /// The machine's, as it is now.
    Live(Side),
    Saved(Bindings),
    Updated(Rc<(Environment, Name, Value)>),
}

impl Environment {
    /// The one of the machine's that it is made from.
    pub(super) fn side(&self) -> Option<Side> {
        match self {
            Environment::Live(side) => Some(*side),
            Environment::Saved(_) => None,
            Environment::Updated(update) => update.0.side(),
        }
    }
}

impl Run<'_, '_> {
    /// If the environment is unknown, what is given must say that the name is unbound.
    #[inline]
    pub(super) fn look_up(
        &mut self,
        environment: &Environment,
        name: Name,
    ) -> Outcome<Option<Value>> {
        let value = self.binding(environment, name);
        if value.is_none()
            && let Some(base) = self.binding(environment, self.changes.unknown_base)
        {
            self.machine.require_unbound(name, base, self.origin)?;
        }
        // With `by-reference`, a formal may stand for another variable.
        Ok(match value {
            Some(Value::Reference(Place::Global(name))) => self.machine.get(Side::Globals, name),
            Some(Value::Reference(Place::Formal(name))) => self.binding(environment, name),
            _ => value,
        })
    }

    /// One that nothing the machine does can change.
    pub(super) fn saved(&mut self, environment: &Environment) -> Outcome<Environment> {
        let Some(side) = environment.side() else { return Ok(environment.clone()) };
        let (bindings, Savings { last, copied }) =
            (self.bindings(environment), &self.changes.savings);
        self.machine.spend(bindings.len() as i64 / BINDINGS_PER_STEP, self.origin)?;
        let is_same = |((name, value), (other, known)): (&(Name, Value), &(Name, Value))| {
            name == other && value == known && !matches!(value, Value::Float(_))
        };
        if bindings.len() == last.borrow().len()
            && bindings.iter().zip(last.borrow().iter()).all(is_same)
        {
            return Ok(Environment::Saved(last.borrow().clone()));
        }
        copied.set((copied.get() + bindings.len()) % BINDINGS_BETWEEN_CHECKS);
        if copied.get() < bindings.len() && !has_memory_for(ROOM) {
            return Err(self.machine.stuck(Problem::Stopped(Stop::Stack), self.origin));
        }
        let bindings = Bindings::from(bindings);
        if side == Side::Globals {
            last.replace(bindings.clone());
        }
        Ok(Environment::Saved(bindings))
    }

    /// Makes these be the machine's ξ and ρ.
    pub(super) fn install(&mut self, [globals, formals]: &[Environment; 2]) -> Outcome<()> {
        let mut own = |environment: &Environment, side| {
            if environment.side() == Some(side) {
                Ok(environment.clone())
            } else {
                self.saved(environment)
            }
        };
        for (side, environment) in [
            (Side::Globals, own(globals, Side::Globals)?),
            (Side::Formals, own(formals, Side::Formals)?),
        ] {
            self.put(side, &environment);
        }
        Ok(())
    }

    pub(super) fn are_equal(&mut self, one: &Environment, other: &Environment) -> Outcome<bool> {
        if matches!((one, other), (Environment::Live(one), Environment::Live(other)) if one == other)
        {
            return Ok(true);
        }
        let [mut left, mut right] = [one, other].map(|environment| self.bindings(environment));
        [&mut left, &mut right]
            .into_iter()
            .for_each(|bindings| bindings.sort_by_key(|(name, _)| *name));
        let is_unknown = |bindings: &[(Name, Value)]| {
            bindings.iter().any(|(name, _)| *name == self.changes.unknown_base)
        };
        if !left.iter().map(|binding| binding.0).eq(right.iter().map(|binding| binding.0)) {
            return match is_unknown(&left) || is_unknown(&right) {
                true => Err(self
                    .machine
                    .undecided("whether two environments are equal".into(), self.origin)),
                false => Ok(false),
            };
        }
        for (&(_, one), &(_, other)) in left.iter().zip(&right) {
            if one != other && !self.compare(one, Relation::Equal, other)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn bindings(&self, environment: &Environment) -> Vec<(Name, Value)> {
        match environment {
            Environment::Live(side) => self.machine.bindings(*side),
            Environment::Saved(bindings) => bindings.to_vec(),
            Environment::Updated(update) => {
                let (mut bindings, &(_, name, value)) = (self.bindings(&update.0), &**update);
                match bindings.iter_mut().find(|binding| binding.0 == name) {
                    Some(binding) => binding.1 = value,
                    None => bindings.push((name, value)),
                }
                bindings
            }
        }
    }

    fn binding(&self, environment: &Environment, name: Name) -> Option<Value> {
        match environment {
            Environment::Live(side) => self.machine.get(*side, name),
            Environment::Saved(bindings) => {
                bindings.iter().find(|binding| binding.0 == name).map(|binding| binding.1)
            }
            Environment::Updated(update) if update.1 == name => Some(update.2),
            Environment::Updated(update) => self.binding(&update.0, name),
        }
    }

    fn put(&mut self, side: Side, environment: &Environment) {
        match environment {
            Environment::Live(_) => {}
            Environment::Saved(bindings) => self.machine.replace(side, bindings),
            Environment::Updated(update) => {
                self.put(side, &update.0);
                self.machine.bind(side, update.1, update.2);
            }
        }
    }
}
