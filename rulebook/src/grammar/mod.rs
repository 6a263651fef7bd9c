//! A context-free grammar, as a rule file gives it.
//!
//! `chart` parses with any grammar. As concrete syntax, a text is cut into `words` and gives `trees`.
//! `doubts` finds what may be wrong with a grammar, with the help of its `sentences`.

pub(crate) mod chart;
pub(crate) mod productions;
pub(crate) mod words;

mod compare;
mod doubts;
mod listing;
mod read;
mod sentences;
mod trees;

pub use doubts::Doubt;
pub use trees::{MOST_NODES, Parses, Tree, TreeNode};

pub(crate) use productions::Symbol;

use impcore_ast::Ident;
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
}

pub(crate) struct Nonterminal {
    /// The first is the one that is printed.
    pub names: Vec<Ident>,
    /// The nonterminals of its keys and its values, if it is a finite map.
    pub map: Option<[usize; 2]>,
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

    pub(crate) fn uses(&self, terminal: usize) -> bool {
        self.productions.all.iter().any(|one| one.right.contains(&Symbol::Terminal(terminal)))
    }
}
