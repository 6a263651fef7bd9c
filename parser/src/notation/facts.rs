//! Side conditions and assumptions, such as `x ∈ dom ρ` and `ρ(x) ≠ 0`.

use super::actions::Actions;
use super::fragments::environment_length;
use super::substitution;
use impcore_ast::proof::Relation::{self, Equal, Unequal};
use impcore_ast::proof::{Fact, FactKind, Formula, FormulaKind, Literal, letter};
use impcore_ast::{Name, Span, symbols::RELATIONS};
use impcore_proofs::read::string_length;
use std::collections::HashSet;

/// The names that have been defined as environments.
pub(super) type Environments = HashSet<Name>;

/// One that begins another comes after it.
const MEMBERSHIPS: &[(&str, bool)] = &[
    ("∉", false),
    (" notin ", false),
    (" not in ", false),
    (" !in ", false),
    ("∈", true),
    (" in ", true),
];
/// In JavaScripty these belong to a formula.
const OPERATORS: &[&str] = &["===", "!==", "=>", "<=", ">=", "<", ">", "≤", "≥"];

/// Commas, `and` or two spaces part them. What is no fact comes back as [`FactKind::Words`].
pub(super) fn facts(span: Span, actions: &Actions, known: &Environments) -> Vec<Fact> {
    let is_read =
        |facts: &Vec<Fact>| facts.iter().all(|fact| !matches!(fact.kind, FactKind::Words(_)));
    let parted = |separators: &[&str]| -> Vec<Fact> {
        let found = outermost(span, actions, |rest, written| {
            let begins = |separator: &&&str| match **separator {
                "  " => ["  ", r"\quad", r"\qquad"].iter().any(|gap| written.starts_with(gap)),
                other => rest.starts_with(other),
            };
            separators.iter().find(begins).map(|separator| (separator.len(), ()))
        });
        between(span, &found, actions)
            .into_iter()
            .filter(|part| !part.range().is_empty())
            .flat_map(|part| fact(part, actions, known))
            .collect()
    };
    // Two spaces may only be wide spacing, and a comma may be part of one fact, as in `x, y ∈ dom ρ`.
    let ways: [&[&str]; 4] =
        [&[",", "  ", " and ", "∧"], &[",", " and ", "∧"], &["  ", " and ", "∧"], &[]];
    ways.into_iter().map(parted).find(is_read).unwrap_or_else(|| parted(ways[2]))
}

/// Whether a text such as `ρ′` or `a{x ↦ 1}` can only be an environment.
pub(super) fn is_environment(text: &str, known: &Environments) -> bool {
    let (name, whole) = environment_length(text);
    let is_named_so = letter(&text[..name]).is_some_and(|letter| "ξρφEΓ".contains(letter))
        || known.contains(&Name::new(&text[..name]));
    matches!(text, "∅" | "·") || whole == text.len() && (name < whole || is_named_so)
}

fn fact(span: Span, actions: &Actions, known: &Environments) -> Vec<Fact> {
    let text = &actions.text.respelt[span.range()];
    let kinds = membership(span, actions, known)
        .or_else(|| distinct(text))
        .or_else(|| comparisons(span, actions, known));
    let kinds = kinds.unwrap_or_else(|| vec![FactKind::Words(text.into())]);
    kinds.into_iter().map(|kind| Fact { kind, span }).collect()
}

fn membership(span: Span, actions: &Actions, known: &Environments) -> Option<Vec<FactKind>> {
    let text = &actions.text.respelt[span.range()];
    let (at, symbol, holds) = MEMBERSHIPS
        .iter()
        .find_map(|&(symbol, holds)| Some((text.find(symbol)?, symbol, holds)))?;
    let (names, set) = (text[..at].trim(), text[at + symbol.len()..].trim());
    if let Some(operators) = set.strip_prefix('{').and_then(|set| set.strip_suffix('}')) {
        let is_operator = !names.contains(char::is_alphanumeric);
        return is_operator.then(|| {
            vec![FactKind::Plain(operators.split(',').any(|other| other.trim() == names) == holds)]
        });
    }
    // Without `dom`, "in" is likelier English.
    let domain =
        set.strip_prefix("dom").or(is_environment(set, known).then_some(set))?.trim_start();
    let domain =
        domain.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(domain);
    let member = |name: &str| {
        let (span, environment) =
            (actions.span_of(name), actions.environment(actions.span_of(domain))?);
        let is_name = !name.is_empty() && !name.contains(char::is_whitespace);
        is_name.then(|| FactKind::Member {
            name: actions.ident(span.start(), span.end()),
            environment,
            holds,
        })
    };
    names.split(", ").map(str::trim).map(member).collect()
}

fn distinct(text: &str) -> Option<Vec<FactKind>> {
    let list = text.strip_suffix("distinct")?.trim_end();
    let names: Vec<&str> =
        list.strip_suffix("all").unwrap_or(list).split(',').map(str::trim).collect();
    let are_names = names.iter().all(|name| !name.is_empty() && !name.contains([' ', '…']));
    are_names
        .then(|| vec![FactKind::Plain(names.iter().collect::<HashSet<_>>().len() == names.len())])
}

