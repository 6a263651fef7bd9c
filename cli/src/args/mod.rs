//! The command line.

mod choices;
mod claims;
mod common;
mod subcommands;

pub(crate) use claims::*;
pub(crate) use common::Common;
pub(crate) use subcommands::*;

use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;

/// Run Impcore, Kamin's basic language and JavaScripty, explain their errors, and prove their results
#[derive(Parser)]
#[command(name = "impcore", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Example:\n  impcore -q < solution.imp")]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run files in one environment (the default)
    #[command(after_help = "Example:\n  impcore run solution.imp -e '(fib 10)'")]
    Run(RunArgs),
    /// Load files, then read and evaluate forms at a prompt
    #[command(after_help = "Example:\n  impcore repl solution.imp")]
    Repl(RunArgs),
    /// Report errors and warnings without running anything
    #[command(after_help = "Example:\n  impcore check --deny-warnings solution.imp")]
    Check(CheckArgs),
    /// Lay programs out as the book does, or all those in a folder
    #[command(after_help = "Example:\n  impcore fmt solution.imp")]
    Fmt(FmtArgs),
    /// Print the syntax tree, or the parse trees by a grammar of your own
    #[command(after_help = "Example:\n  impcore parse --format dot -e '(+ 1 2)'")]
    Parse(ParseArgs),
    /// Print a JavaScripty program's type
    #[command(after_help = "Example:\n  impcore type -e '(x: number) => x < 2'")]
    Type(Sources),
    /// Print small steps, in JavaScripty or in a language of your own
    #[command(after_help = "Example:\n  impcore step -e 'const x = 1; x + x'")]
    Step(StepArgs),
    /// Draw the derivation of an expression, or of a file's last form
    #[command(after_help = "Example:\n  impcore derive --rho x=3,y=4 -e '(+ (* x x) (* y y))'")]
    Derive(DeriveArgs),
    /// Check derivations, or mark them against a goal
    #[command(after_help = "Example:\n  impcore verify homework.proof")]
    Verify(VerifyArgs),
    /// Print the inference rules of the chosen language
    #[command(after_help = "Example:\n  impcore rules WhileIterate")]
    Rules(RulesArgs),
    /// Prove, refute or test that two expressions do the same
    #[command(after_help = "Example:\n  impcore equiv '(if x x 0)' x")]
    Equiv(EquivArgs),
    /// Look for a program or a text that tells two languages apart
    #[command(after_help = "Example:\n  impcore compare mine.rules impcore+awk")]
    Compare(CompareArgs),
    /// Test the algebraic laws in a file's comments
    #[command(after_help = "Example:\n  impcore laws solution.imp")]
    Laws(LawsArgs),
    /// Print the lesson for a diagnostic code, or list the codes
    #[command(after_help = "Example:\n  impcore explain E201")]
    Explain {
        /// A code such as E201
        code: Option<String>,
    },
    /// Run the tests of many files, each on its own
    #[command(after_help = "Example:\n  impcore test submissions --with tests.imp --report json")]
    Test(TestArgs),
    /// Run a program, and show its calls with their arguments and results
    #[command(after_help = "Example:\n  impcore trace solution.imp -e '(fib 4)'")]
    Trace(TraceArgs),
    /// Run a program, and show where its steps go
    #[command(after_help = "Example:\n  impcore profile solution.imp -e '(fib 20)'")]
    Profile(ProfileArgs),
    /// Serve an editor, over standard input and output
    #[command(after_help = "Example:\n  impcore lsp --lang impcore-2022")]
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  impcore completions bash > ~/.local/share/bash-completion/completions/impcore"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  impcore man > impcore.1")]
    Man,
}

/// Parses the process's arguments, after two repairs that clap cannot make itself.
pub(crate) fn parse() -> Result<Cli, clap::Error> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    // The book's interpreter spells two long flags with one dash.
    for at in 1..words.len() {
        if let Some(flag @ ("-names" | "-help")) = words[at].to_str()
            && words[at - 1] != "-e"
        {
            words[at] = format!("-{flag}").into();
        }
    }
    // After an option, clap would take a subcommand's name for a file.
    if let Some(at) = subcommand_position(&words) {
        words[1..=at].rotate_right(1);
    }
    Cli::try_parse_from(words)
}

/// The place of the first word that is no option and no option's value, if it is a subcommand.
fn subcommand_position(words: &[OsString]) -> Option<usize> {
    let is_subcommand = |word: &OsString| word.to_str().is_some_and(Command::has_subcommand);
    words.iter().skip(2).any(is_subcommand).then_some(())?;
    let command = Cli::command();
    let takes_value = |word: &str| {
        let mut options =
            command.get_arguments().filter(|option| option.get_action().takes_values());
        word == "-e"
            || options
                .any(|option| option.get_long().is_some_and(|long| word == format!("--{long}")))
    };
    let mut at = 1;
    while let Some(option) =
        words.get(at)?.to_str().filter(|word| word.starts_with('-') && !matches!(*word, "-" | "--"))
    {
        at += 1 + usize::from(takes_value(option));
    }
    is_subcommand(&words[at]).then_some(at)
}
