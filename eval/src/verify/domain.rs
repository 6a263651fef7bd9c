//! What environments bind names to, and how two environments differ.

use crate::javascripty::Environment;
use impcore_ast::proof::Relation;
use impcore_ast::{Name, Span, text::joined};
use impcore_proofs::Difference;
use impcore_proofs::unknowns::{Assumption, Facts, Lack, rest};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// One language's values, or its types.
pub(crate) trait Domain {
    type Thing: Clone + 'static;

    fn facts(&self) -> &Facts;

    /// The thing that is known only by this name, or what the facts say that it is.
    fn unknown(&self, name: &str) -> Self::Thing;

    /// `Ok(None)` if the operator has no result on these.
    fn operate(
        &self,
        operator: &str,
        operands: &[Self::Thing],
    ) -> Result<Option<Self::Thing>, Lack>;

    fn compare(
        &self,
        left: &Self::Thing,
        relation: Relation,
        right: &Self::Thing,
    ) -> Result<Assumption, Lack>;

    /// Whether they are equal whatever the unknowns are.
    fn same(&self, left: &Self::Thing, right: &Self::Thing) -> bool;

    fn show(&self, thing: &Self::Thing) -> String;

    /// The name of the unknown environment that this one extends.
    fn base(&self, environment: &Environment<Self::Thing>) -> Option<Rc<str>> {
        environment.get(rest()).map(|name| self.show(name).into())
    }

    fn lookup(
        &self,
        environment: &Environment<Self::Thing>,
        name: Name,
    ) -> Result<Option<Self::Thing>, Lack> {
        let known = environment.get(name).cloned();
        let (None, Some(base)) = (&known, self.base(environment)) else { return Ok(known) };
        let is_bound = self.facts().decide(&Assumption::Member {
            environment: base.clone(),
            name,
            holds: true,
        })?;
        Ok(is_bound.then(|| self.unknown(&format!("{base}({name})"))))
    }

    /// With a binding for each name that the facts put in its domain, as the rules need it.
    fn completed(&self, environment: &Environment<Self::Thing>) -> Environment<Self::Thing> {
        let Some(base) = self.base(environment) else { return environment.clone() };
        let missing =
            self.facts().members(&base).into_iter().filter(|name| environment.get(*name).is_none());
        missing.fold(environment.clone(), |all, name| {
            all.extend(name, self.unknown(&format!("{base}({name})")))
        })
    }

    /// The bindings in which it differs from the unknown environment that it extends, or all of them.
    fn updates<'e>(
        &self,
        environment: &'e Environment<Self::Thing>,
    ) -> Vec<(Name, &'e Self::Thing)> {
        let mut visible = environment.visible();
        if let Some(base) = self.base(environment) {
            let members = self.facts().members(&base);
            let is_old = |name: Name, thing| {
                members.contains(&name)
                    && self.same(thing, &self.unknown(&format!("{base}({name})")))
            };
            visible.retain(|&(name, thing)| name != rest() && !is_old(name, thing));
        }
        visible
    }

    fn show_environment(&self, environment: &Environment<Self::Thing>) -> String {
        let (base, updates) = (self.base(environment), self.updates(environment));
        let bindings =
            updates.iter().take(10).map(|(name, thing)| format!("{name} ↦ {}", self.show(thing)));
        let more = if updates.len() > 10 { ", …" } else { "" };
        match base {
            Some(base) if updates.is_empty() => base.to_string(),
            _ => format!("{}{{{}{more}}}", base.unwrap_or_default(), joined(bindings, ", ")),
        }
    }

    /// A name that two environments treat differently. It is [`rest`] if they extend different ones.
    fn first_difference(
        &self,
        left: &Environment<Self::Thing>,
        right: &Environment<Self::Thing>,
    ) -> Option<Name> {
        if left.address() == right.address() {
            return None;
        } else if self.base(left) != self.base(right) {
            return Some(rest());
        }
        // A name that only one of them writes out may be bound, in the other, by the unknown that both extend.
        let is_as_before = |name: Name, thing, other| {
            self.lookup(other, name).is_ok_and(|old| old.is_some_and(|old| self.same(thing, &old)))
        };
        let mut unmatched: FxHashMap<Name, _> = right.visible().into_iter().collect();
        for (name, thing) in left.visible() {
            let is_same = unmatched.remove(&name).map_or_else(
                || is_as_before(name, thing, right),
                |other| name == rest() || self.same(thing, other),
            );
            if !is_same {
                return Some(name);
            }
        }
        unmatched
            .into_iter()
            .filter(|&(name, thing)| !is_as_before(name, thing, left))
            .map(|(name, _)| name)
            .min()
    }
}

/// An environment, and where its parts were written, if they were.
#[derive(Clone)]
pub(crate) struct Written<T: 'static> {
    pub bindings: Environment<T>,
    pub(super) span: Span,
    pub(super) places: Rc<[(Name, Span)]>,
}

impl<T: Clone> Written<T> {
    /// One that the rules gave, and that is written nowhere.
    pub(crate) fn computed(bindings: Environment<T>) -> Written<T> {
        Written { bindings, span: Span::default(), places: Rc::new([]) }
    }

    /// The first name on which this differs from the `right` environment.
    pub(crate) fn compare(
        &self,
        right: &Written<T>,
        symbol: &str,
        domain: &impl Domain<Thing = T>,
    ) -> Option<Difference> {
        let name = domain.first_difference(&self.bindings, &right.bindings)?;
        let span =
            self.places.iter().rfind(|place| place.0 == name).map_or(self.span, |place| place.1);
        let sides = [&self.bindings, &right.bindings];
        let (what, [written, right]) = match sides.map(|side| domain.lookup(side, name)) {
            [Ok(written), Ok(right)]
                if name != rest()
                    && (domain.base(sides[0]).is_none()
                        || self.places.iter().any(|place| place.0 == name)) =>
            {
                (
                    format!("{symbol}({name})"),
                    [written, right].map(|thing| thing.map(|thing| domain.show(&thing))),
                )
            }
            _ => (
                format!("the environment in the place of {symbol}"),
                sides.map(|side| Some(domain.show_environment(side))),
            ),
        };
        Some(Difference { span, what, written, right })
    }
}
