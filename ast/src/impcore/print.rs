//! Trees back to concrete syntax, on one line. What is printed parses to the same tree.

use super::{Def, DefKind, Element, Exp, Float, Layout, Test, UserFunction};
use crate::{stack::deeper, text::joined};
use std::fmt::{self, Display, Formatter};

impl Display for Float {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

impl Display for Exp {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.layout() {
            Layout::Word(_, word) => word.fmt(out),
            Layout::Keyword(keyword, mut elements) => {
                elements.insert(0, Element::Fixed(keyword));
                in_brackets(&elements, out)
            }
            Layout::List(_, elements) => in_brackets(&elements, out),
        }
    }
}

fn in_brackets(elements: &[Element], out: &mut Formatter) -> fmt::Result {
    out.write_str("(")?;
    for (index, element) in elements.iter().enumerate() {
        out.write_str(if index > 0 { " " } else { "" })?;
        match element {
            Element::Exp(exp) | Element::Scope(_, exp) => deeper(|| exp.fmt(out))?,
            Element::Variable(name) | Element::Function(name) | Element::Binder(name) => {
                name.fmt(out)?
            }
            Element::Group(inner) => in_brackets(inner, out)?,
            Element::Fixed(word) => out.write_str(word)?,
        }
    }
    out.write_str(")")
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
