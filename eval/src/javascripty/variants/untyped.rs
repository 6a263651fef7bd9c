//! Annotations are read, and not checked.

use impcore_derivation::Rule;

pub(super) fn drops(rule: &Rule) -> bool {
    rule.conclusion.starts_with('Γ')
}
