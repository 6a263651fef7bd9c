//! `impcore type` and `impcore step`, which Impcore lacks.

use super::idle::IdleOptions;
use super::own_language;
use crate::args::{Common, Sources, StepArgs};
use crate::{inputs::Inputs, terminal::wants_color};
use impcore_ast::{Dialect, FileId, Language, javascripty::Program};
use impcore_parser::{impcore, javascripty};
use impcore_session::javascripty::{JavaScriptySession, has_judgment, read_all};
use impcore_session::steps::{self, StepFormat};
use impcore_session::{
    Choice, Context, Exit, Judgment, Preference, is_named_for_impcore, rulebook,
};
use std::io::{IsTerminal, stdout};

pub(super) fn type_of(
    sources: &Sources,
    options: &Common,
    idle: IdleOptions,
    context: &mut Context,
) -> Result<(), Exit> {
    let files = Inputs::read(sources, context)?.files;
    let preference = idle.for_types(&files, options, context)?;
    let (program, dialect) = javascripty_program("type", &files, &preference, context)?;
    has_judgment(dialect, Judgment::Type, context)?;
    let type_ = JavaScriptySession::new(dialect, &options.settings())
        .type_of(&program, context)
        .ok_or(Exit::Failure)?;
    context.say(&format!("{type_}\n"));
    Ok(())
}

pub(super) fn step(
    args: &StepArgs,
    options: &Common,
    idle: IdleOptions,
    context: &mut Context,
) -> Result<(), Exit> {
    let own = own_language::in_force(args.all, context)?;
    if let Some(own) = own.as_ref().filter(|_| args.all) {
        return own_language::step_all(own, args, options, context);
    }
    let StepArgs { from, limit, standalone, .. } = *args;
    let Some(format) = args.format.0 else {
        return Err(context.usage("`dot` and `svg` are formats for `step --all`"));
    };
    let color = wants_color(options.color, &stdout());
    let is_brief = matches!(format, StepFormat::Text) && stdout().is_terminal();
    let view = steps::View { from, limit, format, standalone, color, is_brief };
    if let Some(own) = own {
        let file = Inputs::read(&args.sources, context)?.only(context)?;
        return rulebook::language::step(&own, file, &view, &options.settings(), context);
    }
    let files = Inputs::read(&args.sources, context)?.files;
    let preference = idle.for_javascripty(&files, options, context)?;
    let (program, dialect) = javascripty_program("step", &files, &preference, context)?;
    steps::show(&program, dialect, &view, &options.settings(), context)
}

/// The program for a subcommand that only JavaScripty has, and which therefore assumes it.
fn javascripty_program(
    command: &str,
    files: &[FileId],
    preference: &Preference,
    context: &mut Context,
) -> Result<(Program, Dialect), Exit> {
    let choice = Choice::or(Language::JavaScripty, files, preference, context)?;
    let is_javascripty =
        |file: FileId| javascripty::parse(context.sources.file(file).text(), file).1.is_empty();
    // Of Impcore's endings only `.imp` settles it, since the first release ran JavaScripty under the others.
    let is_impcore_file = |&file: &FileId| {
        context.loader.path(file).is_some_and(|path| {
            path.extension().is_some_and(|ending| ending == "imp")
                || is_named_for_impcore(path) && !is_javascripty(file)
        })
    };
    // `(+ 1 2)` is no JavaScripty, and is Impcore.
    let reads_as_impcore = |&file: &FileId| {
        let text = context.sources.file(file).text();
        let forms: Vec<_> = impcore::parse(text, file, Dialect::default()).collect();
        let is_bracketed = |form: &impcore::Form| {
            form.errors.is_empty() && text[form.def.span.range()].starts_with('(')
        };
        !forms.is_empty() && forms.iter().all(is_bracketed) && !is_javascripty(file)
    };
    let is_impcore = !choice.is_explicit
        && files.iter().any(|file| is_impcore_file(file) || reads_as_impcore(file));
    let language = if is_impcore { Language::Impcore } else { choice.dialect.language };
    if language != Language::JavaScripty {
        return Err(context.usage(format!(
            "`impcore {command}` is for JavaScripty, but this program is {}",
            language.name()
        )));
    }
    Ok((read_all(files, context).ok_or(Exit::Failure)?, choice.dialect))
}
