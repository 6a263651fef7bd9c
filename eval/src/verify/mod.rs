//! Checks a derivation that someone wrote.
//!
//! Each node is checked alone, by running the very rule that runs programs. When the rule asks for a
//! premise, it gets the next one written under the node, provided that is the premise it asked for.

mod checker;
mod finding;
pub(crate) mod premises;
pub(crate) mod written;

pub use finding::{Cause, Difference, Fault, Finding};

use crate::{Limits, impcore, javascripty};
use impcore_ast::Span;
use impcore_ast::notation::{self, By, Line};
use impcore_derivation::Rule;
use premises::Premises;

/// Checks derivations about Impcore or Kamin's language. `interpreter` holds the initial basis.
///
/// They hold only if there is no finding, and the lines had no syntax error.
pub fn impcore(lines: &[Line], interpreter: impcore::Interpreter) -> Vec<Finding> {
    verify(lines, impcore::verify::Rules::new(interpreter))
}

/// The same for JavaScripty's evaluation and typing derivations.
pub fn javascripty(lines: &[Line], limits: Limits) -> Vec<Finding> {
    verify(lines, javascripty::verify::Rules::new(limits))
}

/// What the checker needs from a language.
pub(crate) trait System: Sized {
    /// A judgment up to its arrow.
    type Question: Clone;
    /// The rest of it.
    type Answer: Clone;

    /// Takes in a line, and gives the two halves of its judgment if it is one.
    fn read(&mut self, line: &Line) -> Result<Option<Halves<Self>>, Box<Finding>>;

    fn rules(&self) -> Vec<&'static Rule>;

    /// Whether a rule's conclusion has the form of the question.
    fn fits(rule: &Rule, question: &Self::Question) -> bool;

    /// Applies whichever rule applies, taking its premises as written.
    fn apply(
        &mut self,
        question: &Self::Question,
        premises: &mut Premises<Self>,
    ) -> Result<Self::Answer, Cause>;

    /// Finds the answer by running.
    fn evaluate(&mut self, question: &Self::Question) -> Result<Self::Answer, Cause>;

    /// The expression or definition, as text and as written.
    fn subject(question: &Self::Question) -> (String, Span);

    fn same_subject(written: &Self::Question, needed: &Self::Question) -> bool;

    fn compare_environments(
        &self,
        written: &Self::Question,
        needed: &Self::Question,
    ) -> Option<Difference>;

    fn compare_answers(&self, written: &Self::Answer, right: &Self::Answer) -> Option<Difference>;
}

pub(crate) type Halves<S> = (<S as System>::Question, Option<<S as System>::Answer>);

pub(crate) struct Node<S: System> {
    question: S::Question,
    answer: Option<S::Answer>,
    by: Option<By>,
    premises: Vec<usize>,
    has_unreadable_premise: bool,
    span: Span,
}

/// A judgment that cannot be read leaves its conclusion unchecked. Any other such line leaves them all.
fn verify<S: System>(lines: &[Line], mut system: S) -> Vec<Finding> {
    if lines.iter().any(|line| matches!(line, Line::Broken { depth: None })) {
        return vec![];
    }
    let (mut nodes, mut findings): (Vec<Node<S>>, _) = (vec![], vec![]);
    let mut ancestors: Vec<Option<usize>> = vec![];
    let mut can_check = true;
    for line in lines {
        let read = system.read(line).map_err(|finding| findings.push(*finding));
        let (depth, node) = match (line, read) {
            (Line::Node(written), Ok(Some(halves))) => {
                (written.depth, Some(Node::new(halves, written)))
            }
            (Line::Node(written), _) => (written.depth, None),
            (&Line::Broken { depth: Some(depth) }, _) => (depth, None),
            (_, read) => {
                can_check &= read.is_ok();
                continue;
            }
        };
        let index = node.is_some().then_some(nodes.len());
        ancestors.truncate(depth);
        if let Some(&Some(parent)) = ancestors.last() {
            nodes[parent].premises.extend(index);
            nodes[parent].has_unreadable_premise |= index.is_none();
        }
        ancestors.push(index);
        nodes.extend(node);
    }
    if can_check {
        findings.extend(checker::check(&nodes, system));
    }
    findings.sort_by_key(|finding| finding.span);
    findings
}

impl<S: System> Node<S> {
    fn new((question, answer): Halves<S>, written: &notation::Node) -> Node<S> {
        let (by, span) = (written.by, written.span);
        Node { question, answer, by, premises: vec![], has_unreadable_premise: false, span }
    }
}
