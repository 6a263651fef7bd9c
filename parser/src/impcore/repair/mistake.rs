//! A repair, and the mistake that it mends.

use impcore_ast::{Span, edit::Edit};

#[derive(Clone, Debug)]
pub struct Repair {
    pub mistake: Mistake,
    pub place: Span,
    pub edits: Vec<Edit>,
    /// If not, another change would do as well, or this one leaves a name undefined.
    pub is_certain: bool,
    /// Any error in these follows from the mistake.
    pub covers: Vec<Span>,
    /// The name that the definition is for, if the mistake is in its header.
    pub spoils: Option<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mistake {
    /// `opener` is what a closer would close. If it `is_near`, it is the outermost, and only a finished line follows it.
    Missing {
        bracket: char,
        reason: Reason,
        opener: Option<Span>,
        is_near: bool,
    },
    Extra {
        bracket: char,
        reason: Reason,
    },
    Misplaced {
        bracket: char,
        reason: Reason,
        from: Span,
    },
    Misspelt {
        meant: String,
        is_keyword: bool,
    },
    /// The slip is where the name is defined.
    Misnamed {
        used: String,
    },
    Commas,
    /// `(x + 1)`
    Infix,
    /// `f(x, y)`
    Call,
    /// `(x)`
    Bracketed,
    /// `(+1 x)`
    Glued,
    /// `(define (f x) …)`
    SchemeDefine,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Arguments {
        function: Span,
        count: usize,
    },
    Parts {
        keyword: Span,
        count: usize,
        has_body: bool,
    },
    Parameters,
    Name {
        keyword: Span,
    },
    Indentation,
    /// This word begins a call, or a form.
    Begins {
        word: Span,
        is_keyword: bool,
    },
    /// This can begin neither.
    CannotBegin(Span),
    NothingIsOpen,
    /// Two words have run together for want of it.
    Joined,
}
