//! What names mean, and where they are defined and mentioned.

use impcore_ast::{FileId, Ident, Name, Span};
use std::{collections::HashMap, rc::Rc};

#[derive(Default)]
pub(crate) struct Index {
    /// In the order of their spans.
    pub mentions: Vec<Mention>,
    pub definitions: Vec<Definition>,
    /// The initial basis, each with its signature.
    pub predefined: Vec<(Name, String)>,
    /// For each used file, the `use` in the document that leads to it.
    pub used_at: HashMap<FileId, Span>,
    pub has_syntax_errors: bool,
    /// A JavaScripty document's tree.
    pub program: Option<Rc<impcore_ast::javascripty::Exp>>,
}

/// What a name means. Impcore's functions and variables are separate name spaces.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Function(Name),
    Global(Name),
    /// A parameter, a local or a constant, known by where it is declared.
    Bound(Span),
}

#[derive(Clone, Copy)]
pub(crate) struct Mention {
    pub span: Span,
    pub symbol: Symbol,
}

pub(crate) struct Definition {
    pub name: Ident,
    pub symbol: Symbol,
    pub role: Role,
    /// Such as `(gcd m n)`.
    pub signature: String,
    /// The whole form or statement.
    pub whole: Span,
    /// Where it can be named. `None` is everywhere.
    pub scope: Option<Span>,
    /// In JavaScripty, the expression that it stands for.
    pub value: Option<Span>,
    pub is_top_level: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Function,
    Variable,
    Parameter,
}

impl Index {
    /// A cursor just after a name is still on it.
    pub(crate) fn mention_at(&self, file: FileId, offset: usize) -> Option<Mention> {
        self.mentions
            .iter()
            .rfind(|mention| mention.span.contains(Span::new(file, offset, offset)))
            .copied()
    }

    pub(crate) fn mentions_of(&self, symbol: Symbol) -> impl Iterator<Item = Span> {
        self.mentions
            .iter()
            .filter(move |mention| mention.symbol == symbol)
            .map(|mention| mention.span)
    }

    pub(crate) fn definitions_of(
        &self,
        symbol: Symbol,
    ) -> impl DoubleEndedIterator<Item = &Definition> {
        self.definitions.iter().filter(move |definition| definition.symbol == symbol)
    }

    pub(crate) fn predefined(&self, symbol: Symbol) -> Option<&str> {
        self.predefined
            .iter()
            .find(|(name, _)| symbol == Symbol::Function(*name))
            .map(|(_, signature)| signature.as_str())
    }
}

impl Definition {
    /// One at top level that can be named everywhere.
    pub(super) fn new(
        name: Ident,
        symbol: Symbol,
        role: Role,
        signature: String,
        whole: Span,
    ) -> Definition {
        Definition {
            name,
            symbol,
            role,
            signature,
            whole,
            scope: None,
            value: None,
            is_top_level: true,
        }
    }

    pub(super) fn parameter(name: Ident, signature: String, function: Span) -> Definition {
        Definition {
            scope: Some(function),
            is_top_level: false,
            ..Definition::new(name, Symbol::Bound(name.span), Role::Parameter, signature, name.span)
        }
    }
}
