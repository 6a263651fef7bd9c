//! Which premise to take next. A judgment has no declared inputs, so its parts are taken to flow from left to right.

use crate::engine::{Head, Inference, Pattern};
use impcore_ast::proof::Relation;

/// The first judgment, of the premises that are not `met`, that waits for nothing that another will give.
pub(super) fn next_judgment(
    rule: &Inference,
    met: u64,
    is_known: impl Fn(usize) -> bool,
) -> Option<usize> {
    let pending = || {
        rule.premises
            .iter()
            .map(|premise| &premise.pattern)
            .enumerate()
            .filter(|(index, _)| met >> index & 1 == 0)
    };
    let judgments: Vec<_> = pending().filter(|(_, pattern)| !pattern.is_condition()).collect();
    let waits = |&(index, judgment): &(usize, &Pattern)| {
        let is_given_later = |(meta, place): (usize, f32)| {
            let mut others =
                pending().filter(|&(other, _)| other != index).flat_map(|(_, other)| places(other));
            !is_known(meta) && others.any(|(same, later)| same == meta && later > place)
        };
        places(judgment).into_iter().any(is_given_later)
    };
    let knows_nothing =
        |judgment: &Pattern| !judgment.parts.iter().any(|part| part.metas().all(&is_known));
    match &judgments[..] {
        [(only, _)] => Some(*only),
        all => {
            all.iter().min_by_key(|one| (knows_nothing(one.1), waits(one))).map(|&(index, _)| index)
        }
    }
}

/// Each metavariable with how far to the right it stands, from 0 to 1. An equation gives its bare side.
fn places(premise: &Pattern) -> Vec<(usize, f32)> {
    const NEARLY_LAST: f32 = 0.9;
    if premise.is_condition() {
        let sides = premise.parts.iter().filter(|_| premise.head == Head::Compare(Relation::Equal));
        return sides.filter_map(Pattern::as_meta).map(|meta| (meta, NEARLY_LAST)).collect();
    }
    let last = premise.parts.len().saturating_sub(1).max(1) as f32;
    let parts = premise.parts.iter().enumerate();
    parts
        .flat_map(|(index, part)| part.metas().map(move |meta| (meta, index as f32 / last)))
        .collect()
}
