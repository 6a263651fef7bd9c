//! What an expression evaluates to.

use impcore_ast::{Name, impcore::Float};
use std::fmt;

/// In plain Impcore every value is an `Int`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    Int(i32),
    /// With the `floats` extension.
    Float(f64),
    /// What a formal holds with the `by-reference` extension. No expression evaluates to it.
    Reference(Place),
    /// In Kamin's language, a function, by its number in [`Functions`](super::Functions).
    Closure(u32),
    /// In Kamin's language, `()`.
    Nil,
    /// Only in a derivation: an integer such as ρ(x), where ρ is any environment.
    #[doc(hidden)]
    Unknown(crate::Unknown),
}

/// A variable that another name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(Name),
    Formal(Name),
}

impl Value {
    /// Equality that also tells 0.0 from -0.0, as their printed forms do.
    pub(super) fn is_identical_to(self, other: Value) -> bool {
        match (self, other) {
            (Value::Float(x1), Value::Float(x2)) => x1.to_bits() == x2.to_bits(),
            _ => self == other,
        }
    }

    /// Only zero is false.
    #[inline]
    pub fn is_true(self) -> bool {
        match self {
            Value::Int(n) => n != 0,
            Value::Float(x) => x != 0.0,
            Value::Reference(_) | Value::Closure(_) | Value::Nil | Value::Unknown(_) => true,
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Int(truth.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Value::Int(n) => n.fmt(out),
            Value::Float(x) => Float(x).fmt(out),
            Value::Reference(Place::Global(name)) => write!(out, "ξ.{name}"),
            Value::Reference(Place::Formal(name)) => write!(out, "ρ.{name}"),
            Value::Closure(_) => out.write_str("<closure>"),
            Value::Nil => out.write_str("()"),
            Value::Unknown(term) => term.fmt(out),
        }
    }
}
