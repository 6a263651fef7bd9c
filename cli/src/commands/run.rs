//! `impcore run`, `impcore repl` and `impcore trace`.

use super::own_language;
use crate::args::{Common, RunArgs, TextOrJson, TraceArgs};
use crate::{inputs::Inputs, repl::Prompt};
use impcore_ast::Language;
use impcore_session::calls::Tracer;
use impcore_session::{self as session, Choice, Context, Exit, PROMPT, Prompts, Session, Settings};
use std::io::{IsTerminal, stdin};

pub(super) fn run(args: &RunArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    if let Some(language) = own_language::in_force(args.all, context)? {
        return own_language::run(&language, args, false, options, context);
    }
    let has_no_source = args.sources.files.is_empty() && args.sources.texts.is_empty();
    if args.names || has_no_source && stdin().is_terminal() {
        return repl(args, options, context);
    }
    let inputs = Inputs::open(&args.sources, context)?;
    run_inputs(&inputs, options, context).map(drop)
}

pub(super) fn repl(args: &RunArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    if let Some(language) = own_language::in_force(args.all, context)? {
        return own_language::run(&language, args, true, options, context);
    } else if args.names {
        return list_names(options, context);
    }
    let is_interactive = stdin().is_terminal();
    let mut inputs = Inputs { files: vec![], stdin: None };
    if !args.sources.files.is_empty() || !args.sources.texts.is_empty() {
        inputs = Inputs::open(&args.sources, context)?;
    }
    if !is_interactive {
        inputs.add_stdin(context);
        return run_inputs(&inputs, options, context).map(drop);
    }
    // On a terminal, `-` is the prompt itself.
    inputs.files.retain(|&file| Some(file) != inputs.stdin);
    let choice = inputs.choose(options, context)?;
    let settings = settings(choice, options);
    let prompt = Prompt::open(choice.dialect, &settings.limits.interrupt, options, context)?;
    let mut session = run_in(&inputs, choice, &settings, false, options, context)?;
    let loaded =
        inputs.files.iter().filter_map(|&file| context.loader.path(file)).map(Into::into).collect();
    prompt.converse(&mut *session, loaded, context)
}

pub(super) fn trace(args: &TraceArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let inputs = Inputs::read(&args.sources, context)?;
    let (dialect, tracer) = (
        inputs.choose(options, context)?.dialect,
        Tracer::new(args.limit, args.depth, args.format == TextOrJson::Json),
    );
    session::start(dialect, &options.settings(), context).trace(&inputs.files, tracer, context);
    Ok(())
}

fn run_inputs(
    inputs: &Inputs,
    options: &Common,
    context: &mut Context,
) -> Result<Box<dyn Session>, Exit> {
    let mut deciding = inputs.files.clone();
    let mut has_prompted = false;
    // Standard input's first line may choose the language. Later in the list it is not waited for.
    if inputs.stdin.is_some() && inputs.stdin == inputs.files.first().copied() {
        has_prompted = wants_prompts(options.lang, options);
        context.say(if has_prompted { PROMPT } else { "" });
        deciding[0] = context.preview_input();
    }
    let choice = Choice::of(&deciding, &options.preference(), context)?;
    run_in(inputs, choice, &settings(choice, options), has_prompted, options, context)
}

fn run_in(
    inputs: &Inputs,
    choice: Choice,
    settings: &Settings,
    has_prompted: bool,
    options: &Common,
    context: &mut Context,
) -> Result<Box<dyn Session>, Exit> {
    let prompts = match wants_prompts(Some(choice.dialect.language), options) {
        true if has_prompted => Prompts::AfterTheFirst,
        true => Prompts::All,
        false => Prompts::None,
    };
    let mut session = session::start(choice.dialect, settings, context);
    for &file in &inputs.files {
        if session.has_quit() || context.has_failed() {
            break;
        } else if inputs.stdin == Some(file) {
            session.run_stream(file, prompts, context)?;
        } else {
            session.run_file(file, context);
        }
    }
    Ok(session)
}

fn settings(choice: Choice, options: &Common) -> Settings {
    Settings { guesses_edition: !choice.is_explicit, ..options.settings() }
}

/// The 2022 interpreter prompts even for piped input.
fn wants_prompts(language: Option<Language>, options: &Common) -> bool {
    options.quiet == 0 && (language == Some(Language::Impcore2022) || stdin().is_terminal())
}

fn list_names(options: &Common, context: &mut Context) -> Result<(), Exit> {
    let choice = Choice::of(&[], &options.preference(), context)?;
    for name in session::start(choice.dialect, &Settings::default(), context).names() {
        context.say(&format!("{name}\n"));
    }
    Ok(())
}
