//! JavaScripty's abstract syntax: figures 3.1, 4.1 and 4.4.

mod deep;
mod operators;
mod print;
mod sketch;
mod spelling;
mod syntax;
mod types;

pub use operators::{BinaryOp, Family, UnaryOp};
pub use spelling::{Quoted, number_to_string, parse_unsigned};
pub use syntax::{Exp, ExpKind, Function, Parameter, Program, Statement};
pub use types::{Annotation, FunctionType, Type};

/// Words that mean something in JavaScript and are ordinary names here.
#[rustfmt::skip]
pub const JAVASCRIPT_WORDS: &[&str] = &[
    "async", "await", "break", "case", "catch", "class", "continue", "delete", "do", "else", "export",
    "finally", "for", "if", "import", "in", "instanceof", "let", "new", "null", "switch", "this",
    "throw", "try", "typeof", "var", "void", "while", "yield",
];
