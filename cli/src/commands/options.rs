//! Refuses an option that a subcommand could only ignore.

use crate::args::{Command, Common, RulesFormat};
use impcore_session::{
    Context, Engine, Exit, Judgment, rulebook::parse::ParseFormat, steps::StepFormat,
};

pub(super) const NEEDS_LATEX: &str = "`--standalone` goes with `--format latex`";

pub(super) fn check(
    command: &Command,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    use Command::*;
    let reads_nothing = matches!(command, Explain { .. } | Completions { .. } | Man);
    let runs_nothing =
        reads_nothing || matches!(command, Check(_) | Fmt(_) | Parse(_) | Type(_) | Rules(_));
    let is_about_types = matches!(command, Type(_))
        || matches!(command, Derive(args) if args.judgment == Judgment::Type);
    let idle = [
        ("--lang", options.lang.is_some() && reads_nothing),
        ("--ext", !options.ext.is_empty() && (reads_nothing || is_about_types)),
        ("--rules", options.rules.is_some() && (reads_nothing || matches!(command, Compare(_)))),
        (
            "--max-steps",
            options.max_steps.is_some() && (runs_nothing || matches!(command, Lsp { .. })),
        ),
        (
            "--max-depth",
            options.max_depth.is_some()
                && (runs_nothing
                    || matches!(command, Lsp { .. })
                    || matches!(command, Step(_)) && options.rules.is_none()),
        ),
        (
            "--seed",
            options.seed.is_some() && (runs_nothing || matches!(command, Lsp { .. } | Step(_))),
        ),
        (
            "--engine native",
            options.engine == Engine::Native
                && (runs_nothing
                    || matches!(command, Lsp { .. } | Step(_) | Verify(_) | Profile(_) | Trace(_))),
        ),
    ];
    if let Some((option, _)) = idle.iter().find(|(_, is_idle)| *is_idle) {
        let place = if is_about_types { "types" } else { "this subcommand" };
        return Err(context.usage(format!("`{option}` does not apply to {place}")));
    }
    let lacks_latex = matches!(command, Parse(args) if args.standalone && !matches!(args.format, ParseFormat::Latex))
        || matches!(command, Step(args) if args.standalone && !matches!(args.format, StepFormat::Latex))
        || matches!(command, Rules(args) if args.standalone && !matches!(args.format, RulesFormat::Latex));
    let lists_with_sources = matches!(command, Run(args) | Repl(args) if args.names && !(args.sources.files.is_empty() && args.sources.texts.is_empty()));
    Err(context.usage(match () {
        () if lacks_latex => NEEDS_LATEX,
        () if lists_with_sources => "`--names` lists the initial basis, and reads no source",
        () if options.rules.is_some() && options.engine == Engine::Native => "native code knows only the built-in rules, so `--engine native` does not go with `--rules`",
        () => return Ok(()),
    }))
}
