//! A rule of Impcore in a rule file. It is read as a derivation's lines are, but its expressions have metavariables.

use super::actions::Actions;
use super::facts::{Environments, facts};
use super::{Problem, SyntaxError, looks, spelling};
use impcore_ast::proof::{Fact, FactKind, Judgment};
use impcore_ast::rule_file::{ImpcoreRule, Statement, WrittenRule};
use impcore_ast::{Dialect, Span};
use impcore_proofs::read::Text;

pub fn parse_rules(
    text: &str,
    rules: &[WrittenRule],
    dialect: Dialect,
) -> Vec<Result<ImpcoreRule, SyntaxError>> {
    let respelt = spelling::respelt(text, dialect);
    let read = |rule: &WrittenRule| {
        let text = Text { respelt: &respelt, written: text, file: rule.conclusion.file };
        let mut actions = Actions::new(text, dialect.into());
        actions.schemas = Some(Default::default());
        let mut premises = vec![];
        for pieces in &rule.premises {
            premises
                .extend(pieces.read(|piece| statements(piece, &actions))?.into_iter().flatten());
        }
        let conclusion = judgment(rule.conclusion, &actions)?;
        let schemas = actions.schemas.unwrap_or_default().take().into_iter().collect();
        Ok(ImpcoreRule { name: rule.name, premises, conclusion, schemas })
    };
    rules.iter().map(read).collect()
}

fn statements(span: Span, actions: &Actions) -> Result<Vec<Statement>, SyntaxError> {
    let text = actions.text.at(span).trim();
    if looks::is_judgment(text) {
        return Ok(vec![Statement::Judgment(judgment(span, actions)?)]);
    }
    if text.ends_with(" printed") || text.ends_with(" read") {
        let effect = Fact { kind: FactKind::Words(text.into()), span: actions.span_of(text) };
        return Ok(vec![Statement::Fact(Box::new(effect))]);
    }
    let found = facts(actions.span_of(text), actions, &Environments::new());
    match found.iter().find(|fact| matches!(fact.kind, FactKind::Words(_))) {
        Some(words) => Err(SyntaxError { problem: Problem::NoPremise, span: words.span }),
        None => Ok(found.into_iter().map(Box::new).map(Statement::Fact).collect()),
    }
}

fn judgment(span: Span, actions: &Actions) -> Result<Box<Judgment>, SyntaxError> {
    actions.judgment(span).map(Box::new).map_err(|mut errors| errors.swap_remove(0))
}
