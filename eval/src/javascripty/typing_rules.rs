//! The typing rules of figure 4.5 as they are printed. `typing.rs` applies them.

use impcore_ast::javascripty::Family::{Arithmetic, Equality, Inequality};
use impcore_derivation::{Rule, rule};

#[rustfmt::skip]
pub(super) const RULES: &[&Rule] = &[
    TypeNumber, TypeBool, TypeString, TypeUndefined, TypeFunction, TypeFunctionRec, TypeVar, TypeNeg,
    TypeNot, TypeSeq, TypeArith, TypePlusString, TypeInequality, TypeInequalityString, TypeEquality,
    TypeAndOr, TypePrint, TypeIf, TypeConst, TypeCall,
];

rule! { pub(super) TypeNumber: => "Γ ⊢ n : number" }
rule! { pub(super) TypeBool: => "Γ ⊢ b : bool" }
rule! { pub(super) TypeString: => "Γ ⊢ s : string" }
rule! { pub(super) TypeUndefined: => "Γ ⊢ undefined : Undefined" }
rule! { pub(super) TypeVar: => "Γ ⊢ x : Γ(x)" }
rule! { pub(super) TypeFunction:
    "Γ[x₁ ↦ τ₁]…[xₙ ↦ τₙ] ⊢ e : τ′"
    => "Γ ⊢ (x₁: τ₁, …, xₙ: τₙ) => e : (x₁: τ₁, …, xₙ: τₙ) => τ′"
}
rule! { pub(super) TypeFunctionRec:
    "τ = (x₁: τ₁, …, xₙ: τₙ) => τ′"  "Γ[f ↦ τ][x₁ ↦ τ₁]…[xₙ ↦ τₙ] ⊢ e : τ′"
    => "Γ ⊢ function f(x₁: τ₁, …, xₙ: τₙ): τ′ { return e } : τ"
}
rule! { pub(super) TypeNeg: "Γ ⊢ e₁ : number" => "Γ ⊢ -e₁ : number" }
rule! { pub(super) TypeNot: "Γ ⊢ e₁ : bool" => "Γ ⊢ !e₁ : bool" }
rule! { pub(super) TypeSeq: "Γ ⊢ e₁ : τ₁" "Γ ⊢ e₂ : τ₂" => "Γ ⊢ e₁, e₂ : τ₂" }
rule! { pub(super) TypeArith:
    "Γ ⊢ e₁ : number"  "Γ ⊢ e₂ : number", Arithmetic.condition() => "Γ ⊢ e₁ bop e₂ : number"
}
rule! { pub(super) TypePlusString: "Γ ⊢ e₁ : string" "Γ ⊢ e₂ : string" => "Γ ⊢ e₁ + e₂ : string" }
rule! { pub(super) TypeInequality:
    "Γ ⊢ e₁ : number"  "Γ ⊢ e₂ : number", Inequality.condition() => "Γ ⊢ e₁ bop e₂ : bool"
}
rule! { pub(super) TypeInequalityString:
    "Γ ⊢ e₁ : string"  "Γ ⊢ e₂ : string", Inequality.condition() => "Γ ⊢ e₁ bop e₂ : bool"
}
rule! { pub(super) TypeEquality:
    "Γ ⊢ e₁ : τ"  "Γ ⊢ e₂ : τ"  "τ has no function types", Equality.condition()
    => "Γ ⊢ e₁ bop e₂ : bool"
}
rule! { pub(super) TypeAndOr:
    "Γ ⊢ e₁ : bool"  "Γ ⊢ e₂ : bool"  "bop ∈ {&&, ||}" => "Γ ⊢ e₁ bop e₂ : bool"
}
rule! { pub(super) TypePrint: "Γ ⊢ e₁ : τ₁" => "Γ ⊢ console.log(e₁) : Undefined" }
rule! { pub(super) TypeIf: "Γ ⊢ e₁ : bool" "Γ ⊢ e₂ : τ" "Γ ⊢ e₃ : τ" => "Γ ⊢ e₁ ? e₂ : e₃ : τ" }
rule! { pub(super) TypeConst: "Γ ⊢ e₁ : τ₁" "Γ[x ↦ τ₁] ⊢ e₂ : τ₂" => "Γ ⊢ const x = e₁; e₂ : τ₂" }
rule! { pub(super) TypeCall:
    "Γ ⊢ e : (x₁: τ₁, …, xₙ: τₙ) => τ′"  "Γ ⊢ e₁ : τ₁"  "⋯"  "Γ ⊢ eₙ : τₙ"
    => "Γ ⊢ e(e₁, …, eₙ) : τ′"
}
