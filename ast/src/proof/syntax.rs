//! The syntax trees. Those of [`notation`](crate::notation) are released and cannot grow, so they are converted at the edge.

use super::Relation;
use crate::impcore::{self, Def};
use crate::javascripty::{Exp, Type};
use crate::{Ident, Name, Span, notation::By, stack::release};
use std::rc::Rc;

pub struct Judgment {
    pub kind: JudgmentKind,
    pub span: Span,
}

/// In each, the last field is `None` if it was written `?`.
pub enum JudgmentKind {
    /// `⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩`
    Expression(Def, State, Option<(Formula, State)>),
    /// `⟨d, ξ, φ⟩ → ⟨ξ′, φ′⟩`
    Definition(Def, State, Option<State>),
    /// `E ⊢ e ⇓ v`
    Evaluates(Environment, Rc<Exp>, Option<Formula>),
    /// `Γ ⊢ e : τ`
    HasType(Environment, Rc<Exp>, Option<Formula>),
    /// `e → e′` or `e →* e′`
    Steps(Rc<Exp>, Arrow, Option<(Rc<Exp>, Span)>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arrow {
    One,
    Many,
}

pub struct State {
    pub globals: Environment,
    pub functions: Environment,
    pub formals: Option<Environment>,
}

/// `ρ{x ↦ 3}{y ↦ 4}`: a name or nothing, and then updates.
pub struct Environment {
    pub base: Option<Ident>,
    pub updates: Vec<Vec<(Ident, Formula)>>,
    pub span: Span,
}

/// What a name is bound to, or what an expression gives.
pub struct Formula {
    pub kind: FormulaKind,
    pub span: Span,
}

pub enum FormulaKind {
    Literal(Literal),
    /// `v₁`
    Name(Ident),
    /// `ρ(x)`
    Lookup(Environment, Ident),
    /// `v₁ + v₂`, `-v` or `toNumber(v)`. An operator has its spelling in a program.
    Apply(&'static str, Vec<Formula>),
}

pub enum Literal {
    /// An Impcore value, such as `3`
    Word(String),
    /// `USER(⟨x, y⟩, e)`
    User {
        formals: Vec<Name>,
        locals: Vec<Name>,
        body: Box<impcore::Exp>,
    },
    /// A JavaScripty value, such as `"a"`
    Value(Rc<Exp>),
    /// `⟨x => e, E⟩`
    Closure(Rc<Exp>, Environment),
    Type(Type),
}

pub struct Fact {
    pub kind: FactKind,
    pub span: Span,
}

pub enum FactKind {
    /// `x ∈ dom ρ`, or with `holds` false `x ∉ dom ρ`
    Member { name: Ident, environment: Environment, holds: bool },
    /// `ρ(x) ≠ 0`
    Compare(Formula, Relation, Formula),
    /// `ρ′ = ρ{x ↦ 3}`
    Same(Environment, Environment),
    /// `φ(+) = PRIMITIVE(+)`
    Primitive { name: Ident, primitive: Name },
    /// `φ(f) = USER(⟨x⟩, e)`, where the body may be left out
    User { name: Ident, formals: Vec<Name>, body: Option<Box<impcore::Exp>> },
    /// `1 < 2`, in JavaScripty
    Holds(Formula),
    /// `(x + 1)[2/x] = 2 + 1`, or with `holds` false its denial
    SameProgram { left: Rc<Exp>, right: Rc<Exp>, holds: bool },
    /// `prints 3`
    Prints(String),
    /// One that needs no state to settle it, such as `x, y all distinct`
    Plain(bool),
    /// Anything else, such as `3 printed`. It holds if the rule says it in these words.
    Words(String),
}

/// A program, and the states that it is said to go through.
pub struct Trace {
    pub start: TraceState,
    pub steps: Vec<TraceStep>,
    pub output: Vec<Printed>,
}

pub struct TraceStep {
    pub arrow: Arrow,
    pub to: TraceState,
    /// Any of the rules of its derivation.
    pub rules: Vec<By>,
}

pub struct TraceState {
    /// `None` after a syntax error, or if it `is_open`.
    pub exp: Option<Rc<Exp>>,
    /// Whether it is `?`.
    pub is_open: bool,
    pub span: Span,
}

/// `prints 3`
pub struct Printed {
    pub line: String,
    /// How many steps stand above it.
    pub after: usize,
    pub span: Span,
}

impl Environment {
    /// Its name, if it is only that.
    pub fn name(&self) -> Option<Ident> {
        self.base.filter(|_| self.updates.is_empty())
    }
}

impl Formula {
    pub fn literal(literal: Literal, span: Span) -> Formula {
        Formula { kind: FormulaKind::Literal(literal), span }
    }

    /// Its name, if it is only that.
    pub fn name(&self) -> Option<Ident> {
        if let FormulaKind::Name(name) = self.kind { Some(name) } else { None }
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.updates));
    }
}
