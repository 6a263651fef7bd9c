//! Derivations and rules for the mathpartir package.

mod breaks;
mod derivation;
mod document;
mod formula;
mod listing;
mod symbols;
mod tree;
mod typesetter;

pub use document::{ENDING, MACROS, PREAMBLE, standalone};
pub(crate) use document::{cropped, fitted};
pub use listing::rules;
#[doc(hidden)]
pub use typesetter::Typesetter;
pub use typesetter::code;
