//! Makes a counterexample smaller, by making its picks fewer and lower.

use super::{Effort, Picks, Trial};
use std::ops::Range;

/// Each pick below this is tried in turn. Above it, the way down is by halves.
const FEW: u64 = 24;

struct Shrinker<'a, C, T> {
    picks: Picks,
    failure: (C, T),
    make: &'a dyn Fn(&mut Picks) -> C,
    test: &'a mut dyn FnMut(&C, &mut Effort) -> Trial<T>,
    effort: Effort,
}

pub(super) fn shrink<C, T>(
    picks: Picks,
    failure: (C, T),
    make: &dyn Fn(&mut Picks) -> C,
    test: &mut dyn FnMut(&C, &mut Effort) -> Trial<T>,
) -> (C, T) {
    let mut shrinker = Shrinker { picks, failure, make, test, effort: Effort::ample() };
    while shrinker.prune() || shrinker.lower() {}
    shrinker.failure
}

impl<C, T> Shrinker<'_, C, T> {
    /// Replaces one part of a tree by the least thing, or by a part of its own.
    fn prune(&mut self) -> bool {
        let (made, groups) = (self.picks.made.clone(), self.picks.groups.clone());
        let least = |count| vec![0; count];
        groups.iter().rev().any(|outer| {
            let mut inner =
                groups.iter().filter(|inner| outer.start < inner.start && inner.end <= outer.end);
            (0..4).any(|count| self.replace(outer.clone(), &least(count)))
                || inner.any(|inner| self.replace(outer.clone(), &made[inner.clone()]))
        })
    }

    fn lower(&mut self) -> bool {
        let (mut place, before) = (0, self.picks.made.clone());
        while let Some(&pick) = self.picks.made.get(place).filter(|_| !self.effort.is_spent()) {
            if !(0..pick.min(FEW)).any(|less| self.replace(place..place + 1, &[less])) {
                let (mut low, mut high) = (FEW, pick);
                while low < high {
                    let middle = low.midpoint(high);
                    // The integers take turns by sign, so a neighbour is tried too.
                    match (middle..high)
                        .take(2)
                        .find(|&less| self.replace(place..place + 1, &[less]))
                    {
                        Some(less) => high = less,
                        None => low = middle + 1,
                    }
                }
            }
            place += 1;
        }
        self.picks.made != before
    }

    /// Keeps the change if it makes the picks less, and the claim still fails.
    fn replace(&mut self, range: Range<usize>, new: &[u64]) -> bool {
        let old = &self.picks.made;
        if self.effort.is_spent() || range.end > old.len() {
            return false;
        }
        let mut picks = Picks::exactly([&old[..range.start], new, &old[range.end..]].concat());
        let case = (self.make)(&mut picks);
        self.effort.spend(picks.count());
        if (picks.count(), &picks.made) >= (old.len(), old) {
            return false;
        }
        let Trial::Fails(how) = (self.test)(&case, &mut self.effort) else { return false };
        (self.picks, self.failure) = (picks, (case, how));
        true
    }
}
