//! Derivations in Impcore, with any changes to it, or in JavaScripty.

use super::verifier::Verifier;
use crate::impcore::ImpcoreSession;
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::proof::{Arrow, Fact, Judgment, JudgmentKind, Trace, TraceState};
use impcore_ast::{Dialect, FileId, Language, SourceMap, Span, text::joined};
use impcore_derivation::Piece;
use impcore_derivation::written::{Inference, Written};
use impcore_eval::verify::{Obstacle, Semantics, document_of};
use impcore_eval::{Limits, javascripty::substituted};
use impcore_messages::{Diagnostic, proofs};
use impcore_parser::notation::{self, Proof, Setting, typeset};
use impcore_proofs::transcript::{Scribe, as_typed, inference, rule_name};
use impcore_proofs::{Finding, check::Verdict, document};
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct BuiltIn {
    dialect: Dialect,
    limits: Limits,
    basis: Rc<ImpcoreSession>,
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

impl BuiltIn {
    pub(super) fn new(dialect: Dialect, settings: &Settings, context: &mut Context) -> BuiltIn {
        let basis = Rc::new(ImpcoreSession::on_the_rules(dialect, settings, context));
        BuiltIn { dialect, limits: settings.limits.clone(), basis }
    }

    fn semantics(&self) -> Semantics<'_> {
        match self.dialect.language == Language::JavaScripty {
            true => Semantics::JavaScripty(&self.limits, self.dialect),
            false => Semantics::Impcore(&self.basis.interpreter),
        }
    }

    fn sides(&self, judgment: &Judgment, sources: &SourceMap) -> [Vec<Piece>; 2] {
        if let JudgmentKind::Steps(from, arrow, to) = &judgment.kind {
            let to = to.as_ref().map_or(Piece::code("?"), |(to, _)| Piece::code(to));
            return step(Piece::code(from), *arrow, to);
        }
        let piece = |part| match part {
            typeset::Part::Program(text) => Piece::code(text),
            typeset::Part::Notation(text) => Piece::Mathematics(text.into()),
        };
        typeset::judgment(sources.text(judgment.span), self.dialect)
            .map(|side| side.into_iter().map(piece).collect())
    }
}

impl Verifier for BuiltIn {
    type Proof = Proof;
    type Error = Obstacle;

    fn dialect(&self) -> Option<Dialect> {
        Some(self.dialect)
    }

    fn read(&self, file: FileId, goal: Option<&Proof>, context: &mut Context) -> Proof {
        let (text, added) =
            (context.sources.file(file).text(), self.basis.interpreter.added_forms());
        let setting = Setting { added, substitute: Some(substituted), ..self.dialect.into() };
        let proof = notation::parse_proof(text, file, setting);
        // The book's notation takes a few words and symbols that were free to be names in the released one.
        if !proof.errors.is_empty()
            && goal.is_none()
            && let (lines, released_errors) = notation::parse(text, file, self.dialect)
            && released_errors.is_empty()
        {
            return Proof { document: document_of(&lines), traces: vec![], errors: vec![] };
        }
        for error in &proof.errors {
            context.error(|sources| proofs::built_in_reading_error(error, self.dialect, sources));
        }
        proof
    }

    fn first_judgment(proof: &Proof) -> Option<Span> {
        let first_step =
            || Some(proof.traces.iter().find_map(|trace| trace.steps.first())?.to.span);
        proof.document.nodes().next().map(|node| node.span).or_else(first_step)
    }

    fn check(&self, proof: &Proof, goal: Option<&Proof>) -> Verdict<Obstacle> {
        self.semantics().verify(&proof.document, &proof.traces, goal.map(|goal| &goal.document))
    }

    fn check_goal(&self, goal: &Proof) -> Vec<Finding<Obstacle>> {
        self.semantics().check_goal(&goal.document, &goal.traces)
    }

    fn explain(
        &self,
        obstacle: &Obstacle,
        finding: &Finding<Obstacle>,
        sources: &SourceMap,
    ) -> Diagnostic {
        let runtime_error =
            |error: &_| self.basis.setting(finding.node, sources).runtime_error(error);
        proofs::obstacle(obstacle, finding, sources, &runtime_error)
    }

    fn transcribe(&self, proof: &Proof, sources: &SourceMap) -> Written {
        let judgment =
            |judgment: &document::Judgment<Judgment>| self.sides(&judgment.syntax, sources);
        let fact = |fact: &document::Fact<Fact>| {
            Piece::Mathematics(typeset::formula(sources.text(fact.span), self.dialect).into())
        };
        let mut written =
            Scribe { sources, judgment: &judgment, fact: &fact }.transcribe(&proof.document);
        written.inferences.extend(proof.traces.iter().flat_map(|trace| steps_of(trace, sources)));
        written
    }
}

/// Each step is a tree of one node.
fn steps_of(trace: &Trace, sources: &SourceMap) -> Vec<Inference> {
    let code = |state: &TraceState| {
        state.exp.as_ref().map_or_else(|| as_typed(state.span, sources), Piece::code)
    };
    let (mut from, mut inferences) = (&trace.start, vec![]);
    for next in &trace.steps {
        let rules = match (&next.rules[..], next.arrow) {
            ([], Arrow::One) => "step".into(),
            (rules, _) => joined(rules.iter().copied().map(rule_name), ", "),
        };
        inferences.push(inference(
            step(code(from), next.arrow, code(&next.to)),
            rules,
            next.to.span,
            sources,
        ));
        from = &next.to;
    }
    inferences
}

fn step(from: Piece, arrow: Arrow, to: Piece) -> [Vec<Piece>; 2] {
    let arrow = Piece::Notation(if arrow == Arrow::One { " ⟶ " } else { " ⟶* " });
    [vec![from, arrow], vec![to]]
}
