//! What an evaluator hands to a recorder.

use crate::notation::Notation;
use std::rc::Rc;

/// Part of a judgment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Piece {
    /// The judgment's own punctuation.
    Notation(&'static str),
    /// Program text or a value. It may hold any character.
    Code(Rc<str>),
    /// What [`Recorder::environment`](crate::Recorder::environment) gave.
    Environment(usize),
    /// Notation that somebody wrote.
    #[doc(hidden)]
    Mathematics(Rc<str>),
    /// Notation whose structure is known.
    #[doc(hidden)]
    Atoms(Notation),
}

impl Piece {
    pub fn code(thing: impl ToString) -> Piece {
        Piece::Code(thing.to_string().into())
    }
}
