//! Which sorts lie within which: the greatest simulation between their alternatives.
//!
//! `v` is within `t` if each alternative of `v` has one of `t` with the same shape, whose parts are within in turn.
//! So `v ::= 0 | succ v` is within `t ::= 0 | succ t | pred t`, though showing it for `succ v` assumes it.

use super::sort_set::close;
use super::{Alternative, Kind, Signature, SortSet};
use crate::engine::{Head, Metavariables, Pattern};

impl Signature {
    /// Fills in `supersorts`, `reach` and `owners`, and drops each alternative that another covers.
    pub(super) fn find_subsorts(&mut self) {
        let count = self.alternatives.len();
        self.index_owners();
        // Each sort is within every other until one of its alternatives shows otherwise.
        self.supersorts = vec![(0..count).collect(); count];
        loop {
            let refined: Vec<SortSet> = (0..count).map(|sort| self.holders_of_all(sort)).collect();
            if refined == self.supersorts {
                break;
            }
            self.supersorts = refined;
        }
        self.alternatives = self.alternatives.iter().map(|own| self.widest(own)).collect();
        let parts = |sort: usize| self.alternatives[sort].iter().flat_map(|one| one.parts.clone());
        self.reach = (0..count).map(|sort| parts(sort).chain([sort]).collect()).collect();
        close(&mut self.reach);
        self.index_owners();
    }

    /// False only if no term that a rule's pattern could stand for has this sort.
    pub(crate) fn may_have(&self, pattern: &Pattern, sort: usize, names: &Metavariables) -> bool {
        let of_sort = |own: usize| self.overlap(own, sort);
        if let Some(meta) = pattern.as_meta() {
            return names.0[meta].sort.is_none_or(of_sort);
        } else if pattern.is_condition() {
            return self.truth_values.iter().any(|&shape| self.has(sort, Kind::Shape(shape)));
        } else if let Head::Operator(_) = pattern.head {
            return self.has(sort, Kind::Integer);
        }
        let Some(kind) = Kind::of(pattern.head) else { return true };
        let fits = |one: &Alternative| {
            let mut parts = pattern.parts.iter().zip(one.parts.iter().cycle());
            one.kind == kind && parts.all(|(part, &sort)| self.may_have(part, sort, names))
        };
        self.alternatives[sort].iter().any(fits)
    }

    /// False only if no term could fit both patterns, each of which has its own metavariables.
    pub(crate) fn may_agree(
        &self,
        [one, other]: [&Pattern; 2],
        names: [&Metavariables; 2],
    ) -> bool {
        let sort = |pattern: &Pattern, side: usize| names[side].0[pattern.as_meta()?].sort;
        if let Some(sort) = sort(one, 0) {
            return self.may_have(other, sort, names[1]);
        } else if let Some(sort) = sort(other, 1) {
            return self.may_have(one, sort, names[0]);
        }
        let has_dots = |list: &Pattern| list.parts.iter().any(|item| item.head == Head::Ellipsis);
        let is_plain = |pattern: &Pattern| Kind::of(pattern.head).is_some() && !has_dots(pattern);
        let mut parts = one.parts.iter().zip(&other.parts);
        !is_plain(one)
            || !is_plain(other)
            || (one.head, one.parts.len()) == (other.head, other.parts.len())
                && parts.all(|(one, other)| self.may_agree([one, other], names))
    }

    /// Whether a term of the one sort and a term of the other can begin alike.
    pub(crate) fn overlap(&self, one: usize, other: usize) -> bool {
        self.alternatives[one].iter().any(|own| self.has(other, own.kind))
    }

    /// The sorts that have each alternative of this one, as far as `supersorts` says now.
    fn holders_of_all(&self, sort: usize) -> SortSet {
        let holders = |one: &Alternative| {
            let owners = self.owners(one.kind).iter();
            owners
                .filter(|(_, parts)| self.covers(parts, &one.parts))
                .map(|&(owner, _)| owner)
                .collect()
        };
        self.alternatives[sort].iter().fold(self.supersorts[sort], |set, one| set & holders(one))
    }

    fn widest(&self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let covers = |wide: &Alternative, narrow: &Alternative| {
            wide.kind == narrow.kind && self.covers(&wide.parts, &narrow.parts)
        };
        let mut widest: Vec<Alternative> = vec![];
        for one in alternatives {
            if !widest.iter().any(|other| covers(other, one)) {
                widest.retain(|other| !covers(one, other));
                widest.push(one.clone());
            }
        }
        widest
    }

    fn covers(&self, wide: &[usize], narrow: &[usize]) -> bool {
        narrow.iter().zip(wide).all(|(&narrow, &wide)| self.supersorts[narrow].contains(wide))
    }

    fn index_owners(&mut self) {
        self.owners.clear();
        for (sort, alternatives) in self.alternatives.iter().enumerate() {
            for Alternative { kind, parts } in alternatives {
                self.owners.entry(*kind).or_default().push((sort, parts.clone()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;

    #[test]
    fn a_sort_is_within_one_that_has_all_its_productions() {
        let language = Language::of(
            "t ::= 0 | succ t | pred t\nv ::= 0 | succ v\nw ::= 0 | succ t\njudgment t ok",
        );
        let supersorts =
            |sort: usize| language.signature.supersorts[sort].iter().collect::<Vec<_>>();
        assert_eq!([0, 1, 2].map(supersorts), [vec![0], vec![0, 1, 2], vec![0, 2]]);
    }
}
