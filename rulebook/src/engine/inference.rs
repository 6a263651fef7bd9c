//! One rule, ready to be applied.

use super::names::{Shelf, kept, lasting};
use super::{Head, Pattern, Style, Writer};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Ident, Span, proof::Relation};
use impcore_derivation::Rule;
use impcore_derivation::notation::{Figure, Notation, text};
use std::sync::{LazyLock, Mutex};

pub const MOST_PREMISES: usize = 64;
/// Of a rule's patterns, so that applying one can recurse.
pub const DEEPEST: usize = 100;

pub(crate) struct Inference {
    /// As the book would print it.
    pub printed: &'static Rule,
    pub name: Span,
    pub metavariables: Vec<Metavariable>,
    pub premises: Vec<Premise>,
    pub conclusion: Pattern,
}

pub(crate) struct Metavariable {
    pub name: String,
    /// What kind of thing it stands for, if that is known.
    pub sort: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Metavariables(pub Vec<Metavariable>);

/// A judgment or a side condition.
pub(crate) struct Premise {
    pub pattern: Pattern,
    /// Whether it is an equation that stands for something computed inside a judgment, such as `v₁ + v₂`.
    pub is_implied: bool,
}

impl Metavariables {
    pub(crate) fn number(&mut self, name: String, sort: Option<usize>) -> usize {
        self.0.iter().position(|known| known.name == name).unwrap_or_else(|| {
            self.0.push(Metavariable { name, sort });
            self.0.len() - 1
        })
    }
}

impl Inference {
    /// Afterwards no judgment has anything computed inside it, so each can be fitted to what is known.
    pub(crate) fn new(
        name: Ident,
        mut premises: Vec<Pattern>,
        mut conclusion: Pattern,
        Metavariables(mut metavariables): Metavariables,
        style: &dyn Style,
    ) -> Result<Inference, Mistake> {
        let too_large = || Mistake::new(Fault::Past(Limit::Rule), name.span);
        if premises.iter().chain([&conclusion]).any(|pattern| pattern.is_deeper_than(DEEPEST)) {
            return Err(too_large());
        }
        let written = |pattern: &Pattern| {
            let letter = |meta: usize| style.metavariable(&metavariables[meta].name).into();
            Writer::notation(pattern, style, &letter)
        };
        let figure = Figure {
            premises: premises.iter().map(written).collect(),
            conclusion: written(&conclusion),
        };
        let printed = printed(name, figure);
        let mut implied = vec![];
        for judgment in
            premises.iter_mut().chain([&mut conclusion]).filter(|one| !one.is_condition())
        {
            hoist(judgment, &mut metavariables, &mut implied, style);
        }
        let premises: Vec<Premise> = premises
            .into_iter()
            .map(|pattern| Premise { pattern, is_implied: false })
            .chain(implied)
            .collect();
        if premises.len() > MOST_PREMISES {
            return Err(too_large());
        }
        Ok(Inference { printed, name: name.span, metavariables, premises, conclusion })
    }

    /// In the rule's own letters.
    pub(crate) fn text(&self, pattern: &Pattern, style: &dyn Style) -> String {
        Writer::write(pattern, style, &|meta| self.metavariables[meta].name.clone())
    }
}

fn printed(name: Ident, figure: Figure) -> &'static Rule {
    static FIGURES: Shelf<Figure> = LazyLock::new(Mutex::default);
    static LISTS: Shelf<[&str]> = LazyLock::new(Mutex::default);
    static RULES: Shelf<Rule> = LazyLock::new(Mutex::default);
    let figure = kept(&FIGURES, Box::new(figure));
    let line = |atoms: &Notation| lasting(&text(atoms));
    let premises = kept(&LISTS, figure.premises.iter().map(line).collect());
    let rule = Rule::new(lasting(&name.name.text()), premises, line(&figure.conclusion));
    kept(&RULES, Box::new(rule.with_figure(figure)))
}

fn hoist(
    pattern: &mut Pattern,
    metavariables: &mut Vec<Metavariable>,
    implied: &mut Vec<Premise>,
    style: &dyn Style,
) {
    if !pattern.is_computed() {
        return pattern
            .parts
            .iter_mut()
            .for_each(|part| hoist(part, metavariables, implied, style));
    }
    let (name, span) =
        (Writer::write(pattern, style, &|meta| metavariables[meta].name.clone()), pattern.span);
    let result = Head::Meta(metavariables.len());
    metavariables.push(Metavariable { name, sort: None });
    let parts =
        vec![Pattern::leaf(result, span), std::mem::replace(pattern, Pattern::leaf(result, span))];
    implied.push(Premise {
        pattern: Pattern { head: Head::Compare(Relation::Equal), parts, span },
        is_implied: true,
    });
}
