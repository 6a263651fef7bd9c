//! What every phase shares: spans, source text, names, syntax trees and their printers.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod edit;
pub mod impcore;
pub mod javascripty;
pub mod limits;
pub mod notation;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod rule_file;
pub mod stack;
#[doc(hidden)]
pub mod symbols;
pub mod text;

mod dialect;
mod name;
mod sketch;
mod source;
mod span;

pub use dialect::{Dialect, Extension, Language};
pub use name::{Ident, Name, Namespace};
pub use sketch::Sketch;
pub use source::{Position, SourceFile, SourceMap};
pub use span::{FileId, Span};
