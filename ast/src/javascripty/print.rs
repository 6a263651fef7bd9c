//! Trees back to concrete syntax, with only the brackets that they need to parse to the same tree.

use super::operators::Level;
use super::{BinaryOp, Exp, ExpKind, Function, Quoted, UnaryOp, number_to_string};
use crate::stack::deeper;
use std::fmt::{self, Display, Write};
use std::ops::Range;

const LONGEST_BRIEF_STRING: usize = 60;
const LARGEST_BRIEF_BODY: usize = 200;

/// What an expression comes first in. There, `{` or `function f` would be read as something else.
#[derive(Clone, Copy, PartialEq)]
enum Begins {
    Nothing,
    Statement,
    ArrowBody,
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    written: usize,
    /// The subexpression to find, until it is found.
    sought: Option<&'a Exp>,
    found: Range<usize>,
    /// Whether long strings and large functions are cut short.
    is_brief: bool,
}

impl Display for Exp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Printer { out, written: 0, sought: None, found: 0..0, is_brief: false }.statements(self, "")
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Printer { out, written: 0, sought: None, found: 0..0, is_brief: false }.function(self)
    }
}

impl Exp {
    /// The printed program, and the bytes of it that are `redex`.
    pub fn print_marking(&self, redex: &Exp) -> (String, Range<usize>) {
        self.print_state(Some(redex), false)
    }

    /// If it `is_brief`, a long value ends in `…`, and so cannot be read back.
    #[doc(hidden)]
    pub fn print_state(&self, sought: Option<&Exp>, is_brief: bool) -> (String, Range<usize>) {
        let mut text = String::new();
        let mut printer = Printer { out: &mut text, written: 0, sought, found: 0..0, is_brief };
        // Writing to a string cannot fail.
        let _ = printer.statements(self, "");
        let found = printer.found;
        (text, found)
    }
}

