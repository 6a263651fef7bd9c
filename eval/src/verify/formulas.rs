//! What the environments, formulas and facts of a derivation mean.

use super::Obstacle;
use super::domain::{Domain, Written};
use crate::javascripty::Environment;
use impcore_ast::proof::{self, Fact, FactKind, Formula, FormulaKind, Literal, Relation, letter};
use impcore_ast::{Ident, Span, stack::deeper};
use impcore_proofs::names::{Definition, Found};
use impcore_proofs::unknowns::{Assumption, rest};
use impcore_proofs::{Fault, Finding};
use rustc_hash::FxHashSet;

pub(crate) type Read<T> = impcore_proofs::Read<T, Obstacle>;
pub(crate) type Names<'a> = impcore_proofs::names::Names<'a, Fact>;

pub(crate) const USUAL_ENVIRONMENTS: &[&str] = &["ξ", "ρ", "E", "Γ"];

/// A domain whose things can be written.
pub(crate) trait Legible: Domain + Sized {
    /// It names nothing, though an environment inside it may.
    fn literal(&self, literal: &Literal, span: Span, names: &Names) -> Read<Self::Thing>;

    fn environment(
        &self,
        written: &proof::Environment,
        names: &Names,
    ) -> Read<Written<Self::Thing>> {
        let mut bindings = written.base.map_or_else(
            || Ok(Environment::default()),
            |base| named_environment(self, base, names),
        )?;
        let mut places = vec![];
        for update in &written.updates {
            let mut seen = FxHashSet::default();
            for (name, value) in update {
                if !seen.insert(name.name) {
                    return Err(Finding::at(Fault::RepeatedBinding, name.span));
                }
                bindings = bindings.extend(name.name, deeper(|| self.formula(value, names))?);
                places.push((name.name, name.span.to(value.span)));
            }
        }
        Ok(Written { bindings, span: written.span, places: places.into() })
    }

    fn formula(&self, formula: &Formula, names: &Names) -> Read<Self::Thing> {
        let found = match &formula.kind {
            FormulaKind::Literal(literal) => return self.literal(literal, formula.span, names),
            FormulaKind::Name(name) => return named_value(self, *name, names),
            FormulaKind::Lookup(environment, variable) => {
                let bindings = self.environment(environment, names)?.bindings;
                if names.is_assuming() {
                    assume_bound(self, &bindings, *variable, formula.span, names)?;
                }
                self.lookup(&bindings, variable.name)
            }
            FormulaKind::Apply(operator, operands) => {
                let operands =
                    operands.iter().map(|operand| deeper(|| self.formula(operand, names)));
                self.operate(operator, &operands.collect::<Read<Vec<_>>>()?)
            }
        };
        let found = found.map_err(|lack| Finding::lacking(lack.needed(), formula.span))?;
        found.ok_or_else(|| Finding::at(Fault::NoValue, formula.span))
    }

    /// `None` for a fact that is not about the things of a domain. `truth` is the language's `true`, if it has one.
    fn fact(
        &self,
        fact: &Fact,
        truth: Option<Self::Thing>,
        names: &Names,
    ) -> Read<Option<Assumption>> {
        let compare = |left, relation, right| {
            self.compare(&left, relation, &right).map_err(|lack| Finding::lacking(lack, fact.span))
        };
        Ok(Some(match (&fact.kind, truth) {
            (FactKind::Member { name, environment, holds }, _) => {
                let bindings = self.environment(environment, names)?.bindings;
                match (bindings.get(name.name), self.base(&bindings)) {
                    (None, Some(environment)) => {
                        Assumption::Member { environment, name: name.name, holds: *holds }
                    }
                    (known, _) => Assumption::Plain(known.is_some() == *holds),
                }
            }
            (FactKind::Compare(left, relation, right), _) => {
                compare(self.formula(left, names)?, *relation, self.formula(right, names)?)?
            }
            (FactKind::Same(left, right), _) => {
                let (left, right) =
                    (self.environment(left, names)?, self.environment(right, names)?);
                Assumption::Plain(self.first_difference(&left.bindings, &right.bindings).is_none())
            }
            (FactKind::Holds(formula), Some(truth)) => {
                let is_true = compare(self.formula(formula, names)?, Relation::Equal, truth)?;
                // "Since false ≠ true" would be no reason to give.
                if let Assumption::Compare { difference, .. } = &is_true
                    && let Some(difference) = difference.as_constant()
                {
                    return Ok(Some(Assumption::Plain(difference == 0)));
                }
                is_true
            }
            (FactKind::Plain(holds), _) => Assumption::Plain(*holds),
            (FactKind::Holds(_) | FactKind::Primitive { .. } | FactKind::User { .. }, _)
            | (FactKind::SameProgram { .. } | FactKind::Prints(_) | FactKind::Words(_), _) => {
                return Ok(None);
            }
        }))
    }

