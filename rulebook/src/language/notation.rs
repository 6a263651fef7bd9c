//! The grammar by which judgments are read: the user's, with brackets, maps, arithmetic and side conditions.
//!
//! Each addition has a cost, and only the cheapest readings count. So the user's own productions come first.

use super::sorts::{Kind, Sorts, members};
use super::spellings::Spellings;
use crate::engine::{Head, Operator};
use crate::grammar::productions::{Production, Productions};
use crate::grammar::{Grammar, INTEGER, NAME, Symbol, Symbol::Nonterminal, Symbol::Terminal};
use impcore_ast::proof::Relation;

const BRACKETS: usize = 1;
/// So `i = i₁ + i₂` is arithmetic, even if terms have a `+` too.
const EQUALITY_OF_TERMS: usize = 2;
/// So `i₁ + i₂` is a term wherever it can be one.
const COMPUTED: usize = 4;
const CONDITION: usize = 8;

/// The arrows of a judgment that `step` can repeat.
const STEPS: &[&str] = &["→", "->", "-->", "⟶", "↦", "|->", "⟼", "~>", "↝", "⇝", "⇒", "=>"];

pub(super) struct Notation {
    pub productions: Productions,
    /// For each production, what it makes and what it costs.
    pub actions: Vec<(Action, usize)>,
    pub spellings: Spellings,
    /// The nonterminal for a judgment or a side condition.
    pub premise: usize,
    /// The nonterminal for what stands before the arrow of a small step.
    pub state: usize,
    pub step_shapes: Vec<usize>,
    pub hole: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Its one nonterminal.
    Pass,
    /// Its one word.
    Word,
    /// This, with its nonterminals for parts, after a first part that is not written, if there is one.
    Build(Head, Option<Head>),
    /// `σ[n/x]`, whose value comes before its key.
    Substitute,
}

struct Builder<'a> {
    sorts: &'a Sorts,
    all: Vec<Production>,
    actions: Vec<(Action, usize)>,
    spellings: Spellings,
    nonterminals: usize,
}

impl Notation {
    pub(super) fn new(grammar: &Grammar, sorts: &Sorts) -> Notation {
        let (spellings, nonterminals) = (Spellings::new(grammar), sorts.alternatives.len());
        let mut builder = Builder { sorts, all: vec![], actions: vec![], spellings, nonterminals };
        let [premise, state] = [(); 2].map(|()| builder.nonterminal());
        let (hole, mut step_shapes, mut states) = (builder.spellings.built_in("?"), vec![], vec![]);
        for (one, shape) in grammar.productions.all.iter().zip(&sorts.shape_of) {
            let right: Vec<Symbol> = one
                .right
                .iter()
                .map(|&symbol| sorts.sort(symbol).map_or(symbol, Nonterminal))
                .collect();
            let action =
                shape.map_or(Action::Pass, |shape| Action::Build(Head::Shape(shape), None));
            builder.add(one.left, &right, action, 0);
            if right.is_empty() {
                let empty = builder.word("ε");
                builder.add(one.left, &[empty], action, BRACKETS);
            }
            let judgment = shape.filter(|&shape| sorts.shapes[shape].is_judgment);
            let Some((shape, arrow)) =
                judgment.and_then(|shape| Some((shape, sorts.shapes[shape].arrow()?)))
            else {
                continue;
            };
            builder.add(
                one.left,
                &[&right[..=arrow], &[Terminal(hole)]].concat(),
                action,
                COMPUTED,
            );
            if sorts.shapes[shape].marks[arrow].is_among(STEPS) {
                step_shapes.push(shape);
                if !states.contains(&right[..arrow].to_vec()) {
                    builder.add(state, &right[..arrow], action, 0);
                    states.push(right[..arrow].to_vec());
                }
            }
        }
        builder.add(premise, &[Nonterminal(sorts.judgment)], Action::Pass, 0);
        for built_in in [INTEGER, NAME].map(Terminal) {
            builder.add(sorts.sort(built_in).unwrap_or_default(), &[built_in], Action::Word, 0);
        }
        for sort in (0..nonterminals).filter(|&sort| sort != sorts.judgment) {
            builder.term(sort, hole, premise);
        }
        for (sort, parts) in
            grammar.nonterminals.iter().enumerate().filter_map(|(sort, own)| Some((sort, own.map?)))
        {
            builder.map(sort, parts, premise);
        }
        if grammar.uses(INTEGER) {
            builder.arithmetic(grammar, premise);
        }
        let Builder { all, actions, spellings, nonterminals, .. } = builder;
        let productions = Productions::new(all, nonterminals, spellings.count);
        Notation { productions, actions, spellings, premise, state, step_shapes, hole }
    }
}

