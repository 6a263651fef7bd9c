//! Messages about JavaScripty.

mod runtime;
mod syntax;
mod types;

pub(crate) use runtime::{runtime_error, unbound};
pub(crate) use syntax::syntax_error;
pub(crate) use types::type_error;
