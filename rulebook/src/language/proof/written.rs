//! A judgment or a fact of a derivation, as it is written.

use crate::engine::Pattern;
use crate::language::Language;
use impcore_derivation::Piece;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub struct Written {
    pub(super) pattern: Rc<Pattern>,
    /// The metavariables that its file defines, or has for results. Any other is a map, and stands for any.
    pub(super) named: Rc<FxHashSet<String>>,
}

impl Written {
    /// In the grammar's own symbols.
    pub fn typeset(&self, language: &Language) -> Piece {
        Piece::Atoms(language.signature.notation(&self.pattern))
    }
}
