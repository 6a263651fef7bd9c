//! Whether an answer states its value, or only names it.
//!
//! `⇓ ⟨v, ξ, φ, ρ⟩` only names it. Beside `v = v₁ + 1` and `v₁ = 2` it states it, since those equations are checked.

use super::file::{File, TreeOf};
use crate::Language;
use crate::document::Fact;
use crate::names::Setting;
use impcore_ast::Ident;
use rustc_hash::FxHashSet;

/// A result is stated through at most so many others.
const LONGEST_CHAIN: usize = 200;

impl<'a, L: Language> File<'a, L> {
    pub(super) fn states_value(&self, tree: &'a TreeOf<L>) -> bool {
        let Some(root) = tree.conclusion() else { return false };
        let facts: Vec<&Fact<L::Fact>> = tree.facts().chain(self.statements.after(tree)).collect();
        self.names.at(tree.nodes[0].position, Setting::Inference, || {
            let mut stated = FxHashSet::default();
            for _ in 0..LONGEST_CHAIN {
                if self.are_stated(&root.mentions.value, &stated) {
                    return true;
                }
                let before = stated.len();
                facts.iter().for_each(|fact| self.add_stated(fact, &mut stated));
                if stated.len() == before {
                    break;
                }
            }
            false
        })
    }

    fn add_stated(&self, fact: &Fact<L::Fact>, stated: &mut FxHashSet<String>) {
        let Some(equation) = fact.equation else { return };
        for name in [equation.left, equation.right].into_iter().flatten() {
            if self.are_stated(fact.names_opposite(name), stated) {
                stated.insert(self.names.spelt(&name.name.text()));
            }
        }
    }

    /// Whether every result that these names lead to, through their definitions, is among the `stated`.
    fn are_stated<'n>(
        &self,
        names: impl IntoIterator<Item = &'n Ident>,
        stated: &FxHashSet<String>,
    ) -> bool {
        let mut pending: Vec<Ident> = names.into_iter().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop() {
            let spelt = self.names.spelt(&name.name.text());
            if stated.contains(&spelt) || !seen.insert(spelt) {
                continue;
            } else if self.names.is_result(name) {
                return false;
            } else if let Some(definition) = self.names.definition_of(name) {
                pending.extend(definition.fact.names_opposite(definition.name));
            }
        }
        true
    }
}
