//! A rule as it was written, and as it is printed.

use super::names::{Shelf, kept, lasting};
use super::{Head, Pattern, Style, Writer};
use crate::{Fault, Limit, Mistake};
use impcore_ast::rule_file::{Quantifier, Written};
use impcore_ast::{Ident, Span};
use impcore_derivation::Rule;
use impcore_derivation::notation::{Figure, Notation, text};
use std::sync::{LazyLock, Mutex};

pub const MOST_PREMISES: usize = 64;
/// Of a rule's patterns, so that applying one can recurse.
pub const DEEPEST: usize = 100;

#[derive(Clone)]
pub(crate) struct Draft {
    pub metavariables: Metavariables,
    pub premises: Vec<Pattern>,
    pub conclusion: Pattern,
}

#[derive(Clone)]
pub(crate) struct Metavariable {
    pub name: String,
    /// What kind of thing it stands for, if that is known.
    pub sort: Option<usize>,
}

/// Those of one rule. A pattern has each by its place here.
#[derive(Clone, Default)]
pub(crate) struct Metavariables(pub Vec<Metavariable>);

impl Metavariables {
    pub(crate) fn number(&mut self, name: String, sort: Option<usize>) -> usize {
        let known = self.0.iter().position(|known| known.name == name);
        known.unwrap_or_else(|| self.add(name, sort))
    }

    /// One more, even if another has its name.
    pub(crate) fn add(&mut self, name: String, sort: Option<usize>) -> usize {
        self.0.push(Metavariable { name, sort });
        self.0.len() - 1
    }

    /// In the rule's own letters.
    pub(crate) fn notation(&self, pattern: &Pattern, style: &dyn Style) -> Notation {
        Writer::notation(pattern, style, &|meta| style.metavariable(&self.0[meta].name).into())
    }
}

impl Draft {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.premises.iter().chain([&self.conclusion])
    }

    /// `place` is where to report it.
    pub(crate) fn check_size(&self, place: Span) -> Result<(), Mistake> {
        let is_deep = self.patterns().any(|pattern| pattern.is_deeper_than(DEEPEST));
        if is_deep || self.premises.len() > MOST_PREMISES {
            return Err(Mistake::new(Fault::Past(Limit::Rule), place));
        }
        Ok(())
    }

    /// As the book would print it.
    pub(crate) fn printed(&self, name: Ident, style: &dyn Style) -> &'static Rule {
        static FIGURES: Shelf<Figure> = LazyLock::new(Mutex::default);
        static LISTS: Shelf<[&str]> = LazyLock::new(Mutex::default);
        static RULES: Shelf<Rule> = LazyLock::new(Mutex::default);
        let written = |pattern: &Pattern| self.metavariables.notation(pattern, style);
        let figure = Figure {
            premises: self.premises.iter().map(written).collect(),
            conclusion: written(&self.conclusion),
        };
        let figure = kept(&FIGURES, Box::new(figure));
        let line = |atoms: &Notation| lasting(&text(atoms));
        let premises = kept(&LISTS, figure.premises.iter().map(line).collect());
        let rule = Rule::new(lasting(&name.name.text()), premises, line(&figure.conclusion));
        kept(&RULES, Box::new(rule.with_figure(figure)))
    }
}

/// What a line of premises has, as a pattern.
pub(crate) fn premise(written: Written<Pattern>) -> Pattern {
    match written {
        Written::Once(pattern) => pattern,
        Written::Dots(span) => Pattern::leaf(Head::Ellipsis, span),
        Written::ForEach(pattern, Quantifier { index, span }) => {
            Pattern { head: Head::ForEach(index), parts: vec![pattern], span }
        }
    }
}
