//! Patterns as notation, whose text reads back as the same pattern.

mod operations;

use super::{Head, Pattern};
use impcore_ast::stack::deeper;
use impcore_ast::symbols::{PRIMES, is_greek};
use impcore_derivation::from_text::metavariable;
use impcore_derivation::notation::{self, Atom, Metavariable, Notation};
use std::ops::Range;

/// How a language writes its own forms.
pub(crate) trait Style {
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer);

    /// The items of a list, with the separator of this number between them.
    fn list(&self, _separator: usize, items: &[Pattern], writer: &mut Writer) {
        writer.with_commas(items);
    }

    /// Whether `not` could begin one of its own terms, so that a judgment after it needs brackets.
    fn has_own_negation(&self) -> bool {
        false
    }

    /// A rule's metavariable, by its name.
    fn metavariable(&self, name: &str) -> Metavariable {
        metavariable(name)
    }
}

pub(crate) struct Writer<'a> {
    atoms: Notation,
    style: &'a dyn Style,
    /// What to write for each metavariable.
    meta: &'a dyn Fn(usize) -> Atom,
    /// A part of the pattern whose place is wanted, and the atoms that it came to.
    focus: Option<&'a Pattern>,
    focused: Range<usize>,
}

impl<'a> Writer<'a> {
    /// As text, for a message.
    pub(crate) fn write(
        pattern: &Pattern,
        style: &dyn Style,
        meta: &dyn Fn(usize) -> String,
    ) -> String {
        notation::text(&Writer::notation(pattern, style, &|number| Atom::code(meta(number))))
    }

    pub(crate) fn notation(
        pattern: &Pattern,
        style: &dyn Style,
        meta: &dyn Fn(usize) -> Atom,
    ) -> Notation {
        Writer::locating(pattern, None, style, meta).0
    }

    /// With the place of `focus`, which is borrowed from inside the pattern.
    pub(crate) fn locating(
        pattern: &Pattern,
        focus: Option<&'a Pattern>,
        style: &'a dyn Style,
        meta: &'a dyn Fn(usize) -> Atom,
    ) -> (Notation, Range<usize>) {
        let mut writer = Writer { atoms: vec![], style, meta, focus, focused: 0..0 };
        writer.pattern(pattern);
        let Writer { mut atoms, focused, .. } = writer;
        atoms.truncate(without_spaces(&atoms, 0..atoms.len()).end);
        let focused = without_spaces(&atoms, focused);
        (atoms, focused)
    }

    pub(crate) fn pattern(&mut self, pattern: &Pattern) {
        let parts = &pattern.parts[..];
        self.part(pattern, |writer| match pattern.head {
            Head::Meta(meta) => writer.atom((writer.meta)(meta)),
            Head::Integer(integer) => writer.atom(Atom::Number(integer.to_string().into())),
            Head::Name(name) => writer.atom(Atom::code(name.text())),
            Head::Defined(name, _) => writer.atom(metavariable(&name.text()).into()),
            Head::Shape(shape) | Head::Call(shape) => writer.style.shape(shape, parts, writer),
            Head::List(separator) => writer.style.list(separator, parts, writer),
            Head::Auxiliary(_) => writer.with_commas(parts),
            Head::Empty => writer.atoms.extend(["{", "}"].map(Atom::symbol)),
            Head::Hole => writer.symbol("?"),
            Head::Update => writer.updates(pattern),
            Head::Lookup => writer.applied(parts, ["(", ")"]),
            Head::Plug => writer.applied(parts, ["[", "]"]),
            Head::Operator(operator) => writer.operation(operator, parts),
            Head::Infix => writer.operation_by_sign(parts),
            Head::Substitute(spelling, _) => writer.substitution(spelling, parts),
            Head::Compare(relation) => writer.comparison(relation, parts),
            Head::Member(holds) => writer.membership(holds, parts, "dom", [" ", ""]),
            Head::Entry(holds) => writer.membership(holds, parts, "", ["", ""]),
            Head::Free(holds, _) => writer.membership(holds, parts, "fv", ["(", ")"]),
            Head::Among(holds) => writer.membership(holds, parts, "", ["{", "}"]),
            Head::Distinct => writer.followed_by(&parts[0], "all distinct"),
            Head::Connective(connective) => writer.formula(connective, parts),
            Head::Ellipsis => writer.ellipsis(parts),
            Head::ForEach(index) => writer.for_each(&parts[0], index),
        });
    }

    /// Notes the place of what `write` writes, if the pattern is the one in focus.
    pub(crate) fn part(&mut self, pattern: &Pattern, write: impl FnOnce(&mut Self)) {
        let start = self.atoms.len();
        deeper(|| write(self));
        if self.is_focus(pattern) {
            self.focused = start..self.atoms.len();
        }
    }

    /// The notation that `write` gives.
    pub(crate) fn writing(style: &dyn Style, write: impl FnOnce(&mut Writer)) -> Notation {
        let meta = &|_| Atom::symbol("?");
        let mut writer = Writer { atoms: vec![], style, meta, focus: None, focused: 0..0 };
        write(&mut writer);
        writer.atoms
    }

    pub(crate) fn with_commas(&mut self, patterns: &[Pattern]) {
        for (index, pattern) in patterns.iter().enumerate() {
            if index > 0 {
                self.comma();
            }
            self.pattern(pattern);
        }
    }

    pub(crate) fn is_focus(&self, pattern: &Pattern) -> bool {
        self.focus.is_some_and(|focus| std::ptr::eq(focus, pattern))
    }

    pub(crate) fn bracketed(&mut self, pattern: &Pattern, has_brackets: bool) {
        if !has_brackets {
            return self.pattern(pattern);
        }
        self.symbol("(");
        self.pattern(pattern);
        self.symbol(")");
    }

    /// With a space before it if it would otherwise join the word before.
    pub(crate) fn atom(&mut self, atom: Atom) {
        let joins = |last: char, first: char| match last {
            '-' => first.is_ascii_digit(),
            _ if is_greek(last) => first.is_numeric(),
            _ => {
                (last.is_alphanumeric() || last == '_' || PRIMES.contains(last))
                    && first.is_alphanumeric()
            }
        };
        let Some(first) = atom.spelling().chars().next() else { return };
        if self.last_character().is_some_and(|last| joins(last, first)) {
            self.atoms.push(Atom::Space);
        }
        self.atoms.push(atom);
    }

    pub(crate) fn symbol(&mut self, symbol: &str) {
        self.atom(Atom::symbol(symbol));
    }

    pub(crate) fn space(&mut self) {
        if self.last_character().is_some_and(|last| last != ' ' && last != '(') {
            self.atoms.push(Atom::Space);
        }
    }

    pub(crate) fn comma(&mut self) {
        self.atoms.extend([Atom::symbol(","), Atom::Space]);
    }

    fn last_character(&self) -> Option<char> {
        self.atoms.last()?.spelling().chars().next_back()
    }
}

/// The part of a range that is left when spaces are taken from its ends.
fn without_spaces(atoms: &[Atom], range: Range<usize>) -> Range<usize> {
    let is_written = |&place: &usize| atoms.get(place).is_some_and(|atom| *atom != Atom::Space);
    let ends = range.clone().find(is_written).zip(range.rev().find(is_written));
    ends.map_or(0..0, |(first, last)| first..last + 1)
}
