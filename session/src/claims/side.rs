//! A dialect of Impcore with its definitions, ready for trials.

use super::Options;
use crate::impcore::ImpcoreSession;
use crate::{Choice, Context, Exit};
use impcore_ast::impcore::Def;
use impcore_ast::{Dialect, Extension, FileId, Language, Span, text::joined};
use impcore_eval::Limits;
use impcore_parser::impcore::parse;
use impcore_rulebook::Changes;
use impcore_rulebook::small::{Effort, State};
use impcore_rulebook::trial::{Job, Results, Runner};
use std::rc::Rc;

/// For a trial of a user's functions.
const STEPS: u64 = 100_000;

pub(super) struct Side {
    pub session: ImpcoreSession,
    pub runner: Runner,
    pub changes: Option<Rc<Changes>>,
    /// The words of a command line that choose this language and load these files.
    words: Vec<String>,
}

impl Side {
    /// Loads the files quietly, and reports their errors. `command` is the name of the one that asks.
    pub(super) fn load(
        files: &[FileId],
        command: &str,
        options: &Options,
        context: &mut Context,
    ) -> Result<Side, Exit> {
        let dialect = Choice::of(files, &options.preference, context)?.dialect;
        if !matches!(dialect.language, Language::Impcore | Language::Impcore2022) {
            return Err(context.usage(format!(
                "`{command}` is for Impcore, and this is {}",
                dialect.language.name()
            )));
        }
        let mut session = ImpcoreSession::new(dialect, &options.settings, context);
        files.iter().for_each(|&file| session.load_quietly(file, context));
        let mut side = Side::new(session, options.limits(STEPS), context);
        if side.changes.is_some() {
            side.words.extend(extensions(options.preference.extensions.iter().copied()));
        }
        side.words.extend(files.iter().flat_map(|&file| source_words(file, context)));
        Ok(side)
    }

    /// Under the rule file that is in force, if there is one.
    pub(super) fn new(session: ImpcoreSession, limits: Limits, context: &Context) -> Side {
        let (dialect, changes) = (session.dialect, context.changes().cloned());
        let words = match context.rule_file {
            Some(file) => rule_file_words(file, context),
            None => dialect_words(dialect),
        };
        let runner =
            Runner { basis: session.interpreter.fork(), limits, overflow_goes_wrong: false.into() };
        Side { session, runner, changes, words }
    }

    /// `None` if there is a syntax error.
    pub(super) fn read(&self, text: &str, file: FileId) -> Option<Vec<Def>> {
        parse(text, file, self.session.dialect)
            .map(|form| form.errors.is_empty().then_some(form.def))
            .collect()
    }

    /// A syntax error leaves no result at all.
    pub(super) fn run_text(
        &self,
        text: &str,
        file: FileId,
        state: &State,
        is_expression: bool,
        effort: &mut Effort,
    ) -> Results {
        let run = |forms: Vec<Def>| {
            self.runner.results(Job { state, forms: &forms, is_expression }, effort)
        };
        self.read(text, file).map(run).unwrap_or_default()
    }

    /// The headline of the error that stopped it.
    pub(super) fn error(&self, results: &Results, form: Span, context: &Context) -> Option<String> {
        Some(
            self.session
                .setting(form, &context.sources)
                .runtime_error(results.error.as_ref()?)
                .message,
        )
    }

    /// A line for a shell, with the words that are special to it on either side of this side's own.
    pub(super) fn command(&self, before: &[&str], after: &[&str]) -> String {
        command(
            before
                .iter()
                .copied()
                .chain(self.words.iter().map(String::as_str))
                .chain(after.iter().copied()),
        )
    }
}

pub(super) fn command<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let quoted = |word| shlex::try_quote(word).unwrap_or(word.into());
    joined(["impcore"].into_iter().chain(words).map(quoted), " ")
}

pub(super) fn rule_file_words(file: FileId, context: &Context) -> Vec<String> {
    ["--rules".into()].into_iter().chain(source_words(file, context)).collect()
}

pub(super) fn dialect_words(dialect: Dialect) -> Vec<String> {
    let language = (dialect.language != Language::default())
        .then(|| ["--lang".into(), dialect.language.name().into()]);
    language.into_iter().flatten().chain(extensions(dialect.extensions())).collect()
}

fn extensions(all: impl Iterator<Item = Extension>) -> impl Iterator<Item = String> {
    let names = joined(all.map(Extension::name), ",");
    (!names.is_empty()).then(|| ["--ext".into(), names]).into_iter().flatten()
}

fn source_words(file: FileId, context: &Context) -> Vec<String> {
    match context.loader.path(file).map(|path| path.to_string_lossy()) {
        Some(path) if path.starts_with('-') => vec![format!("./{path}")],
        Some(path) => vec![path.into()],
        None => vec!["-e".into(), context.sources.file(file).text().trim().into()],
    }
}
