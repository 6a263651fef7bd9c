//! The shapes of Impcore's patterns: its own forms, its judgments, and the forms that a file adds.

use crate::engine::{Head, Pattern};
use impcore_ast::impcore::{AddedForm, Exp, ExpKind};
use impcore_ast::{Dialect, Extension, Name};
use impcore_derivation::Rule;
use impcore_eval::impcore::Primitive;
use std::cell::RefCell;

pub(super) const LITERAL: usize = 0;
pub(super) const VAR: usize = 1;
pub(super) const SET: usize = 2;
pub(super) const IF: usize = 3;
pub(super) const WHILE: usize = 4;
pub(super) const BEGIN: usize = 5;
pub(super) const APPLY: usize = 6;
pub(super) const FOR: usize = 7;
pub(super) const VAL: usize = 8;
pub(super) const EXP: usize = 9;
pub(super) const PRIMITIVE: usize = 10;
/// Its parts are the formals, and then the body.
pub(super) const USER: usize = 11;
/// Its parts are e, ξ, ρ, v, ξ′ and ρ′.
pub(super) const EVALUATES: usize = 12;
/// The same, for a definition, with a ρ and a v that are not written.
pub(super) const DEFINES: usize = 13;
/// The `x₁, …, xₙ` of `all distinct`. No rule is about it, so it needs no place among the others.
pub(super) const NAMES: usize = usize::MAX;
pub(super) const FIRST_EFFECT: usize = 14;
pub(super) const FIRST_ADDED: usize = FIRST_EFFECT + EFFECTS.len();

/// Each shape up to `PRIMITIVE`, with the sorts of its parts, and of any number more.
#[rustfmt::skip]
const BUILT_IN: [(&str, &[Sort], Option<Sort>); 11] = {
    use Sort::{Exp, Name, Value};
    [
        ("literal", &[Value], None), ("var", &[Name], None), ("set", &[Name, Exp], None), ("if", &[Exp; 3], None),
        ("while", &[Exp; 2], None), ("begin", &[], Some(Exp)), ("apply", &[Name], Some(Exp)), ("for", &[Exp; 4], None),
        ("val", &[Name, Exp], None), ("exp", &[Exp], None), ("primitive", &[Name], None),
    ]
};

/// The words around the value, in the premises that print or read one.
pub(super) const EFFECTS: [(&str, &str, Primitive); 4] = [
    ("", " and a line ending printed", Primitive::Println),
    ("code point ", " printed", Primitive::Printu),
    ("", " printed", Primitive::Print),
    ("the integer ", " read", Primitive::Read),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Exp,
    Name,
    Value,
    Environment,
}

pub(super) struct Forms {
    pub added: Vec<AddedForm>,
    has_for: bool,
    keywords: Vec<String>,
    /// By the number of a name, whether it is the keyword of an added form. A teacher's names are made apart, so it goes by text.
    is_added: RefCell<Vec<Option<bool>>>,
}

impl Forms {
    /// With none added.
    pub(super) fn built_in(dialect: Dialect, keywords: &[&str]) -> Forms {
        Forms {
            added: vec![],
            has_for: dialect.has(Extension::For),
            keywords: keywords.iter().map(|keyword| plain(keyword)).collect(),
            is_added: RefCell::default(),
        }
    }

    pub(super) fn count(&self) -> usize {
        FIRST_ADDED + self.added.len()
    }

    /// The shapes of this name, which differ in their number of parts.
    pub(super) fn named(&self, word: &str) -> Vec<usize> {
        let word = Some(plain(word)).filter(|word| word != "lit").unwrap_or("literal".into());
        let is_form = |&shape: &usize| {
            shape < PRIMITIVE && (shape != FOR || self.has_for) || shape >= FIRST_ADDED
        };
        (0..self.count())
            .filter(is_form)
            .filter(|&shape| plain(self.keyword(shape)) == word)
            .collect()
    }

    pub(super) fn is_keyword(&self, word: &str) -> bool {
        self.keywords.contains(&plain(word))
    }

