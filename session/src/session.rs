//! A run in progress: what the read-eval-print loop of each language offers.

use crate::calls::Tracer;
use crate::context::{Context, Exit};
use impcore_ast::{Dialect, FileId, Language, SourceMap};
use impcore_derivation::{Derivation, Recorder};
use impcore_messages::Diagnostic;

/// What `run` and the REPL need from a language.
pub trait Session {
    fn run_file(&mut self, file: FileId, context: &mut Context);

    /// Runs standard input, which `file` receives as it arrives.
    fn run_stream(
        &mut self,
        file: FileId,
        prompts: Prompts,
        context: &mut Context,
    ) -> Result<(), Exit>;

    /// Runs what was typed at the prompt.
    fn run_entry(&mut self, file: FileId, context: &mut Context);

    /// Derives the last thing in `files`, after running what comes before it quietly.
    fn derive(
        &mut self,
        files: &[FileId],
        request: &Request,
        context: &mut Context,
    ) -> Result<Derived, Exit>;

    /// Runs the last of `files` and shows its calls, after running the others quietly.
    fn trace(&mut self, files: &[FileId], tracer: Tracer, context: &mut Context);

    /// The source of a function, or the value of a variable.
    fn show(&self, name: &str, sources: &SourceMap) -> Option<String>;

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
pub enum Prompts {
    None,
    All,
    /// The first has been written already.
    AfterTheFirst,
}

/// What to derive, and how much of it.
pub struct Request<'a> {
    pub judgment: Judgment,
    pub most_nodes: usize,
    pub depth: Option<usize>,
    /// Each is written `x=3`.
    pub formals: &'a [String],
    pub globals: &'a [String],
    /// With any, even none, the environments are unknown but for these facts.
    pub given: Option<&'a str>,
    pub is_abstract: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Judgment {
    /// The big-step tree
    Eval,
    /// The typing tree
    Type,
    /// The tree of the first small step
    Step,
}

/// A derivation as far as it got, and why it got no further.
pub type Derived = (Derivation, Option<Diagnostic>);

pub const MOST_NODES: usize = 10_000;
pub const PROMPT: &str = "-> ";

pub fn continuation_prompt(dialect: Dialect) -> &'static str {
    if dialect.language == Language::Kamin { "> " } else { "   " }
}

impl Request<'_> {
    pub(crate) fn recorder(&self) -> Recorder {
        let mut recorder = Recorder::new(self.most_nodes, self.depth);
        recorder.is_abstract = self.is_abstract;
        recorder
    }

    /// The line that states the facts in an outline.
    pub(crate) fn given_line(&self) -> Option<String> {
        self.given
            .filter(|facts| !facts.trim().is_empty())
            .map(|facts| format!("given {}", facts.trim().replace('\n', " ")))
    }
}
