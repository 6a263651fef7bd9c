//! What elaboration gives: Horn clauses with negation. Nothing after this stage knows of functions, contexts or `…`.

use crate::engine::lists::{Indices, OpenList, Schema};
use crate::engine::{Head, Metavariables, Pattern};
use crate::language::signature::Signature;
use impcore_derivation::Rule;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Program {
    /// One for each of the user's rules, in order.
    pub rules: Vec<Rc<Clause>>,
    /// Those, and the clauses of the auxiliary judgments, by the heads of their conclusions.
    pub(super) by_head: FxHashMap<Head, Vec<Rc<Clause>>>,
    /// The number of the next auxiliary judgment.
    pub(super) auxiliaries: Cell<usize>,
}

/// Its conclusion and its judgments have nothing computed in them, so each can be unified as it stands.
pub(crate) struct Clause {
    /// `None` for a clause of an auxiliary judgment.
    pub rule: Option<&'static Rule>,
    pub metavariables: Metavariables,
    pub premises: Vec<Premise>,
    pub conclusion: Pattern,
    /// The metavariables that stand for bound names, which may be renamed.
    pub binders: Vec<usize>,
    /// If the lengths of some of its lists are yet to be chosen, it concludes nothing, and serves only to find them.
    pub partial: Option<Partial>,
}

pub(crate) struct Premise {
    pub demand: Demand,
    pub pattern: Pattern,
    /// As the rule has it, for showing.
    pub written: Pattern,
    /// Whether the rule does not have it as a premise, but only implies it.
    pub is_implied: bool,
    /// Its place in a rule with lists, unless it is one of a run.
    pub source: Option<usize>,
    /// The metavariables in it that are to be fresh, unless something else says what they are.
    pub fresh: Vec<usize>,
}

pub(crate) enum Demand {
    /// The pattern is a judgment, of the user's or auxiliary.
    Prove,
    /// It is a side condition.
    Test,
    /// It is an auxiliary judgment whose one clause this is, and must have no derivation.
    Refute(Rc<Clause>),
}

pub(crate) struct Partial {
    pub family: Rc<Family>,
    pub indices: Indices,
    pub open_lists: Vec<OpenList>,
}

/// All the clauses that a rule with lists stands for.
pub(crate) struct Family {
    pub schema: Schema,
    pub(super) origin: Origin,
    /// The small ones that have been written out in full.
    pub(super) members: RefCell<FxHashMap<Indices, Rc<Clause>>>,
}

/// What a clause is made for.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub rule: Option<&'static Rule>,
    /// For a function's clause, one for each earlier clause that could fit the same arguments, which holds if that does.
    pub earlier: Vec<Rc<Clause>>,
}

/// Auxiliary judgments are numbered by the shapes of the functions, then by the sorts of the contexts, then as they are made.
pub(crate) fn plug_number(signature: &Signature, context: usize) -> usize {
    signature.shapes.len() + context
}

impl Program {
    pub(crate) fn clauses(&self, head: Head) -> &[Rc<Clause>] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }

    pub(super) fn add(&mut self, clause: Rc<Clause>) {
        self.by_head.entry(clause.conclusion.head).or_default().push(clause);
    }

    pub(super) fn new_auxiliary(&self) -> Head {
        Head::Auxiliary(self.auxiliaries.replace(self.auxiliaries.get() + 1))
    }
}

impl Clause {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.premises.iter().map(|premise| &premise.pattern).chain([&self.conclusion])
    }
}

impl Premise {
    /// Whether it is one of the user's judgments, and so has a derivation of its own.
    pub(crate) fn is_judgment(&self) -> bool {
        matches!(self.demand, Demand::Prove) && matches!(self.pattern.head, Head::Shape(_))
    }

    pub(crate) fn is_auxiliary(&self) -> bool {
        matches!(self.demand, Demand::Prove) && !self.is_judgment()
    }

    /// Whether it stands for `E[t]`. Its parts are then E, t and the whole. Those of a call are its arguments and its result.
    pub(crate) fn is_plug(&self) -> bool {
        self.is_auxiliary() && self.written.parts[1].head == Head::Plug
    }
}
