//! Which names a term binds, and which are free in it.
//!
//! A name's *kinds* come from its place. In `λa:a. a`, the second `a` stands for a type, so the `λ` does not bind it.
//! So each function here is told the sorts that a term's place allows, or none if that is not known.

use super::{Met, Node, Term, Terms};
use crate::engine::Head;
use crate::language::signature::{Binding, Kind, SortSet, Step};
use impcore_ast::{Name, stack::deeper};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct FreeNames {
    pub occurrences: Vec<Occurrence>,
    /// The kinds of name that its unknown parts may have too.
    pub unsure: SortSet,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Occurrence {
    pub name: Name,
    pub kinds: SortSet,
    /// Whether any term could stand in its place, unlike the `x` of `x := e`.
    pub is_term: bool,
}

/// A name of some kinds, and what is to be put for it.
#[derive(Clone, Copy)]
pub(super) struct Replacement {
    pub name: Name,
    pub kinds: SortSet,
    pub by: Term,
}

/// Some bound names, on their way down to a part that they are bound in.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    pub path: &'a [Step],
    pub names: Rc<[Replacement]>,
}

impl Replacement {
    pub(super) fn is_for(&self, occurrence: &Occurrence) -> bool {
        self.name == occurrence.name && self.kinds.meets(occurrence.kinds)
    }
}

impl<'a> Scope<'a> {
    /// Those of one binding: its scopes, and the places of the names themselves.
    pub(super) fn all(
        binding: &'a Binding,
        names: Rc<[Replacement]>,
    ) -> impl Iterator<Item = Scope<'a>> {
        binding
            .names
            .iter()
            .chain(&binding.scopes)
            .map(move |path| Scope { path, names: names.clone() })
    }

    /// For one part of a node: the names that are bound in all of it, and the scopes that go on inside it.
    pub(super) fn descend(
        scopes: &[Scope<'a>],
        place: usize,
    ) -> (Vec<Replacement>, Vec<Scope<'a>>) {
        let (mut bound, mut onward) = (vec![], vec![]);
        for Scope { path, names } in scopes {
            match path {
                [Step::Part(other), ..] if *other != place => {}
                [] | [_] => bound.extend_from_slice(names),
                [_, rest @ ..] => onward.push(Scope { path: rest, names: names.clone() }),
            }
        }
        (bound, onward)
    }
}

impl<'a> Terms<'a> {
    pub(crate) fn free_names(&mut self, term: Term, sorts: SortSet) -> Met<Rc<FreeNames>> {
        let term = self.resolve(term);
        if let Some(known) = self.free_names.get(&(term, sorts)) {
            return Ok(known.clone());
        }
        let free = self.free_outside(term, sorts, vec![])?;
        if self.node(term).is_ground {
            self.free_names.insert((term, sorts), free.clone());
        }
        Ok(free)
    }

