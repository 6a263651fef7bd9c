//! Types, figure 4.4.

use crate::stack::{deeper, release};
use crate::{Ident, Span};
use std::{fmt, mem, rc::Rc};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Number,
    Bool,
    String,
    Undefined,
    /// `(x₁: τ₁, …, xₙ: τₙ) => τ`
    Function(Rc<FunctionType>),
    /// The type of an expression whose error has been reported. It agrees with every type.
    Unknown,
}

/// Two are equal whatever their parameters are called.
#[derive(Debug)]
pub struct FunctionType {
    pub parameters: Vec<(Ident, Annotation)>,
    pub result: Type,
}

/// A type where it was written.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub type_: Type,
    pub span: Span,
}

impl Type {
    /// Equality, except that [`Type::Unknown`] agrees with anything.
    pub fn agrees_with(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Function(left), Type::Function(right)) => left.matches(right, Type::agrees_with),
            _ => self == other,
        }
    }
}

impl FunctionType {
    fn matches(&self, other: &FunctionType, same: fn(&Type, &Type) -> bool) -> bool {
        let mut pairs = self.parameters.iter().zip(&other.parameters);
        std::ptr::eq(self, other)
            || self.parameters.len() == other.parameters.len()
                && deeper(|| {
                    pairs.all(|(left, right)| same(&left.1.type_, &right.1.type_))
                        && same(&self.result, &other.result)
                })
    }
}

impl PartialEq for FunctionType {
    fn eq(&self, other: &FunctionType) -> bool {
        self.matches(other, Type::eq)
    }
}

impl PartialEq for Annotation {
    fn eq(&self, other: &Annotation) -> bool {
        self.type_ == other.type_
    }
}

impl Drop for FunctionType {
    fn drop(&mut self) {
        release((mem::take(&mut self.parameters), mem::replace(&mut self.result, Type::Unknown)));
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Number => out.write_str("number"),
            Type::Bool => out.write_str("bool"),
            Type::String => out.write_str("string"),
            Type::Undefined => out.write_str("Undefined"),
            Type::Unknown => out.write_str("?"),
            Type::Function(function) => deeper(|| {
                out.write_str("(")?;
                for (index, (name, annotation)) in function.parameters.iter().enumerate() {
                    write!(
                        out,
                        "{}{name}: {}",
                        if index > 0 { ", " } else { "" },
                        annotation.type_
                    )?;
                }
                write!(out, ") => {}", function.result)
            }),
        }
    }
}
