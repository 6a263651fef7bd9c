//! The copy of an environment that was last made, so that the next can share it.

use impcore_ast::Name;
use impcore_eval::impcore::Value;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(super) type Bindings = Rc<[(Name, Value)]>;

/// A deep recursion may copy ξ at each level, and it seldom differs.
#[derive(Default)]
pub(super) struct Savings {
    pub last: RefCell<Bindings>,
    pub copied: Cell<usize>,
}
