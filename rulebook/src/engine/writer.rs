//! Patterns as notation, whose text reads back as the same pattern.

use super::{Head, Operator, Pattern};
use impcore_ast::stack::deeper;
use impcore_ast::symbols::{PRIMES, is_greek};
use impcore_derivation::from_text::metavariable;
use impcore_derivation::notation::{self, Atom, Metavariable, Notation, spaced};
use std::ops::Range;

/// How a language writes its own forms.
pub(crate) trait Style {
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer);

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
        let (parts, start) = (&pattern.parts[..], self.atoms.len());
        deeper(|| match pattern.head {
            Head::Meta(meta) => self.atom((self.meta)(meta)),
            Head::Integer(integer) => self.atom(Atom::Number(integer.to_string().into())),
            Head::Name(name) => self.atom(Atom::code(name.text())),
            Head::Defined(name, _) => self.atom(metavariable(&name.text()).into()),
            Head::Shape(shape) => self.style.shape(shape, parts, self),
            Head::Empty => self.atoms.extend(["{", "}"].map(Atom::symbol)),
            Head::Update => self.updates(pattern),
            Head::Lookup => {
                self.pattern(&parts[0]);
                self.bracketed(&parts[1], true);
            }
            Head::Operator(operator) => self.operation(operator, parts),
            Head::Compare(relation) => self.infix(parts, relation.symbol()),
            Head::Member(holds) => {
                self.pattern(&parts[0]);
                self.atoms.extend(spaced(Atom::symbol(if holds { "∈" } else { "∉" })));
                self.atoms.extend([Atom::word("dom"), Atom::Space]);
                self.pattern(&parts[1]);
            }
            Head::Hole => self.symbol("?"),
        });
        if self.is_focus(pattern) {
            self.focused = start..self.atoms.len();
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

    fn infix(&mut self, parts: &[Pattern], symbol: &str) {
        self.pattern(&parts[0]);
        self.atoms.extend(spaced(Atom::symbol(symbol)));
        self.pattern(&parts[1]);
    }

    fn operation(&mut self, operator: Operator, operands: &[Pattern]) {
        let level = |operator| usize::from(!matches!(operator, Operator::Add | Operator::Subtract));
        let is_below = |operand: &Pattern, least| matches!(operand.head, Head::Operator(inner) if level(inner) < least);
        let sign = if operator == Operator::Remainder { Atom::word } else { Atom::symbol };
        self.bracketed(&operands[0], is_below(&operands[0], level(operator)));
        self.atoms.extend(spaced(sign(operator.symbol())));
        self.bracketed(&operands[1], is_below(&operands[1], level(operator) + 1));
    }

    /// A run of updates shares one pair of braces.
    fn updates(&mut self, mut map: &Pattern) {
        let mut bindings = vec![];
        while let (Head::Update, [base, binding @ ..]) = (map.head, &map.parts[..]) {
            bindings.push(binding);
            map = base;
        }
        if map.head != Head::Empty {
            self.pattern(map);
        }
        self.symbol("{");
        for (index, binding) in bindings.into_iter().rev().enumerate() {
            if index > 0 {
                self.comma();
            }
            self.infix(binding, "↦");
        }
        self.symbol("}");
    }
}

/// The part of a range that is left when spaces are taken from its ends.
fn without_spaces(atoms: &[Atom], range: Range<usize>) -> Range<usize> {
    let is_written = |&place: &usize| atoms.get(place).is_some_and(|atom| *atom != Atom::Space);
    let ends = range.clone().find(is_written).zip(range.rev().find(is_written));
    ends.map_or(0..0, |(first, last)| first..last + 1)
}
