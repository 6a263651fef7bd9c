//! Finds the options that a subcommand could only ignore.

use super::idle::IdleOptions;
use crate::args::{Command, Common, RulesFormat};
use impcore_session::{Context, Engine, Exit, rulebook::parse::ParseFormat, steps::StepFormat};

pub(super) const NEEDS_LATEX: &str = "`--standalone` goes with `--format latex`";

pub(super) fn check(
    command: &Command,
    options: &Common,
    idle: IdleOptions,
    context: &mut Context,
) -> Result<(), Exit> {
    use Command::*;
    for option in idle_common_options(command, options) {
        idle.report(&format!("`{option}` does not apply to this subcommand"), context)?;
    }
    let lacks_latex = matches!(command, Parse(args) if args.standalone && !matches!(args.format, ParseFormat::Latex))
        || matches!(command, Step(args) if args.standalone && !matches!(args.format.0, Some(StepFormat::Latex)))
        || matches!(command, Rules(args) if args.standalone && !matches!(args.format, RulesFormat::Latex));
    if lacks_latex {
        idle.report(NEEDS_LATEX, context)?;
    }
    if let Run(args) | Repl(args) = command
        && args.names
        && !(args.sources.files.is_empty() && args.sources.texts.is_empty())
    {
        idle.report("`--names` lists the initial basis, and reads no source", context)?;
    }
    if options.rules.is_some() && options.engine == Engine::Native {
        return Err(context.usage("native code knows only the built-in rules, so `--engine native` does not go with `--rules`"));
    }
    Ok(())
}

fn idle_common_options(command: &Command, options: &Common) -> Vec<&'static str> {
    use Command::*;
    let reads_nothing = matches!(command, Explain { .. } | Completions { .. } | Man);
    let runs_nothing = reads_nothing
        || matches!(command, Check(_) | Fmt(_) | Parse(_) | Type(_) | Rules(_) | Lsp { .. });
    let steps = matches!(command, Step(_));
    let needs_the_rules = steps || matches!(command, Verify(_) | Profile(_) | Trace(_));
    let has_rules = options.rules.is_some();
    // Each option, whether it is given, and whether it would be idle.
    let table = [
        ("--lang", options.lang.is_some(), reads_nothing),
        ("--ext", !options.ext.is_empty(), reads_nothing),
        ("--rules", has_rules, reads_nothing || matches!(command, Compare(_))),
        ("--max-steps", options.max_steps.is_some(), runs_nothing),
        ("--max-depth", options.max_depth.is_some(), runs_nothing || steps && !has_rules),
        ("--seed", options.seed.is_some(), runs_nothing || steps),
        ("--engine native", options.engine == Engine::Native, runs_nothing || needs_the_rules),
    ];
    let idle = table.into_iter().filter(|&(_, is_given, is_idle)| is_given && is_idle);
    idle.map(|(option, _, _)| option).collect()
}
