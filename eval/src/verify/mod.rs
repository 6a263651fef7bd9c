//! Checks a derivation that someone wrote.
//!
//! Each node is checked alone, by running the very rule that runs programs. When the rule asks for a
//! premise, it gets one that is written under the node, provided that is the premise it asked for.
//!
//! `file` goes through the `outline` of a file, `tree` reads one tree with the names in `scope`, and
//! `checker` checks it. `goal` compares it with what was asked for, and `marks` says how much is right.

mod assumptions;
mod checker;
mod conditions;
mod file;
mod finding;
mod goal;
mod marks;
mod outline;
pub(crate) mod premises;
mod scope;
mod stuck;
mod tree;
pub(crate) mod written;

pub use finding::{Cause, Difference, Fault, Finding};
#[doc(hidden)]
pub use {
    crate::unknowns::{Binding, Facts, Lack, MOST_CASES},
    file::{Reading, Verdict},
};

pub(crate) use scope::Scope;

use crate::unknowns::Assumption;
use crate::{Limits, impcore, javascripty};
use file::File;
use impcore_ast::notation::{self, By, Line};
use impcore_ast::proof::{Fact, Proof};
use impcore_ast::{Dialect, Language, Span, impcore::Def};
use impcore_derivation::Rule;
use premises::Premises;
use std::rc::Rc;
use written::Read;

pub(crate) use scope::Definition;

/// Checks derivations about Impcore or Kamin's language. `interpreter` holds the initial basis.
///
/// They hold only if there is no finding, and the lines had no syntax error. An undefined ξ or ρ is empty.
pub fn impcore(lines: &[Line], interpreter: impcore::Interpreter) -> Vec<Finding> {
    File::new(impcore::tools::verify::Rules::new(interpreter), vec![], Reading::Empty)
        .verify(lines, &[])
        .findings
}

/// The same for JavaScripty's evaluation and typing derivations.
pub fn javascripty(lines: &[Line], limits: Limits) -> Vec<Finding> {
    File::new(
        javascripty::tools::verify::Rules::new(limits, Language::JavaScripty.into()),
        vec![],
        Reading::Empty,
    )
    .verify(lines, &[])
    .findings
}

/// Whose rules a proof goes by.
#[doc(hidden)]
pub enum Semantics<'a> {
    /// With the initial basis.
    Impcore(&'a impcore::Interpreter),
    JavaScripty(&'a Limits, Dialect),
}

impl Semantics<'_> {
    /// Checks a whole file, and marks it if there is a `goal`.
    pub fn verify(&self, proof: &Proof, goal: Option<&Proof>, reading: Reading) -> Verdict {
        fn by(
            system: impl System,
            proof: &Proof,
            goal: Option<&Proof>,
            reading: Reading,
        ) -> Verdict {
            let formulas = [proof].into_iter().chain(goal).map(|file| &*file.formulas).collect();
            let mut file = File::new(system, formulas, reading);
            goal.into_iter().for_each(|goal| file.set_goal(goal));
            file.verify(&proof.lines, &proof.remarks)
        }
        match self {
            Semantics::Impcore(basis) => {
                by(impcore::tools::verify::Rules::new(basis.fork()), proof, goal, reading)
            }
            Semantics::JavaScripty(limits, dialect) => javascripty::tools::verify::Rules::new(
                (*limits).clone(),
                *dialect,
            )
            .with_traces(proof, goal, |rules, goal| by(rules, proof, goal, reading)),
        }
    }

    /// What is wrong with a goal itself.
    pub fn check_goal(&self, goal: &Proof) -> Vec<Finding> {
        let formulas = vec![&*goal.formulas];
        match self {
            Semantics::Impcore(basis) => File::new(
                impcore::tools::verify::Rules::new(basis.fork()),
                formulas,
                Reading::Unknown,
            )
            .check_goal(goal),
            Semantics::JavaScripty(limits, dialect) => File::new(
                javascripty::tools::verify::Rules::new((*limits).clone(), *dialect),
                formulas,
                Reading::Unknown,
            )
            .check_goal(goal),
        }
    }

    /// The facts of a file that holds only assumptions.
    pub fn assume(&self, given: &Proof) -> Result<Assumptions, Vec<Finding>> {
        fn by(system: impl System, given: &Proof) -> Result<Rc<Facts>, Vec<Finding>> {
            let facts = system.facts().clone();
            let verdict = File::new(system, vec![&*given.formulas], Reading::Unknown)
                .verify(&given.lines, &given.remarks);
            if verdict.findings.is_empty() { Ok(facts) } else { Err(verdict.findings) }
        }
        match self {
            Semantics::Impcore(basis) => Ok(Assumptions {
                facts: by(impcore::tools::verify::Rules::new(basis.fork()), given)?,
                codes: Rc::default(),
            }),
            Semantics::JavaScripty(limits, dialect) => {
                let rules = javascripty::tools::verify::Rules::new((*limits).clone(), *dialect);
                Ok(Assumptions { codes: rules.codes(), facts: by(rules, given)? })
            }
        }
    }
}

