//! The grammar by which judgments are read: the user's, with all that a rule may say besides.
//!
//! Each addition has a cost, and only the cheapest readings count. So the user's own productions come first.
//! The sibling modules each add one kind of thing.

use super::dangling::Dangling;
use super::spellings::Spellings;
use crate::engine::Head;
use crate::grammar::productions::{Production, Productions};
use crate::grammar::{Grammar, Symbol, Symbol::Nonterminal, Symbol::Terminal};
use crate::language::signature::Signature;
use impcore_ast::symbols::DOTS;

pub(super) const BRACKETS: usize = 1;
/// So `i = i₁ + i₂` is arithmetic, even if terms have a `+` too.
pub(super) const EQUALITY_OF_TERMS: usize = 2;
/// So `i₁ + i₂` is a term wherever it can be one.
pub(super) const COMPUTED: usize = 4;
pub(super) const CONDITION: usize = 8;

pub(crate) struct Notation {
    pub(super) dangling: Dangling,
    pub productions: Productions,
    /// For each production, what it makes and what it costs.
    pub(super) actions: Vec<(Action, usize)>,
    pub spellings: Spellings,
    pub step_shapes: Vec<usize>,

    // Nonterminals that a text may be read as.
    /// A judgment or a side condition.
    pub premise: usize,
    /// Premises with commas between them.
    pub guard: usize,
    /// `size(x) = 1`
    pub clause: usize,
    /// What stands before the arrow of a small step.
    pub state: usize,
    /// A term of any sort.
    pub term: usize,

    // Terminals that only one kind of text has.
    /// `?`
    pub hole: usize,
    /// `…`
    pub dots: usize,
    /// The hole in an alternative of a context.
    pub slot: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Its one nonterminal.
    Pass,
    /// Its one word.
    Word,
    /// This head, with its nonterminals for parts, after a `first` part that is not written, if there is one.
    Build { head: Head, first: Option<Head>, order: Order },
    /// A list with this separator, and one more item.
    Append(usize),
}

/// Of a pattern's parts, from that in which they are written.
#[derive(Clone, Copy)]
pub(super) enum Order {
    AsWritten,
    /// `σ[n/x]`
    LastTwoSwapped,
    /// `[x ↦ n]σ`
    LastFirst,
}

pub(super) struct Builder<'a> {
    pub grammar: &'a Grammar,
    pub signature: &'a Signature,
    pub spellings: Spellings,
    pub all: Vec<Production>,
    actions: Vec<(Action, usize)>,
    nonterminals: usize,
    /// A side condition with no `∧`, `∨` or `¬`.
    pub comparison: usize,
    pub term: usize,
    pub hole: Symbol,
    pub dots: Symbol,
    /// For each function, the nonterminal of a call to it, and the sort of its result.
    pub calls: Vec<(usize, usize)>,
}

impl Notation {
    pub(crate) fn new(grammar: &Grammar, signature: &Signature) -> Notation {
        let mut spellings = Spellings::new(grammar);
        let (hole, dots) = (spellings.built_in("?"), spellings.built_in_spelt("…", DOTS));
        let slot = spellings.unspelt();
        let sorts = signature.alternatives.len();
        let mut builder = Builder {
            grammar,
            signature,
            spellings,
            all: vec![],
            actions: vec![],
            nonterminals: sorts + 2,
            comparison: sorts,
            term: sorts + 1,
            hole: Terminal(hole),
            dots: Terminal(dots),
            calls: vec![],
        };
        builder.forms();
        let (state, step_shapes) = builder.states();
        let clause = builder.functions();
        builder.terms();
        builder.contexts(slot);
        builder.maps();
        builder.environments();
        builder.substitutions();
        let [premise, guard] = builder.premises();

        let Builder { all, actions, spellings, nonterminals, term, .. } = builder;
        let dangling = Dangling::new(&all, |production| match actions[production].0 {
            Action::Build { head, .. } => Some(head),
            Action::Append(_) | Action::Pass | Action::Word => None,
        });
        let productions = Productions::new(all, nonterminals, spellings.count);
        Notation {
            productions,
            actions,
            dangling,
            spellings,
            step_shapes,
            premise,
            guard,
            clause,
            state,
            term,
            hole,
            dots,
            slot,
        }
    }
}

impl Action {
    pub(super) fn build(head: Head) -> Action {
        Action::Build { head, first: None, order: Order::AsWritten }
    }

    pub(super) fn build_on(first: Head, head: Head) -> Action {
        Action::Build { head, first: Some(first), order: Order::AsWritten }
    }

    pub(super) fn reordered(order: Order, head: Head) -> Action {
        Action::Build { head, first: None, order }
    }
}

impl Builder<'_> {
    pub(super) fn add(&mut self, left: usize, right: &[Symbol], action: Action, cost: usize) {
        self.all.push(Production::new(left, right.into()));
        self.actions.push((action, cost));
    }

    pub(super) fn pass(&mut self, left: usize, right: usize, cost: usize) {
        self.add(left, &[Nonterminal(right)], Action::Pass, cost);
    }

    pub(super) fn brackets(&mut self, left: usize, inside: usize) {
        let [open, close] = self.words(["(", ")"]);
        self.add(left, &[open, Nonterminal(inside), close], Action::Pass, BRACKETS);
    }

    pub(super) fn infix(
        &mut self,
        left: usize,
        operands: [usize; 2],
        symbol: &str,
        head: Head,
        cost: usize,
    ) {
        let [sign] = self.words([symbol]);
        let right = [Nonterminal(operands[0]), sign, Nonterminal(operands[1])];
        self.add(left, &right, Action::build(head), cost);
    }

    /// Lets a metavariable of this sort be a `left`.
    pub(super) fn metavariable(&mut self, left: usize, sort: usize) {
        if self.grammar.nonterminals.get(sort).is_some_and(|own| own.is_written()) {
            self.add(left, &[Terminal(self.spellings.meta(sort))], Action::Word, 0);
        }
    }

    /// The same, for each sort within this one too.
    pub(super) fn metavariables_within(&mut self, left: usize, sort: usize) {
        let signature = self.signature;
        for narrow in (0..signature.judgment).filter(|&it| signature.supersorts[it].contains(sort))
        {
            self.metavariable(left, narrow);
        }
    }

    /// Terminals of the notation's own.
    pub(super) fn words<const N: usize>(&mut self, symbols: [&str; N]) -> [Symbol; N] {
        symbols.map(|symbol| Terminal(self.spellings.built_in(symbol)))
    }

    pub(super) fn nonterminals<const N: usize>(&mut self) -> [usize; N] {
        self.nonterminals += N;
        std::array::from_fn(|index| self.nonterminals - N + index)
    }

    /// The right side of one of the grammar's productions, in which `INTEGER` and `NAME` are sorts.
    pub(super) fn right_side(&self, production: usize) -> Vec<Symbol> {
        let right = self.grammar.productions.all[production].right.iter();
        right.map(|&symbol| self.signature.sort(symbol).map_or(symbol, Nonterminal)).collect()
    }
}
