//! Picks among the alternatives of any grammar, so that a tree comes to an end.

use super::Picks;

/// Chance makes a tree about this deep, and then finishes it by the shortest ways.
const DEPTH: u32 = 6;
/// In a grammar whose least tree is huge, there is none to be had.
const MOST_PICKS: usize = 1_000;

/// For each nonterminal, the places of its alternatives that derive something, shallowest first.
pub(crate) struct Ranking(Vec<Vec<usize>>);

impl Ranking {
    /// Each alternative is given as the nonterminals in it.
    pub(crate) fn new(alternatives: &[Vec<Vec<usize>>]) -> Ranking {
        let (mut ranked, mut has_grown) = (vec![vec![]; alternatives.len()], true);
        let mut is_ranked: Vec<Vec<bool>> =
            alternatives.iter().map(|own| vec![false; own.len()]).collect();
        while std::mem::take(&mut has_grown) {
            let derives: Vec<bool> =
                ranked.iter().map(|own: &Vec<usize>| !own.is_empty()).collect();
            for (left, own) in alternatives.iter().enumerate() {
                for (place, parts) in own.iter().enumerate() {
                    if !is_ranked[left][place] && parts.iter().all(|&part| derives[part]) {
                        ranked[left].push(place);
                        (is_ranked[left][place], has_grown) = (true, true);
                    }
                }
            }
        }
        Ranking(ranked)
    }

    /// For a nonterminal that is so far from the root.
    pub(crate) fn pick(&self, nonterminal: usize, depth: u32, picks: &mut Picks) -> Option<usize> {
        let own = Some(&self.0[nonterminal])
            .filter(|own| !own.is_empty() && picks.count() < MOST_PICKS)?;
        let (crowding, taste) = (picks.count() as u32 / 16, picks.taste);
        let chance = |luck: &mut fastrand::Rng| {
            let count = own.len() as u32;
            // Most cases keep to a few alternatives, so that those meet one another often.
            let is_liked = |&place: &u32| {
                taste % 4 == 0
                    || fastrand::Rng::with_seed(
                        taste ^ ((nonterminal as u64) << 32 | u64::from(place)),
                    )
                    .u8(..5)
                        < 2
            };
            let [one, other] =
                [(); 2].map(|()| (0..8).map(|_| luck.u32(..count)).find(is_liked).unwrap_or(0));
            match (DEPTH + luck.u32(..DEPTH)).checked_sub(depth + crowding) {
                Some(room) if room >= DEPTH => one as usize,
                Some(_) => one.min(other) as usize,
                None => 0,
            }
        };
        Some(own[picks.leaning(own.len(), chance)])
    }
}