    pub(super) fn keyword(&self, shape: usize) -> &'static str {
        shape
            .checked_sub(FIRST_ADDED)
            .map_or_else(|| BUILT_IN[shape].0, |index| self.added[index].keyword)
    }

    /// Of each part, if the form may have so many.
    pub(super) fn sorts(&self, shape: usize, count: usize) -> Option<Vec<Sort>> {
        let Some(added) = shape.checked_sub(FIRST_ADDED).map(|index| &self.added[index]) else {
            let (_, fixed, more) = BUILT_IN[shape];
            let sorts = (0..count).map(|place| fixed.get(place).copied().or(more));
            return sorts.collect::<Option<_>>().filter(|_| count >= fixed.len());
        };
        let sort = |place| [Sort::Exp, Sort::Name, Sort::Value][added.part(place, count) as usize];
        added.may_have(count).then(|| (0..count).map(sort).collect())
    }

    /// Whether the form may have any number of some part.
    pub(super) fn repeats(&self, shape: usize) -> bool {
        let added = shape.checked_sub(FIRST_ADDED);
        added.map_or_else(
            || BUILT_IN[shape].2.is_some(),
            |index| self.added[index].repeated.is_some(),
        )
    }

    pub(super) fn fewest_parts(&self, shape: usize) -> usize {
        (0..).find(|&count| self.sorts(shape, count).is_some()).unwrap_or_default()
    }

    pub(super) fn shape_of_rule(&self, rule: &Rule) -> Option<usize> {
        (0..PRIMITIVE).find(|&shape| rule.is_about(BUILT_IN[shape].0))
    }

    /// With its number of parts. `None` for an added form with the wrong parts, or one that is written in Rust alone.
    #[inline]
    #[expect(clippy::wildcard_enum_match_arm, reason = "a rule file cannot mention any other form")]
    pub(super) fn shape_of(&self, exp: &Exp) -> Option<(usize, usize)> {
        Some(match &exp.kind {
            ExpKind::Literal(_) | ExpKind::Float(_) => (LITERAL, 1),
            ExpKind::Var(_) => (VAR, 1),
            ExpKind::Set(..) => (SET, 2),
            ExpKind::If(..) => (IF, 3),
            ExpKind::While(..) => (WHILE, 2),
            ExpKind::Begin(body) => (BEGIN, body.len()),
            ExpKind::Apply(f, parts) if self.is_added(f.name) => (
                FIRST_ADDED
                    + self
                        .added
                        .iter()
                        .position(|form| f.name.is(form.keyword) && form.takes(parts))?,
                parts.len(),
            ),
            ExpKind::Apply(_, actuals) => (APPLY, 1 + actuals.len()),
            ExpKind::For(..) => (FOR, 4),
            _ => return None,
        })
    }

    pub(super) fn is_added(&self, name: Name) -> bool {
        let mut known = self.is_added.borrow_mut();
        if known.len() <= name.index() {
            known.resize(name.index() + 1, None);
        }
        *known[name.index()]
            .get_or_insert_with(|| self.added.iter().any(|form| name.is(form.keyword)))
    }
}

impl Sort {
    pub(super) fn numbered(number: usize) -> Sort {
        [Sort::Exp, Sort::Name, Sort::Value, Sort::Environment][number]
    }

    pub(super) fn noun(self) -> &'static str {
        ["an expression", "a name", "a value", "an environment"][self as usize]
    }
}

pub(super) fn plain(word: &str) -> String {
    word.replace(['-', '_'], "").to_lowercase()
}

/// The parts of a judgment that must be known to ask for it, and those that it gives.
pub(super) fn inputs_and_outputs(judgment: &Pattern) -> (&[Pattern], &[Pattern]) {
    judgment.parts.split_at(effect(judgment).map_or(3, Primitive::arity))
}

pub(super) fn effect(judgment: &Pattern) -> Option<Primitive> {
    let Head::Shape(shape) = judgment.head else { return None };
    EFFECTS.get(shape.checked_sub(FIRST_EFFECT)?).map(|(.., primitive)| *primitive)
}
