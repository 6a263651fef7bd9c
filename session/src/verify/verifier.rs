//! Reads, checks and reports on a file, in whichever language a [`Verifier`] has.

use super::verdict::Summary;
use crate::{Context, Exit};
use impcore_ast::{Dialect, FileId, SourceMap, Span};
use impcore_derivation::written::Written;
use impcore_messages::{Diagnostic, proofs};
use impcore_proofs::{Fault, Finding, check::Verdict};

/// One language's reader and rules, and the wording of what they find.
pub(super) trait Verifier: Clone + 'static {
    type Proof: 'static;
    type Error;

    /// `None` for a language of the user's own.
    fn dialect(&self) -> Option<Dialect>;

    /// Reports its syntax errors. An answer is read with its `goal`'s names.
    fn read(&self, file: FileId, goal: Option<&Self::Proof>, context: &mut Context) -> Self::Proof;

    fn first_judgment(proof: &Self::Proof) -> Option<Span>;

    fn check(&self, proof: &Self::Proof, goal: Option<&Self::Proof>) -> Verdict<Self::Error>;

    fn check_goal(&self, goal: &Self::Proof) -> Vec<Finding<Self::Error>>;

    fn explain(
        &self,
        error: &Self::Error,
        finding: &Finding<Self::Error>,
        sources: &SourceMap,
    ) -> Diagnostic;

    fn transcribe(&self, proof: &Self::Proof, sources: &SourceMap) -> Written;
}

/// A verifier with its goal, if there is one, whatever its types are.
pub(super) trait Judge {
    fn dialect(&self) -> Option<Dialect>;

    fn judge(&self, file: FileId, context: &mut Context) -> Summary;

    /// Refuses a goal that no answer could meet.
    fn check_goal(&self, context: &mut Context) -> Result<(), Exit>;

    fn goal_span(&self) -> Option<Span>;
}

struct Task<V: Verifier> {
    verifier: V,
    goal: Option<V::Proof>,
}

pub(super) fn task<V: Verifier>(
    verifier: V,
    goal: Option<FileId>,
    context: &mut Context,
) -> Result<Box<dyn Judge>, Exit> {
    let errors = context.tally.errors;
    let goal = goal.map(|file| read(&verifier, file, None, context));
    if context.tally.errors > errors {
        return Err(Exit::Failure);
    }
    Ok(Box::new(Task { verifier, goal }))
}

impl<V: Verifier> Judge for Task<V> {
    fn dialect(&self) -> Option<Dialect> {
        self.verifier.dialect()
    }

    fn judge(&self, file: FileId, context: &mut Context) -> Summary {
        let (errors, goal) = (context.tally.errors, self.goal.as_ref());
        let proof = read(&self.verifier, file, goal, context);
        let is_whole = context.tally.errors == errors;
        let mut verdict = self.verifier.check(&proof, goal);
        if verdict.nodes.is_empty() {
            // That nothing concludes the goal is no news in a file that has no judgment.
            verdict.findings.retain(|finding| finding.span.file == file);
        }
        // A line that could not be read may be all that is wrong.
        let emptied = verdict.read_as_empty.filter(|_| is_whole).map(proofs::read_as_empty);
        let redefined =
            verdict.redefined.iter().map(|&name| proofs::defined_again(name, goal.is_some()));
        let mistaken = verdict.expression_variable.map(proofs::expression_variable);
        emptied
            .into_iter()
            .chain(redefined)
            .chain(mistaken)
            .for_each(|remark| context.report(remark));
        self.report(&verdict.findings, is_whole, context);
        let (holds, verifier) = (context.tally.errors == errors, self.verifier.clone());
        Summary {
            file,
            holds,
            dialect: verifier.dialect(),
            mark: goal.map(|_| if holds { 1.0 } else { verdict.partial_mark() }),
            conclusion: verdict.conclusions.first().copied(),
            nodes: verdict.nodes,
            transcribe: Box::new(move |sources| verifier.transcribe(&proof, sources)),
        }
    }

    fn check_goal(&self, context: &mut Context) -> Result<(), Exit> {
        let findings: Vec<_> =
            self.goal.iter().flat_map(|goal| self.verifier.check_goal(goal)).collect();
        self.report(&findings, false, context);
        if findings.is_empty() { Ok(()) } else { Err(Exit::Failure) }
    }

    fn goal_span(&self) -> Option<Span> {
        V::first_judgment(self.goal.as_ref()?)
    }
}

impl<V: Verifier> Task<V> {
    fn report(&self, findings: &[Finding<V::Error>], is_whole: bool, context: &mut Context) {
        let is_right_so_far =
            is_whole && findings.iter().all(|finding| matches!(finding.fault, Fault::Hole));
        for finding in findings {
            context.error(|sources| {
                proofs::finding(finding, is_right_so_far, sources, |own| {
                    self.verifier.explain(own, finding, sources)
                })
            });
        }
    }
}

fn read<V: Verifier>(
    verifier: &V,
    file: FileId,
    goal: Option<&V::Proof>,
    context: &mut Context,
) -> V::Proof {
    let errors = context.tally.errors;
    let proof = verifier.read(file, goal, context);
    if context.tally.errors == errors && V::first_judgment(&proof).is_none() {
        context.report(proofs::no_judgment(context.sources.file(file).name()));
    }
    proof
}
