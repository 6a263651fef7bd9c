//! Checking a file of derivations.

mod goal;
mod transcript;
mod verdict;

pub use goal::Goal;
pub use verdict::Summary;

use crate::impcore::ImpcoreSession;
use crate::rulebook::{NO_TERMINAL, own_language, refuse};
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::notation::{Line, Node};
use impcore_ast::proof::{Arrow, FactKind, Proof, Remark, TraceStep};
use impcore_ast::{Dialect, FileId, Language, Span};
use impcore_eval::Stop;
use impcore_eval::verify::{Assumptions, Fault, Finding, Reading, Semantics, Verdict};
use impcore_messages::proofs;
use impcore_parser::notation::{self, SyntaxError};
use impcore_rulebook::language as own;
use std::collections::HashMap;

/// One language's rules, and the wording of what they find.
pub(crate) struct Examiner {
    dialect: Dialect,
    settings: Settings,
    basis: ImpcoreSession,
}

/// Reports what is wrong in a file, and gives the verdict, as text or as JSON.
pub fn verify(
    file: FileId,
    preference: &Preference,
    settings: &Settings,
    as_json: bool,
    context: &mut Context,
) -> Result<(), Exit> {
    let summary = judge(file, preference, settings, context)?;
    if as_json {
        context.say(&format!("{}\n", summary.to_json(&context.sources)));
    } else if summary.holds {
        context.say(&summary.to_text(&context.sources));
    }
    Ok(())
}

/// Reports what is wrong in a file that has no goal.
pub fn judge(
    file: FileId,
    preference: &Preference,
    settings: &Settings,
    context: &mut Context,
) -> Result<Summary, Exit> {
    let own = own_language(context)?;
    context.tally.make_room();
    if let Some(language) = own {
        return Ok(by_own_rules(&language, file, None, settings, context));
    }
    let errors = context.tally.errors;
    let examiner = Examiner::new(dialect_of(file, preference, context)?, settings, context);
    let (proof, verdict) = examiner.verify(file, context);
    let (holds, nodes) = (context.tally.errors == errors, listed(&proof, &verdict));
    Ok(Summary {
        file,
        holds,
        nodes,
        proof: Some((proof, examiner.dialect)),
        mark: None,
        conclusion: None,
    })
}

fn by_own_rules(
    language: &impcore_rulebook::Language,
    file: FileId,
    goal: Option<&own::Goal>,
    settings: &Settings,
    context: &mut Context,
) -> Summary {
    let own::Verdict { mistakes, nodes, mark, conclusion } =
        language.verify(context.sources.file(file).text(), file, goal, &settings.limits);
    refuse(&mistakes, NO_TERMINAL, context);
    if nodes.is_empty() && mistakes.is_empty() {
        context.report(proofs::no_judgment(context.sources.file(file).name()));
    }
    let holds = mistakes.is_empty() && !nodes.is_empty();
    Summary { file, holds, nodes, proof: None, mark: goal.map(|_| mark), conclusion }
}

pub fn dialect_of(
    file: FileId,
    preference: &Preference,
    context: &mut Context,
) -> Result<Dialect, Exit> {
    // `--lang` overrules the whole first line, since an extension can make a false judgment true.
    let deciding = if preference.language.is_some() { &[][..] } else { &[file] };
    let is_javascripty = notation::is_about_javascripty(context.sources.file(file).text());
    let usual = if is_javascripty { Language::JavaScripty } else { Language::default() };
    Ok(Choice::or(usual, deciding, preference, context)?.dialect)
}

impl Examiner {
    pub(crate) fn new(dialect: Dialect, settings: &Settings, context: &mut Context) -> Examiner {
        Examiner {
            dialect,
            settings: settings.clone(),
            basis: ImpcoreSession::on_the_rules(dialect, settings, context),
        }
    }

    /// Reads the facts of `--given`, which may be about these environments alone.
    pub(crate) fn assume(
        &self,
        text: &str,
        environments: &[&str],
        context: &mut Context,
    ) -> Result<Assumptions, Exit> {
        let file = context.sources.add("--given", text);
        let (proof, errors) =
            notation::parse_given(context.sources.file(file).text(), file, self.dialect);
        self.report_errors(&errors, context);
        errors.is_empty().then_some(()).ok_or(Exit::Usage)?;
        let assumed = self.semantics().assume(&proof).map_err(|findings| {
            self.report(&findings, false, context);
            Exit::Failure
        })?;
        let defines = |(_, remark): &(usize, Remark)| matches!(remark, Remark::Given(facts, _) if facts.iter().any(|fact| matches!(fact.kind, FactKind::Same(..))));
        if proof.remarks.iter().any(defines)
            || assumed.facts.environments().iter().any(|name| !environments.contains(&&**name))
        {
            return Err(context.usage(format!(
                "`--given` takes facts about what is bound in {}",
                environments.join(" and ")
            )));
        }
        Ok(assumed)
    }

