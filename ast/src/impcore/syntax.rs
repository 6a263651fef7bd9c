//! The trees of section 2.2. A new form is a line in [`ExpKind`] and a line in [`Exp::layout`].

use crate::{Ident, Name, Span};
use std::rc::Rc;

/// An expression. Two are equal if they are the same tree, wherever they were written.
pub struct Exp {
    pub kind: ExpKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpKind {
    /// `42`
    Literal(i32),
    /// `x`
    Var(Name),
    /// `(set x e)`
    Set(Ident, Box<Exp>),
    /// `(if e₁ e₂ e₃)`
    If(Box<Exp>, Box<Exp>, Box<Exp>),
    /// `(while e₁ e₂)`
    While(Box<Exp>, Box<Exp>),
    /// `(begin e₁ … eₙ)`
    Begin(Box<[Exp]>),
    /// `(f e₁ … eₙ)`
    Apply(Ident, Box<[Exp]>),
    /// `(for e₁ e₂ e₃ e₄)`, with the `for` extension
    For(Box<Exp>, Box<Exp>, Box<Exp>, Box<Exp>),
    /// `1.5`, with the `floats` extension
    Float(Float),
    /// `(e e₁ … eₙ)`, in Kamin's language
    Call(Box<Exp>, Box<[Exp]>),
    /// `()`, in Kamin's language
    Nil,
}

/// A finite 64-bit float, which never prints as an integer would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float(pub f64);

/// A top-level form.
#[derive(Clone, Debug)]
pub struct Def {
    pub kind: DefKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DefKind {
    /// `(val x e)`
    Val(Ident, Box<Exp>),
    /// `e`
    Exp(Box<Exp>),
    /// `(define f (x₁ … xₙ) e)`
    Define(Rc<UserFunction>),
    /// `(use file)`
    Use(Ident),
    /// `(check-expect e₁ e₂)` and the like
    Test(Test),
    /// `quit`, in Kamin's language
    Quit,
    /// A form with a syntax error, and the name that it set out to define, if any
    Broken(Option<Ident>),
}

/// `USER(⟨x₁, …, xₙ⟩, e)`, with the name it was defined under.
#[derive(Clone, Debug, PartialEq)]
pub struct UserFunction {
    pub name: Ident,
    pub formals: Vec<Ident>,
    /// Empty without the `locals` extension.
    pub locals: Vec<Ident>,
    pub body: Exp,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// `(check-expect e₁ e₂)`
    Expect(Box<Exp>, Box<Exp>),
    /// `(check-assert e)`
    Assert(Box<Exp>),
    /// `(check-error e)`
    Error(Box<Exp>),
}

/// Any expression, seen only as what it is made of.
///
/// Printing, drawing, checking and renaming all use this view, and need know no more about a form.
#[doc(hidden)]
pub enum Layout<'a> {
    /// The form's name and its one word.
    Word(&'static str, &'a dyn std::fmt::Display),
    /// A keyword and what follows it, in brackets.
    Keyword(&'static str, Vec<Element<'a>>),
    /// The form's name and what stands in its brackets.
    List(&'static str, Vec<Element<'a>>),
}

#[doc(hidden)]
pub enum Element<'a> {
    Exp(&'a Exp),
    /// A variable that the form assigns to.
    Variable(Ident),
    Function(Ident),
    /// A variable that the form makes, like the `x` of `(let x e₁ e₂)`.
    Binder(Ident),
    /// An expression that can see these binders, like the `e₂` there.
    Scope(Vec<Ident>, &'a Exp),
    /// Elements in brackets of their own, like a clause of `(cond (e₁ e₂) …)`.
    Group(Vec<Element<'a>>),
    /// A word that is always there, like an `else`.
    Fixed(&'static str),
}

impl Exp {
    #[doc(hidden)]
    pub fn layout(&self) -> Layout<'_> {
        use Layout::{Keyword, List, Word};
        match &self.kind {
            ExpKind::Literal(value) => Word("literal", value),
            ExpKind::Var(name) => Word("var", name),
            ExpKind::Set(x, e) => Keyword("set", vec![Element::Variable(*x), Element::Exp(e)]),
            ExpKind::If(e1, e2, e3) => Keyword("if", exps(&[e1, e2, e3])),
            ExpKind::While(e1, e2) => Keyword("while", exps(&[e1, e2])),
            ExpKind::Begin(body) => Keyword("begin", body.iter().map(Element::Exp).collect()),
            ExpKind::Apply(f, actuals) => List("apply", call(Element::Function(*f), actuals)),
            ExpKind::For(e1, e2, e3, e4) => Keyword("for", exps(&[e1, e2, e3, e4])),
            ExpKind::Float(value) => Word("literal", value),
            ExpKind::Call(head, actuals) => List("call", call(Element::Exp(head), actuals)),
            ExpKind::Nil => List("nil", vec![]),
        }
    }
}

impl Def {
    #[doc(hidden)]
    pub fn defined_name(&self) -> Option<Ident> {
        match &self.kind {
            DefKind::Val(name, _) => Some(*name),
            DefKind::Define(function) => Some(function.name),
            DefKind::Broken(name) => *name,
            DefKind::Exp(_) | DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit => None,
        }
    }

    /// The outermost expressions of this form.
    pub fn exps(&self) -> Vec<&Exp> {
        match &self.kind {
            DefKind::Val(_, exp) | DefKind::Exp(exp) => vec![exp],
            DefKind::Define(function) => vec![&function.body],
            DefKind::Test(Test::Expect(actual, expected)) => vec![actual, expected],
            DefKind::Test(Test::Assert(exp) | Test::Error(exp)) => vec![exp],
            DefKind::Use(_) | DefKind::Quit | DefKind::Broken(_) => vec![],
        }
    }
}

fn exps<'a>(exps: &[&'a Exp]) -> Vec<Element<'a>> {
    exps.iter().copied().map(Element::Exp).collect()
}

fn call<'a>(head: Element<'a>, actuals: &'a [Exp]) -> Vec<Element<'a>> {
    std::iter::once(head).chain(actuals.iter().map(Element::Exp)).collect()
}
