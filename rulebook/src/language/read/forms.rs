//! The user's own productions, with their precedence, and their lists, functions and contexts.

use super::notation::{Action, BRACKETS, Builder, COMPUTED};
use crate::engine::Head;
use crate::grammar::fixity::Fixity;
use crate::grammar::{INTEGER, NAME, Role, Symbol, Symbol::Nonterminal, Symbol::Terminal};
use crate::language::signature::{Class, Kind, Mark};
use impcore_ast::proof::Relation;

impl Builder<'_> {
    pub(super) fn forms(&mut self) {
        for (number, production) in self.grammar.productions.all.iter().enumerate() {
            let (left, right) = (production.left, self.right_side(number));
            match (self.signature.shape_of[number], self.signature.roles[left]) {
                (_, Role::List { .. } | Role::Items | Role::Call) => {}
                (None, _) => self.add(left, &right, Action::Pass, 0),
                (Some(shape), _) if left == self.signature.judgment => self.judgment(shape, number),
                (Some(shape), _) => self.form(left, &right, shape),
            }
        }
        for sort in 0..self.signature.judgment {
            if let Role::List { item, separator } = self.signature.roles[sort] {
                let text = separator.map(|terminal| &*self.grammar.terminals[terminal]);
                let number = self.signature.separator(text).unwrap_or_default();
                let items = self.items(item, separator.map(Terminal), number);
                self.add(sort, &[], Action::build(Head::List(number)), 0);
                self.pass(sort, items, 0);
            }
        }
    }

    /// The nonterminal for a list that is not empty. `number` is that of its separator.
    pub(super) fn items(&mut self, item: usize, separator: Option<Symbol>, number: usize) -> usize {
        let [items, later] = self.nonterminals();
        self.pass(later, item, 0);
        self.add(later, &[self.dots], Action::build(Head::Ellipsis), 0);
        self.add(items, &[Nonterminal(item)], Action::build(Head::List(number)), 0);
        let longer: Vec<Symbol> =
            [Nonterminal(items)].into_iter().chain(separator).chain([Nonterminal(later)]).collect();
        self.add(items, &longer, Action::Append(number), 0);
        self.give_last(Fixity::LAST_OF_LIST);
        items
    }

    /// What any sort has: `?`, brackets and metavariables.
    pub(super) fn terms(&mut self) {
        let signature = self.signature;
        for built_in in [INTEGER, NAME].map(Terminal) {
            self.add(signature.sort(built_in).unwrap_or_default(), &[built_in], Action::Word, 0);
        }
        for sort in signature.term_sorts() {
            self.add(sort, &[self.hole], Action::Word, 0);
            self.brackets(sort, sort);
            self.metavariables_within(sort, sort);
            if sort < signature.judgment {
                self.pass(self.term, sort, 0);
            }
        }
    }

    /// Gives the nonterminal for a clause.
    pub(super) fn functions(&mut self) -> usize {
        let (signature, [clause]) = (self.signature, self.nonterminals());
        for &(production, result) in &self.grammar.functions {
            let ([call], shape) =
                (self.nonterminals(), signature.shape_of[production].unwrap_or_default());
            self.add(call, &self.right_side(production), Action::build(Head::Call(shape)), 0);
            for holder in
                signature.term_sorts().filter(|&it| signature.supersorts[result].contains(it))
            {
                self.pass(holder, call, 0);
            }
            self.infix(clause, [call, result], "=", Head::Compare(Relation::Equal), 0);
            self.calls.push((call, result));
        }
        clause
    }

    /// `E[t]`. What is plugged may be of any sort, since a context may go through several.
    pub(super) fn contexts(&mut self, slot: usize) {
        let signature = self.signature;
        let contexts: Vec<usize> =
            signature.term_sorts().filter(|&it| signature.roles[it] == Role::Context).collect();
        if contexts.is_empty() {
            return;
        }
        let ([plugged, context], [open, close]) = (self.nonterminals(), self.words(["[", "]"]));
        for sort in contexts {
            self.metavariable(context, sort);
            self.brackets(context, sort);
        }
        let right = [Nonterminal(context), open, Nonterminal(self.term), close];
        self.add(plugged, &right, Action::build(Head::Plug), 0);
        let has_shapes = |&sort: &usize| {
            signature.alternatives[sort].iter().any(|one| matches!(one.kind, Kind::Shape(_)))
        };
        for sort in signature.term_sorts() {
            self.add(sort, &[Terminal(slot)], Action::Word, 0);
            if has_shapes(&sort) && !signature.is_operator_sort(sort) {
                self.pass(sort, plugged, 0);
            }
        }
    }

    fn form(&mut self, left: usize, right: &[Symbol], shape: usize) {
        let (signature, action) = (self.signature, Action::build(Head::Shape(shape)));
        if right.is_empty() {
            let empty = self.words(["ε"]);
            self.add(left, &empty, action, BRACKETS);
        }
        let parts: Vec<usize> = right.iter().filter_map(|&symbol| signature.sort(symbol)).collect();
        let is_term = signature.shapes[shape].class == Class::Term;
        let Some(place) = signature.operator_place(shape, &parts).filter(|_| is_term) else {
            return self.form_with_operator(left, right, shape, None);
        };
        // Each operator has a precedence of its own, so `e op e` is a production for each, and one for what only stands for one.
        let (sort, mut right) = (parts[place], right.to_vec());
        for operator in signature.operators(sort).map(Some).chain([None]) {
            right[place] = Nonterminal(self.operator(sort, operator));
            self.form_with_operator(left, &right, shape, operator);
        }
    }

    fn form_with_operator(
        &mut self,
        left: usize,
        right: &[Symbol],
        shape: usize,
        operator: Option<usize>,
    ) {
        // `f - 1` is a subtraction, though it could be `f` applied to `- 1`.
        let cost = usize::from(self.signature.begins_with_infix_sign(shape, operator));
        self.add(left, right, Action::build(Head::Shape(shape)), cost);
        self.give_last(self.signature.fixity(shape, operator));
    }

    fn give_last(&mut self, fixity: Fixity) {
        if let Some(added) = self.all.last_mut() {
            added.fixity = fixity;
        }
    }

    /// A nonterminal for one operator of a sort, or with `None` for whatever else may be written for one.
    fn operator(&mut self, sort: usize, operator: Option<usize>) -> usize {
        let [own] = self.nonterminals();
        let production = operator
            .and_then(|_| self.signature.shape_of.iter().position(|shape| *shape == operator));
        if let Some((shape, production)) = operator.zip(production) {
            self.add(own, &self.right_side(production), Action::build(Head::Shape(shape)), 0);
        } else {
            self.metavariables_within(own, sort);
            self.add(own, &[self.hole], Action::Word, 0);
            self.brackets(own, sort);
        }
        own
    }

    fn judgment(&mut self, shape: usize, production: usize) {
        let (left, action) = (self.signature.judgment, Action::build(Head::Shape(shape)));
        let right = self.judgment_side(production);
        self.add(left, &right, action, 0);
        if let Some(arrow) = self.signature.shapes[shape].arrow() {
            self.add(left, &[&right[..=arrow], &[self.hole]].concat(), action, COMPUTED);
        }
    }

    /// The symbols of a form of judgment, in which an empty environment may be left out, as in `⊢ t : T`.
    pub(super) fn judgment_side(&mut self, production: usize) -> Vec<Symbol> {
        let (signature, mut right) = (self.signature, self.right_side(production));
        let marks = &signature.shapes[signature.shape_of[production].unwrap_or_default()].marks;
        let is_turnstile = |mark: &Mark| {
            mark.terminal.as_deref().is_some_and(|it| it.contains(['⊢', '⊨', '⊩', '|', ';']))
        };
        for place in
            (1..right.len()).filter(|&next| is_turnstile(&marks[next])).map(|next| next - 1)
        {
            let Nonterminal(sort) = right[place] else { continue };
            let environment = signature.environments.iter().find(|own| own.sort == sort);
            let empty = environment.map(|own| Head::Shape(own.empty));
            if let Some(empty) = empty.or(signature.is_map(sort).then_some(Head::Empty)) {
                let [optional] = self.nonterminals();
                self.pass(optional, sort, 0);
                self.add(optional, &[], Action::build(empty), COMPUTED);
                right[place] = Nonterminal(optional);
            }
        }
        right
    }
}
