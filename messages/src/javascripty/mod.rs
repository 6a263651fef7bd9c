//! Messages about JavaScripty.

mod runtime;
mod syntax;
mod types;

pub use runtime::{runtime_error, stuck, unbound, used_before_declaration};
pub use syntax::syntax_error;
pub use types::type_error;
