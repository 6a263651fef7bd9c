//! Finite maps, and environments such as `Γ, x:T`, in which the rightmost entry for a name counts.

use super::{Met, Node, Term, Terms};
use crate::engine::{Head, Miss};
use crate::language::signature::Kind;

impl Terms<'_> {
    /// A map's keys are kept in one order, so that equal maps are one term.
    pub(super) fn update(&mut self, map: Term, key: Term, value: Term) -> Met<Term> {
        if self.is_environment(map) {
            return self.update_environment(map, key, value);
        }
        let (Node { head, parts, .. }, key) = self.map_and_key(map, key)?;
        let mut pairs: Vec<[Term; 2]> = parts.as_chunks().0.to_vec();
        match self.place_of_key(&parts, key)? {
            Some(place) => pairs[place][1] = value,
            None => pairs.insert(pairs.partition_point(|pair| pair[0] < key), [key, value]),
        }
        self.term(head, pairs.as_flattened())
    }

    /// Changes the rightmost entry for the key, or else adds one at the right. All entries have one form.
    fn update_environment(&mut self, whole: Term, key: Term, value: Term) -> Met<Term> {
        let mut passed: Vec<[Term; 2]> = vec![];
        let mut rest = whole;
        loop {
            self.budget.spend(1)?;
            let Node { head, parts, .. } = self.node(self.resolve(rest)).clone();
            let Head::Shape(shape) = head else { return Err(Miss::NotYet) };
            if !self.signature.is_entry(shape) {
                let own = self
                    .signature
                    .environments
                    .iter()
                    .find(|own| own.empty == shape && own.pair().is_some());
                let entry = own.ok_or(Miss::False)?.entries[0].0;
                return self.term(Head::Shape(entry), &[whole, key, value]);
            } else if !self.differ(parts[1], key)? {
                let changed = self.term(head, &[parts[0], key, value])?;
                return passed.into_iter().rev().try_fold(changed, |before, [key, value]| {
                    self.term(head, &[before, key, value])
                });
            }
            passed.push([parts[1], parts[2]]);
            rest = parts[0];
        }
    }

    pub(super) fn look_up(&mut self, map: Term, key: Term) -> Met<Term> {
        if self.is_environment(map) {
            let entry = self.entry(map, key, |entry| entry.parts.len() == 3)?;
            return entry.map(|entry| entry.parts[2]).ok_or(Miss::False);
        }
        let (map, key) = self.map_and_key(map, key)?;
        let place = self.place_of_key(&map.parts, key)?.ok_or(Miss::False)?;
        Ok(map.parts[2 * place + 1])
    }

    /// `None` if that depends on what a map that stands for any has.
    pub(super) fn has_key(&mut self, map: Term, key: Term) -> Met<Option<bool>> {
        if self.is_environment(map) {
            return Ok(Some(self.entry(map, key, |_| true)?.is_some()));
        }
        let (map, key) = self.map_and_key(map, key)?;
        let is_bound = self.place_of_key(&map.parts, key)?.is_some();
        Ok((is_bound || map.head == Head::Empty).then_some(is_bound))
    }

    /// For `x:T ∈ Γ`: the entry of Γ that has that form and that key, with nothing before it, as `wanted` has.
    pub(super) fn entry_like(&mut self, wanted: Term, environment: Term) -> Met<Option<Term>> {
        let Node { head, parts, .. } = self.node(wanted).clone();
        let Some(found) = self.entry(environment, parts[1], |entry| entry.head == head)? else {
            return Ok(None);
        };
        self.term(head, &[&parts[..1], &found.parts[1..]].concat()).map(Some)
    }

    /// The rightmost entry with this key, among those that count. Its first part is the environment before it.
    fn entry(
        &mut self,
        mut environment: Term,
        key: Term,
        counts: impl Fn(&Node) -> bool,
    ) -> Met<Option<Node>> {
        loop {
            self.budget.spend(1)?;
            let node = self.node(self.resolve(environment)).clone();
            if let Head::Meta(_) = node.head {
                return Err(Miss::NotYet);
            } else if !matches!(node.head, Head::Shape(shape) if self.signature.is_entry(shape)) {
                return Ok(None);
            } else if counts(&node) && !self.differ(node.parts[1], key)? {
                return Ok(Some(node));
            }
            environment = node.parts[0];
        }
    }

    fn is_environment(&self, term: Term) -> bool {
        matches!(self.node(self.resolve(term)).head, Head::Shape(_))
    }

    /// Among the pairs of a map.
    fn place_of_key(&mut self, parts: &[Term], key: Term) -> Met<Option<usize>> {
        for (place, pair) in parts.chunks(2).enumerate() {
            if self.are_alpha_equal(pair[0], key)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn map_and_key(&mut self, map: Term, key: Term) -> Met<(Node, Term)> {
        let (map, key) = (self.node(self.resolve(map)).clone(), self.resolved(key)?);
        self.budget.spend(map.parts.len() / 16)?;
        match Kind::of(map.head) {
            Some(Kind::Map) if self.node(key).is_general => self.budget.give_up(),
            Some(Kind::Map) if self.node(key).is_ground => Ok((map, key)),
            Some(Kind::Map) | None => Err(Miss::NotYet),
            Some(Kind::Integer | Kind::Name | Kind::List(_) | Kind::Shape(_)) => Err(Miss::False),
        }
    }
}
