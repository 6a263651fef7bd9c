//! What can be wrong with a declaration of a rule file, and what is legal there but doubtful.

use impcore_ast::{Ident, Span};

#[derive(Debug)]
pub enum Flaw {
    /// Under `precedence`: no production has this for its first terminal.
    NoSuchOperator,
    /// In `bind`, or else under `precedence`.
    NoSuchProduction {
        is_in_bind: bool,
    },
    ListedTwice {
        first: Span,
    },

    /// Before the colon of a `bind` line: the form has this part so many times, and not once.
    PartCount(usize),
    /// What is to be bound can have no name in it.
    NotAName,
    BoundInItself,

    /// The items on the two sides of `…` do not differ in subscripts alone.
    UnevenList,
    /// `for each i`, where no list has a member with that subscript.
    NoRange,

    /// A function's result is no nonterminal.
    NoSort,
    NamelessFunction,
    /// A clause is about another function than the line above it.
    OtherFunction,

    /// An alternative of a context has so many, and not one.
    HoleCount(usize),
    /// This premise makes a judgment depend on its own negation.
    NegatesItself {
        judgment: String,
    },
    /// `t ::= … | fix t`, where there is no `t` yet.
    NothingToContinue(Ident),
}

pub enum Lint {
    /// A rule lets this be any integer or any map, where it was likelier meant to work one out.
    Undetermined { name: String, span: Span },
    /// A side condition whose two sides have no term in common.
    NeverMet(Span),
    /// A substitution, in a file that has no `bind` line for a form such as this.
    NoBinders { substitution: Span, form: String },
}
