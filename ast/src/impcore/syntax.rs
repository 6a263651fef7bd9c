//! The trees of section 2.2. A new form is a line in [`ExpKind`] and a line in [`Exp::parts`].

use super::Float;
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

/// Any expression, seen only as what it is made of. Printing, drawing and checking use this view.
pub enum Parts<'a> {
    /// The form's name and its one word.
    Word(&'static str, &'a dyn std::fmt::Display),
    /// A keyword and what follows it, in brackets.
    Keyword(&'static str, Vec<Part<'a>>),
    /// The form's name and what stands in its brackets.
    List(&'static str, Vec<Part<'a>>),
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Exp(&'a Exp),
    /// A variable that the form assigns to.
    Variable(Ident),
    Function(Ident),
}

impl Exp {
    pub fn parts(&self) -> Parts<'_> {
        use Parts::{Keyword, List, Word};
        match &self.kind {
            ExpKind::Literal(value) => Word("literal", value),
            ExpKind::Var(name) => Word("var", name),
            ExpKind::Set(x, e) => Keyword("set", vec![Part::Variable(*x), Part::Exp(e)]),
            ExpKind::If(e1, e2, e3) => Keyword("if", exps(&[e1, e2, e3])),
            ExpKind::While(e1, e2) => Keyword("while", exps(&[e1, e2])),
            ExpKind::Begin(body) => Keyword("begin", body.iter().map(Part::Exp).collect()),
            ExpKind::Apply(f, actuals) => List("apply", call(Part::Function(*f), actuals)),
            ExpKind::For(e1, e2, e3, e4) => Keyword("for", exps(&[e1, e2, e3, e4])),
            ExpKind::Float(value) => Word("literal", value),
            ExpKind::Call(head, actuals) => List("call", call(Part::Exp(head), actuals)),
            ExpKind::Nil => List("nil", vec![]),
        }
    }

    /// The expressions directly inside this one, in the order written.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Exp> {
        self.parts().into_inner().into_iter().filter_map(|part| match part {
            Part::Exp(exp) => Some(exp),
            Part::Variable(_) | Part::Function(_) => None,
        })
    }

    /// This expression and all that are inside it, in the order written.
    pub fn descendants(&self) -> impl Iterator<Item = &Exp> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let exp = pending.pop()?;
            pending.extend(exp.children().rev());
            Some(exp)
        })
    }
}

impl<'a> Parts<'a> {
    /// The form's name, such as `if` or `apply`.
    pub fn form(&self) -> &'static str {
        match self {
            Parts::Word(form, _) | Parts::Keyword(form, _) | Parts::List(form, _) => form,
        }
    }

    pub fn into_inner(self) -> Vec<Part<'a>> {
        match self {
            Parts::Word(..) => vec![],
            Parts::Keyword(_, parts) | Parts::List(_, parts) => parts,
        }
    }
}

impl Def {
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

fn exps<'a>(exps: &[&'a Exp]) -> Vec<Part<'a>> {
    exps.iter().copied().map(Part::Exp).collect()
}

fn call<'a>(head: Part<'a>, actuals: &'a [Exp]) -> Vec<Part<'a>> {
    std::iter::once(head).chain(actuals.iter().map(Part::Exp)).collect()
}
