//! The choices from which a case is made, and all the lists of them, least first.

use fastrand::Rng;
use impcore_eval::{Host, OutputFailed};
use std::collections::{BinaryHeap, VecDeque};
use std::{cmp::Reverse, ops::Range};

/// A number that is picked by chance has at most so many bits, unless it is a favourite.
const MOST_BITS: u32 = 17;
/// Later picks than these are left at 0 by [`Smallest`].
const MOST_PLACES: usize = 200;

pub struct Picks {
    source: Source,
    /// It stays the same throughout a case that is left to chance.
    pub(super) taste: u64,
    pub(super) made: Vec<u64>,
    /// How many ways there were for each.
    counts: Vec<u64>,
    /// The picks of each part of a tree.
    pub(super) groups: Vec<Range<usize>>,
}

/// A list goes on with zeros.
enum Source {
    Exact(Vec<u64>),
    /// Here favourites are counted before the other numbers.
    Ranks(Vec<u64>),
    /// With what has been suggested for the next picks.
    Chance(Rng, VecDeque<u64>),
}

impl Picks {
    pub(super) fn exactly(picks: Vec<u64>) -> Picks {
        Picks::new(Source::Exact(picks))
    }

    pub(super) fn by_chance(seed: u64) -> Picks {
        Picks { taste: seed, ..Picks::new(Source::Chance(Rng::with_seed(seed), VecDeque::new())) }
    }

    pub(crate) fn count(&self) -> usize {
        self.made.len()
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.leaning(count, |luck| luck.u32(..count as u32) as usize)
    }

    /// Where the pick is left to chance, `chance` makes it.
    pub(crate) fn leaning(
        &mut self,
        count: usize,
        chance: impl FnOnce(&mut Rng) -> usize,
    ) -> usize {
        self.pick(count as u64, &[], |luck| chance(luck) as u64) as usize
    }

    /// By chance it is often a favourite, and otherwise likelier to be small than large.
    pub(super) fn number(&mut self, count: u64, favourites: &[u64]) -> u64 {
        self.pick(count, favourites, |luck| match luck.bool() && !favourites.is_empty() {
            true => favourites[luck.u32(..favourites.len() as u32) as usize],
            false => {
                let bits = luck.u32(2..=MOST_BITS).min(luck.u32(2..=MOST_BITS));
                luck.u64(..count.min(1 << bits))
            }
        })
    }

    /// Where picks are left to chance, this may settle the next few, so that they make something useful.
    pub(super) fn suggest(&mut self, picks: impl FnOnce(&mut Rng) -> Vec<u64>) {
        if let Source::Chance(luck, suggested) = &mut self.source
            && suggested.is_empty()
        {
            suggested.extend(picks(luck));
        }
    }

    /// Marks a part of a tree, for the shrinker.
    pub(crate) fn group<T>(&mut self, make: impl FnOnce(&mut Picks) -> T) -> T {
        let start = self.made.len();
        let made = impcore_ast::stack::deeper(|| make(self));
        self.groups.push(start..self.made.len());
        made
    }

    fn pick(
        &mut self,
        count: u64,
        favourites: &[u64],
        chance: impl FnOnce(&mut Rng) -> u64,
    ) -> u64 {
        let next = |list: &[u64]| list.get(self.made.len()).copied().unwrap_or(0);
        let wanted = match &mut self.source {
            Source::Exact(picks) => next(picks),
            Source::Ranks(ranks) => {
                let rank = next(ranks);
                rank.checked_sub(favourites.len() as u64)
                    .unwrap_or_else(|| favourites[rank as usize])
            }
            Source::Chance(luck, suggested) => {
                suggested.pop_front().unwrap_or_else(|| chance(luck))
            }
        };
        self.made.push(wanted.min(count - 1));
        self.counts.push(count + favourites.len() as u64);
        wanted.min(count - 1)
    }

    fn new(source: Source) -> Picks {
        Picks { source, taste: 0, made: vec![], counts: vec![], groups: vec![] }
    }
}

/// They can stand for a program's luck, too.
impl Host for Picks {
    fn print(&mut self, _: &str) -> Result<(), OutputFailed> {
        Ok(())
    }

    fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    fn choose(&mut self, count: usize) -> usize {
        self.below(count)
    }
}

/// Gives each list of picks once. The fewer its bits, the sooner it comes.
pub(crate) struct Smallest {
    pending: BinaryHeap<Reverse<Pending>>,
    turns: usize,
    has_left_out: bool,
}

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    bits: u32,
    turn: usize,
    ranks: Vec<u64>,
    /// Of the ways for the last of those.
    count: u64,
}

impl Smallest {
    pub(crate) fn new() -> Smallest {
        Smallest { pending: [Reverse(Pending::default())].into(), turns: 0, has_left_out: false }
    }

    pub(crate) fn next<T>(&mut self, make: impl FnOnce(&mut Picks) -> T) -> Option<(T, Picks)> {
        let Reverse(Pending { ranks, count, .. }) = self.pending.pop()?;
        let mut picks = Picks::new(Source::Ranks(ranks.clone()));
        let made = make(&mut picks);
        // Only the last pick that is not 0, or a later one, is raised, so that no list comes twice.
        if let [before @ .., last] = &ranks[..] {
            self.offer(before, before.len(), last + 1, count);
        }
        for (place, &count) in picks.counts.iter().enumerate().take(MOST_PLACES).skip(ranks.len()) {
            self.offer(&ranks, place, 1, count);
        }
        self.has_left_out |= picks.count() > MOST_PLACES;
        Some((made, picks))
    }

    pub(crate) fn has_given_all(&self) -> bool {
        self.pending.is_empty() && !self.has_left_out
    }

    fn offer(&mut self, before: &[u64], place: usize, rank: u64, count: u64) {
        if rank < count {
            let mut ranks = before.to_vec();
            ranks.resize(place, 0);
            ranks.push(rank);
            let bits = ranks.iter().map(|rank| u64::BITS - rank.leading_zeros()).sum();
            self.turns += 1;
            self.pending.push(Reverse(Pending { bits, turn: self.turns, ranks, count }));
        }
    }
}
