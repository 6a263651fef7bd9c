//! Marking an answer to a set goal.

use super::{Examiner, dialect_of, nodes};
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::notation::{By, Node};
use impcore_ast::{FileId, Span, proof::Proof};
use impcore_eval::verify::{Fault, Finding, Reading};
use impcore_messages::{one_line, proofs};
use impcore_parser::notation;
use serde_json::{Value, json};
use std::collections::HashMap;

pub struct Goal {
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
        let examiner = Examiner::new(dialect_of(file, preference, context)?, settings, context);
        let (proof, errors) =
            notation::parse_proof(context.sources.file(file).text(), file, examiner.dialect);
        let is_sound = examiner.report_syntax(file, &proof, &errors, context);
        is_sound.then_some(Goal { examiner, proof }).ok_or(Exit::Failure)
    }

    /// Refuses a goal that no answer could meet.
    pub fn check(&self, context: &mut Context) -> Result<(), Exit> {
        let findings = self.examiner.semantics().check_goal(&self.proof);
        self.examiner.report(&findings, false, context);
        findings.is_empty().then_some(()).ok_or(Exit::Failure)
    }

    /// Reports what is wrong with an answer, and gives its mark and its verdict.
    pub fn mark(&self, file: FileId, context: &mut Context) -> (f64, Value) {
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
        let (proof, errors) =
            notation::parse_proof(context.sources.file(file).text(), file, examiner.dialect);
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
        let mark = (mark * 1e4).round() / 1e4;
        let mut summary =
            examiner.summary(&one_line(context.sources.file(file).name()), holds, &proof);
        summary["mark"] = if mark.fract() == 0.0 { json!(mark as u8) } else { json!(mark) };
        let source = |span: Span| {
            one_line(&context.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" "))
        };
        summary["conclusion"] = verdict
            .conclusions
            .first()
            .copied()
            .or(nodes(&proof).next().map(|node| node.span))
            .map(source)
            .into();
        let results: HashMap<Span, bool> = verdict.judgments.into_iter().collect();
        let describe = |node: &Node| {
            let rule =
                if let Some(By::Rule(name)) = node.by { Some(name.to_string()) } else { None };
            let line = context.sources.file(file).line_of(node.span.start());
            json!({ "line": line, "depth": node.depth, "judgment": source(node.span), "rule": rule, "ok": results.get(&node.span) })
        };
        summary["nodes"] = nodes(&proof).map(describe).collect();
        (mark, summary)
    }
}
