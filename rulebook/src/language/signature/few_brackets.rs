//! Where a term needs brackets in a file that has `precedence` or `bind`. It mirrors [`crate::grammar::fixity`].
//!
//! What stands beside a term also stands beside the part at that end of it. So in `(f λx. x) y`, it is the
//! abstraction that would swallow `y`, and it gets the brackets: `f (λx. x) y`.

use super::{Class, Kind, Mark, Shape, Signature};
use crate::engine::{Head, Pattern};
use crate::grammar::fixity::Strength;

/// What stands on one side of a term.
#[derive(Clone, Copy, Default)]
pub(super) struct Side<'s> {
    /// That of the form which has the term, or one that it is at this end of, for an open operand.
    operator: Option<Strength>,
    /// The terminal next to it, if there is one.
    terminal: Option<&'s str>,
    /// Whether another term is next to it.
    pub is_term: bool,
}

/// Before and after.
pub(super) type Sides<'s> = [Side<'s>; 2];

impl<'s> Side<'s> {
    /// Beside the separator of a list.
    pub(super) fn of_separator(terminal: Option<&'s str>) -> Side<'s> {
        Side { operator: None, terminal, is_term: terminal.is_none() }
    }
}

impl Signature {
    /// Those of the part at `place` among the marks of a form, which itself has the sides `outer`.
    pub(super) fn sides<'s>(
        &'s self,
        shape: usize,
        parts: &[Pattern],
        place: usize,
        outer: Sides<'s>,
    ) -> Sides<'s> {
        let (marks, fixity) = (&self.shapes[shape].marks, self.fixity_of(shape, parts));
        let is_open =
            place == 0 && fixity.opens_left || place + 1 == marks.len() && fixity.opens_right;
        let operator =
            self.operator_in(shape, parts).and_then(|operator| self.shapes[operator].word());
        let beside = |mark: &'s Mark| {
            let terminal = mark.terminal.as_deref().or(operator);
            Side {
                operator: (is_open && self.shapes[shape].class == Class::Term)
                    .then_some(fixity.strength),
                terminal,
                is_term: terminal.is_none(),
            }
        };
        // An operator outside has no say in a part that it could not stand in.
        let passed_on = |side: Side<'s>| {
            if is_open { side } else { Side { operator: None, terminal: None, ..side } }
        };
        [
            place.checked_sub(1).map_or(passed_on(outer[0]), |before| beside(&marks[before])),
            marks.get(place + 1).map_or(passed_on(outer[1]), beside),
        ]
    }

    /// `is_crowded` if it is one of several operands in a row, as those of `cons t t` are.
    pub(super) fn is_ambiguous(
        &self,
        pattern: &Pattern,
        [before, after]: Sides,
        is_crowded: bool,
    ) -> bool {
        let Head::Shape(shape) = pattern.head else {
            return before.is_term && matches!(pattern.head, Head::Integer(..0));
        };
        let (own, fixity) = (&self.shapes[shape], self.fixity_of(shape, &pattern.parts));
        let ends =
            [own.marks.first(), own.marks.last()].map(|mark| mark.is_some_and(Mark::is_part));
        let loses_left =
            fixity.opens_left && before.operator.is_some_and(|it| !it.takes_in(fixity.strength));
        let loses_right =
            fixity.opens_right && after.operator.is_some_and(|it| !fixity.strength.yields_to(it));
        let operator = self.operator_in(shape, &pattern.parts);
        let sign = self.first_terminal((shape, operator));
        let shares_sign = |side: Side| {
            side.operator.is_none() && side.terminal.is_some() && side.terminal == sign
        };
        let ends_in_list_with = |next: &str| {
            let last = pattern.parts.last().filter(|_| ends[1]).map(|last| last.head);
            matches!(last, Some(Head::List(separator)) if self.separators[separator].as_deref() == Some(next))
        };

        own.class == Class::Term
            && (loses_left
                || loses_right
                || is_crowded && ends.contains(&true)
                || ends[0] && fixity.opens_left && (shares_sign(before) || shares_sign(after))
                || before.is_term && self.begins_with_infix_sign(shape, operator)
                || after
                    .terminal
                    .is_some_and(|next| self.goes_on_with(own, next) || ends_in_list_with(next)))
    }

    /// Whether a form is such as `- e`, in a language that also has `e - e`.
    pub(crate) fn begins_with_infix_sign(&self, shape: usize, operator: Option<usize>) -> bool {
        let own = &self.shapes[shape];
        let begins_with_sign = own.marks.first().is_some_and(|first| !first.is_part())
            || operator.is_some() && own.marks.len() == 2;
        self.has_few_brackets
            && own.class == Class::Term
            && own.marks.len() > 1
            && begins_with_sign
            && self.first_terminal((shape, operator)).is_some_and(|sign| self.is_infix(sign))
    }

    /// Whether a terminal can follow a term and make a larger one, so that `f - 1` is no application.
    fn is_infix(&self, sign: &str) -> bool {
        (0..self.shapes.len()).any(|shape| {
            let own = &self.shapes[shape];
            let has_as_operator = |(_, parts): &(usize, Vec<usize>)| {
                self.operator_place(shape, parts) == Some(1)
                    && self.operators(parts[1]).any(|operator| self.shapes[operator].word() == Some(sign))
            };
            matches!(&own.marks[..], [first, second, ..] if own.class == Class::Term && first.is_part()
                && (second.is_among(&[sign]) || self.owners(Kind::Shape(shape)).iter().any(has_as_operator)))
        })
    }

    /// Whether a longer form begins as this one and goes on with that terminal, as with a dangling `else`.
    fn goes_on_with(&self, shorter: &Shape, next: &str) -> bool {
        let length = shorter.marks.len();
        self.shapes.iter().any(|longer| {
            longer.class == Class::Term
                && longer.marks.get(length).is_some_and(|mark| mark.is_among(&[next]))
                && longer.terminals().take(length).eq(shorter.terminals())
                && shorter.terminals().any(Option::is_some)
        })
    }
}