    /// Reads a definition where it stands, for the sake of its errors.
    fn definition<'a>(&self, definition: Definition<'a, Fact>, names: &Names<'a>) -> Read<()> {
        match defined_environment(definition) {
            Some(written) => names
                .meaning(definition, || Ok(self.environment(written, names)?.bindings))
                .map(drop),
            None => defined_value(self, definition, definition.name, names).map(drop),
        }
    }
}

/// Makes a formula that is only a new name stand for `right`.
pub(crate) fn name_value<T: Clone + 'static>(formula: &Formula, right: T, names: &Names) {
    let is_truth = |name: &Ident| ["true", "false"].contains(&&*name.name.text().to_lowercase());
    if let Some(name) = formula.name().filter(|name| !is_truth(name)) {
        names.name_result(name, right);
    }
}

/// The same for an environment, and for the values in its updates.
pub(crate) fn name_environment<T: Clone>(
    written: &proof::Environment,
    right: &Written<T>,
    names: &Names,
) {
    if let Some(name) = written.name() {
        names.name_result(name, right.bindings.clone());
    }
    for (variable, value) in written.updates.iter().flatten().rev() {
        if let Some(thing) = right.bindings.get(variable.name) {
            name_value(value, thing.clone(), names);
        }
    }
}

/// The right side of `ρ′ = ρ{x ↦ 3}`.
pub(crate) fn defined_environment<'a>(
    definition: Definition<'a, Fact>,
) -> Option<&'a proof::Environment> {
    if let FactKind::Same(_, right) = &definition.fact.syntax.kind { Some(right) } else { None }
}

pub(crate) fn is_phi(name: Ident, names: &Names) -> bool {
    names.spelt(&name.name.text()) == names.spelt("φ")
}

fn named_environment<D: Legible>(
    domain: &D,
    name: Ident,
    names: &Names,
) -> Read<Environment<D::Thing>> {
    let same = |one: &_, other: &_| domain.first_difference(one, other).is_none();
    match if is_phi(name, names) { Found::Nothing } else { names.find(name, same)? } {
        Found::Defined(definition) => {
            let written = defined_environment(definition)
                .ok_or_else(|| Finding::expected("an environment", name.span))?;
            names.meaning(definition, || Ok(domain.environment(written, names)?.bindings))
        }
        Found::Result(bindings) => Ok(bindings),
        Found::Unknown(spelt) => Ok(Environment::default().extend(rest(), domain.unknown(&spelt))),
        Found::Empty => Ok(Environment::default()),
        Found::Nothing => Err(Finding::at(Fault::UnknownEnvironment, name.span)),
    }
}

fn named_value<D: Legible>(domain: &D, name: Ident, names: &Names) -> Read<D::Thing> {
    if letter(&name.name.text()).is_some_and(|letter| "ξρφEΓ".contains(letter)) {
        return Err(Finding::expected("a value", name.span));
    }
    match names.find(name, |one, other| domain.same(one, other))? {
        Found::Defined(definition) => defined_value(domain, definition, name, names),
        Found::Result(thing) => Ok(thing),
        Found::Unknown(spelt) => Ok(domain.unknown(&spelt)),
        Found::Empty | Found::Nothing => Err(Finding::at(Fault::UnknownValue, name.span)),
    }
}

/// The name may stand on either side, as in `ρ(x) = v`.
fn defined_value<'a, D: Legible>(
    domain: &D,
    definition: Definition<'a, Fact>,
    used: Ident,
    names: &Names<'a>,
) -> Read<D::Thing> {
    let FactKind::Compare(left, _, right) = &definition.fact.syntax.kind else {
        return Err(Finding::expected("a value", used.span));
    };
    let written = if left.span.contains(definition.name.span) { right } else { left };
    names.meaning(definition, || domain.formula(written, names))
}

/// To mention `ρ(x)` in an assumption says that ρ binds x.
fn assume_bound<D: Domain>(
    domain: &D,
    bindings: &Environment<D::Thing>,
    variable: Ident,
    span: Span,
    names: &Names,
) -> Read<()> {
    let (None, Some(environment)) = (bindings.get(variable.name), domain.base(bindings)) else {
        return Ok(());
    };
    let is_bound = Assumption::Member { environment, name: variable.name, holds: true };
    if !domain.facts().assume(&is_bound).map_err(|lack| Finding::lacking(lack.needed(), span))? {
        return Err(Finding::at(Fault::Contradiction, span));
    }
    names.take_for_granted(is_bound);
    Ok(())
}
