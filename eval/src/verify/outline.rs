//! The parts of a derivation file, in order: what stands between the trees, and each tree with all that is its own.

use super::scope::{Definition, Meaning};
use impcore_ast::Span;
use impcore_ast::impcore::Def;
use impcore_ast::notation::{Line, Node};
use impcore_ast::proof::{self, Fact, Remark};

pub(super) enum Part<'a> {
    Function(&'a Def),
    Name(Definition<'a>),
    /// With its position.
    Given(&'a [Fact], Span, usize),
    Case(&'a [Fact], Span, usize),
    Tree(Tree<'a>),
}

#[derive(Default)]
pub(super) struct Tree<'a> {
    /// The root first, and each before its premises.
    pub entries: Vec<Entry<'a>>,
    /// The definitions between its lines.
    pub inner: Vec<Definition<'a>>,
    pub wheres: Vec<Definition<'a>>,
    /// The position of the next tree or case, if there is one.
    pub next: Option<usize>,
}

pub(super) struct Entry<'a> {
    /// `None` if it has a syntax error.
    pub node: Option<&'a Node>,
    pub position: usize,
    pub premises: Vec<usize>,
    pub conditions: Vec<(&'a Fact, usize)>,
}

#[derive(Default)]
struct Outline<'a> {
    parts: Vec<Part<'a>>,
    /// Which of those is the last tree, unless a case has begun since.
    tree: Option<usize>,
    ancestors: Vec<usize>,
    position: usize,
}

/// Positions count from `first_position`.
pub(super) fn parts<'a>(
    lines: &'a [Line],
    remarks: &'a [(usize, Remark)],
    first_position: usize,
) -> Vec<Part<'a>> {
    let mut outline = Outline { position: first_position, ..Outline::default() };
    let mut remarks = remarks.iter().peekable();
    for index in 0..=lines.len() {
        while let Some((_, remark)) = remarks.next_if(|(before, _)| *before <= index) {
            outline.remark(remark);
        }
        lines.get(index).into_iter().for_each(|line| outline.line(line));
    }
    outline.parts
}

impl<'a> Outline<'a> {
    fn line(&mut self, line: &'a Line) {
        self.position += 1;
        match line {
            Line::Definition(def) => self.parts.push(Part::Function(def)),
            Line::Environment(name, environment) => self.parts.push(Part::Name(Definition {
                name: *name,
                meaning: Meaning::Environment(environment),
                position: self.position,
            })),
            Line::Node(node) => self.entry(Some(node), node.depth),
            Line::Broken { depth } => self.entry(None, depth.unwrap_or(0)),
        }
    }

    fn remark(&mut self, remark: &'a Remark) {
        // What a `given` defines has the position before it.
        self.position += 2;
        let position = self.position;
        let definition = |name: &_, meaning: &'a _| match meaning {
            proof::Meaning::Environment(environment) => {
                Definition { name: *name, meaning: Meaning::Environment(environment), position }
            }
            proof::Meaning::Value(formula) => {
                Definition { name: *name, meaning: Meaning::Value(formula), position }
            }
        };
        let depth = if let Remark::Conditions { depth, .. } = remark { *depth } else { 1 };
        let node = self
            .ancestors
            .get(depth.saturating_sub(1))
            .or(self.ancestors.last())
            .copied()
            .unwrap_or(0);
        match (remark, self.tree()) {
            (Remark::Where(name, meaning), Some(tree)) => {
                tree.wheres.push(definition(name, meaning))
            }
            (Remark::Where(name, meaning) | Remark::Value(name, meaning), _) => {
                self.parts.push(Part::Name(definition(name, meaning)))
            }
            (Remark::Conditions { facts, .. }, Some(tree)) => {
                tree.entries[node].conditions.extend(facts.iter().map(|fact| (fact, position)));
            }
            // `where x ∈ dom ρ` above any tree can only be an assumption.
            (Remark::Conditions { facts, .. }, None) => self
                .parts
                .extend(facts.first().map(|first| Part::Given(facts, first.span, position))),
            (Remark::Given(facts, span), _) => self.parts.push(Part::Given(facts, *span, position)),
            (Remark::Case(facts, span), _) => {
                self.end_tree();
                self.parts.push(Part::Case(facts, *span, position));
            }
        }
    }

    fn entry(&mut self, node: Option<&'a Node>, depth: usize) {
        if depth == 0 || self.tree.is_none() {
            self.end_tree();
            self.tree = Some(self.parts.len());
            self.parts.push(Part::Tree(Tree::default()));
        }
        self.ancestors.truncate(depth);
        // The definitions since its last line turn out to be inside the tree.
        let since = self.parts.split_off(self.tree.map_or(0, |tree| tree + 1));
        let (parent, position, mut others) =
            (self.ancestors.last().copied(), self.position, vec![]);
        let Some(tree) = self.tree() else { return };
        for part in since {
            if let Part::Name(definition) = part {
                tree.inner.push(definition)
            } else {
                others.push(part)
            }
        }
        let index = tree.entries.len();
        parent.into_iter().for_each(|parent| tree.entries[parent].premises.push(index));
        tree.entries.push(Entry { node, position, premises: vec![], conditions: vec![] });
        self.ancestors.push(index);
        self.parts.extend(others);
    }

    fn end_tree(&mut self) {
        let position = self.position;
        self.tree().into_iter().for_each(|tree| tree.next = Some(position));
        self.tree = None;
        self.ancestors.clear();
    }

    fn tree(&mut self) -> Option<&mut Tree<'a>> {
        if let Part::Tree(tree) = &mut self.parts[self.tree?] { Some(tree) } else { None }
    }
}

impl Tree<'_> {
    /// Premises before their conclusion, and otherwise as written: the order of evaluation.
    pub(super) fn post_order(&self) -> Vec<usize> {
        let (mut order, mut pending) = (vec![], vec![0]);
        while let Some(index) = pending.pop() {
            order.push(index);
            pending.extend(&self.entries[index].premises);
        }
        order.reverse();
        order
    }
}
