//! Each form as an operator: its sign, its open ends and its fixity, which the parser and the printer both go by.

use super::precedence::Precedence;
use super::sort_set::close;
use super::{Alternative, Class, Kind, Signature, SortSet};
use crate::engine::{Head, Pattern};
use crate::grammar::fixity::{Fixity, Strength};

impl Signature {
    /// `operator` is the shape of what stands at its [`Signature::operator_place`].
    pub(crate) fn fixity(&self, shape: usize, operator: Option<usize>) -> Fixity {
        // No term can swallow the comma of `Γ, x:T`.
        if !self.has_few_brackets || self.is_entry(shape) {
            return Fixity::CLOSED;
        } else if self.shapes[shape].class == Class::Item {
            return Fixity::LAST_OF_LIST;
        }
        let Precedence { listed, openings, binders, .. } = &self.precedence;
        let [opens_left, opens_right] = openings[shape];
        // `uop e` has the shape of `t t`, but it begins with its operator.
        let opens_left = opens_left && !(operator.is_some() && self.begins_with_operator(shape));
        let unlisted = if binders[shape] { Strength::Greedy } else { Strength::Unlisted };
        let strength = listed.get(&(shape, operator)).copied().unwrap_or(unlisted);
        Fixity { strength, opens_left, opens_right }
    }

    /// Whether a form binds a name, itself or in the items of a list.
    pub(super) fn binds(&self, shape: usize) -> bool {
        let alternatives = |sorts: &[usize]| -> Vec<&Alternative> {
            sorts.iter().flat_map(|&sort| &self.alternatives[sort]).collect()
        };
        let item_binds = |item: &Alternative| matches!(item.kind, Kind::Shape(own) if self.shapes[own].class == Class::Item && !self.shapes[own].bindings.is_empty());
        let mut parts =
            self.owners(Kind::Shape(shape)).iter().flat_map(|(_, parts)| alternatives(parts));
        !self.shapes[shape].bindings.is_empty()
            || parts.any(|part| {
                matches!(part.kind, Kind::List(_))
                    && alternatives(&part.parts).into_iter().any(item_binds)
            })
    }

    pub(super) fn fixity_of(&self, shape: usize, parts: &[Pattern]) -> Fixity {
        self.fixity(shape, self.operator_in(shape, parts))
    }

    /// The part that is its operator, as `op` is in `e op e`, if it has such a part before any terminal.
    pub(crate) fn operator_place(&self, shape: usize, parts: &[usize]) -> Option<usize> {
        let marks = &self.shapes[shape].marks;
        let leading = marks.iter().take_while(|mark| mark.is_part()).count();
        (0..leading).find(|&place| self.is_operator_sort(parts[place]))
    }

    fn begins_with_operator(&self, shape: usize) -> bool {
        let mut owners = self.owners(Kind::Shape(shape)).iter();
        owners.any(|(_, parts)| self.operator_place(shape, parts) == Some(0))
    }

    /// Whether each of its terms is one terminal.
    pub(crate) fn is_operator_sort(&self, sort: usize) -> bool {
        let count = self.operators(sort).count();
        count > 0 && count == self.alternatives[sort].len()
    }

    /// The shapes of a sort that are one terminal.
    pub(crate) fn operators(&self, sort: usize) -> impl Iterator<Item = usize> {
        self.alternatives[sort].iter().filter_map(|one| match one.kind {
            Kind::Shape(shape) => self.shapes[shape].word().map(|_| shape),
            Kind::Integer | Kind::Name | Kind::Map | Kind::List(_) => None,
        })
    }

    pub(super) fn operator_in(&self, shape: usize, parts: &[Pattern]) -> Option<usize> {
        self.owners(Kind::Shape(shape)).iter().find_map(|(_, sorts)| {
            let place = self.operator_place(shape, sorts)?;
            let Head::Shape(operator) = parts.get(place)?.head else { return None };
            self.has(sorts[place], Kind::Shape(operator)).then_some(operator)
        })
    }

    /// An end of a form is open if the form could itself stand at an end of the part there.
    /// So `t.l` is closed on the right, and `x := a` is closed unless an `a` can be an assignment.
    pub(super) fn openings(&self) -> Vec<[bool; 2]> {
        let ends = |shape: usize, parts: &[usize]| {
            let marks = &self.shapes[shape].marks;
            let end = |mark: Option<&super::Mark>, part: Option<&usize>| {
                part.copied().filter(|_| mark.is_some_and(|it| it.is_part()))
            };
            [end(marks.first(), parts.first()), end(marks.last(), parts.last())]
        };
        let at_ends = |sort: usize| {
            let inner = self.alternatives[sort].iter().flat_map(|one| match one.kind {
                Kind::Shape(shape) => ends(shape, &one.parts),
                Kind::List(_) => [one.parts.first().copied(); 2],
                Kind::Integer | Kind::Name | Kind::Map => [None; 2],
            });
            inner.flatten().chain([sort]).collect()
        };
        let mut reach: Vec<SortSet> = (0..self.alternatives.len()).map(at_ends).collect();
        close(&mut reach);
        let openings = |shape: usize| {
            let owners = self.owners(Kind::Shape(shape));
            let sorts: SortSet = owners.iter().map(|&(owner, _)| owner).collect();
            let is_open = |end: usize| {
                owners.iter().any(|(_, parts)| {
                    ends(shape, parts)[end].is_some_and(|part| reach[part].meets(sorts))
                })
            };
            [0, 1].map(|end| self.shapes[shape].class == Class::Term && is_open(end))
        };
        (0..self.shapes.len()).map(openings).collect()
    }
}
