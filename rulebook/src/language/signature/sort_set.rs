//! A set of sorts, with a bit for each.

use std::ops::{BitAnd, BitOr, BitOrAssign};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SortSet(u128);

impl SortSet {
    pub(crate) const EMPTY: SortSet = SortSet(0);
    pub(crate) const ALL: SortSet = SortSet(u128::MAX);

    pub(crate) fn of(sort: usize) -> SortSet {
        SortSet(1 << sort)
    }

    pub(crate) fn contains(self, sort: usize) -> bool {
        self.meets(SortSet::of(sort))
    }

    /// Whether the two have a sort in common.
    pub(crate) fn meets(self, other: SortSet) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self == SortSet::EMPTY
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        let without_lowest = |rest: &u128| Some(rest & rest.checked_sub(1)?);
        let rests = std::iter::successors(Some(self.0), without_lowest);
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }

    /// The union of what a table has for each of these sorts.
    pub(crate) fn image(self, table: &[SortSet]) -> SortSet {
        self.iter().fold(SortSet::EMPTY, |union, sort| union | table[sort])
    }
}

/// Makes a relation between sorts transitive, by Warshall's algorithm.
pub(super) fn close(relation: &mut [SortSet]) {
    for middle in 0..relation.len() {
        let beyond = relation[middle];
        relation.iter_mut().filter(|set| set.contains(middle)).for_each(|set| *set |= beyond);
    }
}

impl FromIterator<usize> for SortSet {
    fn from_iter<I: IntoIterator<Item = usize>>(sorts: I) -> SortSet {
        sorts.into_iter().fold(SortSet::EMPTY, |set, sort| set | SortSet::of(sort))
    }
}

impl BitOr for SortSet {
    type Output = SortSet;

    fn bitor(self, other: SortSet) -> SortSet {
        SortSet(self.0 | other.0)
    }
}

impl BitOrAssign for SortSet {
    fn bitor_assign(&mut self, other: SortSet) {
        self.0 |= other.0;
    }
}

impl BitAnd for SortSet {
    type Output = SortSet;

    fn bitand(self, other: SortSet) -> SortSet {
        SortSet(self.0 & other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closing_follows_chains_of_any_length() {
        let mut relation = [SortSet::of(3), SortSet::EMPTY, SortSet::of(1), SortSet::of(2)];
        close(&mut relation);
        assert_eq!(relation[0].iter().collect::<Vec<_>>(), [1, 2, 3]);
        assert!(relation[1].is_empty());
    }
}
