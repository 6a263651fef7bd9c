//! `read`, exercise 22: a primitive that takes an integer from the input.

use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::side_conditions::said_of;
use crate::impcore::{Problem, Value, judge::Judge};
use impcore_ast::impcore::Exp;
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ApplyRead];

rule! { ApplyRead:
    "φ(f) = PRIMITIVE(read)"  "the integer v read"
    => "⟨APPLY(f), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩"
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn read(&mut self, exp: &Exp) -> Outcome {
        self.by(ApplyRead);
        let word = self.next_word();
        // Ctrl-C may be what ended the wait.
        self.spend(0, exp)?;
        let Some(v) = word.as_ref().and_then(|word| word.parse().ok()) else {
            return Err(self.stuck(Problem::BadInput(word), exp));
        };
        self.given(|| said_of(v, "read"));
        Ok(Value::Int(v))
    }
}
