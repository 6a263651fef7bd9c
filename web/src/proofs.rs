//! The verdict on a proof, and its drawing.

use crate::desk::Desk;
use crate::drawings::drawing;
use crate::limits::{self, NODES};
use crate::request::{GOAL, PROOF};
use impcore_derivation::written::Standing;
use impcore_session::Exit;
use impcore_session::verify::{self, Goal, Summary};
use serde_json::{Value, json};

/// Refuses one that no answer could meet.
pub(crate) fn goal(desk: &mut Desk) -> Result<Option<Goal>, Exit> {
    desk.adopt_rules()?;
    if desk.request.is_blank(GOAL) {
        return Ok(None);
    }
    let file = desk.open(GOAL)?;
    let goal =
        Goal::read(file, &desk.preference_for_proof(file), &desk.settings, &mut desk.context)?;
    goal.check(&mut desk.context)?;
    Ok(Some(goal))
}

pub(crate) fn judge(goal: Option<&Goal>, desk: &mut Desk) -> Result<Summary, Exit> {
    let file = desk.open(PROOF)?;
    match goal {
        Some(goal) => Ok(goal.judge(file, &mut desk.context)),
        None => {
            verify::judge(file, &desk.preference_for_proof(file), &desk.settings, &mut desk.context)
        }
    }
}

pub(crate) fn verdict(desk: &mut Desk) -> Result<Value, Exit> {
    let goal = goal(desk)?;
    if desk.request.is_blank(PROOF) {
        let opening = goal.and_then(|goal| goal.span()).map(|span| desk.context.sources.text(span));
        return Ok(json!({ "isBlank": true, "opening": opening }));
    }
    let summary = judge(goal.as_ref(), desk)?;
    let mut written = summary.written(&desk.page.state.borrow().reported, &desk.context.sources);
    let count = |standing: Standing| {
        (
            standing.name().into(),
            written.inferences.iter().filter(|one| one.remark.standing == standing).count().into(),
        )
    };
    let counts: serde_json::Map<_, _> =
        [Standing::Right, Standing::Wrong, Standing::Hole, Standing::Unchecked]
            .into_iter()
            .map(count)
            .collect();
    if written.inferences.len() > NODES {
        written.inferences.truncate(NODES);
        desk.context
            .report(limits::shows_only(NODES, "nodes of a proof, though it checks them all"));
    }
    let mut marked = written.to_derivation(true);
    marked.set_width(desk.request.columns);
    let picture = (marked.size() > 0).then(|| {
        drawing(
            marked.to_svg(),
            written.to_derivation(false).to_latex_document(),
            &mut desk.context,
        )
        .ok()
    });
    Ok(json!({
        "isBlank": false,
        "holds": summary.holds,
        "mark": summary.mark,
        "claims": summary.claims(),
        "counts": counts,
        "drawing": picture.flatten(),
    }))
}
