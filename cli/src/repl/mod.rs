//! The prompt on a terminal: editing, history, and the commands that begin with a colon.

mod editor;

use crate::{args::Common, terminal::wants_color};
use editor::Editor;
use impcore_ast::{Dialect, text::visible};
use impcore_eval::Interrupt;
use impcore_messages::words::quoted;
use impcore_session::{
    Context, Exit, Judgment, MOST_NODES, PROMPT, Request, Session, Settings, continuation_prompt,
};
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
    context: &mut Context,
) -> Result<(), Exit> {
    let prompts = if options.quiet > 0 { ["", ""] } else { [PROMPT, continuation_prompt(dialect)] };
    let color = wants_color(options.color, &std::io::stdout());
    let mut editor = Editor::open(dialect, color)
        .map_err(|error| context.usage(format!("cannot use this terminal: {error}")))?;
    for number in 1.. {
        context.flush();
        context.tally.make_room();
        if session.has_quit() || context.has_failed() {
            break;
        }
        let Some(entry) = editor.read_entry(prompts, session.names()) else { break };
        settings.limits.interrupt.clear();
        let name = format!("<entry {number}>");
        let (command, argument) =
            entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        match command {
            ":quit" | ":q" => break,
            ":help" | ":h" | ":?" => context.say(HELP),
            ":env" => {
                for line in session.describe_environment() {
                    context.say(&format!("{}\n", visible(&line)));
                }
            }
            ":load" if argument.is_empty() => {
                context.usage("`:load` expects the name of a file");
            }
            ":derive" => {
                let request = Request {
                    judgment: Judgment::Eval,
                    most_nodes: MOST_NODES,
                    depth: None,
                    formals: &[],
                    globals: &[],
                };
                if let Some(file) = context.add_text(&name, argument)
                    && let Ok((derivation, error)) = session.derive(&[file], &request, context)
                {
                    context.say(&derivation.to_tree(color));
                    error.into_iter().for_each(|error| context.report(error));
                }
            }
            ":load" => {
                if let Ok(file) = context.add_file(Path::new(argument.trim())) {
                    session.run_file(file, context);
                }
            }
            _ if command.starts_with(':')
                && !session.names().iter().any(|name| name == command) =>
            {
                context
                    .usage(format!("there is no command {}; `:help` lists them", quoted(command)));
            }
            _ => {
                if let Some(file) = context.add_text(&name, &entry) {
                    session.run_entry(file, context);
                }
            }
        }
    }
    // Mistakes at the prompt have been seen and dealt with, so they do not decide the exit status.
    context.tally.errors = 0;
    Ok(())
}
