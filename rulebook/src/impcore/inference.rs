//! One rule of Impcore, with nothing computed inside a judgment, so that each can be fitted to what is known.

use crate::engine::{Draft, Head, Metavariable, Metavariables, Pattern, Style, Writer};
use impcore_ast::Span;
use impcore_derivation::Rule;

pub(super) struct Inference {
    pub printed: &'static Rule,
    pub name: Span,
    pub metavariables: Vec<Metavariable>,
    pub premises: Vec<Premise>,
    pub conclusion: Pattern,
}

/// A judgment or a side condition.
pub(super) struct Premise {
    pub pattern: Pattern,
    /// Whether it is an equation that stands for something computed inside a judgment, such as `v₁ + v₂`.
    pub is_implied: bool,
}

impl Inference {
    pub(super) fn new(draft: Draft, printed: &'static Rule, name: Span, style: &dyn Style) -> Self {
        let Draft { mut metavariables, mut premises, mut conclusion } = draft;
        let mut equations = vec![];
        let judgments = premises.iter_mut().chain([&mut conclusion]);
        for judgment in judgments.filter(|one| !one.is_condition()) {
            hoist(judgment, &mut metavariables, &mut equations, style);
        }
        let written = premises.into_iter().map(|pattern| Premise { pattern, is_implied: false });
        let implied = equations.into_iter().map(|pattern| Premise { pattern, is_implied: true });
        let premises = written.chain(implied).collect();
        Inference { printed, name, metavariables: metavariables.0, premises, conclusion }
    }

    /// In the rule's own letters.
    pub(super) fn text(&self, pattern: &Pattern, style: &dyn Style) -> String {
        Writer::write(pattern, style, &|meta| self.metavariables[meta].name.clone())
    }
}

/// Puts a new metavariable in the place of each computed part, and gives it an equation.
fn hoist(
    pattern: &mut Pattern,
    metavariables: &mut Metavariables,
    equations: &mut Vec<Pattern>,
    style: &dyn Style,
) {
    if !pattern.is_computed() {
        let parts = pattern.parts.iter_mut();
        return parts.for_each(|part| hoist(part, metavariables, equations, style));
    }
    let name = Writer::write(pattern, style, &|meta| metavariables.0[meta].name.clone());
    let result = Pattern::leaf(Head::Meta(metavariables.add(name, None)), pattern.span);
    equations.push(Pattern::equation(result.clone(), std::mem::replace(pattern, result)));
}
