//! Side conditions and assumptions, as questions to put to the facts.

use super::written::{Domain, Read};
use super::{Cause, Fault, Finding, Scope};
use crate::unknowns::{Assumption, Lack};
use impcore_ast::proof::{Fact, FactKind, Relation};

impl Scope<'_> {
    /// `None` for a fact that is not about the things of a domain. `truth` is the language's `true`, if it has one.
    pub(crate) fn fact<D: Domain>(
        &self,
        domain: &D,
        fact: &Fact,
        truth: Option<D::Thing>,
    ) -> Read<Option<Assumption>> {
        let lacking =
            |lack: Lack| Finding::unreadable(Fault::NoAnswer(Cause::Unknown(lack)), fact.span);
        Ok(Some(match (&fact.kind, truth) {
            (FactKind::Member { name, environment, holds }, _) => {
                let bindings = self.environment(domain, environment)?.bindings;
                match (bindings.get(name.name), domain.base(&bindings)) {
                    (None, Some(environment)) => {
                        Assumption::Member { environment, name: name.name, holds: *holds }
                    }
                    (known, _) => Assumption::Plain(known.is_some() == *holds),
                }
            }
            (FactKind::Compare(left, relation, right), _) => domain
                .compare(&self.formula(domain, left)?, *relation, &self.formula(domain, right)?)
                .map_err(lacking)?,
            (FactKind::Same(left, right), _) => {
                let (left, right) =
                    (self.environment(domain, left)?, self.environment(domain, right)?);
                Assumption::Plain(
                    domain.first_difference(&left.bindings, &right.bindings).is_none(),
                )
            }
            (FactKind::Holds(formula), Some(truth)) => domain
                .compare(&self.formula(domain, formula)?, Relation::Equal, &truth)
                .map_err(lacking)?,
            (FactKind::Plain(holds), _) => Assumption::Plain(*holds),
            (
                FactKind::Holds(_)
                | FactKind::Primitive { .. }
                | FactKind::User { .. }
                | FactKind::Words(_),
                _,
            ) => return Ok(None),
        }))
    }
}
