//! What is said of a file of derivations as a whole.

use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::{Ident, Span};

pub fn read_as_empty(name: Ident) -> Diagnostic {
    let message = format!(
        "{} is taken to be empty, since this does not hold of every environment",
        quoted(name)
    );
    Diagnostic::new(Code::ReadAsEmpty, message)
        .at(name.span, "it has no definition")
        .note("write `{}` for the empty environment, or say what you assume in a `given` line")
}

/// Under a goal it is an error.
pub fn defined_again(name: Ident, is_error: bool) -> Diagnostic {
    let message = format!("{} is defined again in the middle of a tree", quoted(name));
    Diagnostic::new(if is_error { Code::NotTheGoal } else { Code::DefinedAgain }, message)
        .at(name.span, "from here on it means something else")
}

pub fn other_language(first_line: Span) -> Diagnostic {
    Diagnostic::new(Code::NotTheGoal, "an answer cannot change the goal's language")
        .at(first_line, "this names another")
}

pub fn expression_variable(name: Ident) -> Diagnostic {
    let message = format!(
        "{} is a program variable here, and not any expression; a statement about every expression is a theorem",
        quoted(name)
    );
    Diagnostic::new(Code::NotAnyExpression, message)
        .at(name.span, "it has a value, and no effect")
        .note("a theorem is proved by induction, and no single derivation proves one")
}
