//! What came of checking a file.

use crate::document::Node;
use crate::{Fault, Finding};
use impcore_ast::{Ident, Span, notation::By};

pub struct Verdict<E> {
    /// The file holds only if there is none, and it had no syntax error.
    pub findings: Vec<Finding<E>>,
    pub nodes: Vec<Checked>,
    /// The names that are defined again in the middle of a tree.
    pub redefined: Vec<Ident>,
    /// The first environment that had to be taken as empty.
    pub read_as_empty: Option<Ident>,
    /// A variable of a program that is spelt as if it stood for any expression, as `e₁` is.
    pub expression_variable: Option<Ident>,
    /// Under a goal, the judgments that meet it.
    pub conclusions: Vec<Span>,
    /// If there is a fault, how many of the needed nodes are right, and how many those are.
    pub right: usize,
    pub needed: usize,
}

pub struct Checked {
    pub span: Span,
    pub depth: usize,
    pub by: Option<By>,
    /// Whether it rests on evaluation, and on no rule.
    pub is_claim: bool,
    /// `None` if it was not checked.
    pub is_right: Option<bool>,
}

impl<E> Verdict<E> {
    /// The mark of an answer that has some fault.
    pub fn partial_mark(&self) -> f64 {
        if self.assumes_more() {
            return 0.0;
        }
        // A fault that is in no needed node costs as much as one more would.
        let needed = self.needed.max(self.right + 1);
        (self.right as f64 / needed as f64).min(0.99)
    }

    pub(super) fn assumes_more(&self) -> bool {
        self.findings.iter().any(|finding| matches!(finding.fault, Fault::BeyondTheGoal))
    }
}

impl<E> Default for Verdict<E> {
    fn default() -> Self {
        Verdict {
            findings: vec![],
            nodes: vec![],
            redefined: vec![],
            read_as_empty: None,
            expression_variable: None,
            conclusions: vec![],
            right: 0,
            needed: 0,
        }
    }
}

impl Checked {
    /// Before anything is checked. A node with a syntax error is wrong already.
    pub(super) fn of<J, F>(node: &Node<J, F>) -> Checked {
        let is_read = node.judgment.is_some() && !node.is_mended;
        Checked {
            span: node.span,
            depth: node.depth,
            by: node.by,
            is_claim: is_read && node.by.is_none() && node.premises.is_empty(),
            is_right: if is_read { None } else { Some(false) },
        }
    }
}