/// What a derivation with unknowns may rely on.
#[doc(hidden)]
pub struct Assumptions {
    pub facts: Rc<Facts>,
    pub(crate) codes: Rc<javascripty::tools::unknowns::Codes>,
}

/// What the checker needs from a language.
pub(crate) trait System: Sized {
    /// A judgment up to its arrow.
    type Question: Clone;
    /// The rest of it.
    type Answer: Clone;

    fn facts(&self) -> &Rc<Facts>;

    fn define(&mut self, def: &Def) -> Read<()>;

    /// Whether φ has this very definition.
    fn is_defined(&self, def: &Def) -> bool;

    fn check_name<'a>(&self, definition: Definition<'a>, scope: &Scope<'a>) -> Read<()>;

    /// `None` for one in words.
    fn read_fact(&self, fact: &Fact, scope: &Scope) -> Read<Option<Assumption>>;

    fn read_question(&mut self, node: &notation::Node, scope: &Scope) -> Read<Self::Question>;

    /// `None` for `?`.
    fn read_answer(&self, node: &notation::Node, scope: &Scope) -> Read<Option<Self::Answer>>;

    /// Whether the part of the answer that matters most can be read.
    fn states_result(&self, node: &notation::Node, scope: &Scope) -> bool {
        matches!(self.read_answer(node, scope), Ok(Some(_)))
    }

    /// Makes each new name in the node's answer stand for its part of the `right` one.
    fn name_results(node: &notation::Node, right: &Self::Answer, scope: &Scope);

    fn value_text(&self, answer: &Self::Answer) -> Option<String>;

    fn rules(&self) -> Vec<&'static Rule>;

    /// Whether a rule's conclusion has the form of the question.
    fn fits(&self, rule: &Rule, question: &Self::Question) -> bool;

    /// Whether one question can have several answers.
    fn has_chance(&self) -> bool {
        false
    }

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

    /// The smallest part of the written subject that holds all the difference, and what belongs there.
    fn differing_part(written: &Self::Question, needed: &Self::Question) -> (Span, String);

    fn compare_environments(
        &self,
        written: &Self::Question,
        needed: &Self::Question,
    ) -> Option<Difference>;

    fn compare_answers(&self, written: &Self::Answer, right: &Self::Answer) -> Option<Difference>;
}

pub(crate) struct Node<S: System> {
    question: S::Question,
    answer: Option<S::Answer>,
    by: Option<By>,
    premises: Vec<usize>,
    has_unreadable_premise: bool,
    span: Span,
}

/// Goes down two trees for as long as they differ in just one child. `alike` tells if two nodes differ only below.
pub(crate) fn narrowed<'a, T: PartialEq>(
    mut pair: [&'a T; 2],
    children: impl Fn(&'a T) -> Vec<&'a T>,
    alike: impl Fn(&T, &T) -> bool,
) -> [&'a T; 2] {
    // Each level compares all that is below it.
    const MOST_LEVELS: usize = 100;
    for _ in 0..MOST_LEVELS {
        let [left, right] = pair.map(&children);
        let differing: Vec<_> =
            left.iter().zip(&right).filter(|(left, right)| left != right).collect();
        match differing[..] {
            [(&one, &other)] if left.len() == right.len() && alike(pair[0], pair[1]) => {
                pair = [one, other]
            }
            _ => break,
        }
    }
    pair
}
