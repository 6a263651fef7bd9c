//! The options that belong to one subcommand.

use super::choices::{described, one_of};
use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use impcore_grading::ReportFormat;
use impcore_session::{
    Judgment, calls, rulebook::parse::ParseFormat, rulebook::reductions::GraphFormat,
};
use impcore_session::{profile::ProfileFormat, steps::StepFormat, syntax_tree::TreeFormat};
use std::{num::NonZeroUsize, path::Path, path::PathBuf, time::Duration};

#[derive(Args, Default)]
pub(crate) struct Sources {
    /// Source files; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Source on the command line, read after any files
    #[arg(short = 'e', value_name = "SOURCE", allow_hyphen_values = true)]
    pub texts: Vec<String>,
}

impl Sources {
    /// With no source at all, standard input is the source.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let default = (self.files.is_empty() && self.texts.is_empty()).then_some(Path::new("-"));
        self.files.iter().map(AsRef::as_ref).chain(default)
    }
}

#[derive(Args)]
pub(crate) struct RunArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// List the initial basis (also -names)
    #[arg(long)]
    pub names: bool,
    /// In a language of your own, give every answer, or every normal form
    #[arg(long, conflicts_with = "names")]
    pub all: bool,
    /// The most answers to give, or states to visit [default: 100]
    #[arg(long, value_name = "N", requires = "all")]
    pub limit: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Exit with status 1 after a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Make the repairs that are certain: in a file, or for - and -e on standard output
    #[arg(long)]
    pub fix: bool,
}

#[derive(Args)]
pub(crate) struct FmtArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Change nothing, and exit with status 1 if a layout would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub(crate) struct ParseArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How the tree is written; the last four are for a grammar of your own
    #[arg(long, default_value = "text")]
    #[arg(value_parser = one_of([
        ("text", ParseFormat::Plain(TreeFormat::Text)),
        ("json", ParseFormat::Plain(TreeFormat::Json)),
        ("dot", ParseFormat::Plain(TreeFormat::Dot)),
        ("svg", ParseFormat::Svg),
        ("latex", ParseFormat::Latex),
        ("leftmost", ParseFormat::Derivation { is_leftmost: true }),
        ("rightmost", ParseFormat::Derivation { is_leftmost: false }),
    ]))]
    pub format: ParseFormat,
    /// Make the LaTeX a whole document
    #[arg(long, requires = "rules")]
    pub standalone: bool,
    /// The most parse trees to show [default: 10]
    #[arg(long, value_name = "N", requires = "rules", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub limit: Option<u16>,
}

#[derive(Args)]
pub(crate) struct StepArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// The first state to show, counting from 0
    #[arg(long, value_name = "N", default_value = "0")]
    pub from: usize,
    /// In a language of your own, show the graph of every reduction
    #[arg(long, conflicts_with_all = ["from", "standalone"])]
    pub all: bool,
    /// How many states to show [default: 10000, or with --all 100]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// How the steps are written; the last two are for --all
    #[arg(long, default_value = "text")]
    #[arg(value_parser = one_of([
        ("text", StepFormats(Some(StepFormat::Text), Some(GraphFormat::Text))),
        ("json", StepFormats(Some(StepFormat::Json), Some(GraphFormat::Json))),
        ("latex", StepFormats(Some(StepFormat::Latex), None)),
        ("dot", StepFormats(None, Some(GraphFormat::Dot))),
        ("svg", StepFormats(None, Some(GraphFormat::Svg))),
    ]))]
    pub format: StepFormats,
    /// Make the LaTeX a whole document
    #[arg(long)]
    pub standalone: bool,
}

