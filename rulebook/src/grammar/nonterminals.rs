//! A grammar's nonterminals: those that its file names, and those that it only implies.

use crate::engine::names::marks_length;
use impcore_ast::{Ident, rule_file};
use impcore_derivation::notation::Notation;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The number of each nonterminal that is written, by each of its names.
#[derive(Default)]
pub(super) struct Names(pub FxHashMap<Rc<str>, usize>);

pub(crate) struct Nonterminal {
    /// The first is the one that is printed.
    pub names: Vec<Ident>,
    pub role: Role,
    /// Its alternatives, as they are shown.
    pub(super) listed: Vec<Notation>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// A finite map, with the nonterminals of its keys and its values.
    Map([usize; 2]),
    Context,

    // The file has no name for these.
    /// `[]`
    Hole,
    /// `l₁ = t₁, …, lₙ = tₙ`, with the terminal between its items if it has one.
    List {
        item: usize,
        separator: Option<usize>,
    },
    /// A list that is not empty.
    Items,
    /// `l = t`
    Item,
    /// Its productions are the notations of the functions.
    Call,
}

impl Nonterminal {
    pub(crate) fn map(&self) -> Option<[usize; 2]> {
        if let Role::Map(parts) = self.role { Some(parts) } else { None }
    }

    pub(crate) fn is_written(&self) -> bool {
        matches!(self.role, Role::Plain | Role::Map(_) | Role::Context)
    }
}

impl Names {
    /// `e₁` is `e`, unless it has productions of its own.
    pub(super) fn find(&self, written: &rule_file::Symbol) -> Option<usize> {
        /// Of a nonterminal that is written with digits or primes.
        const LONGEST_STEM: usize = 64;
        let text = Some(written.word.name.text()).filter(|_| !written.is_quoted)?;
        let shorter = (1..text.len().min(LONGEST_STEM)).rev();
        let ends =
            [text.len()].into_iter().chain(shorter).filter(|&end| text.is_char_boundary(end));
        let mut stems = ends.filter(|&end| end + marks_length(&text[end..]) == text.len());
        stems.find_map(|end| self.0.get(&text[..end]).copied())
    }
}
