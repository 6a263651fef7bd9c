//! How substitution and free variables are written. A substitution binds tighter than anything else.

use super::notation::{Action, BRACKETS, Builder, COMPUTED, Order};
use crate::engine::{Head, Namespace, Sign, Spelling};
use crate::grammar::{NAME, Symbol::Nonterminal, Symbol::Terminal};
use crate::language::signature::{Environment, Kind};

/// Each sign, and whether it goes in braces.
const SPELLINGS: [(Sign, bool); 4] =
    [(Sign::MapsTo, false), (Sign::Becomes, false), (Sign::Slash, false), (Sign::Slash, true)];

impl Builder<'_> {
    pub(super) fn substitutions(&mut self) {
        let signature = self.signature;
        let variables = signature.variable_kinds();
        let [name, value] = self.nonterminals();
        for sort in signature.term_sorts().filter(|&sort| sort < signature.judgment) {
            if signature.has_only(sort, Kind::Name) {
                self.pass(name, sort, 0);
            } else if signature.name_kinds[sort].meets(variables) {
                self.pass(value, sort, 0);
            }
        }
        self.free_variables(name);
        let bindings =
            SPELLINGS.map(|(sign, has_braces)| self.bindings(sign, has_braces, [name, value]));
        for sort in signature.term_sorts() {
            if self.has_variables(sort) {
                self.substitution(sort, bindings);
            }
        }
    }

    /// Whether a substitution could change a term of this sort. The keys of an environment are no variables.
    pub(super) fn has_variables(&self, sort: usize) -> bool {
        let signature = self.signature;
        let environment = signature.environments.iter().find(|own| own.sort == sort);
        let inner = environment
            .and_then(Environment::pair)
            .filter(|&[key, _]| signature.has_only(key, Kind::Name));
        let sort = inner.map_or(sort, |[_, value]| value);
        signature.reach[sort].image(&signature.name_kinds).meets(signature.variable_kinds())
            && !signature.has_only(sort, Kind::Name)
    }

    fn free_variables(&mut self, name: usize) {
        let fv = Terminal(self.spellings.built_in_spelt("fv", &["FV", "ftv", "FTV"]));
        let [open, close] = self.words(["(", ")"]);
        for (holds, sign) in [(true, "∈"), (false, "∉")] {
            let [sign] = self.words([sign]);
            let right = [Nonterminal(name), sign, fv, open, Nonterminal(self.term), close];
            self.add(
                self.comparison,
                &right,
                Action::build(Head::Free(holds, Namespace::default())),
                BRACKETS,
            );
        }
    }

    /// The nonterminal for `[x ↦ v, y ↦ w]`, which makes a map.
    fn bindings(&mut self, sign: Sign, has_braces: bool, [name, value]: [usize; 2]) -> usize {
        let [open, close] = self.words(if has_braces { ["{", "}"] } else { ["[", "]"] });
        let ([whole, unclosed], [comma]) = (self.nonterminals(), self.words([","]));
        let [written] = self.words([["↦", ":=", "/"][sign as usize]]);
        let (binding, order) = match sign {
            Sign::MapsTo | Sign::Becomes => {
                ([Nonterminal(name), written, Nonterminal(value)], Order::AsWritten)
            }
            Sign::Slash => {
                ([Nonterminal(value), written, Nonterminal(name)], Order::LastTwoSwapped)
            }
        };
        let first = Action::Build { head: Head::Update, first: Some(Head::Empty), order };
        let more = [Nonterminal(unclosed), comma];
        self.add(unclosed, &[&[open], &binding[..]].concat(), first, 0);
        self.add(
            unclosed,
            &[&more[..], &binding].concat(),
            Action::reordered(order, Head::Update),
            0,
        );
        self.add(unclosed, &[&more[..], &[self.dots]].concat(), Action::build(Head::Ellipsis), 0);
        self.add(whole, &[Nonterminal(unclosed), close], Action::Pass, 0);
        whole
    }

    /// `bindings` has the nonterminal for each of the spellings.
    fn substitution(&mut self, sort: usize, bindings: [usize; 4]) {
        let (atom, [postfix, prefix, before, after]) = (self.atom(sort), self.nonterminals());
        if self.signature.has(sort, Kind::Name) {
            self.add(atom, &[Terminal(NAME)], Action::Word, 0);
        }
        for (operand, inner) in [(before, postfix), (after, prefix)] {
            self.pass(operand, atom, 0);
            self.pass(operand, inner, 0);
            self.pass(sort, inner, 0);
        }
        self.add(before, &[Nonterminal(postfix), self.dots], Action::build(Head::Ellipsis), 0);
        self.add(after, &[self.dots, Nonterminal(prefix)], Action::build(Head::Ellipsis), 0);
        for ((sign, has_braces), bindings) in SPELLINGS.into_iter().zip(bindings.map(Nonterminal)) {
            let head = |is_prefix| {
                Head::Substitute(Spelling { is_prefix, has_braces, sign }, Namespace::default())
            };
            self.add(
                postfix,
                &[Nonterminal(before), bindings],
                Action::build(head(false)),
                COMPUTED,
            );
            let action = Action::reordered(Order::LastFirst, head(true));
            self.add(prefix, &[bindings, Nonterminal(after)], action, COMPUTED);
        }
    }
}
