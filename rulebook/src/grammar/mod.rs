//! A context-free grammar, as a rule file gives it.
//!
//! `chart` parses with any grammar. As concrete syntax, a text is cut into `words` and gives `trees`.
//! `lints` finds what may be wrong with a grammar, with the help of its `sentences`.

pub(crate) mod chart;
pub(crate) mod elements;
pub(crate) mod fixity;
pub(crate) mod productions;
pub(crate) mod words;

mod compare;
mod contexts;
mod lints;
mod listing;
mod nonterminals;
mod read;
mod remarks;
mod sentences;
mod trees;

pub use lints::GrammarLint;
pub use trees::{MOST_NODES, Parses, Tree, TreeNode};

pub(crate) use contexts::{ContextAlternative, extent};
pub(crate) use nonterminals::Role;
pub(crate) use productions::Symbol;

use impcore_ast::rule_file;
use impcore_derivation::notation::Notation;
use nonterminals::{Names, Nonterminal};
use productions::Productions;
use std::rc::Rc;

pub const MOST_SYMBOLS: usize = 5_000;

/// The first two terminals of every grammar.
pub(crate) const INTEGER: usize = 0;
pub(crate) const NAME: usize = 1;

pub struct Grammar {
    pub(crate) nonterminals: Vec<Nonterminal>,
    pub(crate) terminals: Vec<Rc<str>>,
    pub(crate) productions: Productions,
    /// For each symbol of each production, whether a space was written before it.
    pub(crate) spaces: Vec<Vec<bool>>,
    pub(crate) start: usize,
    /// The nonterminal, after those that are written, whose productions are the forms of judgment.
    pub(crate) judgment: usize,
    /// For each `function` line, its production and the nonterminal of its result.
    pub(crate) functions: Vec<(usize, usize)>,
    pub(crate) contexts: Vec<ContextAlternative>,
    names: Names,
    /// The forms of judgment, as they are shown.
    listed_judgments: Vec<Notation>,
}

impl Grammar {
    pub fn has_judgments(&self) -> bool {
        self.productions.of(self.judgment).next().is_some()
    }

    pub(crate) fn spelling(&self, symbol: Symbol) -> Rc<str> {
        match symbol {
            Symbol::Terminal(index) => self.terminals[index].clone(),
            Symbol::Nonterminal(index) => self.nonterminals[index].names[0].name.text(),
        }
    }

    /// The nonterminal that a symbol of a declaration stands for.
    pub(crate) fn nonterminal(&self, written: &rule_file::Symbol) -> Option<usize> {
        self.names.find(written)
    }

    pub(crate) fn named(&self, name: &str) -> Option<usize> {
        self.names.0.get(name).copied()
    }

    pub(crate) fn with_role(&self, role: Role) -> Option<usize> {
        self.nonterminals.iter().position(|own| own.role == role)
    }

    pub(crate) fn uses(&self, terminal: usize) -> bool {
        self.productions.all.iter().any(|one| one.right.contains(&Symbol::Terminal(terminal)))
    }
}
