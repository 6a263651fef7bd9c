//! Sends each subcommand to the code that carries it out.

mod check;
mod claims;
mod derive;
mod fmt;
mod idle;
mod javascripty;
mod manual;
mod options;
mod own_language;
mod parse;
mod rules;
mod run;
mod test;
mod verify;

use crate::args::{self, Command, Common, VerifyArgs};
use crate::{disk::Disk, explain, inputs::Inputs, render::ErrorFormat, terminal::Terminal};
use idle::IdleOptions;
use impcore_session::{Context, Exit, profile::profile, rulebook};
use std::{io, process::ExitCode};

/// The whole `impcore` command.
pub fn main() -> ExitCode {
    let cli = match args::parse() {
        Ok(cli) => cli,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return ExitCode::from(if help_or_error.use_stderr() { Exit::Usage as u8 } else { 0 });
        }
    };
    let terminal = Terminal::new(cli.common.error_format, cli.common.color);
    let mut context = Context::new(terminal, Disk, cli.common.seed());
    context.is_classic = cli.common.error_format == ErrorFormat::Classic;
    let command = cli.command.unwrap_or(Command::Run(cli.run));
    let outcome = impcore_ast::stack::with_room(|| dispatch(command, &cli.common, &mut context));
    context.finish();
    ExitCode::from(outcome.map_or_else(|exit| exit as u8, |()| u8::from(context.tally.errors > 0)))
}

fn dispatch(command: Command, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let idle = IdleOptions::of(&command, options);
    options::check(&command, options, idle, context)?;
    if let Some(path) = options.rules.as_ref().filter(|_| !matches!(command, Command::Lsp { .. })) {
        rulebook::put_in_force(context.add_file(path)?, &options.ext, context)?;
    }
    match command {
        Command::Run(args) => run::run(&args, options, context),
        Command::Repl(args) => run::repl(&args, options, context),
        Command::Check(args) => check::check(&args, options, context),
        Command::Fmt(args) => fmt::fmt(&args, options, context),
        Command::Parse(args) => parse::parse(&args, options, context),
        Command::Type(sources) => javascripty::type_of(&sources, options, idle, context),
        Command::Step(args) => javascripty::step(&args, options, idle, context),
        Command::Derive(args) => derive::derive(&args, options, idle, context),
        Command::Verify(ref args @ VerifyArgs { goal: Some(ref goal), .. }) => {
            test::answers(goal, args, options, context)
        }
        Command::Verify(VerifyArgs { sources, .. }) => {
            verify::verify(&sources, options, idle, context)
        }
        Command::Rules(args) => rules::rules(&args, options, context),
        Command::Equiv(args) => claims::equiv(&args, options, context),
        Command::Compare(args) => claims::compare(&args, options, context),
        Command::Laws(args) => claims::laws(&args, options, context),
        Command::Test(args) => test::test(&args, options, context),
        Command::Trace(args) => run::trace(&args, options, context),
        Command::Profile(args) => {
            let inputs = Inputs::read(&args.sources, context)?;
            let dialect = inputs.choose(options, context)?.dialect;
            profile(&inputs.files, dialect, args.format, &options.settings(), context)
        }
        Command::Lsp { .. } => {
            impcore_lsp::serve(options.preference(), Disk, io::stdin(), io::stdout())
        }
        Command::Completions { shell } => manual::completions(shell, context),
        Command::Man => manual::man(context),
        Command::Explain { code } => explain::explain(code.as_deref(), context),
    }
}