/// `a = b = c` is two.
fn comparisons(span: Span, actions: &Actions, known: &Environments) -> Option<Vec<FactKind>> {
    let mut relations = outermost(span, actions, |rest, _| {
        let operator = OPERATORS
            .iter()
            .find(|operator| actions.is_javascripty() && rest.starts_with(**operator));
        let relation = || RELATIONS.iter().find(|(symbol, _)| rest.starts_with(symbol));
        operator
            .map(|operator| (operator.len(), None))
            .or_else(|| relation().map(|&(symbol, relation)| (symbol.len(), Some(relation))))
    });
    relations.retain(|(_, relation)| relation.is_some());
    if relations.is_empty() {
        let whole = actions.formula(span).filter(|whole| {
            actions.is_javascripty() && matches!(whole.kind, FormulaKind::Apply(..))
        });
        return Some(vec![FactKind::Holds(whole?)]);
    }
    let sides = between(span, &relations, actions);
    sides
        .windows(2)
        .zip(relations)
        .map(|(pair, (_, relation))| comparison(pair[0], relation?, pair[1], actions, known))
        .collect()
}

fn comparison(
    left: Span,
    relation: Relation,
    right: Span,
    actions: &Actions,
    known: &Environments,
) -> Option<FactKind> {
    if [left, right].iter().any(|&side| substitution::has_one(actions.text, side)) {
        let [left, right] = [left, right].map(|side| actions.javascripty(side));
        let is_read = actions.errors.take().is_empty() && matches!(relation, Equal | Unequal);
        return is_read.then_some(FactKind::SameProgram { left, right, holds: relation == Equal });
    } else if [left, right]
        .iter()
        .any(|side| is_environment(&actions.text.respelt[side.range()], known))
    {
        (relation == Equal).then_some(())?;
        return Some(FactKind::Same(actions.environment(left)?, actions.environment(right)?));
    }
    let left = side(left, actions)?;
    if let FormulaKind::Lookup(environment, name) = &left.kind
        && environment.base.is_some_and(|base| letter(&base.name.text()) == Some('φ'))
    {
        (relation == Equal && environment.updates.is_empty()).then_some(())?;
        return function(*name, right, actions);
    }
    Some(FactKind::Compare(left, relation, side(right, actions)?))
}

/// A function or its type is no formula, but may be a whole side.
fn side(span: Span, actions: &Actions) -> Option<Formula> {
    let is_function = actions.is_javascripty()
        && ["=>", "function"].iter().any(|sign| actions.text.respelt[span.range()].contains(sign));
    actions.formula(span).or_else(|| actions.term(span).filter(|_| is_function))
}

fn function(name: impcore_ast::Ident, meaning: Span, actions: &Actions) -> Option<FactKind> {
    let (constructor, inside) =
        actions.text.respelt[meaning.range()].strip_suffix(')')?.split_once('(')?;
    if constructor.trim().eq_ignore_ascii_case("primitive") {
        return Some(FactKind::Primitive { name, primitive: Name::new(inside.trim()) });
    }
    let Literal::User { formals, body, .. } = actions.user_function(meaning)? else { return None };
    let is_left_out = ["…", "...", "_"].iter().any(|dots| inside.trim_end().ends_with(dots));
    Some(FactKind::User { name, formals, body: (!is_left_out).then_some(body) })
}

/// What `find` finds outside all brackets and strings. It is shown the text from there, respelt and as written.
fn outermost<T>(
    span: Span,
    actions: &Actions,
    find: impl Fn(&str, &str) -> Option<(usize, T)>,
) -> Vec<(Span, T)> {
    let (mut found, mut at, mut depth) = (vec![], span.start(), 0);
    while let Some(first) = actions.text.respelt[at..span.end()].chars().next() {
        let (rest, written) = (
            &actions.text.respelt[at..span.end()],
            actions.text.written.get(at..span.end()).unwrap_or_default(),
        );
        let follows_word = actions.text.respelt[..at]
            .ends_with(|last: char| last.is_alphanumeric() || last == '\'');
        depth += i32::from("({[⟨".contains(first)) - i32::from(")}]⟩".contains(first));
        at += match find(rest, written).filter(|_| depth == 0) {
            Some((length, thing)) => {
                found.push((actions.span(at, at + length), thing));
                length
            }
            None if actions.is_javascripty() && "\"'".contains(first) && !follows_word => {
                string_length(rest)
            }
            None => first.len_utf8(),
        };
    }
    found
}

/// The parts around the separators, without their spaces.
fn between<T>(span: Span, separators: &[(Span, T)], actions: &Actions) -> Vec<Span> {
    let starts = [span.start()].into_iter().chain(separators.iter().map(|(at, _)| at.end()));
    let ends = separators.iter().map(|(at, _)| at.start()).chain([span.end()]);
    starts
        .zip(ends)
        .map(|(start, end)| actions.span_of(actions.text.respelt[start..end].trim()))
        .collect()
}
