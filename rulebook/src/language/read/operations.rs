//! How a rule works out an integer or a truth value: `n₁ + n₂`, `(n₁ < n₂)`, `b₁ ∧ b₂` and `v₁ op v₂`.

use super::notation::{Action, BRACKETS, Builder, COMPUTED};
use crate::engine::{Connective, Head, Operator, meaning_of_sign};
use crate::grammar::{INTEGER, Symbol, Symbol::Nonterminal, Symbol::Terminal};
use crate::language::signature::Kind;
use impcore_ast::proof::Relation;

/// The notation's words for `∧`, `∨` and `¬`.
#[derive(Clone, Copy)]
pub(super) struct Connectives {
    pub and: Symbol,
    pub or: Symbol,
    pub not: Symbol,
}

impl Builder<'_> {
    /// Gives the nonterminal for a truth value that needs no brackets. `statement` is that for a side condition.
    pub(super) fn operations(&mut self, statement: usize, words: Connectives) -> usize {
        let signature = self.signature;
        let [computed, ordering] = self.nonterminals();
        if self.grammar.uses(INTEGER) {
            self.arithmetic(ordering);
        }
        let truth = self.logic(computed, statement, words);
        self.pass(computed, ordering, 0);
        self.pass(self.comparison, ordering, 0);
        self.brackets(computed, computed);
        let by_sign = self.operation_by_sign();
        self.pass(computed, by_sign, 0);

        // `b = (n₁ < n₂)` could never hold of the term `n₁ < n₂`, so there it is worked out.
        let [value] = self.nonterminals();
        for sort in signature.term_sorts().filter(|&sort| sort < signature.judgment) {
            let (has_truths, has_integers) =
                (signature.has_truth_values(sort), signature.has(sort, Kind::Integer));
            if has_truths || has_integers {
                self.pass(sort, if has_truths { computed } else { by_sign }, COMPUTED);
            }
            if (has_truths || has_integers) && !self.has_operator(sort, |_| true) {
                self.metavariable(value, sort);
            }
        }
        self.truth_literals(value);
        if self.grammar.uses(INTEGER) {
            self.add(value, &[Terminal(INTEGER)], Action::Word, 0);
        }
        for sides in [[value, computed], [computed, value]] {
            self.infix(self.comparison, sides, "=", Head::Compare(Relation::Equal), 0);
        }
        truth
    }

    /// Adds the comparisons of integers to `ordering`.
    fn arithmetic(&mut self, ordering: usize) {
        use Operator::*;
        let (signature, [sum, product, atom]) = (self.signature, self.nonterminals());
        for (level, below, operators) in
            [(sum, product, &[Add, Subtract][..]), (product, atom, &[Multiply, Divide, Remainder])]
        {
            let ([so_far], [sign]) = (self.nonterminals(), self.words([operators[0].symbol()]));
            self.pass(level, below, 0);
            self.add(
                so_far,
                &[Nonterminal(level), sign, self.dots],
                Action::build(Head::Ellipsis),
                0,
            );
            self.infix(
                level,
                [so_far, below],
                operators[0].symbol(),
                Head::Operator(operators[0]),
                0,
            );
            for &operator in operators {
                self.infix(level, [level, below], operator.symbol(), Head::Operator(operator), 0);
            }
        }
        let [minus] = self.words(["-"]);
        self.add(
            atom,
            &[minus, Nonterminal(atom)],
            Action::build_on(Head::Integer(0), Head::Operator(Subtract)),
            0,
        );
        self.add(atom, &[Terminal(INTEGER)], Action::Word, 0);
        self.brackets(atom, sum);
        self.values(
            atom,
            |sort| signature.has(sort, Kind::Integer),
            |head| matches!(head, Head::Operator(_)),
        );
        self.pass(signature.sort(Terminal(INTEGER)).unwrap_or_default(), sum, COMPUTED);
        let relations = [Relation::Equal, Relation::Less, Relation::Greater];
        for relation in relations.into_iter().flat_map(|one| [one, one.opposite()]) {
            self.infix(ordering, [sum, sum], relation.symbol(), Head::Compare(relation), 0);
        }
    }

    /// Adds formulas of truth values to `formula`, and gives the nonterminal for their operands.
    fn logic(&mut self, formula: usize, statement: usize, words: Connectives) -> usize {
        let (signature, [either, both, truth]) = (self.signature, self.nonterminals());
        for (level, below, sign, connective) in
            [(either, both, words.or, Connective::Or), (both, truth, words.and, Connective::And)]
        {
            self.pass(level, below, 0);
            self.add(
                level,
                &[Nonterminal(level), sign, Nonterminal(below)],
                Action::build(Head::Connective(connective)),
                0,
            );
        }
        self.add(
            truth,
            &[words.not, Nonterminal(truth)],
            Action::build(Head::Connective(Connective::Not)),
            0,
        );
        self.brackets(truth, either);
        self.brackets(truth, statement);
        self.truth_literals(truth);
        self.values(
            truth,
            |sort| signature.has_truth_values(sort),
            |head| matches!(head, Head::Connective(_)),
        );
        self.pass(formula, either, 0);
        truth
    }

    /// The nonterminal for `v₁ op v₂`.
    fn operation_by_sign(&mut self) -> usize {
        let (signature, [operation, operand]) = (self.signature, self.nonterminals());
        let has_meaning =
            |shape: usize| signature.shapes[shape].word().and_then(meaning_of_sign).is_some();
        for sort in signature.term_sorts().filter(|&it| {
            signature.is_operator_sort(it) && signature.operators(it).any(has_meaning)
        }) {
            self.add(
                operation,
                &[operand, sort, operand].map(Nonterminal),
                Action::build(Head::Infix),
                BRACKETS,
            );
        }
        self.values(
            operand,
            |sort| signature.has(sort, Kind::Integer) || signature.has_truth_values(sort),
            |_| true,
        );
        self.add(operand, &[Terminal(INTEGER)], Action::Word, 0);
        self.truth_literals(operand);
        operation
    }

    /// Lets `left` be a metavariable, a call or a lookup of a sort that `fits`. A metavariable's sort must have no operator that `clashes`.
    fn values(&mut self, left: usize, fits: impl Fn(usize) -> bool, clashes: fn(Head) -> bool) {
        for sort in (0..self.signature.judgment).filter(|&sort| fits(sort)) {
            if !self.has_operator(sort, clashes) {
                self.metavariable(left, sort);
            }
        }
        for (call, _) in self.calls.clone().into_iter().filter(|&(_, result)| fits(result)) {
            self.pass(left, call, 0);
        }
        for [sort, key, _] in self.lookups().into_iter().filter(|&[.., value]| fits(value)) {
            self.lookup(left, sort, key);
        }
    }

    fn truth_literals(&mut self, left: usize) {
        for shape in self.signature.truth_values {
            if let Some(production) =
                self.signature.shape_of.iter().position(|&own| own == Some(shape))
            {
                self.add(left, &self.right_side(production), Action::build(Head::Shape(shape)), 0);
            }
        }
    }

    /// Whether a sort has a form with one of these operators, so that working that out could be taken for the term.
    fn has_operator(&self, sort: usize, is_wanted: fn(Head) -> bool) -> bool {
        let signature = self.signature;
        let is_sign = |shape: usize| {
            signature.shapes[shape]
                .terminals()
                .flatten()
                .filter_map(|it| meaning_of_sign(it))
                .any(is_wanted)
        };
        signature.alternatives[sort].iter().any(|one| match one.kind {
            Kind::Shape(shape) if signature.operator_place(shape, &one.parts) == Some(1) => {
                signature.operators(one.parts[1]).any(is_sign)
            }
            Kind::Shape(shape) => {
                signature.shapes[shape].marks.first().is_some_and(|it| it.is_part())
                    && is_sign(shape)
            }
            Kind::Integer | Kind::Name | Kind::Map | Kind::List(_) => false,
        })
    }
}
