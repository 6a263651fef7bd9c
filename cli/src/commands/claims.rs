//! The subcommands that test a claim.

use crate::args::{
    Common, CompareArgs, EquivArgs, EquivFormat, LawsArgs, Sources, TextOrJson, Trials,
};
use crate::inputs::Inputs;
use impcore_ast::Language;
use impcore_grading::{Arrangement, find};
use impcore_session::claims::{self, Contender, Equiv, Options};
use impcore_session::{Context, Engine, Exit};
use std::path::Path;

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

pub(super) fn compare(
    args: &CompareArgs,
    common: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    if common.lang.is_some() || !common.ext.is_empty() {
        return Err(context.usage("`compare` takes each language whole, as in `impcore+awk`, so `--lang` and `--ext` do not apply"));
    }
    let options = options(common, &args.trials, args.format == TextOrJson::Json, context)?;
    let contenders = [&args.first, &args.second].map(|path| contender(path));
    let (folder, reference) = match contenders.map(|one| {
        if let Contender::File(path) = one { path.is_dir().then_some(path) } else { None }
    }) {
        [None, None] => return claims::compare(contenders, &options, context),
        [Some(folder), None] => (folder, contenders[1]),
        [None, Some(folder)] => (folder, contenders[0]),
        [Some(_), Some(_)] => return Err(context.usage("only one of the two may be a folder")),
    };
    let own =
        if let Contender::File(path) = reference { Some(context.add_file(path)?) } else { None };
    let found = find(&[folder.into()], &[], &Arrangement::ByEnding(&["rules"]), own, context)?;
    claims::compare_each(
        &found.iter().map(|one| &*one.path).collect::<Vec<_>>(),
        reference,
        &options,
        context,
    )
}

pub(super) fn laws(args: &LawsArgs, common: &Common, context: &mut Context) -> Result<(), Exit> {
    let options = options(common, &args.trials, args.format == TextOrJson::Json, context)?;
    claims::laws(&Inputs::read(&args.sources, context)?.files, &options, context)
}

/// A language's name comes before a file's. What could be either, and is no file, is a name that is misspelt.
fn contender(path: &Path) -> Contender<'_> {
    let is_name = |word: &&str| {
        let names_a_language =
            word.split('+').next().is_some_and(|first| Language::named(first.trim()).is_some());
        !word.contains(['.', '/', '\\']) && (names_a_language || !path.exists())
    };
    path.to_str().filter(is_name).map_or(Contender::File(path), Contender::Named)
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
