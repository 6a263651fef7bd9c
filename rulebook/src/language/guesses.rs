//! What to put for an unknown that nothing determines.

use super::sorts::{Kind, MOST_SORTS, Set, Sorts, members};
use super::terms::{Met, Term, Terms};
use crate::engine::{Head, Miss};
use impcore_ast::Name;

/// A sort that has no term as shallow as this is taken to have none.
const DEEPEST_SAMPLE: usize = MOST_SORTS + 10;

impl Terms<'_> {
    /// The shallowest term that has all these sorts.
    pub(super) fn sample(&mut self, sorts: Set) -> Met<Term> {
        (1..=DEEPEST_SAMPLE).find_map(|depth| self.sample_within(sorts, depth)).ok_or(Miss::False)
    }

    fn sample_within(&mut self, sorts: Set, depth: usize) -> Option<Term> {
        if let Some(&known) = self.samples.get(&(sorts, depth)) {
            return known;
        }
        let (all, below) = (self.sorts, depth.checked_sub(1)?);
        // Each is a kind, and the sorts that its parts would need.
        let mut ways: Vec<(Kind, Vec<Set>)> = all.alternatives[members(sorts).next()?]
            .iter()
            .map(|one| (one.kind, vec![0; one.parts.len()]))
            .collect();
        for sort in members(sorts) {
            self.spend(ways.len()).ok()?;
            let narrowed = |(kind, needs): &(Kind, Vec<Set>)| -> Vec<(Kind, Vec<Set>)> {
                let fitting = all.alternatives[sort].iter().filter(|one| one.kind == *kind);
                fitting
                    .map(|one| {
                        (
                            *kind,
                            needs
                                .iter()
                                .zip(&one.parts)
                                .map(|(set, part)| set | 1 << part)
                                .collect(),
                        )
                    })
                    .collect()
            };
            ways = ways.iter().flat_map(narrowed).collect();
        }
        let found = ways.into_iter().find_map(|(kind, needs)| {
            let (head, needs) = match kind {
                Kind::Integer => (Head::Integer(0), &[][..]),
                Kind::Name => (Head::Name(self.sorts.some_names()[0]), &[][..]),
                Kind::Map => (Head::Empty, &[][..]),
                Kind::Shape(shape) => (Head::Shape(shape), &needs[..]),
            };
            let parts: Vec<Term> = needs
                .iter()
                .map(|&sorts| self.sample_within(sorts, below))
                .collect::<Option<_>>()?;
            self.term(head, &parts).ok()
        });
        self.samples.extend((!self.is_spent).then_some(((sorts, depth), found)));
        found
    }

    /// The ways in which an unknown could begin. Of integers, names and maps there are only a few.
    pub(super) fn guesses(&mut self, unknown: Term) -> Met<Vec<Term>> {
        let (all, mut guesses) = (self.sorts, vec![]);
        let sort = members(self.node(unknown).sorts).next();
        self.is_incomplete |= sort.is_none();
        for one in sort.into_iter().flat_map(|sort| &all.alternatives[sort]) {
            self.is_incomplete |= !matches!(one.kind, Kind::Shape(_));
            let atoms: Vec<Head> = self.atoms.iter().map(|&atom| self.node(atom).head).collect();
            let atoms_of =
                |kind| atoms.iter().copied().filter(move |&head| Kind::of(head) == Some(kind));
            let heads: Vec<Head> = match one.kind {
                Kind::Integer => atoms_of(Kind::Integer)
                    .chain((0..=10).chain([-1, -2]).map(Head::Integer))
                    .collect(),
                Kind::Name => atoms_of(Kind::Name)
                    .chain([all.some_names()[0], Name::new("x0")].map(Head::Name))
                    .collect(),
                Kind::Map => vec![Head::Empty],
                Kind::Shape(shape) => vec![Head::Shape(shape)],
            };
            let count = if one.kind == Kind::Map { 0 } else { one.parts.len() };
            let parts = (0..count).map(|_| self.unknown(0)).collect::<Met<Vec<Term>>>()?;
            for head in heads {
                guesses.push(self.term(head, &parts)?);
            }
            for key in if one.kind == Kind::Map { self.atoms.clone() } else { vec![] } {
                let value = self.unknown(0)?;
                guesses.push(self.term(Head::Empty, &[key, value])?);
            }
        }
        Ok(guesses)
    }
}

impl Sorts {
    /// Two that are no keywords.
    pub(super) fn some_names(&self) -> [Name; 2] {
        let is_keyword = |word: &str| {
            self.shapes.iter().flat_map(|shape| &shape.marks).any(|mark| mark.is_among(&[word]))
        };
        let mut free = ["x", "y", "a", "name"].into_iter().filter(|word| !is_keyword(word));
        ["x1", "x2"].map(|last_resort| Name::new(free.next().unwrap_or(last_resort)))
    }
}
