//! Writes a language's terms as its productions are spaced.

use super::few_brackets::{Side, Sides};
use super::{Class, Mark, Signature};
use crate::engine::{Head, Pattern, Style, Writer};
use impcore_derivation::from_text;
use impcore_derivation::notation::{Atom, Metavariable, Notation};

impl Style for Signature {
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer) {
        self.form(shape, parts, Sides::default(), writer);
    }

    fn list(&self, separator: usize, items: &[Pattern], writer: &mut Writer) {
        self.items(separator, items, Sides::default(), writer);
    }

    fn has_own_negation(&self) -> bool {
        self.is_keyword("not")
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

impl Signature {
    pub(crate) fn text(&self, pattern: &Pattern) -> String {
        Writer::write(pattern, self, &|_| "?".into())
    }

    pub(crate) fn notation(&self, pattern: &Pattern) -> Notation {
        Writer::notation(pattern, self, &|_| Atom::symbol("?"))
    }

    /// One part of a judgment, as it is written at this place among the marks.
    pub(crate) fn part_notation(&self, shape: usize, place: usize, part: &Pattern) -> Notation {
        let sides = self.sides(shape, &[], place, Sides::default());
        Writer::writing(self, |writer| self.operand(part, (shape, place), sides, writer))
    }

    /// A judgment with too few parts is written up to its arrow.
    fn form(&self, shape: usize, parts: &[Pattern], outer: Sides, writer: &mut Writer) {
        let own = &self.shapes[shape];
        let is_whole = parts.len() >= own.places().count();
        let end = if is_whole { own.marks.len() } else { own.question_length() };
        if own.marks.is_empty() {
            writer.symbol("ε");
        }
        // `∅, x:T` is written `x:T`.
        let start = if self.starts_from_nothing(shape, parts) { 2 } else { 0 };
        let mut rest = parts.iter().skip(start.min(1));
        for (place, mark) in own.marks[..end].iter().enumerate().skip(start) {
            let is_empty_list =
                |it: &Pattern| matches!(it.head, Head::List(_)) && it.parts.is_empty();
            let is_blank = mark.is_part() && rest.clone().next().is_some_and(is_empty_list);
            if place > start && mark.follows_space && !is_blank {
                writer.space();
            }
            if let Some(terminal) = &mark.terminal {
                writer.atom(Atom::terminal(terminal));
            } else if let Some(part) =
                rest.next().filter(|it| self.is_written(it, shape, place, writer))
            {
                self.operand(part, (shape, place), self.sides(shape, parts, place, outer), writer);
            }
        }
    }

    fn items(&self, separator: usize, items: &[Pattern], outer: Sides, writer: &mut Writer) {
        let terminal = self.separators[separator].as_deref();
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                if !matches!(terminal, Some("," | ";")) {
                    writer.space();
                }
                terminal.into_iter().for_each(|terminal| writer.atom(Atom::terminal(terminal)));
                writer.space();
            }
            let inner = Side::of_separator(terminal);
            let sides = [
                if index == 0 { outer[0] } else { inner },
                if index + 1 == items.len() { outer[1] } else { inner },
            ];
            let is_crowded = terminal.is_none();
            let is_doubtful = !self.has_few_brackets && self.has_sign(item, terminal);
            let has_brackets = is_doubtful || self.is_ambiguous(item, sides, is_crowded);
            self.inside(item, has_brackets, sides, writer);
        }
    }

    fn operand(
        &self,
        part: &Pattern,
        (shape, place): (usize, usize),
        sides: Sides,
        writer: &mut Writer,
    ) {
        let own = &self.shapes[shape];
        let neighbours = [own.marks.get(place.wrapping_sub(1)), own.marks.get(place + 1)];
        let touches_a_part = neighbours.iter().flatten().any(|mark| mark.is_part());
        let has_brackets = if let Head::Shape(inner) = part.head
            && !self.has_few_brackets
        {
            self.is_doubtful(shape, place, inner)
        } else if let Head::Substitute(..) = part.head {
            touches_a_part
        } else if let Head::Operator(_) | Head::Infix = part.head {
            matches!(own.class, Class::Term | Class::Item)
        } else {
            part.is_condition()
                || self.has_few_brackets
                    && self.is_ambiguous(part, sides, self.is_crowded(shape, place, sides))
        };
        self.inside(part, has_brackets, sides, writer);
    }

    /// Whether a part is next to another, where neither is an operator and the form is more than those two.
    fn is_crowded(&self, shape: usize, place: usize, [before, after]: Sides) -> bool {
        let own = &self.shapes[shape];
        let is_application = own.class == Class::Term && own.marks.len() == 2;
        !is_application
            && (place > 0 && before.is_term || place + 1 < own.marks.len() && after.is_term)
    }

    fn inside(&self, part: &Pattern, has_brackets: bool, sides: Sides, writer: &mut Writer) {
        if has_brackets {
            writer.bracketed(part, true);
        } else if let Head::Shape(shape) = part.head {
            writer.part(part, |writer| self.form(shape, &part.parts, sides, writer));
        } else if let Head::List(separator) = part.head {
            writer.part(part, |writer| self.items(separator, &part.parts, sides, writer));
        } else {
            writer.pattern(part);
        }
    }

    /// An empty term is written only where it would be missed.
    fn is_written(&self, part: &Pattern, shape: usize, place: usize, writer: &Writer) -> bool {
        let own = &self.shapes[shape];
        let is_empty =
            matches!(part.head, Head::Shape(inner) if self.shapes[inner].marks.is_empty());
        // A line that began with `;` would be a comment.
        let precedes_separator =
            own.marks.get(place + 1).is_some_and(|next| next.is_among(&[",", ";"]));
        !is_empty || writer.is_focus(part) || own.is_judgment() || precedes_separator
    }

    fn starts_from_nothing(&self, shape: usize, parts: &[Pattern]) -> bool {
        let is_nothing = |first: &Pattern| {
            first.head == Head::Empty
                || matches!(first.head, Head::Shape(empty) if self.has_few_brackets && self.is_empty_environment(empty))
        };
        self.is_entry(shape) && parts.first().is_some_and(is_nothing)
    }

    /// Whether a term has a list's separator outside any brackets of its own.
    fn has_sign(&self, item: &Pattern, separator: Option<&str>) -> bool {
        let Head::Shape(shape) = item.head else { return false };
        let own = &self.shapes[shape];
        let is_open =
            [own.marks.first(), own.marks.last()].into_iter().flatten().any(Mark::is_part);
        own.class == Class::Term
            && is_open
            && own.terminals().any(|it| it.is_some() && it.as_deref() == separator)
    }
}
