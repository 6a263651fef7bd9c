//! Where to break judgments, when a tree is wider than the line.
//!
//! Going up, each subtree is measured with everything broken. Going down, each is given that much room
//! and a share of what is left over, and its judgment is broken only if it would not fit in its room.
//!
//! ```text
//! ⟨x, ρ⟩ ⇓   ⟨1, ρ⟩ ⇓       The leaves are broken, since they make the tree as wide as it is.
//!  ⟨3, ρ⟩     ⟨1, ρ⟩
//! ───────────────────
//! ⟨x + 1, ρ⟩ ⇓ ⟨4, ρ⟩       The root fits under them, so breaking it would only make the tree taller.
//! ```

use crate::notation::Atom;
use crate::plan::{Above, GAP, Plan, Shape};
use crate::wrapping::{cells, widest};
use rustc_hash::FxHashMap;

/// A break that saves less than this, as in `E ⊢ x ⇓ 3`, is not worth its line.
const LEAST_SAVING: usize = 6;

/// For each node whose judgment is broken, the atoms that begin its later lines.
pub(super) type Breaks = FxHashMap<usize, Vec<usize>>;

/// A plan's trees are short, so it may recurse.
pub(super) struct Breaker<'a> {
    pub plan: &'a Plan,
    /// Whether `⟨e, ξ, φ, ρ⟩ ⇓` may be broken too, after a long `e`.
    pub splits_questions: bool,
}

impl Breaker<'_> {
    /// Those that make a tree as narrow as it can be.
    pub(super) fn breaks(&self, root: usize) -> Breaks {
        let mut breaks = Breaks::default();
        self.choose(root, self.narrowest_tree(root), &mut breaks);
        breaks
    }

    pub(super) fn narrowest_tree(&self, index: usize) -> usize {
        let shape = &self.plan.shapes[index];
        let rows = shape.rows.iter().map(|row| self.narrowest_row(row));
        rows.fold(self.fit(shape, 0).1, usize::max)
    }

    fn choose(&self, index: usize, room: usize, breaks: &mut Breaks) {
        let shape = &self.plan.shapes[index];
        breaks.insert(index, self.fit(shape, room).0);
        for row in &shape.rows {
            let share = room.saturating_sub(self.narrowest_row(row)) / row.len();
            for item in row {
                let &Above::Premise(premise) = item else { continue };
                let room = self.narrowest(item) + share;
                match &self.plan.shapes[premise] {
                    own if own.is_apart => _ = breaks.insert(premise, self.fit(own, room).0),
                    _ => self.choose(premise, room, breaks),
                }
            }
        }
    }

    /// Side conditions with no premise among them go one above another.
    fn narrowest_row(&self, row: &[Above]) -> usize {
        let widths = row.iter().map(|item| self.narrowest(item));
        match row.iter().all(|item| matches!(item, Above::Conditions(..))) {
            true => widths.max().unwrap_or(0),
            false => widths.sum::<usize>() + GAP * (row.len() - 1),
        }
    }

    fn narrowest(&self, item: &Above) -> usize {
        match item {
            Above::Conditions(_, lines) => widest(lines),
            &Above::Premise(index) if self.plan.shapes[index].is_apart => {
                self.fit(&self.plan.shapes[index], 0).1
            }
            &Above::Premise(index) => self.narrowest_tree(index),
        }
    }

    /// The fewest breaks that bring a judgment within its room, or nearest to it, and the width that they leave.
    fn fit(&self, shape: &Shape, room: usize) -> (Vec<usize>, usize) {
        let mut ways = vec![vec![shape.question]];
        if let Some(place) = after_program(&shape.judgment[..shape.question])
            && self.splits_questions
        {
            ways.push(vec![place, shape.question]);
        }
        let (mut best, mut width) = (vec![], cells(&shape.judgment));
        for way in ways {
            let own = cut(&shape.judgment, &way).map(cells).max().unwrap_or(0);
            if width > room && own + LEAST_SAVING <= width {
                (best, width) = (way, own);
            }
        }
        (best, width)
    }
}

/// The place after the first program that has a comma after it, and after that comma.
fn after_program(question: &[Atom]) -> Option<usize> {
    let ends_program = |atoms: &[Atom]| {
        atoms[0].is_program() && atoms[1].is_symbol(",") && atoms[2] == Atom::Space
    };
    question.windows(3).position(ends_program).map(|place| place + 3)
}

/// The lines that begin at these places, after the first.
pub(super) fn cut<'a>(atoms: &'a [Atom], places: &[usize]) -> impl Iterator<Item = &'a [Atom]> {
    let starts = [0].into_iter().chain(places.iter().copied());
    let ends = places.iter().copied().chain([atoms.len()]);
    starts.zip(ends).map(|(start, end)| &atoms[start..end])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Piece, Recorder};
    use impcore_ast::Span;

    /// The lines of each judgment, for a root over two leaves.
    fn lines(leaf: &str, splits_questions: bool) -> Vec<Vec<String>> {
        let state = |code, end| vec![Piece::Notation("⟨"), Piece::code(code), Piece::Notation(end)];
        let mut recorder = Recorder::new(3, None);
        recorder.open(Span::default(), |_| state("e", ", ξ, ρ⟩ ⇓ ")).unwrap();
        for _ in 0..2 {
            recorder.open(Span::default(), |_| state(leaf, ", ξ, ρ⟩ ⇓ ")).unwrap();
            recorder.close(|_| state("1", ", ξ, ρ⟩"));
        }
        recorder.close(|_| state("2", ", ξ, ρ⟩"));
        let plan = Plan::new(&recorder.finish(), 190);
        let breaks = Breaker { plan: &plan, splits_questions }.breaks(0);
        let own = |index: usize| {
            cut(&plan.shapes[index].judgment, &breaks[&index]).map(crate::notation::text).collect()
        };
        (0..3).map(own).collect()
    }

    #[test]
    fn only_what_makes_the_tree_wide_is_broken() {
        let lines = lines("x", true);
        assert_eq!(lines[0], ["⟨e, ξ, ρ⟩ ⇓ ⟨2, ξ, ρ⟩"]);
        assert_eq!(lines[1], ["⟨x, ξ, ρ⟩ ⇓ ", "⟨1, ξ, ρ⟩"]);
    }

    #[test]
    fn a_long_program_gets_a_line_of_its_own_last() {
        assert_eq!(lines("LITERAL(1)", false)[1], ["⟨LITERAL(1), ξ, ρ⟩ ⇓ ", "⟨1, ξ, ρ⟩"]);
        assert_eq!(lines("LITERAL(1)", true)[1], ["⟨LITERAL(1), ", "ξ, ρ⟩ ⇓ ", "⟨1, ξ, ρ⟩"]);
    }
}
