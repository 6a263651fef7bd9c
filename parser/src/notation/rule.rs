//! A rule of Impcore in a rule file. It is read as a derivation's lines are, but its expressions have metavariables.

use super::actions::Actions;
use super::facts::{Environments, facts};
use super::{Problem, SyntaxError, looks, spelling};
use impcore_ast::proof::{Fact, FactKind, Judgment};
use impcore_ast::rule_file::{ImpcoreRule, Statement, WrittenRule};
use impcore_ast::{Dialect, Ident, Span};
use impcore_proofs::read::Text;

pub fn parse_rules(
    text: &str,
    rules: &[&WrittenRule],
    dialect: Dialect,
) -> Vec<Result<ImpcoreRule, SyntaxError>> {
    let respelt = with_whole_subscripts(spelling::respelt(text, dialect), text);
    let read = |rule: &WrittenRule| {
        let text = Text { respelt: &respelt, written: text, file: rule.conclusion.file };
        let mut actions = Actions::new(text, dialect.into());
        actions.schemas = Some(Default::default());
        let mut premises = vec![];
        for pieces in &rule.premises {
            premises.extend(pieces.read(text.written, |piece| statements(piece, &actions))?);
        }
        let conclusion = judgment(rule.conclusion, &actions)?;
        let schemas = actions.schemas.unwrap_or_default().take().into_iter().collect();
        Ok(ImpcoreRule { name: rule.name, premises, conclusion, schemas })
    };
    rules.iter().copied().map(read).collect()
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
    if let Some(names) = distinct(text, actions) {
        return Ok(vec![Statement::Distinct(names, actions.span_of(text))]);
    }
    let found = facts(actions.span_of(text), actions, &Environments::new());
    match found.iter().find(|fact| matches!(fact.kind, FactKind::Words(_))) {
        Some(words) => Err(SyntaxError { problem: Problem::NoPremise, span: words.span }),
        None => Ok(found.into_iter().map(Box::new).map(Statement::Fact).collect()),
    }
}

fn distinct(text: &str, actions: &Actions) -> Option<Vec<Ident>> {
    let list = text.strip_suffix("distinct")?.trim_end();
    let name = |word: &str| {
        let span = actions.span_of(word.trim());
        (!word.trim().is_empty() && !word.trim().contains(' '))
            .then(|| actions.ident(span.start(), span.end()))
    };
    list.strip_suffix("all").unwrap_or(list).split(',').map(name).collect()
}

/// The `-` of `xi_{n-1}` would end the name, so that becomes `xi_n₋1`, which is as long.
fn with_whole_subscripts(mut respelt: String, written: &str) -> String {
    for (at, _) in written.match_indices("_{") {
        let rest = &written[at + 2..];
        let inside = &rest[..rest
            .find(|next: char| !next.is_ascii_alphanumeric() && !"+-".contains(next))
            .unwrap_or(0)];
        // Respelling may have moved the letters of a word about, so all of it is written again.
        let before = written[..at].trim_end_matches(char::is_alphabetic);
        let start = before.strip_suffix('\\').unwrap_or(before).len();
        let stem = written[start..at].replace('\\', " ");
        let (lowered, end) = (
            format!("{stem}_{}", inside.replace('+', "₊").replace('-', "₋")),
            at + inside.len() + 3,
        );
        if rest[inside.len()..].starts_with('}')
            && start + lowered.len() == end
            && respelt.get(start..end).is_some()
        {
            respelt.replace_range(start..end, &lowered);
        }
    }
    respelt
}

fn judgment(span: Span, actions: &Actions) -> Result<Box<Judgment>, SyntaxError> {
    actions.judgment(span).map(Box::new).map_err(|mut errors| errors.swap_remove(0))
}
