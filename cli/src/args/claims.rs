//! The options of the subcommands that test a claim.

use super::{Sources, TextOrJson};
use clap::{Args, ValueEnum};
use impcore_session::claims::MOST_TRIALS;
use std::path::PathBuf;

#[derive(Args)]
pub(crate) struct EquivArgs {
    /// One expression
    #[arg(value_name = "E1", allow_negative_numbers = true)]
    pub first: String,
    /// The other
    #[arg(value_name = "E2", allow_negative_numbers = true)]
    pub second: String,
    /// Definitions for both to use
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// Only the environments that fit these facts, such as 'x ∈ dom ρ, ρ(y) > 0'
    #[arg(long, value_name = "FACTS", allow_hyphen_values = true)]
    pub given: Vec<String>,
    /// How the verdict is written; an outline has the proof, for `verify`
    #[arg(long, default_value = "text")]
    pub format: EquivFormat,
    #[command(flatten)]
    pub trials: Trials,
}

#[derive(Args)]
pub(crate) struct CompareArgs {
    /// A rule file, a name such as impcore+awk, or a folder of rule files
    #[arg(value_name = "A")]
    pub first: PathBuf,
    /// What to compare it with
    #[arg(value_name = "B")]
    pub second: PathBuf,
    /// How the verdict is written
    #[arg(long, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub trials: Trials,
}

#[derive(Args)]
pub(crate) struct LawsArgs {
    #[command(flatten)]
    pub sources: Sources,
    /// How the verdicts are written
    #[arg(long, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub trials: Trials,
}

#[derive(Args)]
pub(crate) struct Trials {
    /// How many trials to make [default: 2000 for equiv, 5000 for compare (20000 in JavaScripty or a language of your own), 1000 for each law]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_TRIALS)))]
    pub trials: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum EquivFormat {
    Text,
    Json,
    Outline,
}
