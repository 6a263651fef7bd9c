//! What is typed at the prompt: a command that begins with a colon, or else a program.

use crate::{explain::explain, terminal::columns};
use impcore_ast::text::{joined, visible};
use impcore_ast::{Dialect, FileId};
use impcore_messages::words::quoted;
use impcore_session::calls::{DEEPEST, MOST_CALLS, Tracer};
use impcore_session::rules::Listing;
use impcore_session::{Context, Exit, Judgment, MOST_NODES, Request, Session};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// Each with what follows it, and what it does.
pub(super) const COMMANDS: &[(&str, &str, &str)] = &[
    (":env", "", "list what you have defined"),
    (":show", "NAME", "show a function's definition"),
    (":load", "FILE", "run a file"),
    (":reload", "", "run those files again"),
    (":trace", "EXPR", "evaluate an expression, and show its calls"),
    (":derive", "EXPR", "evaluate an expression, and draw its derivation"),
    (":rules", "[NAME]", "print the rules, or one of them"),
    (":explain", "[CODE]", "print the lesson for a code, or for the last error"),
    (":help", "", "show this list"),
    (":quit", "", "leave (or Ctrl-D)"),
];

pub(super) struct Commands {
    pub loaded: Vec<PathBuf>,
    pub dialect: Dialect,
    pub color: bool,
}

impl Commands {
    /// `name` is what the entry is called in a diagnostic.
    pub(super) fn answer(
        &mut self,
        entry: &str,
        name: &str,
        session: &mut dyn Session,
        context: &mut Context,
    ) -> ControlFlow<()> {
        let (word, argument) =
            entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        let (bare, argument) = (
            entry.trim().trim_start_matches('(').trim_end_matches([')', '(', ';']),
            argument.trim(),
        );
        let is_defined = |word: &str| session.names().iter().any(|name| name == word);
        let command = match bare {
            "help" if !is_defined(bare) => ":help",
            "quit" | "exit" if !is_defined(bare) => ":quit",
            _ if word.starts_with(':') && !is_defined(word) => word,
            _ => "",
        };
        let last_error = if command == ":explain" {
            context.first_error.clone()
        } else {
            context.first_error.take()
        };
        // Whatever goes wrong has been reported.
        let _ = match (command, argument) {
            (":quit" | ":q", _) => return ControlFlow::Break(()),
            ("", _) => context
                .add_bytes(name, entry.as_bytes())
                .map(|file| session.run_entry(file, context)),
            (":explain", "") => explain(last_error.as_ref().map(|error| error.code.id()), context),
            _ => self.carry_out(command, argument, name, session, context),
        };
        context.first_error = context.first_error.take().or(last_error);
        ControlFlow::Continue(())
    }

    fn carry_out(
        &mut self,
        command: &str,
        argument: &str,
        name: &str,
        session: &mut dyn Session,
        context: &mut Context,
    ) -> Result<(), Exit> {
        if let Some((_, needed, _)) = COMMANDS.iter().find(|(word, needed, _)| {
            *word == command && argument.is_empty() && needed.starts_with(char::is_uppercase)
        }) {
            return Err(context.usage(format!("the command is `{command} {needed}`")));
        }
        match command {
            ":help" | ":h" | ":?" => context.say(&help()),
            ":env" => session
                .describe_environment()
                .iter()
                .for_each(|line| context.say(&format!("{}\n", visible(line)))),
            ":show" => {
                let shown = session
                    .show(argument, &context.sources)
                    .ok_or_else(|| context.usage(format!("{} is not defined", quoted(argument))))?;
                context.say(&format!("{}\n", visible(&shown)));
            }
            ":load" => {
                let path = file_named(argument);
                session.run_file(context.add_file(&path)?, context);
                self.loaded.retain(|other| *other != path);
                self.loaded.push(path);
            }
            ":reload" | ":r" if self.loaded.is_empty() => {
                return Err(context.usage("no file has been loaded; `:load FILE` runs one"));
            }
            ":reload" | ":r" => self.loaded.iter().try_for_each(|path| {
                context.add_file(path).map(|file| session.run_file(file, context))
            })?,
            ":trace" => session.trace(
                &[context.add_bytes(name, argument.as_bytes())?],
                Tracer::new(MOST_CALLS, DEEPEST, false),
                context,
            ),
            ":derive" => {
                self.derive(context.add_bytes(name, argument.as_bytes())?, session, context)?
            }
            ":rules" => {
                let name = Some(argument).filter(|name| !name.is_empty());
                let listing = Listing::new(name, &self.dialect.into(), context)?;
                context.say(&listing.to_text());
            }
            ":explain" => explain(Some(argument), context)?,
            _ => {
                return Err(context.usage(format!(
                    "there is no command {}; `:help` lists them",
                    quoted(command)
                )));
            }
        }
        Ok(())
    }

    fn derive(
        &self,
        file: FileId,
        session: &mut dyn Session,
        context: &mut Context,
    ) -> Result<(), Exit> {
        let request = Request {
            given: None,
            is_abstract: false,
            judgment: Judgment::Eval,
            most_nodes: MOST_NODES,
            depth: None,
            formals: &[],
            globals: &[],
        };
        let (mut derivation, error) = session.derive(&[file], &request, context)?;
        columns().into_iter().for_each(|width| derivation.set_width(width));
        context.say(&derivation.to_tree(self.color));
        error.into_iter().for_each(|error| context.report(error));
        Ok(())
    }
}

fn help() -> String {
    let lines = COMMANDS
        .iter()
        .map(|(word, argument, help)| format!("  {:17}{help}\n", format!("{word} {argument}")));
    format!(
        "Type a definition or an expression. It may take several lines.\n{}Tab completes a name. Ctrl-C stops a running form, and keeps your definitions.\n",
        joined(lines, "")
    )
}

/// A path as it stands, or as completion writes it: after a quote, or with backslashes before spaces.
fn file_named(typed: &str) -> PathBuf {
    let unquoted = |quote| Some(typed.strip_prefix(quote)?.trim_end_matches(quote));
    let escape = (!cfg!(windows)).then_some('\\');
    let unescaped = |text| rustyline::completion::unescape(text, escape).into_owned().into();
    match unquoted('\'') {
        _ if Path::new(typed).exists() => typed.into(),
        Some(literal) => literal.into(),
        None => unescaped(unquoted('"').unwrap_or(typed)),
    }
}
