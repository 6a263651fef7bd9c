//! Environments as a derivation file writes them: by name, in braces, or both.

use super::{Difference, Fault, Finding};
use crate::javascripty::Environment;
use impcore_ast::notation::{self, Term};
use impcore_ast::{Ident, Name, Span, stack::deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub(crate) type Read<T> = Result<T, Box<Finding>>;

/// The names that stand for the empty environment until they are defined.
const EMPTY: &[&str] = &["ξ", "ρ", "E", "Γ"];

/// An environment, and where its parts were written, if they were.
#[derive(Clone)]
pub(crate) struct Written<T: 'static> {
    pub bindings: Environment<T>,
    span: Span,
    places: Rc<[(Name, Span)]>,
}

/// The environments that the file has named so far.
pub(crate) struct Named<T: 'static>(FxHashMap<String, Option<Environment<T>>>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Named(FxHashMap::default())
    }
}

impl<T: Clone> Named<T> {
    /// `None` if the name now stands for an environment of another kind.
    pub(crate) fn define(&mut self, name: Ident, environment: Option<Environment<T>>) {
        self.0.insert(spelling(name), environment);
    }

    /// `meaning` reads what each name is bound to.
    pub(crate) fn read(
        &self,
        written: &notation::Environment,
        meaning: &dyn Fn(&Term) -> Read<T>,
    ) -> Read<Written<T>> {
        let mut bindings = Environment::default();
        if let Some(base) = written.base {
            let name = spelling(base);
            let found = self
                .0
                .get(&name)
                .cloned()
                .unwrap_or_else(|| EMPTY.contains(&&*name).then(Environment::default));
            bindings =
                found.ok_or_else(|| Finding::unreadable(Fault::UnknownEnvironment, base.span))?;
        }
        let mut places = vec![];
        for update in &written.updates {
            let mut seen = FxHashSet::default();
            for (name, term) in update {
                if !seen.insert(name.name) {
                    return Err(Finding::unreadable(Fault::RepeatedBinding, name.span));
                }
                bindings = bindings.extend(name.name, deeper(|| meaning(term))?);
                places.push((name.name, name.span.to(term.span)));
            }
        }
        Ok(Written { bindings, span: written.span, places: places.into() })
    }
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
        same: impl Fn(&T, &T) -> bool,
        show: impl Fn(&T) -> String,
    ) -> Option<Difference> {
        let (name, written, right) = first_difference(&self.bindings, &right.bindings, same)?;
        let span =
            self.places.iter().rfind(|place| place.0 == name).map_or(self.span, |place| place.1);
        Some(Difference {
            span,
            what: format!("{symbol}({name})"),
            written: written.map(&show),
            right: right.map(&show),
        })
    }
}

/// A name that two environments treat differently, with what each binds it to.
pub(crate) fn first_difference<'a, T: Clone>(
    left: &'a Environment<T>,
    right: &'a Environment<T>,
    same: impl Fn(&T, &T) -> bool,
) -> Option<(Name, Option<&'a T>, Option<&'a T>)> {
    if left.address() == right.address() {
        return None;
    }
    let mut unmatched: FxHashMap<Name, &T> = right.visible().into_iter().collect();
    for (name, meaning) in left.visible() {
        let other = unmatched.remove(&name);
        if !other.is_some_and(|other| same(meaning, other)) {
            return Some((name, Some(meaning), other));
        }
    }
    unmatched
        .into_iter()
        .min_by_key(|(name, _)| *name)
        .map(|(name, meaning)| (name, None, Some(meaning)))
}

/// One spelling for `rho1'` and `ρ₁′`.
pub(crate) fn spelling(name: Ident) -> String {
    let plain = |character: char| match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8).to_string(),
        '′' => "'".into(),
        '″' => "''".into(),
        '‴' => "'''".into(),
        '_' => String::new(),
        _ => character.to_string(),
    };
    let name: String = name.name.text().chars().map(plain).collect();
    let letters =
        [("xi", "ξ"), ("rho", "ρ"), ("phi", "φ"), ("ϕ", "φ"), ("Gamma", "Γ"), ("gamma", "Γ")];
    letters
        .iter()
        .find_map(|(word, letter)| Some(format!("{letter}{}", name.strip_prefix(word)?)))
        .unwrap_or(name)
}
