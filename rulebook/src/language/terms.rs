//! Terms and judgments, each kept once, so that a number stands for it. They may have unknown parts.

use super::sorts::{Kind, Set, Sorts};
use crate::engine::{Head, Miss, Pattern};
use impcore_ast::{Span, limits::has_memory_for, stack::deeper};
use impcore_eval::Limits;
use rustc_hash::FxHashMap;
use std::{convert::Infallible, rc::Rc};

/// The nodes in one judgment.
pub const LARGEST: usize = 10_000;
/// What it costs of `--max-steps` to make or to visit a node.
const STEPS_PER_NODE: usize = 20;
const STEPS_BETWEEN_CHECKS: usize = 10_000_000;
/// What the memory of a search may grow by for each step that it has taken.
const BYTES_PER_STEP: usize = 2;

pub(super) type Met<T = ()> = Result<T, Miss<Infallible>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Term(u32);

/// An unknown is a [`Head::Meta`]. A map is a [`Head::Empty`] or an unknown [`Head::Defined`],
/// whose parts are its keys and values by turns.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub head: Head,
    pub parts: Rc<[Term]>,
    /// Those that a term with no unknown has, or those that an unknown must have.
    pub sorts: Set,
    pub is_known: bool,
    /// Whether it has an environment that stands for any.
    pub is_general: bool,
    size: u32,
}

pub(super) struct Terms<'a> {
    pub sorts: &'a Sorts,
    nodes: Vec<Node>,
    numbers: FxHashMap<(Head, Rc<[Term]>, Set), Term>,
    limits: Limits,
    pub spent: usize,
    pub is_spent: bool,
    /// Whether an integer or a term has been too large.
    pub has_overflowed: bool,
    /// Whether something was passed over, so that finding no derivation does not show that there is none.
    pub is_incomplete: bool,
    /// What each unknown of the rule now being applied has been found to be.
    pub meanings: Vec<Option<Term>>,
    /// Terms that must have a sort, but are too little known to tell.
    pub doubts: Vec<(Term, usize)>,
    pub samples: FxHashMap<(Set, usize), Option<Term>>,
    /// The integers and names that the user wrote.
    pub atoms: Vec<Term>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(sorts: &'a Sorts, limits: &Limits) -> Terms<'a> {
        let (nodes, numbers, spent, is_spent, is_incomplete, meanings, doubts, samples, atoms) =
            Default::default();
        Terms {
            sorts,
            nodes,
            numbers,
            limits: limits.clone(),
            spent,
            is_spent,
            has_overflowed: false,
            is_incomplete,
            meanings,
            doubts,
            samples,
            atoms,
        }
    }

    pub(super) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub(super) fn spend(&mut self, nodes: usize) -> Met {
        let before = self.spent / STEPS_BETWEEN_CHECKS;
        self.spent = self.spent.saturating_add(nodes * STEPS_PER_NODE);
        self.is_spent |= self.limits.steps.is_some_and(|most| self.spent as u64 > most)
            || self.limits.interrupt.is_raised()
            || before < self.spent / STEPS_BETWEEN_CHECKS
                && !has_memory_for(self.spent.saturating_mul(BYTES_PER_STEP));
        if self.is_spent { self.give_up() } else { Ok(()) }
    }

    /// What remains to be done is only to write down what was found.
    pub(super) fn lift_limits(&mut self) {
        (self.limits, self.spent, self.is_spent) = (Limits::default(), 0, false);
        self.limits.steps = None;
    }

    pub(super) fn give_up<T>(&mut self) -> Met<T> {
        self.is_incomplete = true;
        Err(Miss::False)
    }

    pub(super) fn overflow<T>(&mut self) -> Met<T> {
        self.has_overflowed = true;
        self.give_up()
    }

    pub(super) fn term(&mut self, head: Head, parts: &[Term]) -> Met<Term> {
        self.keep(head, parts, 0)
    }

    pub(super) fn keep(&mut self, head: Head, parts: &[Term], required: Set) -> Met<Term> {
        self.spend(1 + parts.len() / 4)?;
        let key = (head, Rc::<[Term]>::from(parts), required);
        if let Some(&term) = self.numbers.get(&key) {
            return Ok(term);
        }
        let size = 1 + parts.iter().map(|&part| self.node(part).size as usize).sum::<usize>();
        if size > LARGEST {
            return self.overflow();
        }
        let is_known =
            Kind::of(head).is_some() && parts.iter().all(|&part| self.node(part).is_known);
        let fits = |(_, sorts): &&(usize, Vec<usize>)| {
            parts
                .iter()
                .zip(sorts.iter().cycle())
                .all(|(&part, sort)| self.node(part).sorts >> sort & 1 == 1)
        };
        let owners =
            Kind::of(head).filter(|_| is_known).map_or(&[][..], |kind| self.sorts.owners(kind));
        let sorts = owners.iter().filter(fits).fold(required, |set, (sort, _)| set | 1 << sort);
        let sorts =
            if let Head::Defined(_, own) = head { sorts & self.sorts.within[own] } else { sorts };
        let is_general = matches!(head, Head::Defined(..))
            || parts.iter().any(|&part| self.node(part).is_general);
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(Node {
            head,
            parts: key.1.clone(),
            sorts,
            is_known,
            is_general,
            size: size as u32,
        });
        self.numbers.insert(key, term);
        Ok(term)
    }

    /// With `?` for each unknown.
    pub(super) fn pattern(&self, term: Term) -> Pattern {
        let (Node { head, parts, .. }, span) = (self.node(term), Span::default());
        let pattern = |&part: &Term| deeper(|| self.pattern(part));
        match Kind::of(*head) {
            None => Pattern::leaf(Head::Hole, span),
            Some(Kind::Map) => {
                parts.chunks(2).fold(Pattern::leaf(*head, span), |map, binding| Pattern {
                    head: Head::Update,
                    parts: [map].into_iter().chain(binding.iter().map(pattern)).collect(),
                    span,
                })
            }
            Some(Kind::Integer | Kind::Name | Kind::Shape(_)) => {
                Pattern { head: *head, parts: parts.iter().map(pattern).collect(), span }
            }
        }
    }

    pub(super) fn text(&self, term: Term) -> String {
        self.sorts.text(&self.pattern(term))
    }
}
