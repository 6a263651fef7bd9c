//! Comparing and dropping expressions, which the derived code would do on a fixed stack.

use super::{Exp, ExpKind, Function};
use crate::stack::{deeper, release};
use std::{fmt, mem};

impl PartialEq for Exp {
    fn eq(&self, other: &Exp) -> bool {
        match (&self.kind, &other.kind) {
            // As syntax, NaN is NaN, and 0 is not -0.
            (ExpKind::Number(left), ExpKind::Number(right)) => {
                left.is_nan() && right.is_nan() || left.to_bits() == right.to_bits()
            }
            (left, right) => std::ptr::eq(self, other) || deeper(|| left == right),
        }
    }
}

/// The label is left out: it says where a function was written, not what it is.
impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        let Function { name, label: _, parameters, result, body, is_arrow } = self;
        (name, parameters, result, is_arrow, body)
            == (&other.name, &other.parameters, &other.result, &other.is_arrow, &other.body)
    }
}

impl fmt::Debug for Exp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        deeper(|| self.kind.fmt(out))
    }
}

impl Drop for Exp {
    fn drop(&mut self) {
        release(mem::replace(&mut self.kind, ExpKind::Undefined));
    }
}
