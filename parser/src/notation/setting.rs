//! What is needed to read a judgment, besides its text.

use impcore_ast::{Dialect, Name, impcore::AddedForm, javascripty::Exp};
use std::rc::Rc;

/// `e[v/x]`, from `e`, `v` and `x`. It is the evaluator's own, so the caller lends it.
pub type Substitute = fn(&Rc<Exp>, &Rc<Exp>, Name) -> Rc<Exp>;

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub dialect: Dialect,
    /// The forms that a rule file adds.
    pub added: &'a [AddedForm],
    pub substitute: Option<Substitute>,
    /// Whether only the notation of the first release is read.
    pub is_released: bool,
}

impl From<Dialect> for Setting<'_> {
    fn from(dialect: Dialect) -> Self {
        Setting { dialect, added: &[], substitute: None, is_released: false }
    }
}
