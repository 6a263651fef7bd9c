//! The keyword forms, as the build script read them off the grammar.

use impcore_ast::{Dialect, Extension, Language};
use std::fmt;

/// How a keyword form is written, such as `(while condition body)`.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    pub keyword: &'static str,
    /// Whether the form may stand only at top level.
    pub is_definition: bool,
    pub parts: &'static [ShapePart],
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShapePart {
    pub name: &'static str,
    pub kind: PartKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartKind {
    Name,
    /// Names in brackets.
    Names,
    Exp,
    /// Any number of expressions.
    Exps,
    Other,
}

const SHAPES: &[Shape] = include!(concat!(env!("OUT_DIR"), "/impcore_shapes.rs"));
const KAMIN_SHAPES: &[Shape] = include!(concat!(env!("OUT_DIR"), "/kamin_shapes.rs"));

/// The keyword forms of a dialect.
pub fn shapes(dialect: Dialect) -> impl Iterator<Item = &'static Shape> {
    all(dialect).iter().filter(move |shape| shape.is_on(dialect))
}

pub(super) fn shape_of(keyword: &str, dialect: Dialect) -> Option<&'static Shape> {
    all(dialect).iter().find(|shape| shape.keyword == keyword && shape.is_on(dialect))
}

fn all(dialect: Dialect) -> &'static [Shape] {
    if dialect.language == Language::Kamin { KAMIN_SHAPES } else { SHAPES }
}

impl Shape {
    fn is_on(&self, dialect: Dialect) -> bool {
        Extension::named(self.keyword).is_none_or(|extension| dialect.has(extension))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({}", self.keyword)?;
        for ShapePart { name, kind } in self.parts {
            match kind {
                PartKind::Names => write!(out, " ({name})")?,
                PartKind::Exps => write!(out, " {name} ...")?,
                PartKind::Name | PartKind::Exp | PartKind::Other => write!(out, " {name}")?,
            }
        }
        out.write_str(")")
    }
}