/// What a name of a format means for one trace, and for a graph.
#[derive(Clone, Copy)]
pub(crate) struct StepFormats(pub Option<StepFormat>, pub Option<GraphFormat>);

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
    /// Derive in any environments that fit these facts, such as 'x ∈ dom ρ, ρ(y) = 1'
    #[arg(long, value_name = "FACTS", allow_hyphen_values = true)]
    pub given: Vec<String>,
    /// How programs are written in judgments
    #[arg(long, default_value = "concrete")]
    pub notation: Notation,
    /// The room that there is, in characters [default: the terminal's for a tree, 190 for LaTeX and SVG]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(30..))]
    pub width: Option<u16>,
    /// Show a literal or a variable as only `x ⇓ 3`
    #[arg(long)]
    pub fold_leaves: bool,
    /// Which of JavaScripty's judgments to derive
    #[arg(long, default_value = "eval")]
    #[arg(value_parser = one_of([
        (described("eval", "The big-step tree"), Judgment::Eval),
        (described("type", "The typing tree"), Judgment::Type),
        (described("step", "The tree of the first small step"), Judgment::Step),
    ]))]
    pub judgment: Judgment,
    /// Fold the premises that are more than N levels above the root
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// In a language of your own, give a derivation of every answer
    #[arg(long)]
    pub all: bool,
    /// The most nodes to show, or with --all the most answers [default: 10000, or 100]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Notation {
    Concrete,
    Abstract,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("marking").multiple(true).requires("goal").args(["file", "flat", "report", "jobs", "timeout"]))]
pub(crate) struct VerifyArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// Mark each file, or each .proof and .txt file in a folder, as an answer to this goal
    #[arg(long)]
    pub goal: Option<PathBuf>,
    #[command(flatten)]
    pub class: ClassArgs,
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

#[derive(Args)]
pub(crate) struct TestArgs {
    /// Impcore files, or folders to search for .imp, .ic and .impcore files
    #[arg(value_name = "PATH", required_unless_present_any = ["texts", "worker"])]
    pub paths: Vec<PathBuf>,
    /// A submission on the command line
    #[arg(short = 'e', value_name = "SOURCE", allow_hyphen_values = true)]
    pub texts: Vec<String>,
    /// The teacher's tests, run after each submission; only these count toward the mark
    #[arg(long, value_name = "TESTS")]
    pub with: Option<PathBuf>,
    #[command(flatten)]
    pub class: ClassArgs,
    /// Show the functions and branches that no test reaches
    #[arg(long)]
    pub coverage: bool,
    /// Marks the process that `test` starts for one submission.
    #[arg(long, hide = true)]
    pub worker: bool,
}

/// How a class is laid out, run and reported.
#[derive(Args)]
pub(crate) struct ClassArgs {
    /// Each folder below PATH is one student, whose file has this name
    #[arg(long, value_name = "NAME", conflicts_with_all = ["flat", "texts"])]
    pub file: Option<PathBuf>,
    /// Each file below PATH is one student, and cannot use another
    #[arg(long)]
    pub flat: bool,
    /// How the results are written
    #[arg(long, default_value = "text")]
    #[arg(value_parser = one_of([
        ("text", ReportFormat::Text),
        ("json", ReportFormat::Json),
        ("csv", ReportFormat::Csv),
        ("junit", ReportFormat::Junit),
        ("gradescope", ReportFormat::Gradescope),
    ]))]
    pub report: ReportFormat,
    /// Files to run at one time [default: the number of processors]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The time allowed to each file
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Args)]
pub(crate) struct TraceArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// The most calls to show for one top-level form
    #[arg(long, value_name = "N", default_value_t = calls::MOST_CALLS, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub limit: u32,
    /// The most levels to show
    #[arg(long, value_name = "N", default_value_t = calls::DEEPEST, value_parser = clap::value_parser!(u16).range(1..=1_000))]
    pub depth: u16,
    /// How the calls are written
    #[arg(long, default_value = "text")]
    pub format: TextOrJson,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum TextOrJson {
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct ProfileArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How the profile is written
    #[arg(long, default_value = "text")]
    #[arg(value_parser = one_of([
        (PossibleValue::new("text").alias("table"), ProfileFormat::Text),
        (PossibleValue::new("json"), ProfileFormat::Json),
    ]))]
    pub format: ProfileFormat,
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

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let duration = word.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}