impl Builder<'_> {
    fn term(&mut self, sort: usize, hole: usize, premise: usize) {
        self.add(sort, &[Terminal(hole)], Action::Word, 0);
        self.brackets(sort, sort);
        for narrow in
            (0..self.sorts.judgment).filter(|&narrow| self.sorts.within[narrow] >> sort & 1 == 1)
        {
            self.add(sort, &[Terminal(self.spellings.meta(narrow))], Action::Word, 0);
        }
        for relation in [Relation::Equal, Relation::Unequal] {
            self.infix(
                premise,
                [sort, sort],
                relation.symbol(),
                Head::Compare(relation),
                CONDITION + EQUALITY_OF_TERMS,
            );
        }
    }

    fn map(&mut self, sort: usize, parts: [usize; 2], premise: usize) {
        let [map, key, value] = [sort, parts[0], parts[1]].map(Nonterminal);
        let [comma, slash, dom, dot, open, close] =
            [",", "/", "dom", "·", "(", ")"].map(|symbol| self.word(symbol));
        let [update, first, empty] =
            [(Head::Update, None), (Head::Update, Some(Head::Empty)), (Head::Empty, None)]
                .map(|(head, first)| Action::Build(head, first));
        let arrows = ["↦", ":=", ":"].map(|symbol| self.word(symbol));
        self.add(sort, &[dot], empty, BRACKETS);
        for pair in [["{", "}"], ["[", "]"]] {
            let ([open, close], unclosed) =
                (pair.map(|symbol| self.word(symbol)), self.nonterminal());
            self.add(sort, &[open, close], empty, BRACKETS);
            for &arrow in &arrows {
                self.add(unclosed, &[open, key, arrow, value], first, 0);
                self.add(unclosed, &[map, open, key, arrow, value], update, 0);
                self.add(unclosed, &[Nonterminal(unclosed), comma, key, arrow, value], update, 0);
            }
            self.add(unclosed, &[map, open, value, slash, key], Action::Substitute, 0);
            self.add(sort, &[Nonterminal(unclosed), close], Action::Pass, BRACKETS);
        }
        for holder in members(self.sorts.within[parts[1]]) {
            self.add(holder, &[map, open, key, close], Action::Build(Head::Lookup, None), BRACKETS);
        }
        for (symbol, holds) in [("∈", true), ("∉", false)] {
            let symbol = self.word(symbol);
            let member = Action::Build(Head::Member(holds), None);
            self.add(premise, &[key, symbol, dom, map], member, CONDITION);
            self.add(premise, &[key, symbol, map], member, CONDITION);
        }
    }

    fn arithmetic(&mut self, grammar: &Grammar, premise: usize) {
        use Operator::*;
        let [sum, product, atom] = [(); 3].map(|()| self.nonterminal());
        for (level, below, operators) in
            [(sum, product, &[Add, Subtract][..]), (product, atom, &[Multiply, Divide, Remainder])]
        {
            self.add(level, &[Nonterminal(below)], Action::Pass, 0);
            for &operator in operators {
                self.infix(level, [level, below], operator.symbol(), Head::Operator(operator), 0);
            }
        }
        let [minus, open, close] = ["-", "(", ")"].map(|symbol| self.word(symbol));
        self.add(
            atom,
            &[minus, Nonterminal(atom)],
            Action::Build(Head::Operator(Subtract), Some(Head::Integer(0))),
            0,
        );
        self.add(atom, &[Terminal(INTEGER)], Action::Word, 0);
        self.brackets(atom, sum);
        for (sort, own) in grammar.nonterminals.iter().enumerate() {
            if self.is_numeric(sort) {
                self.add(atom, &[Terminal(self.spellings.meta(sort))], Action::Word, 0);
            } else if let Some([key, _]) =
                own.map.filter(|&[_, value]| self.sorts.has(value, Kind::Integer))
            {
                self.add(
                    atom,
                    &[Nonterminal(sort), open, Nonterminal(key), close],
                    Action::Build(Head::Lookup, None),
                    BRACKETS,
                );
            }
        }
        self.add(
            self.sorts.sort(Terminal(INTEGER)).unwrap_or_default(),
            &[Nonterminal(sum)],
            Action::Pass,
            COMPUTED,
        );
        for relation in [Relation::Equal, Relation::Less, Relation::Greater]
            .into_iter()
            .flat_map(|one| [one, one.opposite()])
        {
            self.infix(premise, [sum, sum], relation.symbol(), Head::Compare(relation), CONDITION);
        }
    }

    /// Whether a sort has integers, and no operator of its own that arithmetic could be taken for.
    fn is_numeric(&self, sort: usize) -> bool {
        let is_operation = |kind| {
            matches!(kind, Kind::Shape(shape)
            if self.sorts.shapes[shape].marks.iter().any(|mark| mark.is_among(&["+", "-", "*", "×", "/", "÷", "mod", "%"])))
        };
        self.sorts.has(sort, Kind::Integer)
            && !self.sorts.alternatives[sort].iter().any(|one| is_operation(one.kind))
    }

    fn brackets(&mut self, left: usize, inside: usize) {
        let [open, close] = ["(", ")"].map(|symbol| self.word(symbol));
        self.add(left, &[open, Nonterminal(inside), close], Action::Pass, BRACKETS);
    }

    fn infix(&mut self, left: usize, operands: [usize; 2], symbol: &str, head: Head, cost: usize) {
        let right = [Nonterminal(operands[0]), self.word(symbol), Nonterminal(operands[1])];
        self.add(left, &right, Action::Build(head, None), cost);
    }

    fn add(&mut self, left: usize, right: &[Symbol], action: Action, cost: usize) {
        self.all.push(Production { left, right: right.into() });
        self.actions.push((action, cost));
    }

    fn word(&mut self, symbol: &str) -> Symbol {
        Terminal(self.spellings.built_in(symbol))
    }

    fn nonterminal(&mut self) -> usize {
        self.nonterminals += 1;
        self.nonterminals - 1
    }
}
