//! Between the facts and the environments that fit them.

use super::{Assumption, Facts, Term};
use impcore_ast::{Name, proof::Relation};
use std::rc::Rc;

/// An environment's letter, a name, and the integer that it is bound to there.
pub type Binding = (Rc<str>, Name, i32);

impl Facts {
    /// Those that something is assumed of.
    pub fn names(&self) -> Vec<Name> {
        self.assumed.borrow().members.iter().map(|member| member.1).collect()
    }

    /// Whether they speak of an unknown value of this name.
    pub fn constrains(&self, name: &str) -> bool {
        self.assumed.borrow().constraints.mentions(name)
    }

    /// False if the opposite has been assumed.
    pub fn assume_bound(&self, environment: &str, name: Name) -> bool {
        self.assume(&Assumption::Member { environment: environment.into(), name, holds: true })
            .unwrap_or(false)
    }

    /// If they leave it only one.
    pub fn value(&self, environment: &str, name: Name) -> Option<i32> {
        self.simplified(lookup(environment, name)).as_constant()?.try_into().ok()
    }

    /// Whether these values are known to fit them.
    pub fn allow(&self, bindings: &[Binding]) -> bool {
        let assumed = self.assumed.borrow();
        let mut known = bindings
            .iter()
            .filter(|(environment, name, _)| self.membership(environment, *name).is_some());
        let all = known.try_fold(assumed.constraints.clone(), |all, (environment, name, value)| {
            all.and(
                &lookup(environment, *name).minus(&Term::constant((*value).into()))?,
                Relation::Equal,
            )
        });
        all.is_some_and(|all| all.has_example())
    }

    /// Values that fit them, for all that they say is bound.
    pub fn example(&self) -> Option<Vec<Binding>> {
        let assumed = self.assumed.borrow();
        let found = assumed.constraints.example()?;
        let meaning = |name: &str| {
            Some(Term::constant(
                found.iter().find(|(other, _)| **other == *name).map_or(0, |pair| pair.1),
            ))
        };
        let binding = |(environment, name, _): &(Rc<str>, Name, bool)| {
            let value = assumed
                .constraints
                .simplified(&lookup(environment, *name))?
                .substituted(&meaning)?;
            Some((environment.clone(), *name, value.as_constant()?.try_into().ok()?))
        };
        assumed.members.iter().filter(|member| member.2).map(binding).collect()
    }
}

fn lookup(environment: &str, name: Name) -> Term {
    Term::name(&format!("{environment}({name})"))
}
