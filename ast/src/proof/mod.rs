//! No promise: the judgments and facts of Impcore and JavaScripty, in the book's notation.

mod relation;
mod spelling;
mod syntax;

pub use relation::Relation;
pub use spelling::{is_spelt_as_expression, letter, spelling};
pub use syntax::*;
