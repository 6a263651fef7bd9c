//! Writes a language's terms as its productions are spaced, with brackets wherever they could be misread.

use super::sorts::{Kind, Mark, Shape, Sorts, members};
use crate::engine::{Head, Pattern, Style, Writer};
use impcore_derivation::from_text;
use impcore_derivation::notation::{Atom, Metavariable, Notation};

const OPENERS: &[&str] = &["(", "[", "{", "⟨", ","];
const CLOSERS: &[&str] = &[")", "]", "}", "⟩", ","];

impl Style for Sorts {
    /// A judgment with too few parts is written up to its arrow. An empty term is written only where it would be missed.
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer) {
        let own = &self.shapes[shape];
        let end =
            own.arrow().filter(|_| parts.len() < own.places().count()).unwrap_or(own.marks.len());
        let mut parts = parts.iter();
        if own.marks.is_empty() {
            writer.symbol("ε");
        }
        for (place, mark) in own.marks[..end].iter().enumerate() {
            if place > 0 && mark.follows_space {
                writer.space();
            }
            if let Some(terminal) = &mark.terminal {
                writer.atom(Atom::terminal(terminal));
            } else if let Some(part) = parts.next().filter(|part| {
                let is_empty =
                    matches!(part.head, Head::Shape(inner) if self.shapes[inner].marks.is_empty());
                !is_empty
                    || writer.is_focus(part)
                    || own.is_judgment
                    || own.marks.get(place + 1).is_some_and(|next| next.is_among(&[","]))
            }) {
                writer.bracketed(part, self.needs_brackets(shape, place, part.head));
            }
        }
    }

    /// `if_stmt` is set as in the grammar if it is a nonterminal, where `exp_arg` has a subscript.
    fn metavariable(&self, name: &str) -> Metavariable {
        let read = from_text::metavariable(name);
        let unprimed = Metavariable { primes: 0, ..read.clone() }.to_string();
        match self.names.contains(&*unprimed) {
            true => Metavariable { primes: read.primes, ..from_text::nonterminal(&unprimed) },
            false => read,
        }
    }
}

impl Sorts {
    pub(super) fn text(&self, pattern: &Pattern) -> String {
        Writer::write(pattern, self, &|_| "?".into())
    }

    pub(super) fn notation(&self, pattern: &Pattern) -> Notation {
        Writer::notation(pattern, self, &|_| Atom::symbol("?"))
    }

    pub(super) fn needs_brackets(&self, shape: usize, place: usize, head: Head) -> bool {
        let outer = &self.shapes[shape];
        let Head::Shape(inner_shape) = head else {
            return matches!(head, Head::Operator(_)) && !outer.is_judgment;
        };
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
        let reached = inside.fold(0, |set, &part| set | self.reach[part]);
        shares_a_terminal
            || touches_a_part
            || self.seems_to_take_less(shape, place, inner)
            || members(reached).any(|sort| self.has(sort, Kind::Shape(shape)))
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
        is_operator && !outer.is_judgment && nearest.terminal.is_none()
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

impl Shape {
    /// Where its parts stand among its marks.
    pub(super) fn places(&self) -> impl Iterator<Item = usize> {
        (0..self.marks.len()).filter(|&place| self.marks[place].terminal.is_none())
    }

    /// The place of the last terminal between two parts that is no mere punctuation. What follows is a judgment's result.
    pub(super) fn arrow(&self) -> Option<usize> {
        let is_arrow = |mark: &Mark| {
            mark.terminal.is_some() && !mark.is_among(OPENERS) && !mark.is_among(CLOSERS)
        };
        (self.places().next()?..self.places().last()?).rfind(|&place| is_arrow(&self.marks[place]))
    }

    /// How many parts come before the result.
    pub(super) fn inputs(&self) -> usize {
        self.places().filter(|&place| self.arrow().is_none_or(|arrow| place < arrow)).count()
    }
}

impl Mark {
    pub(super) fn is_among(&self, terminals: &[&str]) -> bool {
        self.terminal.as_deref().is_some_and(|terminal| terminals.contains(&terminal))
    }
}
