//! Assignment where evaluating e may create x: with `awk` or `icon`, and in Kamin's language.
//!
//! The core's code looks for x after e. In plain Impcore that is the same as before, and here it is not.

use crate::impcore::{machine::Machine, rules::RULES};
use impcore_ast::{Dialect, Extension, Language};
use impcore_derivation::{About, Rule, rule};

rule! { FormalAssign:
    "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "x ∈ dom ρ′"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′{x ↦ v}⟩"
}
rule! { GlobalAssign:
    "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "x ∉ dom ρ′"  "x ∈ dom ξ′"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′{x ↦ v}, φ, ρ′⟩"
}

/// A core rule as it reads in a dialect.
pub(in crate::impcore) fn restated(rule: &'static Rule, dialect: Dialect) -> &'static Rule {
    let namesake = [FormalAssign, GlobalAssign].into_iter().find(|other| other.name == rule.name);
    namesake.filter(|_| creates_variables(dialect) && RULES.contains(&rule)).unwrap_or(rule)
}

impl<J> Machine<'_, J> {
    /// Whether an assignment's side condition is about ρ and ξ, or about ρ′ and ξ′.
    pub(in crate::impcore) fn where_set_looks(&self) -> About {
        if creates_variables(self.dialect) { About::LastResult } else { About::Start }
    }
}

fn creates_variables(dialect: Dialect) -> bool {
    dialect.has(Extension::Awk)
        || dialect.has(Extension::Icon)
        || dialect.language == Language::Kamin
}
