//! Native code keeps no arguments. A runaway recursion is short, so it is run again on the rules, to have them in its trace.

use impcore_ast::impcore::ExpKind;
use impcore_eval::impcore::amendments::Side;
use impcore_eval::impcore::native::{Entry, State};
use impcore_eval::impcore::{Error, Interpreter, Problem};
use impcore_eval::{Silent, Stop};

/// The rules take about half a second for these.
const MOST_STEPS: u64 = 5_000_000;

/// `state` must be as it was before native code took those `steps`. What that printed is not printed again.
pub(crate) fn restore_trace(error: &mut Error, entry: Entry, state: &State, steps: u64) {
    let is_too_deep = |error: &Error| matches!(error.problem, Problem::Stopped(Stop::Depth(_)));
    let exp = match entry {
        _ if !is_too_deep(error) || steps > MOST_STEPS => return,
        Entry::Body(function) => function.body.clone(),
        Entry::Loop(exp) => {
            let mut rest = exp.clone();
            // The rest of a `for` begins with its step.
            if let ExpKind::For(start, _, step, _) = &mut rest.kind {
                start.clone_from(step);
            }
            rest
        }
        _ => return,
    };
    let mut limits = state.meter.limits.clone();
    (limits.steps, limits.depth) = (Some(steps + 1), state.meter.depth_left.unsigned_abs());
    let mut rules = Interpreter::new(state.dialect, limits);
    state.functions.iter().for_each(|(name, function)| rules.bind_function(name, function.clone()));
    state.globals.iter().for_each(|(name, value)| rules.bind_global(name, *value));
    let outcome = rules.with_controls(&mut Silent, |_, machine| {
        machine.replace(Side::Formals, state.formals.bindings());
        machine.premise(&exp)
    });
    // The rules need more memory, and may not get so far.
    if let Some(again) =
        outcome.err().filter(|again| is_too_deep(again) && again.culprit.span == error.culprit.span)
    {
        error.trace = again.trace;
    }
}
