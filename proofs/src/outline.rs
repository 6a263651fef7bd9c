//! Puts a document together from its lines, each with its depth.

use crate::document::{Document, Fact, Node, Part, Tree};
use impcore_ast::Span;

pub struct Outline<J, F, D> {
    parts: Vec<Part<J, F, D>>,
    /// Which of those is the last tree, unless a case has begun since.
    tree: Option<usize>,
    /// The last node and those that it supports, root first.
    ancestors: Vec<usize>,
    position: usize,
    is_spoilt: bool,
}

impl<J, F, D> Default for Outline<J, F, D> {
    fn default() -> Self {
        Outline { parts: vec![], tree: None, ancestors: vec![], position: 0, is_spoilt: false }
    }
}

impl<J, F, D> Outline<J, F, D> {
    pub fn declaration(&mut self, declaration: D) {
        self.parts.push(Part::Declaration(declaration));
    }

    pub fn node(&mut self, node: Node<J, F>, depth: usize) {
        let position = self.next_position();
        if depth == 0 || self.tree.is_none() {
            self.end_tree(position);
            self.tree = Some(self.parts.len());
            let tree = Tree { nodes: vec![], inner: vec![], wheres: vec![], next: None };
            self.parts.push(Part::Tree(tree));
        }
        self.ancestors.truncate(depth);
        let (parent, depth) = (self.ancestors.last().copied(), self.ancestors.len());
        let inner = self.take_facts_since_tree();
        let Some(tree) = self.tree() else { return };
        let index = tree.nodes.len();
        tree.inner.extend(inner);
        if let Some(parent) = parent {
            tree.nodes[parent].premises.push(index);
        }
        tree.nodes.push(Node { depth, position, ..node });
        self.ancestors.push(index);
    }

    /// They belong to the last node that is less deep. At depth 0 they belong to none.
    pub fn facts(&mut self, facts: Vec<Fact<F>>, depth: usize) {
        let facts = self.placed(facts);
        let owner = self.ancestors.iter().take(depth).next_back().copied();
        match owner.zip(self.tree()) {
            Some((owner, tree)) => tree.nodes[owner].conditions.extend(facts),
            None => self.parts.extend(facts.into_iter().map(Part::Fact)),
        }
    }

    pub(crate) fn asides(&mut self, facts: Vec<Fact<F>>) {
        let facts = self.placed(facts);
        self.parts.extend(facts.into_iter().map(Part::Aside));
    }

    pub(crate) fn given(&mut self, facts: Vec<Fact<F>>, span: Span) {
        let facts = self.placed(facts);
        self.parts.push(Part::Given(facts, span));
    }

    pub(crate) fn case(&mut self, facts: Vec<Fact<F>>, span: Span) {
        let position = self.next_position();
        self.end_tree(position);
        let facts = self.placed(facts);
        self.parts.push(Part::Case(facts, span));
    }

    pub(crate) fn wheres(&mut self, facts: Vec<Fact<F>>) {
        for fact in self.placed(facts) {
            let span = fact.span;
            match self.tree() {
                Some(tree) => tree.wheres.push(fact),
                None if fact.left_name().is_some() => self.parts.push(Part::Fact(fact)),
                // `where x ∈ dom ρ` above any tree can only be an assumption.
                None => self.parts.push(Part::Given(vec![fact], span)),
            }
        }
    }

    /// Notes a line that might have been anything.
    pub fn spoil(&mut self) {
        self.is_spoilt = true;
    }

    pub fn finish(self, is_whole: bool) -> Document<J, F, D> {
        Document { parts: self.parts, is_whole, is_spoilt: self.is_spoilt }
    }

    /// A tree that goes on turns out to have these inside it.
    fn take_facts_since_tree(&mut self) -> Vec<Fact<F>> {
        let mut facts = vec![];
        for part in self.parts.split_off(self.tree.map_or(0, |tree| tree + 1)) {
            if let Part::Fact(fact) = part { facts.push(fact) } else { self.parts.push(part) }
        }
        facts
    }

    fn placed(&mut self, facts: Vec<Fact<F>>) -> Vec<Fact<F>> {
        facts.into_iter().map(|fact| Fact { position: self.next_position(), ..fact }).collect()
    }

    fn next_position(&mut self) -> usize {
        self.position += 1;
        self.position
    }

    fn end_tree(&mut self, next: usize) {
        if let Some(tree) = self.tree() {
            tree.next = Some(next);
        }
        self.tree = None;
        self.ancestors.clear();
    }

    fn tree(&mut self) -> Option<&mut Tree<J, F>> {
        if let Part::Tree(tree) = &mut self.parts[self.tree?] { Some(tree) } else { None }
    }
}
