//! Which numbers a schema's letters may have.
//!
//! No run has fewer than 0 items, and a member that is named alone is one that some run has.
//! So with `v₁, …, vₙ`, the `vⱼ` of a rule needs 1 ≤ j ≤ n, and its `vₙ` needs 1 ≤ n.

use super::template::{Run, Template};
use super::{Index, Indices, Schema};
use crate::engine::Head;
use crate::{Fault, Flaw, Mistake};
use impcore_derivation::notation::Metavariable;

/// The subscripts of the first member of a family and of the last.
type Extent = (Index, Index);

impl Schema {
    /// Each way to give the letters of `length` numbers that make it `wanted`, with each choice of an item that this allows.
    pub(crate) fn solutions(
        &self,
        indices: &Indices,
        length: &Index,
        wanted: usize,
    ) -> Vec<Indices> {
        let mut open = length.letters().filter(|letter| !indices.contains_key(letter));
        let Some(letter) = open.next() else {
            let fits = length.value(indices) == Some(wanted as i64);
            return if fits { self.with_choices(indices.clone()) } else { vec![] };
        };
        // A run may start from any subscript, so a letter may be larger than the list is long.
        let shift =
            length.letters().fold(length.clone(), |rest, one| rest.with(one, &Index::default()));
        let most = wanted as i64 + shift.as_constant().unwrap_or(0).abs();
        let solutions = |number| self.solutions(&with(indices, letter, number), length, wanted);
        (0..=most).flat_map(solutions).collect()
    }

    /// The same, where a letter is simply given a number.
    pub(crate) fn choosing(&self, indices: &Indices, letter: char, number: usize) -> Vec<Indices> {
        self.with_choices(with(indices, letter, number as i64))
    }

    /// Gives every number that it could have to each letter that is bounded from above, as the j of `vⱼ` is.
    fn with_choices(&self, indices: Indices) -> Vec<Indices> {
        if self.bounds.iter().any(|bound| bound.value(&indices).is_some_and(|value| value < 0)) {
            return vec![];
        }
        let most = |letter: char| {
            let above = self.bounds.iter().filter(|bound| bound.coefficient(letter) < 0);
            above.filter_map(|bound| bound.value(&with(&indices, letter, 0))).min()
        };
        let mut open = self.letters.iter().copied().filter(|letter| !indices.contains_key(letter));
        match open.find_map(|letter| Some((letter, most(letter)?))) {
            Some((letter, most)) => (0..=most)
                .flat_map(|number| self.with_choices(with(&indices, letter, number)))
                .collect(),
            None => vec![indices],
        }
    }

    /// In `Jᵢ for each i`, i goes over the list that a member with that subscript belongs to.
    pub(super) fn turn_quantifiers_into_runs(&mut self) -> Result<(), Mistake> {
        for place in 0..self.premises.len() {
            let Template::Node { head: Head::ForEach(text), parts, span } = &self.premises[place]
            else {
                continue;
            };
            let (body, text) = (&parts[0], text.text());
            let found = stated_range(&text).or_else(|| {
                let letter = text.parse::<char>().ok()?;
                let mut members =
                    body.members().filter(|(_, index)| **index == Index::letter(letter));
                Some((letter, members.find_map(|(family, _)| self.extent(family))?))
            });
            let (letter, (first, last)) =
                found.ok_or_else(|| Mistake::new(Fault::Declaration(Flaw::NoRange), *span))?;
            let counter = body.next_counter();
            let stepping = &first + &Index::letter(counter);
            let item = body.clone().reindexed(&mut |index| index.with(letter, &stepping));
            let count = &(&last - &first) + &Index::constant(1);
            self.premises[place] = Template::Run(Box::new(Run { item, counter, count }));
        }
        Ok(())
    }

    pub(super) fn find_bounds(&mut self) {
        let runs = self.templates().filter_map(Template::as_run);
        let mut bounds: Vec<Index> = runs.map(|run| run.count.clone()).collect();
        for template in self.templates() {
            let Template::Member { family, index, .. } = template else { continue };
            let is_alone = index.letters().all(|letter| !letter.is_ascii_digit());
            let Some((first, last)) = self.extent(family).filter(|_| is_alone) else { continue };
            // `e₀` and `eₙ₊₁` are plainly outside `e₁, …, eₙ`, and so are metavariables of their own.
            let distances = [index - &first, &last - index];
            if distances.iter().all(|distance| distance.as_constant().is_none_or(|by| by >= 0)) {
                bounds.extend(distances);
            }
        }
        let mut letters: Vec<char> = bounds.iter().flat_map(Index::letters).collect();
        letters.sort_unstable();
        letters.dedup();
        (self.bounds, self.letters) = (bounds, letters);
    }

    /// From the first member that any run has to the last. `None` if no run steps through the family.
    fn extent(&self, family: &Metavariable) -> Option<Extent> {
        let mut extents = vec![];
        for Run { item, counter, count } in self.templates().filter_map(Template::as_run) {
            for (_, index) in item.members().filter(|(own, _)| *own == family) {
                let ends = [Index::default(), count - &Index::constant(1)];
                let [start, end] = ends.map(|turn| index.with(*counter, &turn));
                match index.coefficient(*counter) {
                    0 => {}
                    1.. => extents.push((start, end)),
                    _ => extents.push((end, start)),
                }
            }
        }
        extents.into_iter().reduce(joined)
    }
}

/// Two runs of one family either follow one another, as the sides of a cut do, or are shifted, as `ξᵢ₋₁` and `ξᵢ` are.
fn joined((first, last): Extent, (other_first, other_last): Extent) -> Extent {
    let starts_earlier = match (&other_first - &first).as_constant() {
        Some(distance) => distance < 0,
        None => other_first.as_constant().is_some(),
    };
    let ends_later = match (&other_last - &last).as_constant() {
        Some(distance) => distance > 0,
        None => other_first.as_constant().is_none(),
    };
    (if starts_earlier { other_first } else { first }, if ends_later { other_last } else { last })
}

/// `i ∈ 1..n`, `i in 1...n`, `i = 1 … n` or `1 ≤ i ≤ n`
fn stated_range(text: &str) -> Option<(char, Extent)> {
    let text = text.replace("<=", "≤").replace(" in ", "∈").replace("...", "…").replace("..", "…");
    let pieces: Vec<&str> = text.split(['∈', '=', '…', '≤']).map(str::trim).collect();
    let [one, other, last] = pieces[..] else { return None };
    let (letter, first) = if text.contains('≤') { (other, one) } else { (one, other) };
    Some((letter.parse().ok()?, (Index::parse(first)?, Index::parse(last)?)))
}

fn with(indices: &Indices, letter: char, number: i64) -> Indices {
    let mut more = indices.clone();
    more.insert(letter, number);
    more
}
