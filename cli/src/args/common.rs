//! The language, the limits and the look of diagnostics.

use super::choices::{described, named, one_of};
use crate::render::ErrorFormat;
use clap::{ArgAction, Args, ColorChoice, ValueEnum};
use impcore_ast::{Extension, Language};
use impcore_eval::Limits;
use impcore_session::{Engine, Preference, Settings};
use std::path::PathBuf;

const ENGINES: [(&str, &str, Engine); 3] = [
    ("auto", "Start on the rules, and compile what gets hot", Engine::Auto),
    ("rules", "The rules alone", Engine::Rules),
    ("native", "Compile all that can be compiled, at once", Engine::Native),
];

/// The options that every subcommand takes.
#[derive(Args, Clone)]
#[command(next_help_heading = "Language, limits and diagnostics")]
pub(crate) struct Common {
    /// The language [default: a `; lang:` first line, the file's ending, IMPCORE_LANG, or impcore]
    #[arg(long, global = true, value_parser = named(Language::ALL, Language::name))]
    pub lang: Option<Language>,
    /// Extensions of Impcore or variants of JavaScripty, separated by commas
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = named(Extension::ALL, Extension::name))]
    pub ext: Vec<Extension>,
    /// A .rules file: changes to Impcore, a language of your own, or a grammar
    #[arg(long, global = true, value_name = "FILE", conflicts_with = "lang")]
    pub rules: Option<PathBuf>,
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
    #[arg(value_parser = one_of(ENGINES.map(|(name, help, engine)| (described(name, help), engine))))]
    pub engine: Engine,
    /// Make (flip) repeatable, or give a claim other trials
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

impl Common {
    pub(crate) fn preference(&self) -> Preference {
        let fallback = std::env::var("IMPCORE_LANG").ok();
        Preference {
            language: self.lang,
            extensions: self.ext.clone(),
            rules: self.rules.clone(),
            fallback,
        }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            limits: self.limits(),
            engine: self.engine,
            echo: self.quiet < 2,
            guesses_edition: false,
        }
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| fastrand::u64(..))
    }

    /// The options that decide how a program runs and how its errors look, as words for another process.
    pub(crate) fn to_words(&self) -> Vec<String> {
        let number = |number: Option<u64>| number.map(|number| number.to_string());
        let engine = ENGINES.iter().find(|(_, _, engine)| *engine == self.engine);
        let options = [
            ("lang", self.lang.map(|language| language.name().into())),
            ("max-steps", number(self.max_steps)),
            ("max-depth", number(self.max_depth)),
            ("seed", number(self.seed)),
            ("engine", engine.map(|&(name, _, _)| name.into())),
            (
                "error-format",
                self.error_format.to_possible_value().map(|word| word.get_name().into()),
            ),
        ];
        let extensions = self.ext.iter().map(|extension| ("ext", Some(extension.name().into())));
        options
            .into_iter()
            .chain(extensions)
            .filter_map(|(name, value)| Some(format!("--{name}={}", value?)))
            .collect()
    }

    fn limits(&self) -> Limits {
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