    pub(super) fn bindings_of(&self, head: Head) -> &'a [Binding] {
        if let Head::Shape(shape) = head { &self.signature.shapes[shape].bindings } else { &[] }
    }

    pub(super) fn occurrence(&self, name: Name, sorts: SortSet) -> Occurrence {
        let signature = self.signature;
        let kinds =
            if sorts.is_empty() { SortSet::ALL } else { sorts.image(&signature.name_kinds) };
        let is_term =
            sorts.is_empty() || sorts.iter().any(|sort| !signature.has_only(sort, Kind::Name));
        Occurrence { name, kinds, is_term }
    }

    /// The parts of a term, each with the sorts that its place allows.
    pub(super) fn parts_with_sorts(&self, term: Term, sorts: SortSet) -> Vec<(Term, SortSet)> {
        let Node { head, parts, .. } = self.node(self.resolve(term));
        let allowed =
            |place| Kind::of(*head).map(|kind| self.signature.part_sorts(sorts, kind, place));
        parts
            .iter()
            .enumerate()
            .map(|(place, &part)| (part, allowed(place).unwrap_or_default()))
            .collect()
    }

    /// What some paths lead to. An unknown on the way stands for all that is inside it.
    pub(super) fn at(
        &self,
        term: Term,
        sorts: SortSet,
        paths: &[Vec<Step>],
    ) -> Vec<(Term, SortSet)> {
        let take = |reached: Vec<(Term, SortSet)>, step: &Step| {
            let inside =
                |(term, sorts): (Term, SortSet)| match (self.node(self.resolve(term)).head, step) {
                    (Head::Meta(_), _) => vec![(term, sorts)],
                    (_, Step::Each) => self.parts_with_sorts(term, sorts),
                    (_, Step::Part(place)) => self
                        .parts_with_sorts(term, sorts)
                        .get(*place)
                        .copied()
                        .into_iter()
                        .collect(),
                };
            reached.into_iter().flat_map(inside).collect()
        };
        paths.iter().flat_map(|path| path.iter().fold(vec![(term, sorts)], take)).collect()
    }

    /// The names that a binding of this term's binds, in the order written. One may be unknown.
    pub(super) fn bound(
        &mut self,
        term: Term,
        sorts: SortSet,
        binding: &Binding,
    ) -> Met<Vec<Term>> {
        let (mut names, mut pending) = (vec![], self.at(term, sorts, &binding.names));
        pending.reverse();
        while let Some((part, sorts)) = pending.pop() {
            self.budget.spend(1)?;
            let part = self.resolve(part);
            let head = self.node(part).head;
            if matches!(head, Head::Name(name) if self.occurrence(name, sorts).kinds.meets(binding.kinds))
                || matches!(head, Head::Meta(_) if self.kinds_inside(part, sorts).meets(binding.kinds))
            {
                names.push(part);
            }
            pending.extend(self.parts_with_sorts(part, sorts).into_iter().rev());
        }
        Ok(names)
    }

    /// Those of all its bindings.
    pub(super) fn all_bound(&mut self, term: Term) -> Met<Vec<Term>> {
        let mut names = vec![];
        for binding in self.bindings_of(self.node(term).head) {
            names.extend(self.bound(term, SortSet::EMPTY, binding)?);
        }
        Ok(names)
    }

    /// Whether all the scopes of two binders are ground, and not the very same.
    pub(super) fn have_other_ground_scopes(&self, one: Term, other: Term) -> bool {
        let mut scopes = [vec![], vec![]];
        for binding in self.bindings_of(self.node(one).head) {
            for (found, term) in scopes.iter_mut().zip([one, other]) {
                found.extend(
                    self.at(term, SortSet::EMPTY, &binding.scopes)
                        .into_iter()
                        .map(|(it, _)| self.resolve(it)),
                );
            }
        }
        scopes.iter().flatten().all(|&scope| self.node(scope).is_ground) && scopes[0] != scopes[1]
    }

    /// The kinds of name that an unknown may turn out to have in it.
    fn kinds_inside(&self, unknown: Term, sorts: SortSet) -> SortSet {
        let signature = self.signature;
        let inside = |sorts: SortSet| sorts.image(&signature.reach).image(&signature.name_kinds);
        match self.node(unknown).sorts.iter().next() {
            Some(own) if sorts.is_empty() => inside(SortSet::of(own)),
            None if sorts.is_empty() => SortSet::ALL,
            Some(own) if inside(SortSet::of(own)).is_empty() => SortSet::EMPTY,
            _ => inside(sorts),
        }
    }

    /// The free names, but for those that `scopes` bind in some of its parts.
    fn free_outside(
        &mut self,
        term: Term,
        sorts: SortSet,
        mut scopes: Vec<Scope<'a>>,
    ) -> Met<Rc<FreeNames>> {
        let (term, mut free) = (self.resolve(term), FreeNames::default());
        let head = self.node(term).head;
        if let Head::Name(name) = head {
            free.occurrences.push(self.occurrence(name, sorts));
        } else if let Head::Meta(_) = head {
            free.unsure = self.kinds_inside(term, sorts);
        }
        // Where a bound name is unknown, no name of its kinds is sure to be free.
        let mut in_doubt = SortSet::EMPTY;
        for binding in self.bindings_of(head) {
            let mut names = vec![];
            for by in self.bound(term, sorts, binding)? {
                if let Head::Name(name) = self.node(by).head {
                    names.push(Replacement { name, kinds: binding.kinds, by });
                } else {
                    in_doubt |= binding.kinds;
                }
            }
            scopes.extend(Scope::all(binding, names.into()));
        }
        for (place, (part, sorts)) in self.parts_with_sorts(term, sorts).into_iter().enumerate() {
            let (bound, onward) = Scope::descend(&scopes, place);
            let inner = deeper(|| match onward.is_empty() {
                true => self.free_names(part, sorts),
                false => self.free_outside(part, sorts, onward),
            })?;
            let is_free = |it: &&Occurrence| {
                !it.kinds.meets(in_doubt) && !bound.iter().any(|name| name.is_for(it))
            };
            free.occurrences.extend(inner.occurrences.iter().filter(is_free));
            free.unsure |= inner.unsure;
        }
        free.unsure |= in_doubt;
        self.budget.spend(1 + free.occurrences.len())?;
        free.occurrences.sort_unstable();
        free.occurrences.dedup();
        Ok(Rc::new(free))
    }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;
    use crate::language::signature::SortSet;

    #[test]
    fn a_name_is_bound_only_in_its_scope_and_only_as_its_own_kind() {
        let language = Language::of(
            "x ::= NAME\nT ::= NAME\nt ::= x | let x:T = t in t\nbind x in t₂: let x:T = t₁ in t₂\njudgment t ok",
        );
        let mut terms = language.new_terms();
        let term = language.term("let a:c = b in let b:a = a in b", &mut terms);
        let free = terms.free_names(term, SortSet::EMPTY).ok().unwrap();
        let mut names: Vec<String> =
            free.occurrences.iter().map(|it| it.name.to_string()).collect();
        names.sort();
        // The `a` is the type, and the `b` is the first.
        assert_eq!(names, ["a", "b", "c"]);
    }
}
