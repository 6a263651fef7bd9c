//! `&&` and `||` evaluate both sides, and give what they gave before.

use crate::javascripty::judge::Judge;
use crate::javascripty::rules::{E, EvalAndTrue, EvalOrFalse, Machine, Outcome};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind};
use impcore_derivation::{Rule, rule};

#[rustfmt::skip]
pub(super) const RULES: &[&Rule] = &[
    EvalAndFalse, EvalOrTrue, DoAndTrue, DoAndFalse, DoOrTrue, DoOrFalse, SearchBinary2, PropagateBinary2,
];

rule! { EvalAndFalse: "E ⊢ e₁ ⇓ v₁" "false = toBoolean(v₁)" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁ && e₂ ⇓ v₁" }
rule! { EvalOrTrue: "E ⊢ e₁ ⇓ v₁" "true = toBoolean(v₁)" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁ || e₂ ⇓ v₁" }

impl<J: Judge> Machine<'_, J> {
    pub(super) fn both_sides(&mut self, env: &E, op: BinaryOp, e1: &Exp, e2: &Exp) -> Outcome {
        let v1 = self.premise(env, e1)?;
        let (rule, gives_the_left) = match (op == BinaryOp::And, self.truth(&v1)) {
            (true, true) => (EvalAndTrue, false),
            (true, false) => (EvalAndFalse, true),
            (false, true) => (EvalOrTrue, true),
            (false, false) => (EvalOrFalse, false),
        };
        self.judge.by(rule);
        let v2 = self.premise(env, e2)?;
        Ok(if gives_the_left { v1 } else { v2 })
    }
}

rule! { DoAndTrue: "true = toBoolean(v₁)" => "v₁ && v₂ ⟶ v₂" }
rule! { DoAndFalse: "false = toBoolean(v₁)" => "v₁ && v₂ ⟶ v₁" }
rule! { DoOrTrue: "true = toBoolean(v₁)" => "v₁ || v₂ ⟶ v₁" }
rule! { DoOrFalse: "false = toBoolean(v₁)" => "v₁ || v₂ ⟶ v₂" }
rule! { SearchBinary2: "e₂ ⟶ e₂′" "bop is not ," => "v₁ bop e₂ ⟶ v₁ bop e₂′" }
rule! { PropagateBinary2: "bop is not ," => "v₁ bop typeerror ⟶ typeerror" }

pub(super) fn place(exp: &Exp) -> Option<usize> {
    matches!(&exp.kind, ExpKind::Binary(BinaryOp::And | BinaryOp::Or, v1, e2) if v1.is_value() && !e2.is_value()).then_some(1)
}
