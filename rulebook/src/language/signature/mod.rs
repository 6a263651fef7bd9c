//! The grammar as abstract syntax: an order-sorted signature.
//!
//! Each nonterminal is a *sort*, and each production's row of terminals is a constructor, which is called a *shape*.
//! A term is known by its shape alone, and not by the nonterminal that it was read as. So with
//! `t ::= 0 | succ t` and `v ::= 0 | succ v`, the term `succ 0` has both sorts, and `v` is a subsort of `t`.
//!
//! The file's `precedence` and `binders` belong to shapes too, and the `printer` writes terms by them.

mod binders;
mod cautious_brackets;
mod environments;
mod few_brackets;
mod operators;
mod precedence;
mod printer;
mod shapes;
mod sort_set;
mod subsorts;

pub(super) use binders::{Binding, Step};
pub(super) use environments::Environment;
pub(super) use shapes::{Class, Mark, Shape};
pub(super) use sort_set::SortSet;

use crate::engine::{Head, names::lasting};
use crate::grammar::{Grammar, INTEGER, NAME, Role, Symbol};
use crate::{Fault, Limit, Mistake};
use impcore_ast::rule_file::RuleFile;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub const MOST_SORTS: usize = 120;
/// The number of the separator `,`, which every language has.
pub(super) const COMMA: usize = 0;

/// The sorts are numbered as the nonterminals are. Then come judgments, `INTEGER` and `NAME`.
#[derive(Default)]
pub(super) struct Signature {
    pub shapes: Vec<Shape>,
    /// For each production. One that only leads to another sort has none.
    pub shape_of: Vec<Option<usize>>,
    /// For each sort, with those of the sorts that it leads to.
    pub alternatives: Vec<Vec<Alternative>>,
    /// For each sort, those that have all its terms.
    pub supersorts: Vec<SortSet>,
    /// For each sort, those of its terms' parts at any depth, and itself.
    pub reach: Vec<SortSet>,
    /// For each sort, the nonterminals such as `x ::= NAME` that it leads to. A name there is of those *kinds*.
    pub name_kinds: Vec<SortSet>,
    pub roles: Vec<Role>,
    pub judgment: usize,
    /// The first name of each nonterminal.
    pub letters: Vec<&'static str>,
    /// What stands between the items of each kind of list.
    pub separators: Vec<Option<Rc<str>>>,
    /// The shapes of `false` and `true`. A language that lacks them is given them, in no sort.
    pub truth_values: [usize; 2],
    pub environments: Vec<Environment>,
    /// Contexts that cut a list at their hole. No sort describes such a list, so any term passes for one of these.
    pub unchecked: SortSet,
    /// Whether the file has `precedence` or `bind`.
    has_few_brackets: bool,
    precedence: precedence::Precedence,
    /// Every name of every nonterminal.
    names: FxHashSet<Rc<str>>,
    owners: FxHashMap<Kind, Vec<(usize, Vec<usize>)>>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Alternative {
    pub kind: Kind,
    /// The sort of each part. A map has two, for its keys and its values, and a list one for all its items.
    pub parts: Vec<usize>,
}

/// What a term is at its root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Integer,
    Name,
    Map,
    List(usize),
    Shape(usize),
}

impl Signature {
    pub(super) fn new(grammar: &Grammar, file: &RuleFile) -> Result<Signature, Vec<Mistake>> {
        if let Some(extra) = grammar.nonterminals.get(MOST_SORTS) {
            return Err(vec![Mistake::new(Fault::Past(Limit::Sorts), extra.names[0].span)]);
        }
        let nonterminals = || grammar.nonterminals.iter();
        let mut signature = Signature {
            judgment: grammar.judgment,
            roles: nonterminals().map(|own| own.role).chain([Role::Plain; 3]).collect(),
            letters: nonterminals().map(|own| lasting(&own.names[0].name.text())).collect(),
            names: nonterminals().flat_map(|own| &own.names).map(|own| own.name.text()).collect(),
            separators: vec![Some(",".into())],
            has_few_brackets: !file.precedence.is_empty() || !file.bindings.is_empty(),
            ..Signature::default()
        };
        signature.find_shapes(grammar);
        signature.find_subsorts();
        signature.find_environments();
        if grammar.contexts.iter().any(|alternative| alternative.has_list) {
            signature.unchecked = grammar.contexts.iter().map(|it| it.context).collect();
        }
        let mut mistakes = vec![];
        for line in &file.bindings {
            mistakes.extend(signature.declare_binder(line, grammar).err());
        }
        mistakes.extend(signature.declare_precedence(&file.precedence, grammar));
        if mistakes.is_empty() { Ok(signature) } else { Err(mistakes) }
    }

    /// `None` for a terminal that is written out.
    pub(super) fn sort(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Nonterminal(sort) => Some(sort),
            Symbol::Terminal(built_in @ (INTEGER | NAME)) => Some(self.judgment + 1 + built_in),
            Symbol::Terminal(_) => None,
        }
    }

    /// Those that a term may be written for, in brackets or as `?`.
    pub(super) fn term_sorts(&self) -> impl Iterator<Item = usize> {
        let has_terms = |&sort: &usize| {
            matches!(self.roles[sort], Role::Plain | Role::Map(_) | Role::Context | Role::Hole)
        };
        (0..self.roles.len()).filter(|&sort| sort != self.judgment).filter(has_terms)
    }

    /// Each sort that has terms of this kind, with the sorts of their parts.
    pub(super) fn owners(&self, kind: Kind) -> &[(usize, Vec<usize>)] {
        self.owners.get(&kind).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, sort: usize, kind: Kind) -> bool {
        self.alternatives[sort].iter().any(|one| one.kind == kind)
    }

    pub(super) fn has_only(&self, sort: usize, kind: Kind) -> bool {
        matches!(&self.alternatives[sort][..], [only] if only.kind == kind)
    }

    pub(super) fn is_map(&self, sort: usize) -> bool {
        matches!(self.roles[sort], Role::Map(_))
    }

    pub(super) fn has_truth_values(&self, sort: usize) -> bool {
        self.truth_values.iter().all(|&shape| self.has(sort, Kind::Shape(shape)))
    }

    /// The sorts that a part may have, in a term of this kind that has one of the sorts `whole`, or any if that says nothing.
    pub(super) fn part_sorts(&self, whole: SortSet, kind: Kind, place: usize) -> SortSet {
        let owners = self.owners(kind);
        let is_telling = owners.iter().any(|&(owner, _)| whole.contains(owner));
        let fitting = owners.iter().filter(|&&(owner, _)| !is_telling || whole.contains(owner));
        fitting
            .filter_map(|(_, parts)| parts.get(place.checked_rem(parts.len())?))
            .copied()
            .collect()
    }

    /// Whether a word could not be a name, because the grammar has it.
    pub(super) fn is_keyword(&self, word: &str) -> bool {
        self.shapes.iter().flat_map(|shape| &shape.marks).any(|mark| mark.is_among(&[word]))
    }
}

impl Kind {
    /// `None` for what is no term.
    pub(super) fn of(head: Head) -> Option<Kind> {
        #[expect(
            clippy::wildcard_enum_match_arm,
            reason = "every other head is worked out, or unknown"
        )]
        match head {
            Head::Integer(_) => Some(Kind::Integer),
            Head::Name(_) => Some(Kind::Name),
            Head::Empty | Head::Defined(..) => Some(Kind::Map),
            Head::List(separator) => Some(Kind::List(separator)),
            Head::Shape(shape) => Some(Kind::Shape(shape)),
            _ => None,
        }
    }
}
