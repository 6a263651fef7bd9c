//! An answer may call the goal's unknowns by other names, if it does so throughout.
//!
//! The goal asks about `⟨e, ξ, φ, ρ⟩`, and the answer's first tree is about `⟨e, ξ₀, φ, ρ₀⟩`.
//! If the answer never says ξ or ρ, the goal is read as if it said ξ₀ and ρ₀.

use crate::document::{Document, Fact};
use impcore_ast::{Ident, proof::spelling};
use rustc_hash::{FxHashMap, FxHashSet};

/// From the goal's names to the answer's.
pub(super) fn renaming<J, F, D>(
    goal: &Document<J, F, D>,
    answer: &Document<J, F, D>,
) -> FxHashMap<String, String> {
    let mut renamed = FxHashMap::default();
    let Some(asked) = goal.conclusions().next().map(|goal| &goal.mentions.question) else {
        return renamed;
    };
    let mut starts = answer.conclusions().map(|root| &root.mentions.question);
    let Some(start) = starts.find(|start| start.len() == asked.len()) else { return renamed };
    let (mut in_goal, in_answer) = (spelt(goal.names().copied()), spelt(answer.names().copied()));
    let defined = spelt(goal.facts().chain(answer.facts()).filter_map(defined_environment));
    for (old, new) in asked.iter().zip(start) {
        let [old, new] = [old, new].map(|name| spelling(&name.name.text()));
        let are_unknowns = !defined.contains(&old) && !defined.contains(&new);
        let is_free = !in_answer.contains(&old) && !renamed.contains_key(&old);
        // Once the new name is taken, no second unknown can have it.
        if are_unknowns && is_free && in_goal.insert(new.clone()) {
            renamed.insert(old, new);
        }
    }
    renamed
}

fn defined_environment<F>(fact: &Fact<F>) -> Option<Ident> {
    fact.equation.filter(|equation| equation.is_of_environments)?.left
}

fn spelt(names: impl Iterator<Item = Ident>) -> FxHashSet<String> {
    names.map(|name| spelling(&name.name.text())).collect()
}
