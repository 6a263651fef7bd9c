//! The syntax of a derivation file, as `impcore verify` reads it.

use crate::impcore::{self, Def};
use crate::javascripty::{Exp, Type};
use crate::{Ident, Span, stack::release};
use std::rc::Rc;

#[derive(Debug)]
pub enum Line {
    /// `(define f (x) e)`
    Definition(Def),
    /// `rho = {x -> 1}`
    Environment(Ident, Environment),
    Node(Box<Node>),
    /// A line with a syntax error. It has a `depth` if it is plainly a judgment, and plainly placed.
    Broken {
        depth: Option<usize>,
    },
}

/// A judgment and its rule. Its premises are the following nodes of one more `depth`.
#[derive(Debug)]
pub struct Node {
    pub judgment: Judgment,
    /// `None` for a claim.
    pub by: Option<By>,
    pub depth: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum By {
    /// `by Literal`
    Rule(Ident),
    /// `by ?`
    Hole(Span),
}

/// In each, the last field is `None` if it was written `?`.
#[derive(Debug)]
pub enum Judgment {
    /// `⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩`
    Expression(Def, State, Option<(Term, State)>),
    /// `⟨d, ξ, φ⟩ → ⟨ξ′, φ′⟩`
    Definition(Def, State, Option<State>),
    /// `E ⊢ e ⇓ v`
    Evaluates(Environment, Rc<Exp>, Option<Term>),
    /// `Γ ⊢ e : τ`
    HasType(Environment, Rc<Exp>, Option<Term>),
}

#[derive(Debug)]
pub struct State {
    pub globals: Environment,
    pub functions: Environment,
    pub formals: Option<Environment>,
}

/// `rho{x -> 3}{y -> 4}`: a name or nothing, and then updates.
#[derive(Debug)]
pub struct Environment {
    pub base: Option<Ident>,
    pub updates: Vec<Vec<(Ident, Term)>>,
    pub span: Span,
}

/// What a name is bound to, or what an expression gives.
#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TermKind {
    /// An Impcore value, such as `3`
    Word(String),
    /// `USER(⟨x, y⟩, e)`
    User {
        formals: Vec<crate::Name>,
        locals: Vec<crate::Name>,
        body: Box<impcore::Exp>,
    },
    /// A JavaScripty value, such as `"a"`
    Value(Rc<Exp>),
    /// `⟨x => e, E⟩`
    Closure(Rc<Exp>, Environment),
    Type(Type),
}

impl Drop for Environment {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.updates));
    }
}
