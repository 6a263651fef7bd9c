//! Marking an answer to a set goal.

use super::{Examiner, Summary, by_own_rules, dialect_of, listed};
use crate::rulebook::{NO_TERMINAL, own_language, refuse};
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::{FileId, Span, proof::Proof};
use impcore_eval::verify::{Fault, Finding, Reading};
use impcore_messages::proofs;
use impcore_parser::notation;
use impcore_rulebook::{Language, language as own};
use serde_json::Value;
use std::rc::Rc;

pub struct Goal(Kind);

enum Kind {
    BuiltIn(Box<BuiltIn>),
    Own(Rc<Language>, own::Goal, Settings),
}

/// In Impcore, with any changes to it, or in JavaScripty.
struct BuiltIn {
    examiner: Examiner,
    proof: Proof,
}

impl Goal {
    pub fn read(
        file: FileId,
        preference: &Preference,
        settings: &Settings,
        context: &mut Context,
    ) -> Result<Goal, Exit> {
        let Some(language) = own_language(context)? else {
            return Ok(Goal(Kind::BuiltIn(Box::new(BuiltIn::read(
                file, preference, settings, context,
            )?))));
        };
        let goal = language
            .goal(context.sources.file(file).text(), file)
            .map_err(|mistakes| refuse(&mistakes, NO_TERMINAL, context))?;
        Ok(Goal(Kind::Own(language, goal, settings.clone())))
    }

    /// Refuses a goal that no answer could meet.
    pub fn check(&self, context: &mut Context) -> Result<(), Exit> {
        match &self.0 {
            Kind::BuiltIn(goal) => goal.check(context),
            Kind::Own(language, goal, settings) => language
                .check_goal(goal, &settings.limits)
                .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context)),
        }
    }

    /// Reports what is wrong with an answer, and gives its mark and its verdict.
    pub fn mark(&self, file: FileId, context: &mut Context) -> (f64, Value) {
        self.judge(file, context).marked(&context.sources)
    }

    pub fn judge(&self, file: FileId, context: &mut Context) -> Summary {
        match &self.0 {
            Kind::BuiltIn(goal) => goal.judge(file, context),
            Kind::Own(language, goal, settings) => {
                by_own_rules(language, file, Some(goal), settings, context)
            }
        }
    }

    /// Where its judgment is written.
    pub fn span(&self) -> Option<Span> {
        match &self.0 {
            Kind::BuiltIn(goal) => super::nodes(&goal.proof).next().map(|node| node.span),
            Kind::Own(_, goal, _) => Some(goal.span()),
        }
    }

    pub(super) fn own(&self) -> Option<&own::Goal> {
        if let Kind::Own(_, goal, _) = &self.0 { Some(goal) } else { None }
    }
}

impl BuiltIn {
    fn read(
        file: FileId,
        preference: &Preference,
        settings: &Settings,
        context: &mut Context,
    ) -> Result<BuiltIn, Exit> {
        let examiner = Examiner::new(dialect_of(file, preference, context)?, settings, context);
        let (proof, errors) = notation::parse_proof(
            context.sources.file(file).text(),
            file,
            examiner.dialect,
            examiner.basis.interpreter.added_forms(),
        );
        let is_sound = examiner.report_syntax(file, &proof, &errors, context);
        is_sound.then_some(BuiltIn { examiner, proof }).ok_or(Exit::Failure)
    }

    fn check(&self, context: &mut Context) -> Result<(), Exit> {
        let findings = self.examiner.semantics().check_goal(&self.proof);
        self.examiner.report(&findings, false, context);
        findings.is_empty().then_some(()).ok_or(Exit::Failure)
    }

    fn judge(&self, file: FileId, context: &mut Context) -> Summary {
        let (examiner, errors_before) = (&self.examiner, context.tally.errors);
        let preference = Preference {
            fallback: Some(examiner.dialect.language.name().into()),
            ..Preference::default()
        };
        let own = Choice::work_out(&[file], &preference, context)
            .map_or(examiner.dialect, |choice| choice.dialect);
        let changes_language = own.language != examiner.dialect.language
            || own.extensions().any(|extension| !examiner.dialect.has(extension));
        if changes_language {
            context.report(proofs::other_language(Span::new(
                file,
                0,
                context.sources.file(file).line_range(1).end,
            )));
        }
        let (proof, errors) = notation::parse_proof(
            context.sources.file(file).text(),
            file,
            examiner.dialect,
            examiner.basis.interpreter.added_forms(),
        );
        let is_whole = examiner.report_syntax(file, &proof, &errors, context);
        let mut verdict = examiner.semantics().verify(&proof, Some(&self.proof), Reading::Unknown);
        // That no tree concludes the goal is no news beside a reason why one could not be read.
        let is_in_answer = |finding: &Finding| finding.span.file == file;
        let has_reason = !is_whole || verdict.findings.iter().any(is_in_answer);
        verdict.findings.retain(|finding| !has_reason || is_in_answer(finding));
        verdict
            .redefined
            .iter()
            .for_each(|&name| context.report(proofs::defined_again(name, true)));
        examiner.report(&verdict.findings, is_whole, context);
        let holds = context.tally.errors == errors_before;
        let assumes_more = changes_language
            || verdict.findings.iter().any(|finding| matches!(finding.fault, Fault::BeyondTheGoal));
        let mark = match holds {
            true => 1.0,
            false if assumes_more || verdict.right == 0 => 0.0,
            // A fault that is in no needed node costs as much as one more would.
            false => {
                (verdict.right as f64 / verdict.needed.max(verdict.right + 1) as f64).min(0.99)
            }
        };
        let (nodes, conclusion) = (listed(&proof, &verdict), verdict.conclusions.first().copied());
        Summary {
            file,
            holds,
            nodes,
            proof: Some((proof, examiner.dialect)),
            mark: Some(mark),
            conclusion,
        }
    }
}
