//! What is compiled at one time: a function or a loop, and all that it calls, with every name resolved.

use crate::compiler::operators::{Comparison, Operator};
use crate::compiler::{ranges::Range, signs::Holder};
use impcore_ast::Name;
use impcore_ast::impcore::Exp;
use impcore_eval::impcore::{Place, Primitive, Problem};
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Unit {
    /// The first is the one that is entered.
    pub functions: Vec<Function>,
    /// The variables that outlive the run: globals, and the formals around a loop.
    pub cells: Vec<Cell>,
    pub sites: Vec<Site>,
    pub size: usize,
    pub is_recursive: bool,
}

#[derive(Default)]
pub(crate) struct Function {
    /// The formals, and then the locals.
    pub variables: Rc<[Name]>,
    pub arity: usize,
    pub body: Node,
    pub size: usize,
    /// The cells that its own body mentions.
    pub cells: Vec<usize>,
    pub has_loop: bool,
    /// Whether any calls may lead back to it.
    pub recurs: bool,
    /// Whether calls in tail position may lead back to it.
    pub repeats: bool,
    /// Whether one of its own does.
    pub repeats_alone: bool,
    pub role: Role,
}

/// See `split.rs`.
#[derive(Default)]
pub(crate) enum Role {
    #[default]
    Whole,
    /// The tests for a recursive function's base cases, and those cases.
    Head,
    /// What follows them. Calling it is no step, and goes no deeper. It knows these ranges of its variables.
    Rest(Vec<(usize, Range)>),
}

pub(crate) struct Cell {
    pub place: Place,
    /// Whether a call may change it.
    pub is_set_by_calls: bool,
}

/// A place where the run may go wrong, with what the error would need to say.
pub(crate) struct Site {
    pub exp: Exp,
    pub formals: Rc<[Name]>,
    pub kind: SiteKind,
}

pub(crate) enum SiteKind {
    Primitive(Primitive),
    Call(Name),
    /// A loop, or where the rest of a function begins.
    Loop,
    /// It goes wrong whenever it is reached.
    Stuck(Problem),
}

/// An expression. Each `site` is an index into [`Unit::sites`].
pub(crate) enum Node {
    Constant(i32),
    Get(Variable),
    Set(Variable, Box<Node>),
    If(Box<[Node; 3]>),
    While {
        site: usize,
        parts: Box<[Node; 2]>,
    },
    Begin(Vec<Node>),
    Arithmetic {
        site: usize,
        operator: Operator,
        operands: Box<[Node; 2]>,
    },
    Compare(Comparison, Box<[Node; 2]>),
    Print {
        site: usize,
        operand: Box<Node>,
    },
    Call {
        site: usize,
        callee: usize,
        arguments: Vec<Node>,
        is_tail: bool,
    },
    /// Evaluates these, and then goes wrong.
    Stuck {
        site: usize,
        first: Vec<Node>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variable {
    Local(usize),
    Cell(usize),
}

impl Unit {
    /// What native code is entered with: the cells, and then the first function's arguments.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = (Place, Holder)> {
        let Function { variables, arity, .. } = &self.functions[0];
        let cells = self.cells.iter().zip(0..).map(|(cell, at)| (cell.place, Holder::Cell(at)));
        cells.chain(variables[..*arity].iter().zip(0..).map(|(&name, variable)| {
            (Place::Formal(name), Holder::Local { function: 0, variable })
        }))
    }
}

impl Default for Node {
    fn default() -> Node {
        Node::Constant(0)
    }
}

impl Node {
    /// Whether this node or any inside it passes the test.
    pub(crate) fn has(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    pub(crate) fn visit(&self, see: &mut impl FnMut(&Node)) {
        see(self);
        self.parts().iter().for_each(|part| part.visit(see));
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts().iter().map(Node::size).sum::<usize>()
    }

    fn parts(&self) -> &[Node] {
        match self {
            Node::Constant(_) | Node::Get(_) => &[],
            Node::Set(_, part) | Node::Print { operand: part, .. } => std::slice::from_ref(part),
            Node::If(parts) => &parts[..],
            Node::While { parts, .. }
            | Node::Arithmetic { operands: parts, .. }
            | Node::Compare(_, parts) => &parts[..],
            Node::Begin(parts)
            | Node::Call { arguments: parts, .. }
            | Node::Stuck { first: parts, .. } => parts,
        }
    }

    /// Whether both are the same constant or variable, and so can be evaluated any number of times.
    pub(crate) fn is_same_leaf(&self, other: &Node) -> bool {
        match (self, other) {
            (Node::Constant(one), Node::Constant(other)) => one == other,
            (Node::Get(one), Node::Get(other)) => one == other,
            _ => false,
        }
    }

    pub(crate) fn is_leaf(&self) -> bool {
        self.is_same_leaf(self)
    }
}
