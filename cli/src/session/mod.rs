//! A run in progress: the read-eval-print loop of each language, over any console.

pub(crate) mod impcore;
pub(crate) mod javascripty;

use crate::args::{Common, Engine};
use crate::diagnostic::Diagnostic;
use crate::{commands::Exit, console::Console};
use impcore_ast::{Dialect, FileId, Language};
use impcore_derivation::{Derivation, Recorder};
use impcore_eval::Limits;

#[derive(Clone)]
pub(crate) struct Settings {
    pub limits: Limits,
    pub engine: Engine,
    /// Whether values and defined names are printed.
    pub echo: bool,
    /// Whether to warn of a program that looks written for the other edition.
    pub guesses_edition: bool,
}

/// What `run` and the REPL need from a language.
pub(crate) trait Session {
    fn run_file(&mut self, file: FileId, console: &mut Console);

    /// Runs standard input, which `file` receives as it arrives.
    fn run_stream(
        &mut self,
        file: FileId,
        prompts: Prompts,
        console: &mut Console,
    ) -> Result<(), Exit>;

    /// Runs what was typed at the prompt.
    fn run_entry(&mut self, file: FileId, console: &mut Console);

    /// Derives the last thing in `files`, after running what comes before it quietly.
    fn derive(
        &mut self,
        files: &[FileId],
        request: &Request,
        console: &mut Console,
    ) -> Result<Derived, Exit>;

    /// The names that are defined, newest first.
    fn names(&self) -> Vec<String>;

    /// A line for each thing that the user has defined.
    fn describe_environment(&self) -> Vec<String>;

    /// Whether the program has asked to end the run.
    fn has_quit(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Prompts {
    None,
    All,
    /// The first has been written already.
    AfterTheFirst,
}

/// What to derive, and how much of it.
pub(crate) struct Request<'a> {
    pub judgment: Judgment,
    pub most_nodes: usize,
    pub depth: Option<usize>,
    /// Each is written `x=3`.
    pub formals: &'a [String],
    pub globals: &'a [String],
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Judgment {
    /// The big-step tree
    Eval,
    /// The typing tree
    Type,
    /// The tree of the first small step
    Step,
}

/// A derivation as far as it got, and why it got no further.
pub(crate) type Derived = (Derivation, Option<Diagnostic>);

pub(crate) const MOST_NODES: usize = 10_000;
pub(crate) const PROMPT: &str = "-> ";

pub(crate) fn continuation_prompt(dialect: Dialect) -> &'static str {
    if dialect.language == Language::Kamin { "> " } else { "   " }
}

pub(crate) fn start(
    dialect: Dialect,
    settings: &Settings,
    console: &mut Console,
) -> Box<dyn Session> {
    match dialect.language {
        Language::JavaScripty => Box::new(javascripty::JavaScriptySession::new(settings)),
        _ => Box::new(impcore::ImpcoreSession::new(dialect, settings, console)),
    }
}

impl Request<'_> {
    fn recorder(&self) -> Recorder {
        Recorder::new(self.most_nodes, self.depth)
    }
}

impl Settings {
    pub(crate) fn new(options: &Common) -> Settings {
        Settings {
            limits: options.limits(),
            engine: options.engine,
            echo: options.quiet < 2,
            guesses_edition: false,
        }
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            limits: Limits::default(),
            engine: Engine::default(),
            echo: true,
            guesses_edition: false,
        }
    }
}

/// Reports the errors and warnings of files that would run in one environment.
pub(crate) fn check(files: &[FileId], dialect: Dialect, console: &mut Console) {
    match dialect.language {
        Language::JavaScripty => javascripty::check(files, console),
        _ => impcore::check(files, dialect, console),
    }
}

/// The words of a language that completion offers.
pub(crate) fn keywords(dialect: Dialect) -> Vec<&'static str> {
    match dialect.language {
        Language::JavaScripty => {
            vec!["console.log", "const", "false", "function", "return", "true", "undefined"]
        }
        _ => impcore_parser::impcore::shapes(dialect).map(|shape| shape.keyword).collect(),
    }
}
