//! The prompt on a terminal: editing, history, and the commands that begin with a colon.

mod editor;
mod keyboard;

use crate::{args::Common, terminal::Terminal, terminal::wants_color};
use editor::{Editor, NoLine};
use impcore_ast::{Dialect, text::visible};
use impcore_eval::Interrupt;
use impcore_messages::{input::not_utf8, words::quoted};
use impcore_session::{
    Context, Exit, Judgment, MOST_NODES, PROMPT, Request, Session, continuation_prompt,
};
use keyboard::Keyboard;
use std::path::{Path, PathBuf};
use std::{cell::RefCell, rc::Rc};

const HELP: &str = "\
Type a definition or an expression. It may take several lines.
  :env          list what you have defined
  :load FILE    run a file
  :derive EXPR  draw the derivation of an expression, which is evaluated
  :help         show this list
  :quit         leave (or Ctrl-D)
Tab completes a name. Ctrl-C stops a running form, and keeps your definitions.
";

pub(crate) struct Prompt {
    editor: Rc<RefCell<Editor>>,
    interrupt: Interrupt,
    prompts: [&'static str; 2],
    color: bool,
}

impl Prompt {
    /// From here on Ctrl-C stops the running form and not the process, and input comes through the editor.
    pub(crate) fn open(
        dialect: Dialect,
        interrupt: &Interrupt,
        options: &Common,
        context: &mut Context,
    ) -> Result<Prompt, Exit> {
        let color = wants_color(options.color, &std::io::stdout());
        let editor = Editor::open(dialect, color).map_err(|error| unusable(error, context))?;
        let (editor, handled) = (Rc::new(RefCell::new(editor)), interrupt.clone());
        // Without a handler Ctrl-C ends the process, which is no reason not to start.
        let _ = ctrlc::set_handler(move || handled.raise());
        let terminal = Terminal::new(options.error_format, options.color);
        context.switch_to(Keyboard {
            terminal,
            editor: editor.clone(),
            interrupt: interrupt.clone(),
        });
        let prompts =
            if options.quiet > 0 { ["", ""] } else { [PROMPT, continuation_prompt(dialect)] };
        Ok(Prompt { editor, interrupt: interrupt.clone(), prompts, color })
    }

    pub(crate) fn converse(
        &self,
        session: &mut dyn Session,
        context: &mut Context,
    ) -> Result<(), Exit> {
        let mut number = 0;
        loop {
            context.flush();
            context.tally.make_room();
            if session.has_quit() || context.has_failed() {
                break;
            }
            let typed = self.editor.borrow_mut().read_entry(self.prompts, session.names());
            let entry = match typed {
                Ok(entry) => entry,
                Err(NoLine::Cancelled) => continue,
                Err(NoLine::Ended) => break,
                Err(NoLine::NotUtf8) => {
                    context.report(not_utf8());
                    continue;
                }
                Err(NoLine::Failed(error)) => return Err(unusable(error, context)),
            };
            self.interrupt.clear();
            number += 1;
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
                        given: None,
                        is_abstract: false,
                        judgment: Judgment::Eval,
                        most_nodes: MOST_NODES,
                        depth: None,
                        formals: &[],
                        globals: &[],
                    };
                    if let Some(file) = context.add_text(&name, argument)
                        && let Ok((mut derivation, error)) =
                            session.derive(&[file], &request, context)
                    {
                        crate::terminal::columns()
                            .into_iter()
                            .for_each(|width| derivation.set_width(width));
                        context.say(&derivation.to_tree(self.color));
                        error.into_iter().for_each(|error| context.report(error));
                    }
                }
                ":load" => {
                    if let Ok(file) = context.add_file(&file_named(argument.trim())) {
                        session.run_file(file, context);
                    }
                }
                _ if command.starts_with(':')
                    && !session.names().iter().any(|name| name == command) =>
                {
                    context.usage(format!(
                        "there is no command {}; `:help` lists them",
                        quoted(command)
                    ));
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
}

fn unusable(error: impl std::fmt::Display, context: &mut Context) -> Exit {
    context.usage(format!("cannot use this terminal: {error}"))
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
