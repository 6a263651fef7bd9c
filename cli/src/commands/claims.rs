//! The subcommands that test a claim.

use crate::args::{Common, EquivArgs, EquivFormat, Sources, Trials};
use crate::inputs::Inputs;
use impcore_session::claims::{self, Equiv, Options};
use impcore_session::{Context, Engine, Exit};

pub(super) fn equiv(args: &EquivArgs, common: &Common, context: &mut Context) -> Result<(), Exit> {
    let options = options(common, &args.trials, args.format == EquivFormat::Json, context)?;
    let sources = Sources { files: args.with.clone(), texts: vec![] };
    let with = if args.with.is_empty() { vec![] } else { Inputs::read(&sources, context)?.files };
    let request = Equiv {
        exps: [&args.first, &args.second],
        with: &with,
        given: &args.given.join(", "),
        as_outline: args.format == EquivFormat::Outline,
    };
    claims::equiv(&request, &options, context)
}

fn options(
    common: &Common,
    trials: &Trials,
    as_json: bool,
    context: &mut Context,
) -> Result<Options, Exit> {
    if common.engine == Engine::Native {
        return Err(context.usage("trials run on the rules, so `--engine native` does not apply"));
    } else if common.max_steps == Some(0) {
        return Err(context.usage("a trial needs a limit, so `--max-steps 0` does not apply"));
    }
    // The limits on the command line are for each trial.
    let settings = Common { max_steps: None, max_depth: None, ..common.clone() }.settings();
    Ok(Options {
        preference: common.preference(),
        settings,
        most_steps: common.max_steps,
        most_depth: common.max_depth,
        trials: trials.trials.map(|count| count as usize),
        seed: common.seed.unwrap_or(0),
        as_json,
    })
}
