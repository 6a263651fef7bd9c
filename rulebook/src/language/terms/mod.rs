//! Terms and judgments, which may have unknown parts. They are hash-consed: each is kept once, so a number stands for it.
//!
//! `unification` solves for unknowns, and `variants` moves terms between one rule's unknowns and another's.
//! `operations` works out what a rule computes, with `maps`, and with `scopes` and `substitution` where names are bound.

mod budget;
mod maps;
mod operations;
mod samples;
mod scopes;
mod substitution;
mod unification;
mod variants;

pub(super) use budget::Met;
pub(super) use unification::Constraint;
pub(super) use variants::{Letters, Numbering};

use super::signature::{Kind, Signature, SortSet};
use crate::engine::{Head, Pattern};
use budget::Budget;
use impcore_ast::{Span, stack::deeper};
use impcore_eval::Limits;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The nodes in one judgment.
pub const LARGEST: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(u32);

/// An unknown is a [`Head::Meta`]. A map is a [`Head::Empty`], or a [`Head::Defined`] that stands for any map.
/// Its parts are its keys and values by turns.
#[derive(Clone)]
pub(super) struct Node {
    pub head: Head,
    pub parts: Rc<[Term]>,
    /// Those that a ground term has, or those that an unknown must have.
    pub sorts: SortSet,
    /// Whether it has no unknown.
    pub is_ground: bool,
    /// Whether it has a map that stands for any.
    pub is_general: bool,
    has_binder: bool,
    size: u32,
}

pub(super) struct Terms<'a> {
    pub signature: &'a Signature,
    pub budget: Budget,
    /// What each unknown of the rule now being applied has been found to be.
    pub solution: Vec<Option<Term>>,
    /// What must hold of those unknowns, but cannot be decided yet.
    pub delayed: Vec<Constraint>,
    /// The unknown and the term, if a unification has failed the occurs check.
    pub circularity: Option<[Term; 2]>,
    /// The first few integers and names that the user wrote.
    pub atoms: Vec<Term>,
    nodes: Vec<Node>,
    numbers: FxHashMap<(Head, Rc<[Term]>, SortSet), Term>,
    // What has been worked out once.
    samples: FxHashMap<(SortSet, usize), Option<Term>>,
    free_names: FxHashMap<(Term, SortSet), Rc<scopes::FreeNames>>,
    nameless: FxHashMap<Term, Term>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(signature: &'a Signature, limits: &Limits) -> Terms<'a> {
        Terms {
            signature,
            budget: Budget::new(limits),
            solution: vec![],
            delayed: vec![],
            circularity: None,
            atoms: vec![],
            nodes: vec![],
            numbers: FxHashMap::default(),
            samples: FxHashMap::default(),
            free_names: FxHashMap::default(),
            nameless: FxHashMap::default(),
        }
    }

    pub(super) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    /// Drops the unknowns of the last rule, before others are made.
    pub(super) fn forget_unknowns(&mut self) {
        self.solution.clear();
        self.delayed.clear();
    }

    pub(super) fn term(&mut self, head: Head, parts: &[Term]) -> Met<Term> {
        self.intern(head, parts, SortSet::EMPTY)
    }

    /// With `?` for each unknown.
    pub(super) fn pattern(&self, term: Term) -> Pattern {
        self.pattern_with(term, SortSet::EMPTY, &mut |_, _| Head::Hole)
    }

    pub(super) fn text(&self, term: Term) -> String {
        self.signature.text(&self.pattern(term))
    }

    /// A rule's pattern, with a term for each metavariable that has one. If it `keeps_maps`, one that stands for a map stays.
    pub(super) fn instance(
        &self,
        pattern: &Pattern,
        slots: &[Option<Term>],
        keeps_maps: bool,
    ) -> Pattern {
        let is_kept = |term: Term| keeps_maps && Kind::of(self.node(term).head) == Some(Kind::Map);
        match pattern.as_meta().and_then(|meta| slots[meta]).filter(|&term| !is_kept(term)) {
            Some(term) => self.pattern(term),
            None => pattern.map_parts(|part| self.instance(part, slots, keeps_maps)),
        }
    }

    /// `unknown` is given each unknown, with the sorts that its place allows.
    fn pattern_with(
        &self,
        term: Term,
        sorts: SortSet,
        unknown: &mut dyn FnMut(Term, SortSet) -> Head,
    ) -> Pattern {
        let (Node { head, parts, is_ground, .. }, span) = (self.node(term), Span::default());
        if let Head::Meta(_) = head {
            return Pattern::leaf(unknown(term, sorts), span);
        }
        let kind = Kind::of(*head);
        let mut parts = parts.iter().enumerate().map(|(place, &part)| {
            let inner = kind
                .filter(|_| !is_ground)
                .map(|kind| self.signature.part_sorts(sorts, kind, place));
            deeper(|| self.pattern_with(part, inner.unwrap_or_default(), unknown))
        });
        if kind != Some(Kind::Map) {
            return Pattern { head: *head, parts: parts.collect(), span };
        }
        let mut map = Pattern::leaf(*head, span);
        while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
            map = Pattern { head: Head::Update, parts: vec![map, key, value], span };
        }
        map
    }

    /// `required` are the sorts of an unknown.
    fn intern(&mut self, head: Head, parts: &[Term], required: SortSet) -> Met<Term> {
        self.budget.spend(1 + parts.len() / 4)?;
        let key = (head, Rc::<[Term]>::from(parts), required);
        if let Some(&term) = self.numbers.get(&key) {
            return Ok(term);
        }
        let nodes = || parts.iter().map(|&part| self.node(part));
        let size = 1 + nodes().map(|part| part.size as usize).sum::<usize>();
        // An auxiliary judgment may have one term several times, as a whole and in pieces.
        if size > LARGEST && !matches!(head, Head::Auxiliary(_)) {
            return self.budget.overflow();
        }
        let is_ground = !matches!(head, Head::Meta(_)) && nodes().all(|part| part.is_ground);
        let node = Node {
            head,
            parts: key.1.clone(),
            sorts: if is_ground { self.sorts_of_ground(head, parts) } else { required },
            is_ground,
            is_general: matches!(head, Head::Defined(..)) || nodes().any(|part| part.is_general),
            has_binder: !self.bindings_of(head).is_empty() || nodes().any(|part| part.has_binder),
            size: size as u32,
        };
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.numbers.insert(key, term);
        Ok(term)
    }

    fn sorts_of_ground(&self, head: Head, parts: &[Term]) -> SortSet {
        let fits = |(_, sorts): &&(usize, Vec<usize>)| {
            parts
                .iter()
                .zip(sorts.iter().cycle())
                .all(|(&part, &sort)| self.node(part).sorts.contains(sort))
        };
        let owners = Kind::of(head).map_or(&[][..], |kind| self.signature.owners(kind));
        let sorts: SortSet = owners.iter().filter(fits).map(|&(sort, _)| sort).collect();
        if let Head::Defined(_, own) = head {
            sorts & self.signature.supersorts[own]
        } else {
            sorts
        }
    }
}
