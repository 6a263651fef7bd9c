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
use impcore_ast::notation::{By, Line};
use impcore_derivation::Rule;
use premises::Premises;

/// Checks derivations about Impcore or Kamin's language. `interpreter` holds the initial basis.
pub fn impcore(lines: &[Line], interpreter: impcore::Interpreter) -> Vec<Finding> {
    verify(lines, impcore::verify::Rules::new(interpreter))
}

/// Checks JavaScripty's evaluation and typing derivations.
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
    span: Span,
}

fn verify<S: System>(lines: &[Line], mut system: S) -> Vec<Finding> {
    let (mut nodes, mut unreadable): (Vec<Node<S>>, _) = (vec![], vec![]);
    let mut ancestors: Vec<usize> = vec![];
    for line in lines {
        match (system.read(line), line) {
            (Ok(Some((question, answer))), Line::Node(written)) => {
                let index = nodes.len();
                ancestors.truncate(written.depth);
                if let Some(&parent) = ancestors.last() {
                    nodes[parent].premises.push(index);
                }
                ancestors.push(index);
                nodes.push(Node {
                    question,
                    answer,
                    by: written.by,
                    premises: vec![],
                    span: written.span,
                });
            }
            (Ok(_), _) => {}
            (Err(finding), _) => unreadable.push(*finding),
        }
    }
    if unreadable.is_empty() { checker::check(&nodes, system) } else { unreadable }
}
