//! The small-step rules of figures 3.4, 4.2 and 4.3 as they are printed. `step.rs` applies them.
//!
//! Two faults of figure 3.4 are mended. DoAndFalse and DoOrTrue give the left operand, as the big-step
//! rules do, and SearchBinary2 leaves out the operators that may not evaluate their right side.

use impcore_ast::javascripty::Family::{Arithmetic, Equality, Inequality};
use impcore_derivation::{Rule, rule};

#[rustfmt::skip]
pub(super) const RULES: &[&Rule] = &[
    DoNeg, DoNot, DoSeq, DoArith, DoPlusString, DoInequality, DoInequalityString, DoEquality,
    DoAndTrue, DoAndFalse, DoOrTrue, DoOrFalse, DoPrint, DoIfTrue, DoIfFalse, DoConst, DoCall, DoCallRec,
    SearchUnary, SearchBinary1, SearchBinary2, SearchPrint, SearchIf, SearchConst, SearchCall1, SearchCall2,
    TypeErrorCall, TypeErrorArguments, TypeErrorOperand,
    PropagateUnary, PropagateBinary1, PropagateBinary2, PropagatePrint, PropagateIf, PropagateConst,
    PropagateCall1, PropagateCall2, ZeroSteps, AtLeastOneStep,
];

rule! { pub(super) DoNeg: "n′ = -toNumber(v)" => "-v ⟶ n′" }
rule! { pub(super) DoNot: "b′ = ¬toBoolean(v)" => "!v ⟶ b′" }
rule! { pub(super) DoSeq: => "v₁, e₂ ⟶ e₂" }
rule! { pub(super) DoArith: "n′ = toNumber(v₁) bop toNumber(v₂)", Arithmetic.condition() => "v₁ bop v₂ ⟶ n′" }
rule! { pub(super) DoPlusString: "v₁ or v₂ is a string" "s′ = toString(v₁) + toString(v₂)" => "v₁ + v₂ ⟶ s′" }
rule! { pub(super) DoInequality: "b′ = toNumber(v₁) bop toNumber(v₂)", Inequality.condition() => "v₁ bop v₂ ⟶ b′" }
rule! { pub(super) DoInequalityString: "b′ = s₁ bop s₂", Inequality.condition() => "s₁ bop s₂ ⟶ b′" }
rule! { pub(super) DoEquality: "b′ = (v₁ bop v₂)", Equality.condition() => "v₁ bop v₂ ⟶ b′" }
rule! { pub(super) DoAndTrue: "true = toBoolean(v₁)" => "v₁ && e₂ ⟶ e₂" }
rule! { pub(super) DoAndFalse: "false = toBoolean(v₁)" => "v₁ && e₂ ⟶ v₁" }
rule! { pub(super) DoOrTrue: "true = toBoolean(v₁)" => "v₁ || e₂ ⟶ v₁" }
rule! { pub(super) DoOrFalse: "false = toBoolean(v₁)" => "v₁ || e₂ ⟶ e₂" }
rule! { pub(super) DoPrint: "v₁ printed" => "console.log(v₁) ⟶ undefined" }
rule! { pub(super) DoIfTrue: "true = toBoolean(v₁)" => "v₁ ? e₂ : e₃ ⟶ e₂" }
rule! { pub(super) DoIfFalse: "false = toBoolean(v₁)" => "v₁ ? e₂ : e₃ ⟶ e₃" }
rule! { pub(super) DoConst: => "const x = v₁; e₂ ⟶ e₂[v₁/x]" }
rule! { pub(super) DoCall: => "((x₁, …, xₙ) => e)(v₁, …, vₙ) ⟶ e[vₙ/xₙ]…[v₁/x₁]" }
rule! { pub(super) DoCallRec:
    "v = function f(x₁, …, xₙ) { return e }" => "v(v₁, …, vₙ) ⟶ e[vₙ/xₙ]…[v₁/x₁][v/f]"
}

rule! { pub(super) SearchUnary: "e₁ ⟶ e₁′" => "uop e₁ ⟶ uop e₁′" }
rule! { pub(super) SearchBinary1: "e₁ ⟶ e₁′" => "e₁ bop e₂ ⟶ e₁′ bop e₂" }
rule! { pub(super) SearchBinary2: "e₂ ⟶ e₂′" "bop is not , && or ||" => "v₁ bop e₂ ⟶ v₁ bop e₂′" }
rule! { pub(super) SearchPrint: "e₁ ⟶ e₁′" => "console.log(e₁) ⟶ console.log(e₁′)" }
rule! { pub(super) SearchIf: "e₁ ⟶ e₁′" => "e₁ ? e₂ : e₃ ⟶ e₁′ ? e₂ : e₃" }
rule! { pub(super) SearchConst: "e₁ ⟶ e₁′" => "const x = e₁; e₂ ⟶ const x = e₁′; e₂" }
rule! { pub(super) SearchCall1: "e ⟶ e′" => "e(e₁, …, eₙ) ⟶ e′(e₁, …, eₙ)" }
rule! { pub(super) SearchCall2: "v is a function" "eᵢ ⟶ eᵢ′" => "v(v₁, …, eᵢ, …, eₙ) ⟶ v(v₁, …, eᵢ′, …, eₙ)" }

rule! { pub(super) TypeErrorCall: "v is not a function" => "v(e₁, …, eₙ) ⟶ typeerror" }
rule! { pub(super) TypeErrorArguments: "v does not have n parameters" => "v(v₁, …, vₙ) ⟶ typeerror" }
rule! { pub(super) TypeErrorOperand: "e is -v₁ or v₁ bop v₂" "an operand is a function" => "e ⟶ typeerror" }

rule! { pub(super) PropagateUnary: => "uop typeerror ⟶ typeerror" }
rule! { pub(super) PropagateBinary1: => "typeerror bop e₂ ⟶ typeerror" }
rule! { pub(super) PropagateBinary2: "bop is not , && or ||" => "v₁ bop typeerror ⟶ typeerror" }
rule! { pub(super) PropagatePrint: => "console.log(typeerror) ⟶ typeerror" }
rule! { pub(super) PropagateIf: => "typeerror ? e₂ : e₃ ⟶ typeerror" }
rule! { pub(super) PropagateConst: => "const x = typeerror; e₂ ⟶ typeerror" }
rule! { pub(super) PropagateCall1: => "typeerror(e₁, …, eₙ) ⟶ typeerror" }
rule! { pub(super) PropagateCall2: "v is a function" => "v(v₁, …, typeerror, …, eₙ) ⟶ typeerror" }

rule! { pub(super) ZeroSteps: => "e ⟶* e" }
rule! { pub(super) AtLeastOneStep: "e ⟶ e′" "e′ ⟶* e″" => "e ⟶* e″" }
