//! `flip`, exercise 19: two rules that apply to the same expression, so the language is not deterministic.

use crate::impcore::{Value, judge::Judge, machine::Machine};
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[FlipZero, FlipOne];

rule! { FlipZero: "φ(f) = PRIMITIVE(flip)" => "⟨APPLY(f), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩" }
rule! { FlipOne: "φ(f) = PRIMITIVE(flip)" => "⟨APPLY(f), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩" }

impl<J: Judge> Machine<'_, J> {
    pub(super) fn flip(&mut self) -> Value {
        let heads = self.host.flip();
        self.by(if heads { FlipOne } else { FlipZero });
        heads.into()
    }
}

/// The value that the rule of this name gives, if it is one of these two.
pub(in crate::impcore) fn value_by(name: &str) -> Option<Value> {
    let rule = RULES.iter().find(|rule| rule.name.eq_ignore_ascii_case(name))?;
    Some((rule.name == FlipOne.name).into())
}
