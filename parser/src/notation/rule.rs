//! A rule of Impcore in a rule file. It is read as a derivation's lines are, but its expressions have metavariables.

use super::actions::Actions;
use super::{Problem, SyntaxError, facts::facts, formula::formula, layout, line::line, spelling};
use impcore_ast::notation::{Line, Node};
use impcore_ast::rule_file::{ImpcoreRule, Schema, Statement, WrittenRule};
use impcore_ast::{
    Dialect, Span,
    proof::{Fact, FactKind},
};

/// Deeper parts are left unread, and so are refused.
const DEEPEST: usize = 100;

pub fn parse_rules(
    text: &str,
    rules: &[WrittenRule],
    dialect: Dialect,
) -> Vec<Result<ImpcoreRule, SyntaxError>> {
    let respelt = spelling::respelt(text, false);
    let read = |rule: &WrittenRule| {
        let actions = Actions {
            schemas: Some(Default::default()),
            ..Actions::new(&respelt, text, rule.conclusion.file, dialect, false)
        };
        let mut premises = vec![];
        for pieces in &rule.premises {
            premises
                .extend(pieces.read(|piece| statements(piece, &actions))?.into_iter().flatten());
        }
        let conclusion = judgment(rule.conclusion, &actions)?;
        let (formulas, schemas) = (
            actions.formulas.take().into_iter().collect(),
            actions.schemas.unwrap_or_default().take(),
        );
        Ok(ImpcoreRule {
            name: rule.name,
            premises,
            conclusion,
            formulas,
            schemas: schemas.into_iter().collect(),
        })
    };
    rules.iter().map(read).collect()
}

fn statements(span: Span, actions: &Actions) -> Result<Vec<Statement>, SyntaxError> {
    let text = actions.text[span.range()].trim();
    if layout::is_judgment(text) {
        return Ok(vec![Statement::Judgment(judgment(span, actions)?)]);
    }
    if text.ends_with(" printed") || text.ends_with(" read") {
        let effect = Fact { kind: FactKind::Words(text.into()), span: actions.span_of(text) };
        return Ok(vec![Statement::Fact(Box::new(effect))]);
    }
    let found = facts(actions.span_of(text), actions);
    match found.iter().find(|fact| matches!(fact.kind, FactKind::Words(_))) {
        Some(words) => Err(SyntaxError { problem: Problem::NoPremise, span: words.span }),
        None => Ok(found.into_iter().map(Box::new).map(Statement::Fact).collect()),
    }
}

fn judgment(span: Span, actions: &Actions) -> Result<Box<Node>, SyntaxError> {
    match line(span, actions).map_err(|mut errors| errors.swap_remove(0))? {
        Line::Node(node) if node.by.is_none() => Ok(node),
        _ => Err(SyntaxError { problem: Problem::NoPremise, span }),
    }
}

pub(super) fn schema(span: Span, actions: &Actions) -> Schema {
    within(actions.text[span.range()].trim(), actions, DEEPEST)
}

fn within(text: &str, actions: &Actions, levels: usize) -> Schema {
    let word = |text: &str| {
        let span = actions.span_of(text.trim());
        let is_word = !text.trim().is_empty() && !text.trim().contains([' ', '(', ')', ',']);
        is_word.then(|| actions.ident(span.start(), span.end()))
    };
    let (head, parts, is_concrete) =
        match text.strip_suffix(')').and_then(|text| text.split_once('(')).filter(|_| levels > 0) {
            Some(("", inside)) => {
                let mut items = parted(inside, char::is_whitespace);
                items.retain(|item| !item.is_empty());
                (items.first().and_then(|head| word(head)), items.get(1..).map(<[_]>::to_vec), true)
            }
            Some((head, inside)) if inside.trim().is_empty() => (word(head), Some(vec![]), false),
            Some((head, inside)) => (word(head), Some(parted(inside, |next| next == ',')), false),
            None => (word(text), None, false),
        };
    let parts = parts
        .map(|parts| parts.into_iter().map(|part| within(part, actions, levels - 1)).collect());
    Schema {
        head,
        parts,
        is_concrete,
        formula: formula(actions.span_of(text), actions),
        span: actions.span_of(text),
    }
}

/// Cut at each separator that is outside all brackets.
fn parted(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |next: char| {
        depth += i32::from("({".contains(next)) - i32::from(")}".contains(next));
        depth == 0 && is_separator(next)
    };
    text.split(is_cut).map(str::trim).collect()
}
