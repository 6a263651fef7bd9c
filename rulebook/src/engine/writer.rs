//! Patterns as text that reads back as the same pattern.

use super::{Head, Operator, Pattern};
use impcore_ast::stack::deeper;
use impcore_ast::symbols::{PRIMES, is_greek};

/// No source holds this character, so a caller can have it stand around a part, and cut the text there.
pub(crate) const GAP: char = '\0';

/// How a language writes its own forms.
pub(crate) trait Style {
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer);
}

pub(crate) struct Writer<'a> {
    text: String,
    style: &'a dyn Style,
    meta: &'a dyn Fn(usize) -> String,
}

impl Writer<'_> {
    pub(crate) fn write(
        pattern: &Pattern,
        style: &dyn Style,
        meta: &dyn Fn(usize) -> String,
    ) -> String {
        let mut writer = Writer { text: String::new(), style, meta };
        writer.pattern(pattern);
        writer.text.trim_end().into()
    }

    /// A hole with something in it is that thing, between two gaps.
    pub(crate) fn pattern(&mut self, pattern: &Pattern) {
        let parts = &pattern.parts[..];
        deeper(|| match pattern.head {
            Head::Meta(meta) => self.word(&(self.meta)(meta)),
            Head::Integer(integer) => self.word(&integer.to_string()),
            Head::Name(name) | Head::Defined(name, _) => self.word(&name.text()),
            Head::Shape(shape) => self.style.shape(shape, parts, self),
            Head::Empty => self.word("{}"),
            Head::Update => self.updates(pattern),
            Head::Lookup => {
                self.pattern(&parts[0]);
                self.bracketed(&parts[1], true);
            }
            Head::Operator(operator) => self.operation(operator, parts),
            Head::Compare(relation) => self.infix(parts, relation.symbol()),
            Head::Member(holds) => self.infix(parts, if holds { "∈ dom" } else { "∉ dom" }),
            Head::Hole if parts.is_empty() => self.word("?"),
            Head::Hole => {
                self.text.push(GAP);
                self.pattern(&parts[0]);
                self.text.push(GAP);
            }
        })
    }

    pub(crate) fn bracketed(&mut self, pattern: &Pattern, has_brackets: bool) {
        self.word(if has_brackets { "(" } else { "" });
        self.pattern(pattern);
        self.word(if has_brackets { ")" } else { "" });
    }

    /// With a space before it if it would otherwise join the word before.
    pub(crate) fn word(&mut self, word: &str) {
        let joins = |last: char, first: char| match last {
            '-' => first.is_ascii_digit(),
            _ if is_greek(last) => first.is_numeric(),
            _ => {
                (last.is_alphanumeric() || last == '_' || PRIMES.contains(last))
                    && first.is_alphanumeric()
            }
        };
        let last = self.text.chars().rfind(|&last| last != GAP);
        if last.zip(word.chars().next()).is_some_and(|(last, first)| joins(last, first)) {
            self.text.push(' ');
        }
        self.text += word;
    }

    pub(crate) fn space(&mut self) {
        if !self.text.trim_end_matches(GAP).is_empty()
            && !self.text.trim_end_matches(GAP).ends_with([' ', '('])
        {
            self.text.push(' ');
        }
    }

    fn infix(&mut self, parts: &[Pattern], symbol: &str) {
        self.pattern(&parts[0]);
        self.text += &format!(" {symbol} ");
        self.pattern(&parts[1]);
    }

    fn operation(&mut self, operator: Operator, operands: &[Pattern]) {
        let level = |operator| usize::from(!matches!(operator, Operator::Add | Operator::Subtract));
        let is_below = |operand: &Pattern, least| matches!(operand.head, Head::Operator(inner) if level(inner) < least);
        self.bracketed(&operands[0], is_below(&operands[0], level(operator)));
        self.text += &format!(" {} ", operator.symbol());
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
        for (index, binding) in bindings.into_iter().rev().enumerate() {
            self.text += if index == 0 { "{" } else { ", " };
            self.infix(binding, "↦");
        }
        self.text.push('}');
    }
}
