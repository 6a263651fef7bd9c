//! The labs' other names for some of the rules.

use crate::javascripty::rules::{EvalConst, EvalInequality};
use crate::javascripty::step_rules::DoInequality;
use crate::javascripty::typing_rules::{TypeConst, TypeFunctionRec, TypeInequality};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind};
use impcore_derivation::{Rule, rule};

/// Each with the name of the notes' rule that covers it.
pub const LAB_RULES: &[(&Rule, &str)] = &[
    (EvalPlusNumber, "EvalArith"),
    (DoPlusNumber, "DoArith"),
    (&renamed("EvalInequalityNumber", EvalInequality), EvalInequality.name),
    (&renamed("DoInequalityNumber", DoInequality), DoInequality.name),
    (&renamed("TypeInequalityNumber", TypeInequality), TypeInequality.name),
    (&renamed("EvalConstDecl", EvalConst), EvalConst.name),
    (&renamed("TypeConstDecl", TypeConst), TypeConst.name),
    (&renamed("TypeRecFunction", TypeFunctionRec), TypeFunctionRec.name),
];

rule! { EvalPlusNumber: "E ⊢ e₁ ⇓ v₁" "E ⊢ e₂ ⇓ v₂" "n′ = toNumber(v₁) + toNumber(v₂)" => "E ⊢ e₁ + e₂ ⇓ n′" }
rule! { DoPlusNumber: "n′ = toNumber(v₁) + toNumber(v₂)" => "v₁ + v₂ ⟶ n′" }

/// The labs' rule of this name and the notes' name for it, unless it is for another operator than that of `exp`.
pub(crate) fn lab_rule(name: &str, exp: &Exp) -> Option<(&'static Rule, &'static str)> {
    let is_sum = matches!(exp.kind, ExpKind::Binary(BinaryOp::Plus, ..));
    let found = LAB_RULES.iter().copied().find(|(rule, _)| rule.is_called(name));
    found.filter(|(rule, _)| is_sum || ![EvalPlusNumber, DoPlusNumber].contains(rule))
}

const fn renamed(name: &'static str, rule: &Rule) -> Rule {
    Rule::new(name, rule.premises, rule.conclusion)
}
