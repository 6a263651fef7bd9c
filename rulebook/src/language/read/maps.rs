//! How finite maps are written, and environments such as `Γ, x:T`, which serve as maps too.

use super::notation::{Action, BRACKETS, Builder, COMPUTED, Order};
use crate::engine::Head;
use crate::grammar::Symbol::Nonterminal;
use crate::language::signature::{Environment, Kind};

impl Builder<'_> {
    pub(super) fn maps(&mut self) {
        for (sort, own) in self.grammar.nonterminals.iter().enumerate() {
            if let Some([key, value]) = own.map() {
                self.updates(sort, key, value);
                self.domain(sort, key, 0);
            }
        }
        let signature = self.signature;
        for [sort, key, value] in self.lookups() {
            for holder in
                signature.term_sorts().filter(|&it| signature.supersorts[value].contains(it))
            {
                self.lookup(holder, sort, key);
            }
        }
    }

    pub(super) fn environments(&mut self) {
        for Environment { sort, empty, entries } in &self.signature.environments {
            let ([entry], [nothing, comma]) = (self.nonterminals(), self.words(["·", ","]));
            self.add(*sort, &[nothing], Action::build(Head::Shape(*empty)), COMPUTED);
            self.add(
                *sort,
                &[Nonterminal(*sort), comma, self.dots],
                Action::build(Head::Ellipsis),
                0,
            );
            self.brackets(entry, entry);
            self.environment_updates(*sort);
            for (holds, sign) in [(true, "∈"), (false, "∉")] {
                self.infix(self.comparison, [entry, *sort], sign, Head::Entry(holds), 0);
            }
            for (shape, parts) in entries {
                let productions = self.grammar.productions.of(*sort).map(|(number, _)| number);
                for production in
                    productions.filter(|&it| self.signature.shape_of[it] == Some(*shape))
                {
                    let (right, head) = (self.right_side(production), Head::Shape(*shape));
                    self.add(entry, &right[2..], Action::build_on(Head::Empty, head), 0);
                    self.add(
                        *sort,
                        &right[2..],
                        Action::build_on(Head::Shape(*empty), head),
                        COMPUTED,
                    );
                }
                self.domain(*sort, parts[0], BRACKETS);
            }
        }
    }

    /// Each sort in which `E(x)` can look, with the sorts of its keys and its values.
    pub(super) fn lookups(&self) -> Vec<[usize; 3]> {
        let nonterminals = self.grammar.nonterminals.iter().enumerate();
        let maps =
            nonterminals.filter_map(|(sort, own)| own.map().map(|[key, value]| [sort, key, value]));
        let environments = self.signature.environments.iter().flat_map(|own| {
            let pairs = own.entries.iter().filter(|(_, parts)| parts.len() == 2);
            pairs.map(|(_, parts)| [own.sort, parts[0], parts[1]])
        });
        maps.chain(environments).collect()
    }

    /// Lets `E(x)` be a `left`.
    pub(super) fn lookup(&mut self, left: usize, sort: usize, key: usize) {
        let [open, close] = self.words(["(", ")"]);
        // `Γ, x:T` has no end that would show where the environment stops.
        let map = if self.signature.has(sort, Kind::Map) { sort } else { self.atom(sort) };
        self.add(
            left,
            &[Nonterminal(map), open, Nonterminal(key), close],
            Action::build(Head::Lookup),
            BRACKETS,
        );
    }

    /// A nonterminal for a metavariable of a sort, or a term of it in brackets.
    pub(super) fn atom(&mut self, sort: usize) -> usize {
        let [atom] = self.nonterminals();
        self.metavariables_within(atom, sort);
        self.brackets(atom, sort);
        atom
    }

    fn updates(&mut self, sort: usize, key: usize, value: usize) {
        let [map, key, value] = [sort, key, value].map(Nonterminal);
        let [comma, slash, nothing] = self.words([",", "/", "·"]);
        let (update, first) =
            (Action::build(Head::Update), Action::build_on(Head::Empty, Head::Update));
        self.add(sort, &[nothing], Action::build(Head::Empty), BRACKETS);
        self.add(sort, &[map, self.dots], Action::build(Head::Ellipsis), BRACKETS);
        for pair in [["{", "}"], ["[", "]"]] {
            let ([open, close], [unclosed]) = (self.words(pair), self.nonterminals());
            self.add(sort, &[open, close], Action::build(Head::Empty), BRACKETS);
            for arrow in self.words(["↦", ":=", ":"]) {
                self.add(unclosed, &[open, key, arrow, value], first, 0);
                self.add(unclosed, &[map, open, key, arrow, value], update, 0);
                self.add(unclosed, &[Nonterminal(unclosed), comma, key, arrow, value], update, 0);
            }
            self.add(
                unclosed,
                &[Nonterminal(unclosed), comma, self.dots],
                Action::build(Head::Ellipsis),
                0,
            );
            let swapped = Action::reordered(Order::LastTwoSwapped, Head::Update);
            self.add(unclosed, &[map, open, value, slash, key], swapped, 0);
            self.add(sort, &[Nonterminal(unclosed), close], Action::Pass, BRACKETS);
        }
        let [open, arrow, close] = self.words(["[", "↦", "]"]);
        let before = Action::reordered(Order::LastFirst, Head::Update);
        self.add(sort, &[open, key, arrow, value, close, map], before, 2 * BRACKETS);
    }

    /// `σ[x ↦ v]`, and `σ[v/x]` where that cannot be a substitution.
    fn environment_updates(&mut self, sort: usize) {
        let Some([key, value]) = self.signature.updatable(sort) else { return };
        let (atom, [arrow, slash]) = (self.atom(sort), self.words(["↦", "/"]));
        let [updated] = self.nonterminals();
        self.pass(atom, updated, 0);
        self.pass(sort, updated, BRACKETS);
        let [before, key, value] = [atom, key, value].map(Nonterminal);
        for pair in [["{", "}"], ["[", "]"]] {
            let [open, close] = self.words(pair);
            self.add(
                updated,
                &[before, open, key, arrow, value, close],
                Action::build(Head::Update),
                0,
            );
            if !self.has_variables(sort) {
                let swapped = Action::reordered(Order::LastTwoSwapped, Head::Update);
                self.add(updated, &[before, open, value, slash, key, close], swapped, 0);
            }
        }
    }

    /// `x ∈ dom E`, in which `dom` may be left out at a cost.
    fn domain(&mut self, sort: usize, key: usize, cost: usize) {
        let [map, key] = [sort, key].map(Nonterminal);
        for (holds, sign) in [(true, "∈"), (false, "∉")] {
            let ([sign, dom], member) =
                (self.words([sign, "dom"]), Action::build(Head::Member(holds)));
            self.add(self.comparison, &[key, sign, dom, map], member, 0);
            self.add(self.comparison, &[key, sign, map], member, cost);
        }
    }
}
