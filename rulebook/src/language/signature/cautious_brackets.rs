//! Where a term gets brackets in a file that has no `precedence` and no `bind`.

use super::shapes::{CLOSERS, OPENERS};
use super::{Kind, Shape, Signature, SortSet};

impl Signature {
    /// Whether a reader could misread the inner shape at this place in the outer one.
    pub(super) fn is_doubtful(&self, shape: usize, place: usize, inner_shape: usize) -> bool {
        let outer = &self.shapes[shape];
        let inner = &self.shapes[inner_shape];
        let (before, after) = (outer.marks.get(place.wrapping_sub(1)), outer.marks.get(place + 1));
        let is_closed = [inner.marks.first(), inner.marks.last()]
            .iter()
            .flatten()
            .all(|mark| mark.terminal.is_some());
        let is_enclosed = before.is_some_and(|mark| mark.is_among(OPENERS))
            && after.is_some_and(|mark| mark.is_among(CLOSERS))
            && !inner.marks.iter().any(|mark| mark.is_among(&[","]));
        if is_closed || is_enclosed || shape == inner_shape && self.is_list(shape, place) {
            return false;
        }
        let shares_a_terminal = inner
            .marks
            .iter()
            .filter(|mark| !mark.is_among(OPENERS) && !mark.is_among(CLOSERS))
            .any(|mark| {
                mark.terminal.is_some()
                    && outer.marks.iter().any(|other| other.terminal == mark.terminal)
            });
        let touches_a_part = [before, after].iter().flatten().any(|mark| mark.terminal.is_none());
        let inside = self.owners(Kind::Shape(inner_shape)).iter().flat_map(|(_, parts)| parts);
        let reached = inside.copied().collect::<SortSet>().image(&self.reach);
        shares_a_terminal
            || touches_a_part
            || self.seems_to_take_less(shape, place, inner)
            || reached.iter().any(|sort| self.has(sort, Kind::Shape(shape)))
    }

    /// Whether a unary operator would seem to apply to only the nearest part of its operand.
    /// A grammar may allow one reading of `¬1 = 2`, but a reader takes `¬` to bind tightly.
    fn seems_to_take_less(&self, shape: usize, place: usize, operand: &Shape) -> bool {
        let outer = &self.shapes[shape];
        let (operator, nearest) = match (&outer.marks[..], &operand.marks[..]) {
            ([operator, _], [first, _, ..]) if place == 1 => (operator, first),
            ([_, operator], [.., _, last]) if place == 0 => (operator, last),
            _ => return false,
        };
        // A word is an operator if it can be repeated, as `not` can and `print` cannot.
        let is_sign = operator
            .terminal
            .as_deref()
            .is_some_and(|sign| !sign.contains(char::is_alphanumeric) && sign != ";");
        let repeats = |(_, parts): &(usize, Vec<usize>)| {
            parts.iter().any(|&sort| self.has(sort, Kind::Shape(shape)))
        };
        let is_operator = is_sign || self.owners(Kind::Shape(shape)).iter().any(repeats);
        is_operator && !outer.is_judgment() && nearest.terminal.is_none()
    }

    /// Whether a shape has several parts and recurs only at this one, as `Γ, x : τ` does.
    fn is_list(&self, shape: usize, place: usize) -> bool {
        let is_elsewhere = |(_, parts): &(usize, Vec<usize>)| {
            let mut others =
                self.shapes[shape].places().zip(parts).filter(|&(other, _)| other != place);
            parts.len() < 2 || others.any(|(_, &sort)| self.has(sort, Kind::Shape(shape)))
        };
        !self.owners(Kind::Shape(shape)).iter().any(is_elsewhere)
    }
}
