//! Cloning, comparing and dropping expressions, which the derived code would do on a fixed stack.

use super::{Exp, ExpKind};
use crate::stack::{deeper, release};
use std::{fmt, mem};

impl Clone for Exp {
    fn clone(&self) -> Exp {
        Exp { kind: deeper(|| self.kind.clone()), span: self.span }
    }
}

impl PartialEq for Exp {
    fn eq(&self, other: &Exp) -> bool {
        deeper(|| self.kind == other.kind)
    }
}

impl fmt::Debug for Exp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        deeper(|| self.kind.fmt(out))
    }
}

impl Drop for Exp {
    fn drop(&mut self) {
        release(mem::replace(&mut self.kind, ExpKind::Nil));
    }
}
