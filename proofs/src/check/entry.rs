//! The ways in.

use super::Verdict;
use super::file::{DocumentOf, File, Reading};
use super::renaming::renaming;
use crate::document::{Document, Part};
use crate::{Cause, Fault, Finding, Language};

/// Checks a file, and marks it if there is a `goal`. `language` may be called twice.
pub fn judge<L: Language>(
    language: impl Fn() -> L,
    document: &DocumentOf<L>,
    goal: Option<&DocumentOf<L>>,
) -> Verdict<L::Error> {
    match goal {
        Some(goal) => mark(language(), document, goal),
        None => verify(language, document),
    }
}

/// A file that holds only if its usual environments are empty is read that way.
fn verify<L: Language>(language: impl Fn() -> L, document: &DocumentOf<L>) -> Verdict<L::Error> {
    let mut file = File::new(language(), Reading::Unknown);
    file.check(document);
    // A claim that ran to a limit would only do so again.
    let is_at_limit =
        |finding: &Finding<_>| matches!(finding.fault, Fault::NoAnswer(Cause::Limit(_)));
    let is_loose = |finding: &Finding<_>| matches!(finding.fault, Fault::LooseFact);
    let findings = &file.verdict.findings;
    let assumes =
        document.parts.iter().any(|part| matches!(part, Part::Given(..) | Part::Case(..)))
            || findings.iter().any(is_loose);
    let undefined = file.names.first_undefined.get();
    if undefined.is_none() || assumes || findings.iter().all(is_at_limit) {
        return file.verdict;
    }
    let empty = verify_as(Reading::Empty, language(), document);
    let does_better = is_bare_outline(document) && empty.findings.len() < findings.len();
    match empty.findings.is_empty() || does_better {
        true => Verdict { read_as_empty: undefined, ..empty },
        false => file.verdict,
    }
}

pub fn verify_as<L: Language>(
    reading: Reading,
    language: L,
    document: &DocumentOf<L>,
) -> Verdict<L::Error> {
    let mut file = File::new(language, reading);
    file.check(document);
    file.verdict
}

/// Checks an answer, and counts how much of the goal it has right.
fn mark<L: Language>(
    language: L,
    answer: &DocumentOf<L>,
    goal: &DocumentOf<L>,
) -> Verdict<L::Error> {
    let mut file = File::new(language, Reading::Unknown);
    file.names.renamed = renaming(goal, answer);
    file.set_goal(goal);
    file.check(answer);
    file.verdict
}

/// What is wrong with a goal itself.
pub fn check_goal<L: Language>(language: L, goal: &DocumentOf<L>) -> Vec<Finding<L::Error>> {
    let mut file = File::new(language, Reading::Unknown);
    file.set_goal(goal);
    file.refuse_hopeless_goal();
    file.verdict.findings
}

/// Whether it has only judgments and named environments. Its writer may well take ρ to be empty.
fn is_bare_outline<J, F, D>(document: &Document<J, F, D>) -> bool {
    let names_environments = document
        .facts()
        .all(|fact| fact.equation.is_some_and(|equation| equation.is_of_environments));
    names_environments
        && document.trees().all(|tree| tree.wheres.is_empty())
        && document.judgments().all(|judgment| judgment.mentions.value.is_empty())
}
