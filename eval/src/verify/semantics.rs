//! Whose rules a proof goes by.

use super::Obstacle;
use crate::Limits;
use crate::impcore::{self, tools::verify::Rules as Impcore};
use crate::javascripty::{Assumptions, tools::verify::Rules as JavaScripty};
use impcore_ast::proof::{Fact, Judgment, Trace};
use impcore_ast::{Dialect, impcore::Def};
use impcore_proofs::check::{self, Reading, Verdict};
use impcore_proofs::{Finding, Language};
use std::rc::Rc;

pub type Document = impcore_proofs::document::Document<Judgment, Fact, Def>;

pub enum Semantics<'a> {
    /// With the initial basis.
    Impcore(&'a impcore::Interpreter),
    JavaScripty(&'a Limits, Dialect),
}

impl Semantics<'_> {
    /// Checks a whole file, and marks it if there is a `goal`.
    pub fn verify(
        &self,
        document: &Document,
        traces: &[Trace],
        goal: Option<&Document>,
    ) -> Verdict<Obstacle> {
        match *self {
            Semantics::Impcore(basis) => {
                check::judge(|| Impcore::new(basis.fork()), document, goal)
            }
            Semantics::JavaScripty(limits, dialect) => JavaScripty::new(limits.clone(), dialect)
                .with_traces(traces, goal, |rules, goal| {
                    check::judge(|| rules.afresh(), document, goal)
                }),
        }
    }

    /// What is wrong with a goal itself.
    pub fn check_goal(&self, goal: &Document, traces: &[Trace]) -> Vec<Finding<Obstacle>> {
        if let Some(trace) = traces.first() {
            return vec![*Finding::expected(
                "`e →* e′`, since a goal is one judgment",
                trace.start.span,
            )];
        }
        match *self {
            Semantics::Impcore(basis) => check::check_goal(Impcore::new(basis.fork()), goal),
            Semantics::JavaScripty(limits, dialect) => {
                check::check_goal(JavaScripty::new(limits.clone(), dialect), goal)
            }
        }
    }

    /// The facts of a file that holds only assumptions.
    pub fn assume(&self, given: &Document) -> Result<Assumptions, Vec<Finding<Obstacle>>> {
        let (assumptions, verdict) = match *self {
            Semantics::Impcore(basis) => {
                let rules = Impcore::new(basis.fork());
                let assumptions =
                    Assumptions { facts: rules.facts().clone(), codes: Rc::default() };
                (assumptions, check::verify_as(Reading::Unknown, rules, given))
            }
            Semantics::JavaScripty(limits, dialect) => {
                let rules = JavaScripty::new(limits.clone(), dialect);
                (rules.assumptions(), check::verify_as(Reading::Unknown, rules, given))
            }
        };
        if verdict.findings.is_empty() { Ok(assumptions) } else { Err(verdict.findings) }
    }
}
