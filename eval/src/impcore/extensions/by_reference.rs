//! `by-reference`, exercise 25: a variable passed to a defined function can be set by it.
//!
//! The judgment has no store, so ρ itself says who stands for whom. A formal given a global `g`
//! holds `ξ.g`. One given a formal of the caller borrows it: it takes the value and hands it back at
//! the end, which no program can tell from sharing. A second formal given that same variable holds
//! `ρ.x`, where `x` is the borrower.

use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::side_conditions::lookup;
use crate::impcore::{Place, Value, judge::Judge};
use impcore_ast::Name;
use impcore_ast::impcore::{Exp, ExpKind, UserFunction};
use impcore_derivation::{Rule, rule};

pub(super) const RULES: &[&Rule] = &[ReferenceVar, ReferenceAssign, ApplyByReference];

rule! { ReferenceVar:
    "ρ(x) refers to ξ.y or ρ.y"  "that variable holds v"
    => "⟨VAR(x), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩"
}
rule! { ReferenceAssign:
    "ρ(x) refers to ξ.y or ρ.y"  "⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"  "ξ″, ρ″ are ξ′, ρ′ with y ↦ v there"
    => "⟨SET(x, e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ″, φ, ρ″⟩"
}
rule! { pub(super) ApplyByReference:
    "φ(f) = USER(⟨x₁, …, xₙ⟩, e)"
    "⟨e₁, ξ₀, φ, ρ₀⟩ ⇓ ⟨v₁, ξ₁, φ, ρ₁⟩"  "⋯"  "⟨eₙ, ξₙ₋₁, φ, ρₙ₋₁⟩ ⇓ ⟨vₙ, ξₙ, φ, ρₙ⟩"
    "wᵢ stands for eᵢ if that is a variable, else wᵢ = vᵢ"
    "⟨e, ξₙ, φ, {x₁ ↦ w₁, …, xₙ ↦ wₙ}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩"
    "ρ″ is ρₙ with y ↦ ρ′(xᵢ) wherever xᵢ borrowed y"
    => "⟨APPLY(f, e₁, …, eₙ), ξ₀, φ, ρ₀⟩ ⇓ ⟨v, ξ′, φ, ρ″⟩"
}

/// A formal of the caller, and the callee's formal that has borrowed it.
pub(super) struct Loan {
    lender: Name,
    borrower: Name,
}

impl<J: Judge> Machine<'_, J> {
    pub(super) fn reference_var(&mut self, x: Name) -> Option<Value> {
        let place = self.reference(ReferenceVar, x)?;
        self.variable(place).copied()
    }

    pub(super) fn reference_assign(&mut self, x: Name, e: &Exp) -> Option<Outcome> {
        let place = self.reference(ReferenceAssign, x)?;
        Some(self.premise(e).inspect(|&v| {
            if let Some(variable) = self.variable(place) {
                *variable = v;
            }
        }))
    }

    /// Replaces the value of each argument that is a variable with what stands for that variable.
    pub(super) fn lend_variables(
        &mut self,
        function: &UserFunction,
        actuals: &[Exp],
        first: usize,
    ) -> Vec<Loan> {
        let mut loans: Vec<Loan> = vec![];
        for (index, (formal, actual)) in function.formals.iter().zip(actuals).enumerate() {
            let ExpKind::Var(x) = actual.kind else { continue };
            if function.locals.contains(formal) {
                continue;
            }
            let lender = match self.formals.get(x).copied() {
                Some(Value::Reference(Place::Formal(y))) => y,
                Some(Value::Reference(global)) => {
                    self.actuals[first + index] = Value::Reference(global);
                    continue;
                }
                Some(_) => x,
                None => {
                    self.actuals[first + index] = Value::Reference(Place::Global(x));
                    continue;
                }
            };
            if let Some(loan) = loans.iter().find(|loan| loan.lender == lender) {
                self.actuals[first + index] = Value::Reference(Place::Formal(loan.borrower));
            } else if let Some(current) = self.formals.get(lender).copied() {
                // A later argument may have set the variable since it was evaluated.
                self.actuals[first + index] = current;
                loans.push(Loan { lender, borrower: formal.name });
            }
        }
        loans
    }

    /// The last values of the borrowed variables, read from the callee's ρ.
    pub(super) fn collect_loans(&self, loans: Vec<Loan>) -> Vec<(Name, Value)> {
        loans
            .into_iter()
            .filter_map(|loan| Some((loan.lender, self.formals.get(loan.borrower).copied()?)))
            .collect()
    }

    /// Puts those values into the caller's ρ.
    pub(super) fn return_loans(&mut self, values: Vec<(Name, Value)>) {
        for (lender, value) in values {
            self.formals.bind(lender, value);
        }
    }

    fn reference(&mut self, rule: &'static Rule, x: Name) -> Option<Place> {
        let reference @ Value::Reference(place) = self.formals.get(x).copied()? else {
            return None;
        };
        self.by(rule);
        let functions = self.functions;
        self.given(|| lookup("ρ", x, reference, functions));
        Some(place)
    }

    fn variable(&mut self, place: Place) -> Option<&mut Value> {
        match place {
            Place::Global(name) => self.globals.get_mut(name),
            Place::Formal(name) => self.formals.get_mut(name),
        }
    }
}