impl Printer<'_> {
    /// An expression where statements may stand. `before_last` is `return ` in a function's body.
    fn statements(&mut self, exp: &Exp, before_last: &str) -> fmt::Result {
        if !is_statements(exp) {
            self.write_str(before_last)?;
            return self.exp(
                exp,
                Level::Comma,
                if before_last.is_empty() { Begins::Statement } else { Begins::Nothing },
            );
        }
        self.marking(exp, |printer| {
            let rest = if let ExpKind::Const(x, e1, e2) = &exp.kind {
                write!(printer, "const {x} = ")?;
                printer.exp(e1, Level::Conditional, Begins::Nothing)?;
                e2
            } else if let ExpKind::Binary(_, e1, e2) = &exp.kind {
                if is_statements(e1) { printer.block(e1, "") } else { printer.statements(e1, "") }?;
                e2
            } else {
                return Ok(());
            };
            printer.write_str("; ")?;
            printer.statements(rest, before_last)
        })
    }

    fn block(&mut self, exp: &Exp, before_last: &str) -> fmt::Result {
        self.write_str("{ ")?;
        self.statements(exp, before_last)?;
        self.write_str(" }")
    }

    fn exp(&mut self, exp: &Exp, loosest: Level, begins: Begins) -> fmt::Result {
        let is_declaration =
            matches!(&exp.kind, ExpKind::Function(function) if function.name.is_some());
        let is_misread = begins == Begins::Statement && is_declaration
            || begins != Begins::Nothing && is_statements(exp);
        if is_misread || level(exp) < loosest {
            self.write_str("(")?;
            self.exp(exp, Level::Comma, Begins::Nothing)?;
            return self.write_str(")");
        }
        if is_statements(exp) {
            return self.block(exp, "");
        }
        self.marking(exp, |printer| printer.form(exp, begins))
    }

    fn form(&mut self, exp: &Exp, begins: Begins) -> fmt::Result {
        match &exp.kind {
            ExpKind::Number(n) if *n == 0.0 && n.is_sign_negative() => self.write_str("-0"),
            ExpKind::Number(n) => self.write_str(&number_to_string(*n)),
            ExpKind::Bool(b) => write!(self, "{b}"),
            ExpKind::String(units) if self.is_brief && units.len() > LONGEST_BRIEF_STRING => {
                write!(
                    self,
                    "{}… /* length {} */",
                    Quoted(units[..LONGEST_BRIEF_STRING / 2].iter().copied()),
                    units.len()
                )
            }
            ExpKind::String(units) => write!(self, "{}", Quoted(units.iter().copied())),
            ExpKind::Undefined => self.write_str("undefined"),
            ExpKind::TypeError => self.write_str("typeerror"),
            ExpKind::Var(x) => write!(self, "{x}"),
            ExpKind::Function(function) => self.function(function),
            ExpKind::Unary(op, e) => self.unary(*op, e),
            ExpKind::Binary(op, e1, e2) => {
                self.exp(e1, level(exp), begins)?;
                write!(self, "{}{} ", if *op == BinaryOp::Comma { "" } else { " " }, op.symbol())?;
                self.exp(e2, op.level().tighter(), Begins::Nothing)
            }
            ExpKind::If(e1, e2, e3) => {
                self.exp(e1, Level::Or, begins)?;
                self.write_str(" ? ")?;
                self.exp(e2, Level::Conditional, Begins::Nothing)?;
                self.write_str(" : ")?;
                self.exp(e3, Level::Conditional, Begins::Nothing)
            }
            ExpKind::Const(..) => self.block(exp, ""),
            ExpKind::Print(e) => {
                self.write_str("console.log").and_then(|()| self.arguments(std::slice::from_ref(e)))
            }
            ExpKind::Call(callee, arguments) => {
                self.exp(callee, Level::Call, begins).and_then(|()| self.arguments(arguments))
            }
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Exp) -> fmt::Result {
        self.write_str(op.symbol())?;
        match (op, &operand.kind) {
            (UnaryOp::Neg, ExpKind::Unary(UnaryOp::Neg, _)) => self.write_str(" ")?,
            (UnaryOp::Neg, ExpKind::Number(_)) if level(operand) == Level::Unary => {
                self.write_str(" ")?
            }
            // Without the brackets this would be a negative number, with no step left to take.
            (UnaryOp::Neg, ExpKind::Number(n)) if !n.is_nan() => {
                return write!(self, "({operand})");
            }
            _ => {}
        }
        self.exp(operand, Level::Unary, Begins::Nothing)
    }

    fn arguments(&mut self, arguments: &[std::rc::Rc<Exp>]) -> fmt::Result {
        self.write_str("(")?;
        for (index, argument) in arguments.iter().enumerate() {
            self.write_str(if index > 0 { ", " } else { "" })?;
            self.exp(argument, Level::Conditional, Begins::Nothing)?;
        }
        self.write_str(")")
    }

    fn function(&mut self, function: &Function) -> fmt::Result {
        // A body may share a subtree with the redex, but is never itself the one being reduced.
        let sought = self.sought.take();
        let Function { name, parameters, result, body, is_arrow, .. } = function;
        let list = crate::text::joined(
            parameters.iter().map(|parameter| match &parameter.annotation {
                Some(annotation) => format!("{}: {}", parameter.name, annotation.type_),
                None => parameter.name.to_string(),
            }),
            ", ",
        );
        let result =
            result.as_ref().map(|result| format!(": {}", result.type_)).unwrap_or_default();
        match (is_arrow, &parameters[..]) {
            (true, [only]) if only.annotation.is_none() && result.is_empty() => {
                write!(self, "{list} => ")?
            }
            (true, _) => write!(self, "({list}){result} => ")?,
            (false, _) => write!(
                self,
                "function {}({list}){result} ",
                name.map(|name| name.to_string()).unwrap_or_default()
            )?,
        }
        if self.is_brief && body.size() > LARGEST_BRIEF_BODY {
            self.write_str("{ … }")?;
        } else if *is_arrow && !is_statements(body) {
            self.exp(body, Level::Conditional, Begins::ArrowBody)?;
        } else {
            self.block(body, "return ")?;
        }
        self.sought = sought;
        Ok(())
    }

    fn marking(&mut self, exp: &Exp, print: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        let (start, is_sought) =
            (self.written, self.sought.take_if(|sought| std::ptr::eq(*sought, exp)).is_some());
        deeper(|| print(self))?;
        if is_sought {
            self.found = start..self.written;
        }
        Ok(())
    }
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.written += text.len();
        self.out.write_str(text)
    }
}

fn is_statements(exp: &Exp) -> bool {
    matches!(exp.kind, ExpKind::Const(..) | ExpKind::Binary(BinaryOp::Then, ..))
}

fn level(exp: &Exp) -> Level {
    use ExpKind::*;
    match &exp.kind {
        Binary(op, ..) => op.level(),
        If(..) => Level::Conditional,
        Function(function) if function.is_arrow => Level::Conditional,
        Unary(..) => Level::Unary,
        Number(n) if n.is_sign_negative() && !n.is_nan() => Level::Unary,
        Number(_) | Bool(_) | String(_) | Undefined | TypeError | Var(_) => Level::Call,
        Function(_) | Const(..) | Print(_) | Call(..) => Level::Call,
    }
}
