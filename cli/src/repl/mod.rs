//! The prompt on a terminal: editing, history, and the commands that begin with a colon.

mod editor;

use crate::args::Common;
use crate::commands::{Exit, usage};
use crate::console::{Console, wants_color};
use crate::messages::words::quoted;
use crate::session::{
    Judgment, MOST_NODES, PROMPT, Request, Session, Settings, continuation_prompt,
};
use editor::Editor;
use impcore_ast::{Dialect, text::visible};
use impcore_eval::Interrupt;
use std::path::Path;

const HELP: &str = "\
Type a definition or an expression. It may take several lines.
  :env          list what you have defined
  :load FILE    run a file
  :derive EXPR  draw the derivation of an expression, which is evaluated
  :help         show this list
  :quit         leave (or Ctrl-D)
Tab completes a name. Ctrl-C stops a running form, and keeps your definitions.
";

const COMMANDS: &[&str] = &[":env", ":load", ":derive", ":help", ":quit"];

/// Makes Ctrl-C stop the running form and not the process.
pub(crate) fn catch_ctrl_c(interrupt: &Interrupt) {
    let interrupt = interrupt.clone();
    // Without a handler Ctrl-C ends the process, which is no reason not to start.
    let _ = ctrlc::set_handler(move || interrupt.raise());
}

pub(crate) fn converse(
    session: &mut dyn Session,
    dialect: Dialect,
    settings: &Settings,
    options: &Common,
    console: &mut Console,
) -> Result<(), Exit> {
    let prompts = if options.quiet > 0 { ["", ""] } else { [PROMPT, continuation_prompt(dialect)] };
    let color = wants_color(options.color, &std::io::stdout());
    let mut editor = Editor::open(dialect, color)
        .map_err(|error| usage(console, format!("cannot use this terminal: {error}")))?;
    for number in 1.. {
        console.flush();
        console.make_room();
        if session.has_quit() || console.has_failed() {
            break;
        }
        let Some(entry) = editor.read_entry(prompts, session.names()) else { break };
        settings.limits.interrupt.clear();
        let name = format!("<entry {number}>");
        let (command, argument) =
            entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        match command {
            ":quit" | ":q" => break,
            ":help" | ":h" | ":?" => console.say(HELP),
            ":env" => {
                for line in session.describe_environment() {
                    console.say(&format!("{}\n", visible(&line)));
                }
            }
            ":load" if argument.is_empty() => {
                usage(console, "`:load` expects the name of a file");
            }
            ":derive" => {
                let request = Request {
                    judgment: Judgment::Eval,
                    most_nodes: MOST_NODES,
                    depth: None,
                    formals: &[],
                    globals: &[],
                };
                if let Some(file) = console.add_text(&name, argument)
                    && let Ok((derivation, error)) = session.derive(&[file], &request, console)
                {
                    console.say(&derivation.to_tree(color));
                    error.into_iter().for_each(|error| console.report(error));
                }
            }
            ":load" => {
                if let Ok(file) = console.add_file(Path::new(argument.trim())) {
                    session.run_file(file, console);
                }
            }
            _ if command.starts_with(':')
                && !session.names().iter().any(|name| name == command) =>
            {
                usage(
                    console,
                    format!("there is no command {}; `:help` lists them", quoted(command)),
                );
            }
            _ => {
                if let Some(file) = console.add_text(&name, &entry) {
                    session.run_entry(file, console);
                }
            }
        }
    }
    // Mistakes at the prompt have been seen and dealt with, so they do not decide the exit status.
    console.errors = 0;
    Ok(())
}
