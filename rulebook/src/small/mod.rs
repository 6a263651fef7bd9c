//! The search for a small counterexample.
//!
//! Whatever is tried is made from a list of [`Picks`], in which 0 is always the simplest thing. So one generator
//! serves `states`, `programs`, `scripts` and the `trees` of a grammar: the least picks, and then seeded ones. And one shrinker serves them all.

mod picks;
mod programs;
mod scripts;
mod shrink;
mod states;
mod trees;
mod trial;

pub use picks::Picks;
pub use programs::{Scene, Vocabulary};
pub use scripts::script;
pub use states::{Numbers, State, Variable};
pub use trial::{Effort, Trial};

pub(crate) use picks::Smallest;
pub(crate) use trees::Ranking;

use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::{BuildHasher, Hash};

/// Some attempts are repeats, and some count for nothing.
const ATTEMPTS_PER_TRIAL: usize = 10;
const MOST_IN_ORDER: usize = 5_000;

#[derive(Clone, Copy)]
pub struct Plan {
    pub trials: usize,
    pub seed: u64,
    pub effort: u64,
}

pub struct Searched<C, T> {
    /// The different cases on which the claim held.
    pub trials: usize,
    pub cut_short: usize,
    pub failure: Option<(C, T)>,
}

/// Tries the `first` cases as they are, and then those that `make` gives.
pub fn search<C: Hash, T>(
    plan: Plan,
    first: Vec<C>,
    make: impl Fn(&mut Picks) -> C,
    mut test: impl FnMut(&C, &mut Effort) -> Trial<T>,
) -> Searched<C, T> {
    let (mut effort, mut seen, mut trials) = (Effort::new(plan.effort), FxHashSet::default(), 0);
    let (mut first, mut smallest, mut seeds) =
        (first.into_iter(), Smallest::new(), fastrand::Rng::with_seed(plan.seed));
    let (mut in_order, mut cut_short) = ((plan.trials / 2).clamp(1, MOST_IN_ORDER), 0);
    for _ in 0..plan.trials.saturating_mul(ATTEMPTS_PER_TRIAL) {
        if trials == plan.trials || effort.is_spent() {
            break;
        }
        let (case, picks) = if let Some(case) = first.next() {
            (case, None)
        } else if smallest.has_given_all() {
            break;
        } else if in_order > 0
            && effort.spare() > 0
            && let Some((case, picks)) = smallest.next(&make)
        {
            in_order -= 1;
            (case, Some(picks))
        } else {
            let mut picks = Picks::by_chance(seeds.u64(..));
            (make(&mut picks), Some(picks))
        };
        effort.spend(picks.as_ref().map_or(1, Picks::count));
        if !seen.insert(FxBuildHasher.hash_one(&case)) {
            continue;
        }
        match (test(&case, &mut effort), picks) {
            (Trial::Holds, _) => trials += 1,
            (Trial::Void, _) => {}
            (Trial::CutShort, _) => cut_short += 1,
            (Trial::Fails(how), None) => {
                return Searched { trials, cut_short, failure: Some((case, how)) };
            }
            (Trial::Fails(how), Some(picks)) => {
                return Searched {
                    trials,
                    cut_short,
                    failure: Some(shrink::shrink(picks, (case, how), &make, &mut test)),
                };
            }
        }
    }
    Searched { trials, cut_short, failure: None }
}
