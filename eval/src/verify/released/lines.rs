//! The released lines of a file, as a document.

use super::finding::{Finding, released};
use crate::verify::{Document, Obstacle};
use crate::{Limits, impcore, javascripty};
use impcore_ast::notation::{self, Line, Term, TermKind};
use impcore_ast::proof::{
    Environment, Fact, FactKind, Formula, Judgment, JudgmentKind, Literal, State,
};
use impcore_ast::{Ident, Language, Span, stack::deeper};
use impcore_proofs::Outline;
use impcore_proofs::check::{Reading, Verdict, verify_as};
use impcore_proofs::document::{self, Equation, Mentions, Node};

/// Checks derivations about Impcore or Kamin's language. `interpreter` holds the initial basis.
///
/// They hold only if there is no finding, and the lines had no syntax error. An undefined ξ or ρ is empty.
pub fn impcore(lines: &[Line], interpreter: impcore::Interpreter) -> Vec<Finding> {
    let rules = impcore::tools::verify::Rules::new(interpreter);
    findings(verify_as(Reading::Empty, rules, &document_of(lines)))
}

/// The same for JavaScripty's evaluation and typing derivations.
pub fn javascripty(lines: &[Line], limits: Limits) -> Vec<Finding> {
    let rules = javascripty::tools::verify::Rules::new(limits, Language::JavaScripty.into());
    findings(verify_as(Reading::Empty, rules, &document_of(lines)))
}

pub fn document_of(lines: &[Line]) -> Document {
    let mut outline = Outline::default();
    for line in lines {
        match line {
            Line::Definition(def) => outline.declaration(def.clone()),
            Line::Environment(name, meaning) => outline.facts(vec![definition(*name, meaning)], 0),
            Line::Node(node) => {
                let syntax = Judgment { kind: judgment(&node.judgment), span: node.span };
                let judgment =
                    document::Judgment { syntax, span: node.span, mentions: Mentions::default() };
                outline.node(Node::new(judgment, node.by), node.depth);
            }
            Line::Broken { depth: Some(depth) } => {
                outline.node(Node::unread(Span::default()), *depth)
            }
            Line::Broken { depth: None } => outline.spoil(),
        }
    }
    outline.finish(!lines.iter().any(|line| matches!(line, Line::Broken { .. })))
}

fn findings(verdict: Verdict<Obstacle>) -> Vec<Finding> {
    verdict.findings.into_iter().map(released).collect()
}

fn definition(name: Ident, meaning: &notation::Environment) -> document::Fact<Fact> {
    let (left, span) = (
        Environment { base: Some(name), updates: vec![], span: name.span },
        name.span.to(meaning.span),
    );
    let equation =
        Equation { left: Some(name), right: None, has_lookup: false, is_of_environments: true };
    let syntax = Fact { kind: FactKind::Same(left, environment(meaning)), span };
    document::Fact::new(syntax, span, vec![name], Some(equation))
}

fn judgment(written: &notation::Judgment) -> JudgmentKind {
    match written {
        notation::Judgment::Expression(def, before, after) => {
            let after = after.as_ref().map(|(value, after)| (formula(value), state(after)));
            JudgmentKind::Expression(def.clone(), state(before), after)
        }
        notation::Judgment::Definition(def, before, after) => {
            JudgmentKind::Definition(def.clone(), state(before), after.as_ref().map(state))
        }
        notation::Judgment::Evaluates(start, exp, value) => {
            JudgmentKind::Evaluates(environment(start), exp.clone(), value.as_ref().map(formula))
        }
        notation::Judgment::HasType(start, exp, type_) => {
            JudgmentKind::HasType(environment(start), exp.clone(), type_.as_ref().map(formula))
        }
    }
}

fn state(written: &notation::State) -> State {
    State {
        globals: environment(&written.globals),
        functions: environment(&written.functions),
        formals: written.formals.as_ref().map(environment),
    }
}

fn environment(written: &notation::Environment) -> Environment {
    let update = |bindings: &Vec<(_, Term)>| {
        bindings.iter().map(|(name, term)| (*name, formula(term))).collect()
    };
    let updates = deeper(|| written.updates.iter().map(update).collect());
    Environment { base: written.base, updates, span: written.span }
}

fn formula(term: &Term) -> Formula {
    let literal = match &term.kind {
        TermKind::Word(word) => Literal::Word(word.clone()),
        TermKind::User { formals, locals, body } => {
            Literal::User { formals: formals.clone(), locals: locals.clone(), body: body.clone() }
        }
        TermKind::Value(exp) => Literal::Value(exp.clone()),
        TermKind::Closure(exp, kept) => Literal::Closure(exp.clone(), environment(kept)),
        TermKind::Type(type_) => Literal::Type(type_.clone()),
    };
    Formula::literal(literal, term.span)
}
