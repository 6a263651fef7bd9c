//! What to put for an unknown that nothing determines.

use super::{Met, Term, Terms};
use crate::engine::{Head, Miss};
use crate::language::signature::{Alternative, Kind, MOST_SORTS, Signature, SortSet};
use impcore_ast::Name;
use rustc_hash::FxHashSet;

/// A sort that has no term as shallow as this is taken to have none.
const DEEPEST_SAMPLE: usize = MOST_SORTS + 10;
const LONGEST_LIST_GUESSED: usize = 3;

/// A way for a term to begin, with the sorts that each of its parts would need.
type Way = (Kind, Vec<SortSet>);

impl Terms<'_> {
    /// The shallowest term that has all these sorts.
    pub(crate) fn sample(&mut self, sorts: SortSet) -> Met<Term> {
        (1..=DEEPEST_SAMPLE).find_map(|depth| self.sample_within(sorts, depth)).ok_or(Miss::False)
    }

    /// The ways in which an unknown could begin, and whether those are all. Of integers, names, maps and lists they are only a few.
    pub(crate) fn guesses(&mut self, unknown: Term) -> Met<(Vec<Term>, bool)> {
        let Some(sort) = self.node(unknown).sorts.iter().next() else { return Ok((vec![], false)) };
        let (alternatives, mut guesses) = (&self.signature.alternatives[sort], vec![]);
        for alternative in alternatives {
            guesses.extend(self.guesses_at(alternative)?);
        }
        Ok((guesses, alternatives.iter().all(|one| matches!(one.kind, Kind::Shape(_)))))
    }

    /// The integers and names in some terms, in the order written.
    pub(crate) fn atoms_in(
        &mut self,
        terms: impl DoubleEndedIterator<Item = Term>,
    ) -> Met<Vec<Term>> {
        let mut atoms = self.subterms(terms)?;
        atoms.retain(|&term| matches!(self.node(term).head, Head::Integer(_) | Head::Name(_)));
        Ok(atoms)
    }

    /// Each once, in the order in which they begin.
    pub(crate) fn subterms(
        &mut self,
        terms: impl DoubleEndedIterator<Item = Term>,
    ) -> Met<Vec<Term>> {
        let (mut all, mut seen) = (vec![], FxHashSet::default());
        let mut pending: Vec<Term> = terms.rev().collect();
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                all.push(term);
                pending.extend(self.node(term).parts.iter().rev());
            }
        }
        self.budget.spend(seen.len() / 4)?;
        Ok(all)
    }

    fn guesses_at(&mut self, alternative: &Alternative) -> Met<Vec<Term>> {
        let written = self.atoms.iter().map(|&atom| self.node(atom).head);
        let written = written.filter(|&head| Kind::of(head) == Some(alternative.kind));
        let leaves = |heads: Vec<Head>| heads.into_iter().map(|head| (head, 0)).collect();
        let beginnings: Vec<(Head, usize)> = match alternative.kind {
            Kind::Integer => {
                leaves(written.chain((0..=10).chain([-1, -2]).map(Head::Integer)).collect())
            }
            Kind::Name => leaves(
                written
                    .chain([self.signature.some_names()[0], Name::new("x0")].map(Head::Name))
                    .collect(),
            ),
            Kind::Map => vec![(Head::Empty, 0)],
            Kind::List(separator) => {
                (0..=LONGEST_LIST_GUESSED).map(|length| (Head::List(separator), length)).collect()
            }
            Kind::Shape(shape) => vec![(Head::Shape(shape), alternative.parts.len())],
        };
        let mut guesses = vec![];
        for (head, count) in beginnings {
            let parts =
                (0..count).map(|_| self.unknown(SortSet::EMPTY)).collect::<Met<Vec<Term>>>()?;
            guesses.push(self.term(head, &parts)?);
        }
        if alternative.kind == Kind::Map {
            for key in self.atoms.clone() {
                let value = self.unknown(SortSet::EMPTY)?;
                guesses.push(self.term(Head::Empty, &[key, value])?);
            }
        }
        Ok(guesses)
    }

    fn sample_within(&mut self, sorts: SortSet, depth: usize) -> Option<Term> {
        if let Some(&known) = self.samples.get(&(sorts, depth)) {
            return known;
        }
        let below = depth.checked_sub(1)?;
        let found = self.ways(sorts)?.into_iter().find_map(|(kind, needs)| {
            let (head, needs) = match kind {
                Kind::Integer => (Head::Integer(0), &[][..]),
                Kind::Name => (Head::Name(self.signature.some_names()[0]), &[][..]),
                Kind::Map => (Head::Empty, &[][..]),
                Kind::List(separator) => (Head::List(separator), &[][..]),
                Kind::Shape(shape) => (Head::Shape(shape), &needs[..]),
            };
            let parts = needs.iter().map(|&sorts| self.sample_within(sorts, below));
            let parts: Vec<Term> = parts.collect::<Option<_>>()?;
            self.term(head, &parts).ok()
        });
        if !self.budget.is_spent {
            self.samples.insert((sorts, depth), found);
        }
        found
    }

    /// Those that all these sorts allow.
    fn ways(&mut self, sorts: SortSet) -> Option<Vec<Way>> {
        let alternatives = &self.signature.alternatives;
        let unconstrained = |one: &Alternative| (one.kind, vec![SortSet::EMPTY; one.parts.len()]);
        let mut ways: Vec<Way> =
            alternatives[sorts.iter().next()?].iter().map(unconstrained).collect();
        for sort in sorts.iter() {
            self.budget.spend(ways.len()).ok()?;
            let mut narrowed = vec![];
            for (kind, needs) in &ways {
                for one in alternatives[sort].iter().filter(|one| one.kind == *kind) {
                    let more =
                        needs.iter().zip(&one.parts).map(|(&set, &part)| set | SortSet::of(part));
                    narrowed.push((*kind, more.collect()));
                }
            }
            ways = narrowed;
        }
        Some(ways)
    }
}

impl Signature {
    /// Two that are no keywords.
    pub(crate) fn some_names(&self) -> [Name; 2] {
        let mut free = ["x", "y", "a", "name"].into_iter().filter(|word| !self.is_keyword(word));
        ["x1", "x2"].map(|last_resort| Name::new(free.next().unwrap_or(last_resort)))
    }
}
