//! Which judgments `step` repeats, and how to read the state that it starts from.

use super::notation::{Action, Builder};
use crate::engine::Head;

#[rustfmt::skip]
const ARROWS: &[&str] = &["→", "->", "-->", "⟶", "↦", "|->", "⟼", "~>", "↝", "⇝", "⇒", "=>"];

impl Builder<'_> {
    /// Gives the nonterminal for a state, and the shapes of the judgments.
    /// They are those with a usual arrow, or else the first whose two sides are alike.
    pub(super) fn states(&mut self) -> (usize, Vec<usize>) {
        let signature = self.signature;
        let productions = self.grammar.productions.of(signature.judgment);
        let forms: Vec<(usize, usize)> = productions
            .filter_map(|(number, _)| Some((number, signature.shape_of[number]?)))
            .collect();
        let has_arrow = |&(_, shape): &(usize, usize)| {
            let own = &signature.shapes[shape];
            own.arrow().is_some_and(|arrow| own.marks[arrow].is_among(ARROWS))
        };
        let mut steps: Vec<(usize, usize)> = forms.iter().copied().filter(has_arrow).collect();
        if steps.is_empty() {
            let first = forms.iter().find(|&&(number, shape)| self.has_like_sides(number, shape));
            steps.extend(forms.iter().filter(|form| Some(form.1) == first.map(|first| first.1)));
        }
        let ([state], mut known) = (self.nonterminals(), vec![]);
        for &(production, shape) in &steps {
            let length = signature.shapes[shape].question_length();
            let question = self.right_side(production)[..length].to_vec();
            if !known.contains(&question) {
                let right = self.judgment_side(production);
                self.add(state, &right[..length], Action::build(Head::Shape(shape)), 0);
                known.push(question);
            }
        }
        (state, steps.into_iter().map(|(_, shape)| shape).collect())
    }

    fn has_like_sides(&self, production: usize, shape: usize) -> bool {
        let right = self.right_side(production);
        let arrow = self.signature.shapes[shape].mirror();
        arrow.is_some_and(|arrow| right[..arrow.start].ends_with(&right[arrow.end..]))
    }
}
