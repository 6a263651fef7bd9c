//! What only Impcore or JavaScripty can explain about a derivation.

use crate::{Stop, impcore, javascripty};
use impcore_ast::Extension;
use impcore_proofs::Cause;

#[derive(Debug)]
pub enum Obstacle {
    Impcore(Box<impcore::Error>),
    JavaScripty(Box<javascripty::Error>),
    Typing(Box<javascripty::TypeError>),
    /// This variant of the rules lacks the judgment.
    NoSuchJudgment(Extension),
    /// A line of a trace comes so many steps after the line before it.
    SeveralSteps {
        count: usize,
        next: String,
    },
    /// A line of a trace names a rule that its step does not use.
    OtherRule {
        redex: String,
    },
}

impl Obstacle {
    /// The limit that was reached, if that is all that went wrong.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Obstacle::Impcore(error) if let impcore::Problem::Stopped(stop) = error.problem => {
                Some(stop)
            }
            Obstacle::JavaScripty(error)
                if let javascripty::Problem::Stopped(stop) = error.problem =>
            {
                Some(stop)
            }
            Obstacle::Typing(error)
                if let javascripty::TypeProblem::Stopped(stop) = error.problem =>
            {
                Some(stop)
            }
            Obstacle::Impcore(_) | Obstacle::JavaScripty(_) | Obstacle::Typing(_) => None,
            Obstacle::NoSuchJudgment(_)
            | Obstacle::SeveralSteps { .. }
            | Obstacle::OtherRule { .. } => None,
        }
    }

    /// As the reason why a question has no answer.
    pub(crate) fn cause(self) -> Cause<Obstacle> {
        if self.stop().is_some() { Cause::Limit(self) } else { Cause::Stuck(self) }
    }
}
