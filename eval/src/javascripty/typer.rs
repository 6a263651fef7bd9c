//! The state of one typing, which the rules in `typing.rs` and their judge both work on.

use super::TypeError;
use impcore_ast::javascripty::Type;

/// Typing has been given up. The reason is in [`Typer::errors`].
pub(super) struct GaveUp;
pub(super) type Typed<T = Type> = Result<T, GaveUp>;

pub(super) struct Typer<'a, J> {
    pub(super) judge: &'a mut J,
    pub(super) errors: Vec<TypeError>,
}