    fn semantics(&self) -> Semantics<'_> {
        match self.dialect.language == Language::JavaScripty {
            true => Semantics::JavaScripty(&self.settings.limits, self.dialect),
            false => Semantics::Impcore(&self.basis.interpreter),
        }
    }

    fn verify(&self, file: FileId, context: &mut Context) -> (Proof, Verdict) {
        let text = context.sources.file(file).text();
        let (mut proof, mut errors) =
            notation::parse_proof(text, file, self.dialect, self.basis.interpreter.added_forms());
        // The book's notation takes a few words and symbols that were free to be names in the released one.
        if !errors.is_empty()
            && let (lines, released_errors) = notation::parse(text, file, self.dialect)
            && released_errors.is_empty()
        {
            (proof, errors) = (Proof { lines, ..Proof::default() }, vec![]);
        }
        let is_whole = self.report_syntax(file, &proof, &errors, context);
        let mut verdict = self.semantics().verify(&proof, None, Reading::Unknown);
        // A claim that ran to a limit would only do so again.
        let is_at_limit = |finding: &Finding| matches!(&finding.fault, Fault::NoAnswer(cause) if cause.stop().is_some_and(Stop::is_limit));
        if let Some(name) = verdict.undefined.filter(|_| !verdict.findings.iter().all(is_at_limit))
            && let Some(empty) = self.on_the_empty_reading(&proof, &verdict)
        {
            // A line that could not be read may be all that is wrong.
            is_whole.then(|| context.report(proofs::read_as_empty(name)));
            verdict = empty;
        }
        verdict
            .redefined
            .iter()
            .for_each(|&name| context.report(proofs::defined_again(name, false)));
        self.report(&verdict.findings, is_whole, context);
        (proof, verdict)
    }

    /// If the file assumes nothing, and holds that way. One in the released notation need only do better.
    fn on_the_empty_reading(&self, proof: &Proof, unknown: &Verdict) -> Option<Verdict> {
        let assumes = proof
            .remarks
            .iter()
            .any(|(_, remark)| matches!(remark, Remark::Given(..) | Remark::Case(..)));
        let empty = (!assumes).then(|| self.semantics().verify(proof, None, Reading::Empty))?;
        let is_released = proof.remarks.is_empty() && proof.formulas.is_empty();
        (empty.findings.is_empty() || is_released && empty.findings.len() < unknown.findings.len())
            .then_some(empty)
    }

    /// False if there is anything to report.
    fn report_syntax(
        &self,
        file: FileId,
        proof: &Proof,
        errors: &[SyntaxError],
        context: &mut Context,
    ) -> bool {
        self.report_errors(errors, context);
        let is_empty = errors.is_empty()
            && nodes(proof).next().is_none()
            && proof.traces.iter().all(|trace| trace.steps.is_empty());
        if is_empty {
            context.report(proofs::no_judgment(context.sources.file(file).name()));
        }
        errors.is_empty() && !is_empty
    }

    fn report_errors(&self, errors: &[SyntaxError], context: &mut Context) {
        for error in errors {
            context.error(|sources| {
                proofs::syntax_error(error, self.dialect.language == Language::JavaScripty, sources)
            });
        }
    }

    fn report(&self, findings: &[Finding], is_whole: bool, context: &mut Context) {
        let is_right_so_far =
            is_whole && findings.iter().all(|finding| matches!(finding.fault, Fault::Hole));
        for finding in findings {
            context.error(|sources| {
                let explain =
                    |error: &_| self.basis.setting(finding.node, sources).runtime_error(error);
                proofs::finding(finding, is_right_so_far, sources, &explain)
            });
        }
    }
}

fn listed(proof: &Proof, verdict: &Verdict) -> Vec<own::Checked> {
    let results: HashMap<Span, bool> = verdict.judgments.iter().copied().collect();
    let checked = |node: &Node| own::Checked {
        span: node.span,
        depth: node.depth,
        by: node.by,
        is_claim: node.by.is_none(),
        is_right: results.get(&node.span).copied(),
    };
    let step = |step: &TraceStep| own::Checked {
        span: step.to.span,
        depth: 0,
        by: step.rules.last().copied(),
        is_claim: step.arrow == Arrow::Many,
        is_right: results.get(&step.to.span).copied(),
    };
    let mut all: Vec<_> = nodes(proof)
        .map(checked)
        .chain(proof.traces.iter().flat_map(|trace| &trace.steps).map(step))
        .collect();
    all.sort_by_key(|one| one.span);
    all
}

fn nodes(proof: &Proof) -> impl Iterator<Item = &Node> {
    proof
        .lines
        .iter()
        .filter_map(|line| if let Line::Node(node) = line { Some(&**node) } else { None })
}
