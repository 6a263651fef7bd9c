//! Which part of a state a step is about.

use super::machine::{Machine, State, Transition};
use crate::engine::Writer;
use impcore_derivation::notation::{Atom, Notation};
use std::ops::Range;

impl Machine<'_> {
    /// A state, and which of its atoms a transition from it is about.
    pub(super) fn with_redex(
        &self,
        state: &State,
        transition: &Transition,
    ) -> (Notation, Range<usize>) {
        let pattern = self.pattern(state);
        let redex = self
            .path(state, transition)
            .into_iter()
            .fold(&pattern, |outer, place| &outer.parts[place]);
        Writer::locating(&pattern, Some(redex), self.terms.signature, &|_| Atom::symbol("?"))
    }

    /// Goes down into what has changed, as far as one of the transition's subjects.
    fn path(&self, state: &State, Transition { to, subjects, .. }: &Transition) -> Vec<usize> {
        let (mut path, mut length) = (vec![], 0);
        let mut pair = [&state.parts[..], if to.is_final { &state.parts } else { &to.parts }];
        while let Some(place) = (0..pair[0].len()).find(|&place| pair[0][place] != pair[1][place]) {
            path.push(place);
            if subjects.contains(&pair[0][place]) {
                length = path.len();
            }
            let [old, new] = pair.map(|parts| self.terms.node(parts[place]));
            if (old.head, old.parts.len()) != (new.head, new.parts.len())
                || !old.head.is_constructor()
            {
                break;
            }
            pair = [&old.parts, &new.parts];
        }
        path.truncate(length);
        path
    }
}
