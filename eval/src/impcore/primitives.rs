//! The primitive functions: their names, and how many arguments each takes. Their rules are in `primitive_rules.rs`.

use super::{Value, Value::Int};
use impcore_ast::{Dialect, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    Add,
    Sub,
    Mul,
    Div,
    Lt,
    Gt,
    Eq,
    Println,
    Print,
    Printu,
    // These belong to extensions.
    Read,
    Flip,
    Trunc,
    Round,
}

/// Each primitive with its name and its number of arguments.
pub(crate) const PRIMITIVES: &[(Primitive, &str, usize)] = &[
    (Primitive::Add, "+", 2),
    (Primitive::Sub, "-", 2),
    (Primitive::Mul, "*", 2),
    (Primitive::Div, "/", 2),
    (Primitive::Lt, "<", 2),
    (Primitive::Gt, ">", 2),
    (Primitive::Eq, "=", 2),
    (Primitive::Println, "println", 1),
    (Primitive::Print, "print", 1),
    (Primitive::Printu, "printu", 1),
    (Primitive::Read, "read", 0),
    (Primitive::Flip, "flip", 0),
    (Primitive::Trunc, "trunc", 1),
    (Primitive::Round, "round", 1),
];

impl Primitive {
    pub fn name(self) -> &'static str {
        self.row().map_or("?", |row| row.1)
    }

    pub fn arity(self) -> usize {
        self.row().map_or(0, |row| row.2)
    }

    /// What a printing primitive writes. `None` if `printu` is given no Unicode scalar value.
    pub fn output(self, value: Value, dialect: Dialect) -> Option<String> {
        match (self, value) {
            (Primitive::Printu, Int(n)) => char::from_u32(n.try_into().ok()?).map(String::from),
            (Primitive::Printu, _) => None,
            (Primitive::Print, _) if dialect.language == Language::Impcore2022 => {
                Some(value.to_string())
            }
            _ => Some(format!("{value}\n")),
        }
    }

    fn row(self) -> Option<&'static (Primitive, &'static str, usize)> {
        PRIMITIVES.iter().find(|row| row.0 == self)
    }
}
