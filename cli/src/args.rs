//! The command line.

use crate::diagnostic::ErrorFormat;
use crate::session::{Judgment, MOST_NODES};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, ColorChoice, CommandFactory, Parser, Subcommand, ValueEnum};
use impcore_ast::{Extension, Language};
use impcore_eval::Limits;
use std::{ffi::OsString, path::PathBuf};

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
    /// Print the syntax tree
    #[command(after_help = "Example:\n  impcore parse --format dot -e '(+ 1 2)'")]
    Parse(ParseArgs),
    /// Print a JavaScripty program's type
    #[command(after_help = "Example:\n  impcore type -e '(x: number) => x < 2'")]
    Type(Sources),
    /// Print a JavaScripty program's small steps
    #[command(after_help = "Example:\n  impcore step -e 'const x = 1; x + x'")]
    Step(StepArgs),
    /// Draw the derivation of an expression, or of a file's last form
    #[command(after_help = "Example:\n  impcore derive --rho x=3,y=4 -e '(+ (* x x) (* y y))'")]
    Derive(DeriveArgs),
    /// Check derivations written in the outline notation
    #[command(after_help = "Example:\n  impcore verify homework.txt")]
    Verify(Sources),
    /// Print the inference rules of the chosen language
    #[command(after_help = "Example:\n  impcore rules WhileIterate")]
    Rules(RulesArgs),
    /// Print the lesson for a diagnostic code, or list the codes
    #[command(after_help = "Example:\n  impcore explain E201")]
    Explain {
        /// A code such as E201
        code: Option<String>,
    },
}

/// The options that every subcommand takes.
#[derive(Args, Clone)]
#[command(next_help_heading = "Language, limits and diagnostics")]
pub(crate) struct Common {
    /// The language [default: a `; lang:` first line, the file's ending, IMPCORE_LANG, or impcore]
    #[arg(long, global = true, value_parser = named(Language::ALL, Language::name))]
    pub lang: Option<Language>,
    /// Extensions of Impcore, separated by commas
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = named(Extension::ALL, Extension::name))]
    pub ext: Vec<Extension>,
    /// -q: no prompts; -qq: no prompts, and no echo of values and names
    #[arg(short, global = true, action = ArgAction::Count)]
    pub quiet: u8,
    /// Calls and loop iterations allowed to one top-level form or test; 0 for no limit [default: 100000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Unfinished calls allowed at one time [default: 100000]
    #[arg(long, global = true, value_name = "N")]
    pub max_depth: Option<u64>,
    /// What runs Impcore
    #[arg(long, global = true, default_value = "auto")]
    pub engine: Engine,
    /// Make (flip) repeatable
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// How diagnostics are written
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        env = "IMPCORE_ERROR_FORMAT",
        default_value = "rich"
    )]
    pub error_format: ErrorFormat,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Args, Default)]
pub(crate) struct Sources {
    /// Source files; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Source on the command line, read after any files
    #[arg(short = 'e', value_name = "SOURCE", allow_hyphen_values = true)]
    pub texts: Vec<String>,
}

#[derive(Args)]
pub(crate) struct RunArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// List the initial basis (also -names)
    #[arg(long)]
    pub names: bool,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Exit with status 1 after a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct ParseArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How the tree is written
    #[arg(long, default_value = "text")]
    pub format: TreeFormat,
}

#[derive(Args)]
pub(crate) struct StepArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// The first state to show, counting from 0
    #[arg(long, value_name = "N", default_value = "0")]
    pub from: usize,
    /// How many states to show [default: 10000]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// How the steps are written
    #[arg(long, default_value = "text")]
    pub format: StepFormat,
}

#[derive(Args)]
pub(crate) struct DeriveArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How the derivation is written [default: by OUT's ending, or tree]
    #[arg(long)]
    pub format: Option<DeriveFormat>,
    /// Write to a file
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Make the LaTeX a whole document
    #[arg(long)]
    pub standalone: bool,
    /// Bindings for the formals, such as x=3,y=4
    #[arg(long, value_name = "BINDINGS", value_delimiter = ',')]
    pub rho: Vec<String>,
    /// Further bindings for the globals
    #[arg(long, value_name = "BINDINGS", value_delimiter = ',')]
    pub xi: Vec<String>,
    /// Which of JavaScripty's judgments to derive
    #[arg(long, default_value = "eval")]
    pub judgment: Judgment,
    /// Fold the premises that are more than N levels above the root
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// The most nodes to show
    #[arg(long, value_name = "N", default_value_t = MOST_NODES)]
    pub limit: usize,
}

#[derive(Args)]
pub(crate) struct RulesArgs {
    /// One rule, in any case
    pub name: Option<String>,
    /// How the rules are written
    #[arg(long, default_value = "text")]
    pub format: RulesFormat,
    /// Make the LaTeX a whole document
    #[arg(long)]
    pub standalone: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DeriveFormat {
    Tree,
    Outline,
    Latex,
    Svg,
    Html,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum RulesFormat {
    Text,
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum StepFormat {
    Text,
    Json,
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum TreeFormat {
    Text,
    Json,
    Dot,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Engine {
    /// Start on the rules, and compile what gets hot
    #[default]
    Auto,
    /// The rules alone
    Rules,
    /// Compile all that can be compiled, at once
    Native,
}

impl Common {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        let is_unthrottled =
            std::env::var("BPCOPTIONS").is_ok_and(|options| options.contains("nothrottle"));
        match self.max_steps {
            Some(steps) => limits.steps = Some(steps).filter(|&steps| steps > 0),
            None if is_unthrottled => limits.steps = None,
            None => {}
        }
        limits.depth = self.max_depth.unwrap_or(limits.depth);
        limits
    }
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

fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&thing| name(thing))).try_map(move |word| {
        all.iter().copied().find(|&thing| name(thing) == word).ok_or("no such name")
    })
}
