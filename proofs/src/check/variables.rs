//! A program's own variables, where they were taken for names of the notation.

use crate::document::{Document, Fact, Part};
use impcore_ast::Name;
use rustc_hash::FxHashSet;

/// The variables whose names the notation has no use for. In `case x = 0`, such an x can only mean its value.
pub(super) fn mere_variables<J, F, D>(document: &Document<J, F, D>) -> FxHashSet<Name> {
    let variables = document.conclusions().flat_map(|root| &root.mentions.variables);
    let mut mere: FxHashSet<Name> = variables.map(|variable| variable.name).collect();
    let in_judgments = document.judgments().flat_map(|judgment| judgment.mentions.names());
    let givens = document.parts.iter().flat_map(|part| match part {
        Part::Given(facts, _) => &facts[..],
        Part::Declaration(_) | Part::Case(..) | Part::Fact(_) | Part::Aside(_) | Part::Tree(_) => {
            &[]
        }
    });
    // `ρ(x) = x` gives the name a use, and so does `ρ′ = {x ↦ x}`.
    let uses_its_names = |fact: &&Fact<F>| {
        fact.equation.is_some_and(|equation| equation.has_lookup || equation.is_of_environments)
    };
    let facts = givens.chain(document.facts().filter(uses_its_names));
    for used in in_judgments.chain(facts.flat_map(|fact| &fact.names)) {
        mere.remove(&used.name);
    }
    mere
}
