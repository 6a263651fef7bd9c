//! The subcommands, one to a file.

mod check;
mod derive;
mod manual;
mod parse;
mod profile;
mod rules;
mod run;
mod step;
mod type_of;
mod verify;

use crate::args::{self, Command, Common};
use crate::console::Console;
use crate::{explain, grading, lsp, messages};
pub(crate) use rules::rules_of;
use std::process::ExitCode;

/// A command that cannot go on. The reason has been reported.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exit {
    Failure = 1,
    /// A wrong command line, or a FILE that cannot be read.
    Usage = 2,
}

/// The whole `impcore` command.
pub fn main() -> ExitCode {
    let cli = match args::parse() {
        Ok(cli) => cli,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return ExitCode::from(if help_or_error.use_stderr() { Exit::Usage as u8 } else { 0 });
        }
    };
    let mut console = Console::new(&cli.common);
    let command = cli.command.unwrap_or(Command::Run(cli.run));
    let outcome = impcore_ast::stack::with_room(|| dispatch(command, &cli.common, &mut console));
    console.finish();
    ExitCode::from(outcome.map_or_else(|exit| exit as u8, |()| u8::from(console.errors > 0)))
}

fn dispatch(command: Command, options: &Common, console: &mut Console) -> Result<(), Exit> {
    match command {
        Command::Run(args) => run::run(&args, options, console),
        Command::Repl(args) => run::repl(&args, options, console),
        Command::Check(args) => check::check(&args, options, console),
        Command::Parse(args) => parse::parse(&args, options, console),
        Command::Type(sources) => type_of::type_of(&sources, options, console),
        Command::Step(args) => step::step(&args, options, console),
        Command::Derive(args) => derive::derive(&args, options, console),
        Command::Verify(sources) => verify::verify(&sources, options, console),
        Command::Rules(args) => rules::rules(&args, options, console),
        Command::Test(args) => grading::test(&args, options, console),
        Command::Profile(args) => profile::profile(&args, options, console),
        Command::Lsp { .. } => lsp::serve(options),
        Command::Completions { shell } => manual::completions(shell, console),
        Command::Man => manual::man(console),
        Command::Explain { code } => explain::explain(code.as_deref(), console),
    }
}

/// Reports a request that cannot be met.
pub(crate) fn usage(console: &mut Console, message: impl Into<String>) -> Exit {
    console.report(messages::input::usage(message));
    Exit::Usage
}
