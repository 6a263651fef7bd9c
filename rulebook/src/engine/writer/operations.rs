//! The notation that every language shares: maps, arithmetic, substitution and side conditions.

use super::Writer;
use crate::engine::{Connective, Head, Operator, Pattern, Sign, Spelling};
use impcore_ast::{Name, proof::Relation};
use impcore_derivation::from_text;
use impcore_derivation::notation::{Atom, spaced};

impl Writer<'_> {
    /// `E(x)` or `E[t]`
    pub(super) fn applied(&mut self, parts: &[Pattern], [open, close]: [&str; 2]) {
        self.bracketed(&parts[0], !is_atomic(&parts[0]));
        self.symbol(open);
        self.pattern(&parts[1]);
        self.symbol(close);
    }

    pub(super) fn comparison(&mut self, relation: Relation, sides: &[Pattern]) {
        self.bracketed(&sides[0], sides[0].is_condition());
        self.atoms.extend(spaced(Atom::symbol(relation.symbol())));
        self.bracketed(&sides[1], sides[1].is_condition());
    }

    /// `x ∈ fv(t)` has the word `fv`, and round brackets.
    pub(super) fn membership(
        &mut self,
        holds: bool,
        parts: &[Pattern],
        word: &str,
        around: [&str; 2],
    ) {
        self.pattern(&parts[0]);
        self.atoms.extend(spaced(Atom::symbol(if holds { "∈" } else { "∉" })));
        self.atom(Atom::word(word));
        if around[0] == " " {
            self.space()
        } else {
            self.symbol(around[0])
        }
        self.pattern(&parts[1]);
        self.symbol(around[1]);
    }

    pub(super) fn operation(&mut self, operator: Operator, operands: &[Pattern]) {
        let level = |operator| usize::from(!matches!(operator, Operator::Add | Operator::Subtract));
        let is_below = |operand: &Pattern, least| matches!(operand.head, Head::Operator(inner) if level(inner) < least);
        let sign = if operator == Operator::Remainder { Atom::word } else { Atom::symbol };
        let sign = spaced(sign(operator.symbol()));
        if let (Head::Ellipsis, [first]) = (operands[0].head, &operands[0].parts[..]) {
            self.bracketed(first, is_below(first, level(operator)));
            self.atoms.extend(sign.clone());
            self.symbol("…");
        } else {
            self.bracketed(&operands[0], is_below(&operands[0], level(operator)));
        }
        self.atoms.extend(sign);
        self.bracketed(&operands[1], is_below(&operands[1], level(operator) + 1));
    }

    /// `n₁ op n₂`
    pub(super) fn operation_by_sign(&mut self, parts: &[Pattern]) {
        for (place, part) in parts.iter().enumerate() {
            if place > 0 {
                self.space();
            }
            self.bracketed(part, !is_atomic(part));
        }
    }

    pub(super) fn formula(&mut self, connective: Connective, operands: &[Pattern]) {
        let is_looser = |operand: &Pattern| matches!(operand.head, Head::Connective(inner) if inner != Connective::Not && inner != connective);
        let [left, right] = operands else {
            let operand = &operands[0];
            if matches!(operand.head, Head::Shape(_)) && !operand.parts.is_empty() {
                self.atoms.extend([Atom::word("not"), Atom::Space]);
                return self.bracketed(operand, self.style.has_own_negation());
            }
            self.symbol("¬");
            return self.bracketed(operand, !is_atomic(operand));
        };
        self.bracketed(left, is_looser(left));
        self.atoms.extend(spaced(Atom::symbol(if connective == Connective::And {
            "∧"
        } else {
            "∨"
        })));
        self.bracketed(right, is_looser(right));
    }

    /// A run of updates shares one pair of braces.
    pub(super) fn updates(&mut self, map: &Pattern) {
        let (base, links) = links(map);
        if base.head != Head::Empty {
            self.pattern(base);
        }
        self.bindings(&links, Sign::MapsTo, ["{", "}"]);
    }

    pub(super) fn substitution(&mut self, spelling: Spelling, parts: &[Pattern]) {
        let (term, (_, links)) = (&parts[0], links(&parts[1]));
        let brackets = if spelling.has_braces { ["{", "}"] } else { ["[", "]"] };
        let is_other_side = matches!(term.head, Head::Substitute(inner, _) if inner.is_prefix != spelling.is_prefix);
        if spelling.is_prefix {
            self.bindings(&links, spelling.sign, brackets);
        }
        self.bracketed(term, is_other_side || !is_atomic(term));
        if !spelling.is_prefix {
            self.bindings(&links, spelling.sign, brackets);
        }
    }

    /// `before` is empty for an item of a list, and is otherwise the links of a chain so far.
    pub(super) fn ellipsis(&mut self, before: &[Pattern]) {
        let Some(chain) = before.first() else { return self.symbol("…") };
        if matches!(chain.head, Head::Substitute(Spelling { is_prefix: true, .. }, _)) {
            self.symbol("…");
            return self.pattern(chain);
        }
        self.pattern(chain);
        if matches!(chain.head, Head::Shape(_)) {
            self.comma();
        }
        self.symbol("…");
    }

    pub(super) fn for_each(&mut self, premise: &Pattern, index: Name) {
        self.followed_by(premise, "for each");
        self.space();
        self.atoms.extend(from_text::schema(&index.text()));
    }

    pub(super) fn followed_by(&mut self, pattern: &Pattern, words: &str) {
        self.pattern(pattern);
        for word in words.split(' ') {
            self.atoms.extend([Atom::Space, Atom::word(word)]);
        }
    }

    fn bindings(&mut self, links: &[&Pattern], sign: Sign, [open, close]: [&str; 2]) {
        self.symbol(open);
        for (index, link) in links.iter().enumerate() {
            if index > 0 {
                self.comma();
            }
            match (&link.parts[..], sign) {
                ([_, key, value], Sign::Slash) => {
                    self.bracketed(value, !is_atomic(value));
                    self.symbol("/");
                    self.pattern(key);
                }
                ([_, key, value], Sign::MapsTo | Sign::Becomes) => {
                    self.pattern(key);
                    self.atoms.extend(spaced(Atom::symbol(if sign == Sign::MapsTo {
                        "↦"
                    } else {
                        ":="
                    })));
                    self.pattern(value);
                }
                _ => self.symbol("…"),
            }
        }
        self.symbol(close);
    }
}

/// The map that a run of updates starts from, and each update or `…` in the order written.
fn links(mut map: &Pattern) -> (&Pattern, Vec<&Pattern>) {
    let mut links = vec![];
    while let (Head::Update | Head::Ellipsis, [before, ..]) = (map.head, &map.parts[..]) {
        links.push(map);
        map = before;
    }
    links.reverse();
    (map, links)
}

/// Whether it needs no brackets, whatever stands next to it.
fn is_atomic(pattern: &Pattern) -> bool {
    let is_closed = matches!(
        pattern.head,
        Head::Update
            | Head::Lookup
            | Head::Call(_)
            | Head::Plug
            | Head::Substitute(..)
            | Head::Ellipsis
    );
    is_closed || pattern.parts.is_empty()
}
