//! Derivations in a language of the user's own.

use super::verifier::Verifier;
use crate::{Context, rulebook::NO_TERMINAL};
use impcore_ast::{Dialect, FileId, SourceMap, Span};
use impcore_derivation::written::Written;
use impcore_eval::Limits;
use impcore_messages::proofs::{Sample, reading_error};
use impcore_messages::{Diagnostic, rulebook::mistake};
use impcore_proofs::check::{self, Verdict};
use impcore_proofs::{Finding, transcript::Scribe};
use impcore_rulebook::language::{self, Proof, Prover};
use impcore_rulebook::{Language, Mistake};
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Own {
    pub language: Rc<Language>,
    pub limits: Limits,
}

impl Verifier for Own {
    type Proof = Proof;
    type Error = Mistake;

    fn dialect(&self) -> Option<Dialect> {
        None
    }

    fn read(&self, file: FileId, goal: Option<&Proof>, context: &mut Context) -> Proof {
        let proof = self.language.read_proof(context.sources.file(file).text(), file, goal);
        for error in &proof.errors {
            context.error(|sources| {
                reading_error(error, Sample::Own, sources, |own| mistake(own, NO_TERMINAL, sources))
            });
        }
        proof
    }

    fn first_judgment(proof: &Proof) -> Option<Span> {
        proof.document.nodes().next().map(|node| node.span)
    }

    fn check(&self, proof: &Proof, goal: Option<&Proof>) -> Verdict<Mistake> {
        let prover = || Prover::new(&self.language, &self.limits);
        check::judge(prover, &proof.document, goal.map(|goal| &goal.document))
    }

    fn check_goal(&self, goal: &Proof) -> Vec<Finding<Mistake>> {
        check::check_goal(Prover::new(&self.language, &self.limits), &goal.document)
    }

    fn explain(&self, own: &Mistake, _: &Finding<Mistake>, sources: &SourceMap) -> Diagnostic {
        mistake(own, NO_TERMINAL, sources)
    }

    fn transcribe(&self, proof: &Proof, sources: &SourceMap) -> Written {
        let typeset = |written: &language::Written| written.typeset(&self.language);
        let scribe = Scribe {
            sources,
            judgment: &|judgment| [vec![typeset(&judgment.syntax)], vec![]],
            fact: &|fact| typeset(&fact.syntax),
        };
        scribe.transcribe(&proof.document)
    }
}
