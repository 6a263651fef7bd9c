//! Marks one derivation against the goal.

use crate::clock::Clock;
use crate::order::{Order, Setup};
use crate::result::FileResult;
use impcore_session::verify::Goal;
use impcore_session::{Context, Exit, Files, Recording};

pub(crate) fn mark(
    order: &Order,
    (name, text): &(String, String),
    setup: &Setup<impl Files + Clone + 'static>,
    clock: &Clock,
) -> FileResult {
    let recording = Recording::new(0);
    let mut context = Context::new(recording.clone(), setup.files.clone(), setup.seed);
    clock.allow(clock.share_among(1));
    let mut judge = || -> Result<_, Exit> {
        order.task.put_rules_in_force(&setup.preference, &mut context)?;
        let goal = context.sources.add(name, text);
        let goal = Goal::read(goal, &setup.preference, &setup.settings, &mut context)?;
        Ok(goal.mark(order.read_submission(&mut context)?, &mut context))
    };
    // Whatever made it stop has been recorded.
    let (score, verdict) = judge().ok().unzip();
    let mut result = FileResult { score: score.unwrap_or(0.0), verdict, ..FileResult::default() };
    recording
        .take()
        .diagnostics
        .iter()
        .for_each(|diagnostic| result.add(diagnostic, &context.sources, setup.draw));
    result
}
