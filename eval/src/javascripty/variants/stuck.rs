//! No rule gives `typeerror` or passes it on, so `3(4)` is stuck, as in section 4.1.1.

use impcore_derivation::Rule;

pub(crate) fn drops(rule: &Rule) -> bool {
    rule.conclusion.contains("typeerror")
}
