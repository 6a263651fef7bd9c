//! What can be wrong with the syntax of a file of derivations. `E` is what only the language can explain.

use impcore_ast::{Span, edit::Edit};

pub enum SyntaxError<E> {
    Layout(Problem, Span),
    Slip(Slip),
    Language(E),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    UnevenIndentation,
    PremiseOfNothing,
    /// The tree is drawn as on paper, with its conclusion last.
    UpsideDown,
    /// What follows `by` is no name.
    NoRuleName,
    /// What follows this word is no list of facts.
    NoFact {
        after: &'static str,
    },
    /// A fact follows a misspelling of this word.
    MisspeltKeyword(&'static str),
    /// The language has no `given` or `case`.
    Assumption,
    /// It states something, and is neither a judgment nor a fact.
    Unreadable,
    UnclosedBrace,
    Pdf,
    Latex,
    OutOfMemory,
}

/// One bracket is wrong, and the line can be read once it is mended.
pub struct Slip {
    /// Its span is empty if a bracket is missing, and its text if one is too many.
    pub edit: Edit,
    pub is_certain: bool,
}

pub(super) type Errors<E> = Vec<SyntaxError<E>>;

pub(super) fn of_language<E>(errors: Vec<E>) -> Errors<E> {
    errors.into_iter().map(SyntaxError::Language).collect()
}
