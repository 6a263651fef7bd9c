//! Trees back to concrete syntax, on one line. What is printed parses to the same tree.

use super::{Def, DefKind, Exp, Part, Parts, Test, UserFunction};
use crate::{stack::deeper, text::joined};
use std::fmt::{self, Display, Formatter};

/// A finite 64-bit float, which never prints as an integer would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float(pub f64);

impl Display for Float {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

impl Display for Exp {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (keyword, parts) = match self.parts() {
            Parts::Word(_, word) => return word.fmt(out),
            Parts::Keyword(keyword, parts) => (keyword, parts),
            Parts::List(_, parts) => ("", parts),
        };
        write!(out, "({keyword}")?;
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 || !keyword.is_empty() {
                out.write_str(" ")?;
            }
            match part {
                Part::Exp(exp) => deeper(|| exp.fmt(out))?,
                Part::Variable(name) | Part::Function(name) => name.fmt(out)?,
            }
        }
        out.write_str(")")
    }
}

impl Display for Def {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match &self.kind {
            DefKind::Val(name, exp) => write!(out, "(val {name} {exp})"),
            DefKind::Exp(exp) => exp.fmt(out),
            DefKind::Define(function) => function.fmt(out),
            DefKind::Use(file) => write!(out, "(use {file})"),
            DefKind::Test(test) => test.fmt(out),
            DefKind::Quit => out.write_str("quit"),
            DefKind::Broken(_) => out.write_str("()"),
        }
    }
}

impl Display for UserFunction {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "(define {} ({}) ", self.name, joined(&self.formals, " "))?;
        if !self.locals.is_empty() {
            write!(out, "[locals {}] ", joined(&self.locals, " "))?;
        }
        write!(out, "{})", self.body)
    }
}

impl Display for Test {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Test::Expect(actual, expected) => write!(out, "(check-expect {actual} {expected})"),
            Test::Assert(exp) => write!(out, "(check-assert {exp})"),
            Test::Error(exp) => write!(out, "(check-error {exp})"),
        }
    }
}

impl UserFunction {
    /// How a call is written, such as `(gcd m n)`.
    pub fn signature(&self) -> String {
        format!("({})", joined([&self.name].into_iter().chain(&self.formals), " "))
    }
}
