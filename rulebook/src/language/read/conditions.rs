//! What a premise may be: a judgment, a side condition, or several of those with `and`, `or` and `not`.

use super::notation::{Action, BRACKETS, Builder, CONDITION, EQUALITY_OF_TERMS};
use super::operations::Connectives;
use crate::engine::{Connective, Head};
use crate::grammar::{Symbol::Nonterminal, Symbol::Terminal};
use crate::language::signature::COMMA;
use impcore_ast::proof::Relation;

/// So `b = b₁ ∧ b₂` is one equation.
const CONNECTIVE: usize = 3;

impl Builder<'_> {
    /// Gives the nonterminals for a premise, and for the premises of a clause.
    pub(super) fn premises(&mut self) -> [usize; 2] {
        let [premise, guard, statement] = self.nonterminals();
        let [and, or, not] = [("∧", "and"), ("∨", "or"), ("¬", "not")]
            .map(|(sign, word)| Terminal(self.spellings.built_in_spelt(sign, &[word])));
        let words = Connectives { and, or, not };
        let truth = self.operations(statement, words);
        self.comparisons();
        self.statements(statement, truth, words);
        self.pass(premise, self.signature.judgment, 0);
        self.pass(premise, statement, CONDITION);
        self.pass(guard, premise, 0);
        self.infix(guard, [guard, premise], ",", Head::Connective(Connective::And), CONDITION);
        [premise, guard]
    }

    fn comparisons(&mut self) {
        for sort in self.signature.term_sorts() {
            for relation in [Relation::Equal, Relation::Unequal] {
                let head = Head::Compare(relation);
                self.infix(
                    self.comparison,
                    [sort, sort],
                    relation.symbol(),
                    head,
                    EQUALITY_OF_TERMS,
                );
            }
        }
        let [comma, open, close, all, are, distinct] =
            self.words([",", "{", "}", "all", "are", "distinct"]);
        let terms = Nonterminal(self.items(self.term, Some(comma), COMMA));
        for (holds, sign) in [(true, "∈"), (false, "∉")] {
            let [sign] = self.words([sign]);
            let right = [Nonterminal(self.term), sign, open, terms, close];
            self.add(self.comparison, &right, Action::build(Head::Among(holds)), 2 * BRACKETS);
        }
        for words in [&[][..], &[all], &[are], &[are, all]] {
            let right = [&[terms], words, &[distinct]].concat();
            self.add(self.comparison, &right, Action::build(Head::Distinct), 0);
        }
    }

    /// `truth` is the nonterminal for a truth value, which may be an operand here but no premise by itself.
    fn statements(&mut self, statement: usize, truth: usize, words: Connectives) {
        let [simple, operand, both, conjunct, disjunct] = self.nonterminals();
        let connective = |connective| Action::build(Head::Connective(connective));
        self.pass(simple, self.comparison, 0);
        self.brackets(simple, statement);
        self.add(
            simple,
            &[words.not, Nonterminal(operand)],
            connective(Connective::Not),
            CONNECTIVE,
        );
        for (call, result) in self.calls.clone() {
            if self.signature.has_truth_values(result) {
                self.pass(simple, call, 0);
            }
        }
        self.pass(operand, simple, 0);
        self.pass(operand, truth, CONNECTIVE);
        self.pass(operand, self.signature.judgment, 0);
        self.brackets(operand, self.signature.judgment);

        self.add(
            both,
            &[Nonterminal(conjunct), words.and, Nonterminal(operand)],
            connective(Connective::And),
            CONNECTIVE,
        );
        let [either] = self.nonterminals();
        self.add(
            either,
            &[Nonterminal(disjunct), words.or, Nonterminal(conjunct)],
            connective(Connective::Or),
            CONNECTIVE,
        );
        for (left, right) in
            [(conjunct, operand), (conjunct, both), (disjunct, conjunct), (disjunct, either)]
        {
            self.pass(left, right, 0);
        }
        for right in [simple, both, either] {
            self.pass(statement, right, 0);
        }
    }
}
