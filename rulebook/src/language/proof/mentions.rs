//! The metavariables that a judgment or a fact mentions, which the proof layer needs to know.

use crate::engine::{Head, Pattern};
use crate::language::Language;
use crate::language::signature::Kind;
use impcore_ast::{Ident, proof::Relation};
use impcore_proofs::document::{Equation, Mentions};

pub(super) fn in_judgment(judgment: &Pattern, language: &Language) -> Mentions {
    let (inputs, results) = sides(judgment, language);
    let mut mentions = Mentions::default();
    for part in inputs.iter().flat_map(Pattern::descendants) {
        mentions.question.extend(metavariable(part));
        mentions.variables.extend(variable(part));
    }
    mentions.expression_variable =
        mentions.variables.iter().copied().find(|name| is_mistakable(*name, language));
    mentions.answer = results.iter().flat_map(names).collect();
    let nameable = results.iter().flat_map(nameable_parts);
    mentions.results = nameable.filter_map(metavariable).collect();
    // As in Impcore, a result's environments need not be stated, unless they are all that it has.
    let values: Vec<&Pattern> = results.iter().filter(|part| !is_map(part, language)).collect();
    mentions.value = if values.is_empty() {
        mentions.answer.clone()
    } else {
        values.into_iter().flat_map(names).collect()
    };
    mentions
}

pub(super) fn names(pattern: &Pattern) -> impl Iterator<Item = Ident> {
    pattern.descendants().filter_map(metavariable)
}

pub(super) fn equation(fact: &Pattern, language: &Language) -> Option<Equation> {
    let (Head::Compare(Relation::Equal), [left, right]) = (fact.head, &fact.parts[..]) else {
        return None;
    };
    Some(Equation {
        left: metavariable(left),
        right: metavariable(right),
        has_lookup: [left, right].iter().any(|side| side.head == Head::Lookup),
        is_of_environments: is_map(left, language),
    })
}

/// The parts before a judgment's arrow, and those after it.
pub(super) fn sides<'p>(
    judgment: &'p Pattern,
    language: &Language,
) -> (&'p [Pattern], &'p [Pattern]) {
    let Head::Shape(shape) = judgment.head else { return (&[], &[]) };
    judgment.parts.split_at(language.signature.shapes[shape].inputs())
}

/// The usual spelling of a name that is spelt as a metavariable for more than names.
pub(super) fn as_metavariable(name: Ident, language: &Language) -> Option<(usize, String)> {
    let (sort, spelt) = language.notation.spellings.metavariable(&name.name.text())?;
    let has_only_names =
        language.signature.alternatives[sort].iter().all(|one| one.kind == Kind::Name);
    (!has_only_names).then_some((sort, spelt))
}

pub(super) fn variable(pattern: &Pattern) -> Option<Ident> {
    if let Head::Name(name) = pattern.head {
        Some(Ident { name, span: pattern.span })
    } else {
        None
    }
}

/// The parts of a result that the result determines. The map that an update starts from is not among them.
fn nameable_parts(result: &Pattern) -> Vec<&Pattern> {
    let (mut parts, mut pending) = (vec![], vec![result]);
    while let Some(part) = pending.pop() {
        parts.push(part);
        if part.head.is_constructor() {
            pending.extend(&part.parts);
        } else if part.head == Head::Update {
            pending.extend(part.parts.iter().filter(|inner| inner.head == Head::Update));
            pending.push(&part.parts[2]);
        }
    }
    parts
}

fn metavariable(pattern: &Pattern) -> Option<Ident> {
    if let Head::Defined(name, _) = pattern.head {
        Some(Ident { name, span: pattern.span })
    } else {
        None
    }
}

fn is_map(pattern: &Pattern, language: &Language) -> bool {
    matches!(pattern.head, Head::Empty | Head::Update)
        || matches!(pattern.head, Head::Defined(_, sort) if language.signature.is_map(sort))
}

/// Whether a variable is spelt as a rule's `e₁` is, where a variable is one kind of `e`.
fn is_mistakable(name: Ident, language: &Language) -> bool {
    let has_mark = name.name.text().ends_with(|last: char| !last.is_alphabetic());
    has_mark
        && as_metavariable(name, language)
            .is_some_and(|(sort, _)| language.signature.has(sort, Kind::Name))
}
