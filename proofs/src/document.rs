//! A file of derivations, whatever its layout was.
//!
//! A language has its own types for a judgment, a fact and a declaration, which are `J`, `F` and `D` here.

use impcore_ast::{Ident, Span, notation::By};

pub struct Document<J, F, D> {
    pub parts: Vec<Part<J, F, D>>,
    /// False if it had any syntax error.
    pub is_whole: bool,
    /// Whether a line that could not be read might have been anything, so that no tree can be checked fairly.
    pub is_spoilt: bool,
}

pub enum Part<J, F, D> {
    /// `(define f (x) e)`
    Declaration(D),
    /// `given x ∈ dom ρ, ρ(y) = 1`
    Given(Vec<Fact<F>>, Span),
    /// `case ρ(x) = 0`
    Case(Vec<Fact<F>>, Span),
    /// `ρ′ = ρ{x ↦ 3}` or `v₁ = v₂`, outside every tree
    Fact(Fact<F>),
    /// The `v₁ = v₂` of a sentence such as "The values agree, so v₁ = v₂."
    Aside(Fact<F>),
    Tree(Tree<J, F>),
}

pub struct Tree<J, F> {
    /// The root first, and each before its premises.
    pub nodes: Vec<Node<J, F>>,
    /// The facts between its lines that belong to no node.
    pub inner: Vec<Fact<F>>,
    pub wheres: Vec<Fact<F>>,
    /// The position of the next tree or case, if there is one.
    pub next: Option<usize>,
}

pub struct Node<J, F> {
    /// `None` if it cannot be read.
    pub judgment: Option<Judgment<J>>,
    /// Whether it could be read only once a bracket was mended.
    pub is_mended: bool,
    pub by: Option<By>,
    pub span: Span,
    pub depth: usize,
    /// Its place among the nodes and facts of the file.
    pub position: usize,
    pub premises: Vec<usize>,
    pub conditions: Vec<Fact<F>>,
}

pub struct Judgment<J> {
    pub syntax: J,
    pub span: Span,
    pub mentions: Mentions,
}

/// The names in a judgment, each list in the order written.
#[derive(Default)]
pub struct Mentions {
    /// Those before the arrow.
    pub question: Vec<Ident>,
    /// Those after it.
    pub answer: Vec<Ident>,
    /// Those of the answer that stand alone, so that they may name a result.
    pub results: Vec<Ident>,
    /// Those of the answer that are in its value, which an answer to a goal must state.
    pub value: Vec<Ident>,
    /// The program's own variables, which are in none of the other lists.
    pub variables: Vec<Ident>,
    /// One of those that is spelt as if it stood for any expression, as `e₁` is.
    pub expression_variable: Option<Ident>,
}

pub struct Fact<F> {
    pub syntax: F,
    pub span: Span,
    /// Its place among the nodes and facts of the file.
    pub position: usize,
    pub names: Vec<Ident>,
    pub equation: Option<Equation>,
    /// Whether a word such as "therefore" comes before it, so that it defines nothing.
    pub is_concluded: bool,
}

#[derive(Clone, Copy)]
pub struct Equation {
    /// Each side that is only a name.
    pub left: Option<Ident>,
    pub right: Option<Ident>,
    /// Whether a side is like `ρ(x)`.
    pub has_lookup: bool,
    pub is_of_environments: bool,
}

impl<J, F, D> Document<J, F, D> {
    pub fn trees(&self) -> impl Iterator<Item = &Tree<J, F>> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Tree(tree) = part { Some(tree) } else { None })
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node<J, F>> {
        self.trees().flat_map(|tree| &tree.nodes)
    }

    pub fn judgments(&self) -> impl Iterator<Item = &Judgment<J>> {
        self.trees().flat_map(Tree::judgments)
    }

    pub fn conclusions(&self) -> impl Iterator<Item = &Judgment<J>> {
        self.trees().filter_map(Tree::conclusion)
    }

    /// All that there are, wherever they stand.
    pub fn facts(&self) -> impl Iterator<Item = &Fact<F>> {
        self.parts.iter().flat_map(|part| match part {
            Part::Declaration(_) => vec![],
            Part::Given(facts, _) | Part::Case(facts, _) => facts.iter().collect(),
            Part::Fact(fact) | Part::Aside(fact) => vec![fact],
            Part::Tree(tree) => tree.facts().collect(),
        })
    }

    /// Every name of the notation, as often as it is written.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        let in_judgments = self.judgments().flat_map(|judgment| judgment.mentions.names());
        in_judgments.chain(self.facts().flat_map(|fact| &fact.names))
    }
}

impl<J, F> Tree<J, F> {
    pub fn conclusion(&self) -> Option<&Judgment<J>> {
        self.nodes[0].judgment.as_ref()
    }

    pub fn judgments(&self) -> impl Iterator<Item = &Judgment<J>> {
        self.nodes.iter().filter_map(|node| node.judgment.as_ref())
    }

    pub fn facts(&self) -> impl Iterator<Item = &Fact<F>> {
        let conditions = self.nodes.iter().flat_map(|node| &node.conditions);
        conditions.chain(&self.inner).chain(&self.wheres)
    }

    /// Premises before their conclusion, and otherwise as written: the order of evaluation.
    pub(crate) fn post_order(&self) -> Vec<usize> {
        let (mut order, mut pending) = (vec![], vec![0]);
        while let Some(index) = pending.pop() {
            order.push(index);
            pending.extend(&self.nodes[index].premises);
        }
        order.reverse();
        order
    }
}

impl<J, F> Node<J, F> {
    pub fn new(judgment: Judgment<J>, by: Option<By>) -> Node<J, F> {
        let unread = Node::unread(judgment.span);
        Node { judgment: Some(judgment), by, ..unread }
    }

    pub fn unread(span: Span) -> Node<J, F> {
        Node {
            judgment: None,
            is_mended: false,
            by: None,
            span,
            depth: 0,
            position: 0,
            premises: vec![],
            conditions: vec![],
        }
    }
}

impl Mentions {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.question.iter().chain(&self.answer)
    }
}

impl<F> Fact<F> {
    pub fn new(syntax: F, span: Span, names: Vec<Ident>, equation: Option<Equation>) -> Fact<F> {
        Fact { syntax, span, position: 0, names, equation, is_concluded: false }
    }

    /// The `n` of `n = …`.
    pub fn left_name(&self) -> Option<Ident> {
        self.equation?.left
    }

    /// The names on the other side from this one, which stands alone on its own.
    pub fn names_opposite(&self, name: Ident) -> impl Iterator<Item = &Ident> {
        self.names.iter().filter(move |other| other.span != name.span)
    }
}
