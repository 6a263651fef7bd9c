//! Kamin's basic language: a grammar of its own, behind Impcore's reader and lexer.

mod actions;

use crate::impcore::{PartKind, Shape, ShapePart};

crate::generated!("/kamin.rs");

pub(crate) const SHAPES: &[Shape] = include!(concat!(env!("OUT_DIR"), "/kamin_shapes.rs"));
