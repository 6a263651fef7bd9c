//! Operands and arguments are evaluated last to first, as in section 3.2.1. A call's function still comes first.
//!
//! A big-step rule does not say in what order its premises are met, so only the small-step rules read differently.

use crate::javascripty::rules::{E, Machine, Outcome};
use crate::javascripty::{Value, judge::Judge};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family};
use impcore_derivation::{Rule, rule};
use std::rc::Rc;

impl<J: Judge> Machine<'_, J> {
    pub(super) fn binary_backward(
        &mut self,
        env: &E,
        exp: &Exp,
        op: BinaryOp,
        e1: &Exp,
        e2: &Exp,
    ) -> Outcome {
        let (v2, v1) = (self.premise(env, e2)?, self.premise(env, e1)?);
        self.operate(exp, op, (&v1, &v2), [e1, e2])
    }

    pub(super) fn arguments_backward(
        &mut self,
        env: &E,
        arguments: &[Rc<Exp>],
    ) -> Outcome<Vec<Value>> {
        let last_first = arguments.iter().rev().map(|argument| self.premise(env, argument));
        Ok(last_first.collect::<Outcome<Vec<_>>>()?.into_iter().rev().collect())
    }
}

#[rustfmt::skip]
pub(super) const RULES: &[&Rule] = &[
    SearchBinary1, SearchBinary2, SearchCall2, PropagateBinary1, PropagateBinary2, PropagateCall2,
];

rule! { SearchBinary1: "e₁ ⟶ e₁′" "e₂ is a value, or bop is , && or ||" => "e₁ bop e₂ ⟶ e₁′ bop e₂" }
rule! { SearchBinary2: "e₂ ⟶ e₂′" "bop is not , && or ||" => "e₁ bop e₂ ⟶ e₁ bop e₂′" }
rule! { SearchCall2: "v is a function" "eᵢ ⟶ eᵢ′" => "v(e₁, …, eᵢ, vᵢ₊₁, …, vₙ) ⟶ v(e₁, …, eᵢ′, vᵢ₊₁, …, vₙ)" }
rule! { PropagateBinary1: "e₂ is a value, or bop is , && or ||" => "typeerror bop e₂ ⟶ typeerror" }
rule! { PropagateBinary2: "bop is not , && or ||" => "e₁ bop typeerror ⟶ typeerror" }
rule! { PropagateCall2: "v is a function" => "v(e₁, …, typeerror, vᵢ₊₁, …, vₙ) ⟶ typeerror" }

/// With `no-short-circuit` too, `&&` and `||` get to their right side, but still after their left.
pub(super) const WITHOUT_SHORT_CIRCUIT: &[&Rule] = &[
    &Rule::new(SearchBinary2.name, &["e₂ ⟶ e₂′", NO_COMMA, LEFT_FIRST], SearchBinary2.conclusion),
    &Rule::new(PropagateBinary2.name, &[NO_COMMA, LEFT_FIRST], PropagateBinary2.conclusion),
];
const NO_COMMA: &str = "bop is not ,";
const LEFT_FIRST: &str = "e₁ is a value, or bop is not && or ||";

pub(super) fn place(exp: &Exp) -> Option<usize> {
    if let ExpKind::Binary(op, _, e2) = &exp.kind {
        let keeps_its_order = matches!(op.family(), Family::Sequence | Family::And | Family::Or);
        (!keeps_its_order && !e2.is_value()).then_some(1)
    } else if let ExpKind::Call(callee, arguments) = &exp.kind
        && let ExpKind::Function(_) = callee.kind
    {
        Some(1 + arguments.iter().rposition(|argument| !argument.is_value())?)
    } else {
        None
    }
}
