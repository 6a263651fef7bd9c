//! Expressions and statements. Subtrees are shared, because substitution copies values about.

use super::{Annotation, BinaryOp, UnaryOp};
use crate::{Ident, Name, Span};
use std::rc::Rc;

/// An expression. Two are equal if they are the same tree, wherever they were written.
pub struct Exp {
    pub kind: ExpKind,
    pub span: Span,
    size: u32,
    /// One bit, shared with other names, for each variable mentioned inside.
    mentions: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpKind {
    /// `1.5`, and also `-1.5`
    Number(f64),
    /// `true`
    Bool(bool),
    /// `"text"`, as UTF-16 code units
    String(Rc<[u16]>),
    /// `undefined`
    Undefined,
    /// `(x) => e`, `function f(x) { return e }`
    Function(Rc<Function>),
    /// `x`
    Var(Name),
    /// `uop e`
    Unary(UnaryOp, Rc<Exp>),
    /// `e₁ bop e₂`
    Binary(BinaryOp, Rc<Exp>, Rc<Exp>),
    /// `e₁ ? e₂ : e₃`
    If(Rc<Exp>, Rc<Exp>, Rc<Exp>),
    /// `const x = e₁; e₂`
    Const(Ident, Rc<Exp>, Rc<Exp>),
    /// `console.log(e)`
    Print(Rc<Exp>),
    /// `e(e₁, …, eₙ)`
    Call(Rc<Exp>, Box<[Rc<Exp>]>),
    /// `typeerror`
    TypeError,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// Bound to the function itself, in its body.
    pub name: Option<Ident>,
    /// What it is called when printed: its name, or that of the `const` that it was written in.
    pub label: Option<Name>,
    pub parameters: Vec<Parameter>,
    pub result: Option<Annotation>,
    pub body: Rc<Exp>,
    pub is_arrow: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Ident,
    pub annotation: Option<Annotation>,
}

/// A file's statements. They are kept apart so that a later file or entry can see its constants.
#[derive(Clone, Debug)]
pub struct Program {
    pub statements: Vec<Statement>,
    pub span: Span,
    pub has_annotations: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// `const x = e`, or `function x(…) { … }`, with the span of the whole
    Const(Ident, Rc<Exp>, Span),
    Exp(Rc<Exp>),
}

impl Exp {
    pub fn new(kind: ExpKind, span: Span) -> Rc<Exp> {
        let size =
            if let ExpKind::String(units) = &kind { 1 + (units.len() / 8) as u32 } else { 1 };
        let mentions = if let ExpKind::Var(name) = kind { bit(name) } else { 0 };
        let add = |(size, mentions): (u32, u64), child: &Rc<Exp>| {
            (size.saturating_add(child.size), mentions | child.mentions)
        };
        let (size, mentions) = kind.children().fold((size, mentions), add);
        Rc::new(Exp { kind, span, size, mentions })
    }

    /// The nodes there would be if nothing were shared. Eight code units of a string count as one.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// False only if the variable is nowhere inside, which lets a search pass this tree by.
    pub fn may_mention(&self, name: Name) -> bool {
        self.mentions & bit(name) != 0
    }

    pub fn is_value(&self) -> bool {
        use ExpKind::*;
        match self.kind {
            Number(_) | Bool(_) | String(_) | Undefined | Function(_) => true,
            Var(_) | Unary(..) | Binary(..) | If(..) | Const(..) | Print(_) | Call(..)
            | TypeError => false,
        }
    }
}

impl ExpKind {
    /// The expressions directly inside this one, in the order written.
    pub fn children(&self) -> impl Iterator<Item = &Rc<Exp>> {
        use ExpKind::*;
        let (fixed, rest): ([Option<&Rc<Exp>>; 3], &[Rc<Exp>]) = match self {
            Number(_) | Bool(_) | String(_) | Undefined | Var(_) | TypeError => ([None; 3], &[]),
            Function(function) => ([Some(&function.body), None, None], &[]),
            Unary(_, e) | Print(e) => ([Some(e), None, None], &[]),
            Binary(_, e1, e2) | Const(_, e1, e2) => ([Some(e1), Some(e2), None], &[]),
            If(e1, e2, e3) => ([Some(e1), Some(e2), Some(e3)], &[]),
            Call(callee, arguments) => ([Some(callee), None, None], arguments),
        };
        fixed.into_iter().flatten().chain(rest)
    }

    /// The same form with each child replaced. `replace` is also told the child's place, from 0.
    pub fn map(&self, mut replace: impl FnMut(usize, &Rc<Exp>) -> Rc<Exp>) -> ExpKind {
        use ExpKind::*;
        match self {
            Number(_) | Bool(_) | String(_) | Undefined | Var(_) | TypeError => self.clone(),
            Function(function) => Function(Rc::new(self::Function {
                body: replace(0, &function.body),
                ..(**function).clone()
            })),
            Unary(op, e) => Unary(*op, replace(0, e)),
            Print(e) => Print(replace(0, e)),
            Binary(op, e1, e2) => Binary(*op, replace(0, e1), replace(1, e2)),
            Const(x, e1, e2) => Const(*x, replace(0, e1), replace(1, e2)),
            If(e1, e2, e3) => If(replace(0, e1), replace(1, e2), replace(2, e3)),
            Call(callee, arguments) => Call(
                replace(0, callee),
                arguments.iter().zip(1..).map(|(e, place)| replace(place, e)).collect(),
            ),
        }
    }
}

impl Function {
    /// The names that are bound in the body. A later one hides an earlier one.
    pub fn binders(&self) -> impl Iterator<Item = Ident> {
        self.name.into_iter().chain(self.parameters.iter().map(|parameter| parameter.name))
    }
}

impl Program {
    /// The program as the one expression that the notes take it to be.
    pub fn to_exp(&self) -> Rc<Exp> {
        Statement::sequence(self.statements.clone(), self.span)
    }
}

impl Statement {
    /// Statements as an expression, whose value is that of the last. `whole` is where they stand.
    pub fn sequence(mut statements: Vec<Statement>, whole: Span) -> Rc<Exp> {
        let last = match statements.pop_if(|last| matches!(last, Statement::Exp(_))) {
            Some(Statement::Exp(exp)) => exp,
            _ => Exp::new(ExpKind::Undefined, statements.last().map_or(whole, Statement::span)),
        };
        statements.into_iter().rfold(last, |rest, statement| {
            let span = statement.span().to(rest.span);
            match statement {
                Statement::Const(x, exp, _) => Exp::new(ExpKind::Const(x, exp, rest), span),
                Statement::Exp(exp) => Exp::new(ExpKind::Binary(BinaryOp::Then, exp, rest), span),
            }
        })
    }

    pub fn span(&self) -> Span {
        match self {
            Statement::Const(_, _, span) => *span,
            Statement::Exp(exp) => exp.span,
        }
    }
}

fn bit(name: Name) -> u64 {
    1 << (name.index() % 64)
}
