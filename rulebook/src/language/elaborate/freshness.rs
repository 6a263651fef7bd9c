//! What a rule implies about its names: which are bound, which must not capture, and which are to be fresh.

use super::program::{Demand, Premise};
use crate::engine::{Draft, Head, Namespace, Pattern};
use crate::language::signature::{Signature, Step};
use impcore_ast::proof::Relation;

/// A metavariable that stands for a bound name, in one of a rule's patterns.
struct Binder {
    meta: usize,
    shape: usize,
    /// The metavariables that stand where it is bound.
    scope: Vec<usize>,
}

pub(super) fn binders(draft: &Draft, signature: &Signature) -> Vec<usize> {
    let mut metas: Vec<usize> =
        find_binders(draft, signature).iter().map(|binder| binder.meta).collect();
    metas.sort_unstable();
    metas.dedup();
    metas
}

/// Barendregt's convention, as side conditions, where leaving it unsaid would capture.
pub(super) fn variable_convention(draft: &Draft, signature: &Signature) -> Vec<Pattern> {
    let (all, mut conditions) = (find_binders(draft, signature), vec![]);
    for name in binders(draft, signature) {
        let own: Vec<&Binder> = all.iter().filter(|binder| binder.meta == name).collect();
        let is_inside = |meta: usize| own.iter().any(|binder| binder.scope.contains(&meta));
        let mut exposed: Vec<&Pattern> = substituted_into(name, draft).collect();
        if own.iter().any(|binder| binder.shape != own[0].shape) {
            // `Γ, X ⊢ t : T` over `Γ ⊢ ΛX. t : ∀X. T` needs an X that Γ does not use.
            let is_about_it = |premise: &&Pattern| {
                premise.metas().any(|meta| meta == name)
                    || has_outside_binders(premise, &is_inside, signature)
            };
            exposed
                .extend(draft.premises.iter().filter(|it| !it.is_condition()).filter(is_about_it));
        }
        let mut beside: Vec<usize> = exposed.into_iter().flat_map(Pattern::metas).collect();
        beside.retain(|&meta| !is_inside(meta) && all.iter().all(|binder| binder.meta != meta));
        beside.sort_unstable();
        beside.dedup();
        conditions.extend(beside.into_iter().map(|term| not_used_in(name, term, draft)));
    }
    conditions
}

/// The terms in which a rule puts something for this name. In `[X ↦ T][x ↦ v]t`, an X of v's own must be spared.
fn substituted_into(name: usize, draft: &Draft) -> impl Iterator<Item = &Pattern> {
    let is_for_it = move |pattern: &&Pattern| {
        matches!(pattern.head, Head::Substitute(..))
            && pattern.parts[1]
                .descendants()
                .any(|it| it.head == Head::Update && it.parts[1].as_meta() == Some(name))
    };
    draft.patterns().flat_map(Pattern::descendants).filter(is_for_it).map(|it| &it.parts[0])
}

fn not_used_in(name: usize, term: usize, draft: &Draft) -> Pattern {
    let [name_sort, term_sort] =
        [name, term].map(|meta| draft.metavariables.0[meta].sort.map(|sort| sort as u8));
    let span = draft.conclusion.span;
    Pattern {
        head: Head::Free(false, Namespace { name: name_sort, term: term_sort, only_uses: true }),
        parts: [name, term].map(|it| Pattern::leaf(Head::Meta(it), span)).into(),
        span,
    }
}

/// Notes the metavariables that `∉` or `≠` is about, and that no judgment or equation gives.
pub(super) fn mark_fresh(premises: &mut [Premise], signature: &Signature) {
    let given: Vec<usize> = premises
        .iter()
        .flat_map(|premise| outputs(premise, signature))
        .flat_map(Pattern::metas)
        .collect();
    let asked: Vec<usize> =
        premises.iter().filter(|it| it.is_judgment()).flat_map(|it| it.pattern.metas()).collect();
    for premise in premises.iter_mut().filter(|premise| premise.is_freshness()) {
        // `x ≠ y` may only be meant to test an x that a judgment finds, wherever in that it stands.
        let is_test = premise.pattern.head == Head::Compare(Relation::Unequal);
        let subjects = premise.pattern.parts[..if is_test { 2 } else { 1 }]
            .iter()
            .filter_map(Pattern::as_meta);
        premise.fresh = subjects
            .filter(|meta| !(given.contains(meta) || is_test && asked.contains(meta)))
            .collect();
    }
}

impl Premise {
    /// Whether it is a side condition that any new name meets.
    pub(crate) fn is_freshness(&self) -> bool {
        let is_negative = matches!(
            self.pattern.head,
            Head::Member(false)
                | Head::Free(false, _)
                | Head::Among(false)
                | Head::Distinct
                | Head::Compare(Relation::Unequal)
        );
        matches!(self.demand, Demand::Test) && is_negative
    }
}

/// The parts that meeting a premise is expected to determine.
fn outputs<'p>(premise: &'p Premise, signature: &Signature) -> Vec<&'p Pattern> {
    let parts = premise.pattern.parts.iter();
    match (&premise.demand, premise.pattern.head) {
        (Demand::Prove, Head::Shape(shape)) => {
            parts.skip(signature.shapes[shape].inputs()).collect()
        }
        (Demand::Prove, _) if premise.is_plug() => parts.collect(),
        (Demand::Prove, _) => parts.last().into_iter().collect(),
        (Demand::Test, Head::Compare(Relation::Equal)) => {
            parts.filter(|side| !side.is_computed()).collect()
        }
        (Demand::Test, Head::Entry(true)) => parts.take(1).collect(),
        _ => vec![],
    }
}

fn find_binders(draft: &Draft, signature: &Signature) -> Vec<Binder> {
    let mut found = vec![];
    for pattern in draft.patterns().flat_map(Pattern::descendants) {
        let Head::Shape(shape) = pattern.head else { continue };
        for binding in &signature.shapes[shape].bindings {
            let scope: Vec<usize> =
                at(pattern, &binding.scopes).into_iter().flat_map(Pattern::metas).collect();
            let names = at(pattern, &binding.names).into_iter().filter_map(Pattern::as_meta);
            found.extend(names.map(|meta| Binder { meta, shape, scope: scope.clone() }));
        }
    }
    found
}

/// Whether one of the wanted metavariables stands in a pattern with no binder around it.
fn has_outside_binders(
    pattern: &Pattern,
    is_wanted: &impl Fn(usize) -> bool,
    signature: &Signature,
) -> bool {
    let binds =
        matches!(pattern.head, Head::Shape(shape) if !signature.shapes[shape].bindings.is_empty());
    pattern.as_meta().is_some_and(is_wanted)
        || !binds
            && pattern.parts.iter().any(|part| has_outside_binders(part, is_wanted, signature))
}

fn at<'p>(pattern: &'p Pattern, paths: &[Vec<Step>]) -> Vec<&'p Pattern> {
    let take = |reached: Vec<&'p Pattern>, step: &Step| match step {
        Step::Part(place) => reached.into_iter().filter_map(|it| it.parts.get(*place)).collect(),
        Step::Each => reached.into_iter().flat_map(|it| &it.parts).collect(),
    };
    paths.iter().flat_map(|path| path.iter().fold(vec![pattern], take)).collect()
}
