//! What is legal in a rule, but is usually a mistake.

use super::lowering::statements;
use crate::Lint;
use crate::engine::{Draft, Head, Pattern};
use crate::grammar::Role;
use crate::language::read::Syntax;
use crate::language::signature::{Kind, Signature};
use impcore_ast::proof::Relation;

pub(super) fn find<'d>(
    drafts: impl Iterator<Item = &'d Draft> + Clone,
    syntax: Syntax,
) -> Vec<Lint> {
    let mut lints = vec![];
    for draft in drafts.clone() {
        lints.extend(undetermined(draft, syntax.signature));
        let conditions = draft.premises.iter().flat_map(statements);
        lints.extend(
            conditions
                .filter(|it| is_never_met(it, draft, syntax))
                .map(|it| Lint::NeverMet(it.span)),
        );
    }
    let mut patterns = drafts.flat_map(Draft::patterns).flat_map(Pattern::descendants);
    if let Some(substitution) =
        patterns.find(|it| matches!(it.head, Head::Substitute(..) | Head::Free(..)))
        && let Some(form) = likely_binder(syntax.signature)
    {
        lints.push(Lint::NoBinders { substitution: substitution.span, form });
    }
    lints
}

/// The metavariables that a rule lets be any integer or any map, and mentions only once.
fn undetermined(draft: &Draft, signature: &Signature) -> Vec<Lint> {
    let Draft { metavariables, premises, conclusion } = draft;
    let is_about_a_list =
        draft.patterns().flat_map(Pattern::descendants).any(|it| it.head == Head::Ellipsis);
    let (Head::Shape(shape), false) = (conclusion.head, is_about_a_list) else { return vec![] };
    let uses =
        |meta| draft.patterns().flat_map(Pattern::metas).filter(|&other| other == meta).count();
    let has_judgment = premises.iter().any(|premise| !premise.is_condition());
    let is_doubtful =
        |sort| signature.has(sort, Kind::Map) || has_judgment && signature.has(sort, Kind::Integer);
    let results = conclusion.parts[signature.shapes[shape].inputs()..].iter();
    let arithmetic = draft
        .patterns()
        .flat_map(Pattern::descendants)
        .filter(|it| matches!(it.head, Head::Operator(_)));
    let lint = |part: &Pattern| {
        let own = &metavariables.0[part.as_meta().filter(|&meta| uses(meta) == 1)?];
        own.sort.filter(|&sort| is_doubtful(sort))?;
        Some(Lint::Undetermined { name: own.name.clone(), span: part.span })
    };
    results.chain(arithmetic.flat_map(|operation| &operation.parts)).filter_map(lint).collect()
}

fn is_never_met(condition: &Pattern, draft: &Draft, syntax: Syntax) -> bool {
    let signature = syntax.signature;
    // The sort that a side has, if it is a metavariable or a call, or looks in one.
    let sorts = |side: &Pattern| -> Vec<usize> {
        let own = |pattern: &Pattern| draft.metavariables.0[pattern.as_meta()?].sort;
        if let Head::Call(shape) = side.head {
            let functions = syntax.grammar.functions.iter();
            functions
                .filter(|(it, _)| signature.shape_of[*it] == Some(shape))
                .map(|&(_, result)| result)
                .collect()
        } else if side.head == Head::Lookup {
            let value = |sort: usize| {
                if let Role::Map([_, value]) = signature.roles[sort] { Some(value) } else { None }
            };
            own(&side.parts[0]).and_then(value).into_iter().collect()
        } else {
            own(side).into_iter().collect()
        }
    };
    let are_apart = |one: &Pattern, other: &Pattern| {
        [[one, other], [other, one]].iter().any(|[typed, pattern]| {
            let fits = |&sort: &usize| match &sorts(pattern)[..] {
                [] => signature.may_have(pattern, sort, &draft.metavariables),
                others => others.iter().any(|&other| signature.overlap(sort, other)),
            };
            let own = sorts(typed);
            !own.is_empty() && !own.iter().any(fits)
        })
    };
    match (condition.head, &condition.parts[..]) {
        (Head::Compare(Relation::Equal), [left, right]) => are_apart(left, right),
        (Head::Among(true), [term, list]) => list.parts.iter().all(|item| are_apart(term, item)),
        _ => false,
    }
}

/// In a file with no `bind` line, a form that begins with a terminal and a name, and ends in a term, as `λx. t` does.
fn likely_binder(signature: &Signature) -> Option<String> {
    let variables = signature.variable_kinds();
    let alternatives = signature.term_sorts().flat_map(|sort| &signature.alternatives[sort]);
    alternatives.filter(|_| !signature.has_binders()).find_map(|one| {
        let (Kind::Shape(shape), [name, .., body]) = (one.kind, &one.parts[..]) else {
            return None;
        };
        let has_name =
            signature.has_only(*name, Kind::Name) && signature.name_kinds[*name].meets(variables);
        let is_likely = has_name
            && signature.name_kinds[*body].meets(variables)
            && !signature.shapes[shape].marks[0].is_part();
        let letter = |sort: &usize| {
            Pattern::leaf(
                Head::Name(impcore_ast::Name::new(signature.letters.get(*sort).unwrap_or(&"NAME"))),
                Default::default(),
            )
        };
        let form = Pattern {
            head: Head::Shape(shape),
            parts: one.parts.iter().map(letter).collect(),
            span: Default::default(),
        };
        is_likely.then(|| signature.text(&form))
    })
}
