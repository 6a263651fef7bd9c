//! What can be wrong with a rule file, or with a text that is read by one.

use impcore_ast::Span;

#[derive(Debug)]
pub struct Mistake {
    pub fault: Fault,
    pub span: Span,
}

#[derive(Debug)]
pub enum Fault {
    Past(Limit),
    /// A rule, or a nonterminal.
    NamedTwice {
        first: Option<Span>,
    },
    /// `is_unknown` if what was found is no word of the grammar at all.
    Unexpected {
        expected: Vec<String>,
        is_unknown: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Symbols,
    Parsing,
    Nodes,
}

impl Mistake {
    pub fn new(fault: Fault, span: Span) -> Mistake {
        Mistake { fault, span }
    }
}
