//! What `run`, `repl` and `step --all` do in a language of the user's own.

use crate::args::{Common, RunArgs, StepArgs};
use crate::{inputs::Inputs, repl::Prompt};
use impcore_ast::Dialect;
use impcore_session::rulebook::reductions::{self, USUAL_LIMIT};
use impcore_session::rulebook::{self, Language, run};
use impcore_session::{Context, Exit};
use std::io::{IsTerminal, stdin};
use std::rc::Rc;

/// The one that is in force, if there is one. If `--all` is given, there must be.
pub(super) fn in_force(has_all: bool, context: &mut Context) -> Result<Option<Rc<Language>>, Exit> {
    match rulebook::own_language(context)? {
        None if has_all => {
            Err(context.usage("`--all` is for a language of your own, given by `--rules`"))
        }
        own => Ok(own),
    }
}

/// If it `prompts`, standard input is read after any other source.
pub(super) fn run(
    language: &Language,
    args: &RunArgs,
    prompts: bool,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    if args.names {
        return Err(
            context.usage("`--names` lists the initial basis, and a language of your own has none")
        );
    }
    let (settings, most) =
        (options.settings(), args.all.then(|| args.limit.map_or(USUAL_LIMIT, usize::from)));
    let has_source = !args.sources.files.is_empty() || !args.sources.texts.is_empty();
    let converses = (prompts || !has_source) && stdin().is_terminal();
    let mut inputs = Inputs { files: vec![], stdin: None };
    if has_source {
        inputs = Inputs::open(&args.sources, context)?;
    }
    if converses {
        inputs.files.retain(|&file| Some(file) != inputs.stdin);
    } else if prompts || !has_source {
        inputs.add_stdin(context);
    }
    for &file in &inputs.files {
        if inputs.stdin == Some(file) {
            context.feed_all(file)?;
        }
        run::run(language, file, most, &settings, context);
    }
    if !converses {
        return Ok(());
    }
    let prompt = Prompt::open(Dialect::default(), &settings.limits.interrupt, options, context)?;
    let mut answer =
        |file, context: &mut Context| run::run(language, file, most, &settings, context);
    prompt.converse_in_own_language(
        &|text| run::is_unfinished(language, text),
        &mut answer,
        context,
    )
}

pub(super) fn step_all(
    language: &Language,
    args: &StepArgs,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    let Some(format) = args.format.1 else {
        return Err(context.usage("`step --all` writes `text`, `json`, `dot` or `svg`"));
    };
    let (file, most) =
        (Inputs::read(&args.sources, context)?.only(context)?, args.limit.unwrap_or(USUAL_LIMIT));
    reductions::draw(language, file, format, most.max(1), &options.settings(), context)
}
