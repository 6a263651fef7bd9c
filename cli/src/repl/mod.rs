//! The prompt on a terminal: editing, history and Ctrl-C.

mod commands;
mod editor;
mod keyboard;

use crate::{args::Common, terminal::Terminal, terminal::wants_color};
use commands::Commands;
use editor::{Editor, NoLine};
use impcore_ast::{Dialect, FileId};
use impcore_eval::Interrupt;
use impcore_messages::input::not_utf8;
use impcore_session::{Context, Exit, PROMPT, Session, continuation_prompt};
use keyboard::Keyboard;
use std::{cell::RefCell, path::PathBuf, rc::Rc};

pub(crate) struct Prompt {
    editor: Rc<RefCell<Editor>>,
    interrupt: Interrupt,
    prompts: [&'static str; 2],
    color: bool,
    dialect: Dialect,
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
        Ok(Prompt { editor, interrupt: interrupt.clone(), prompts, color, dialect })
    }

    /// `loaded` are the files that have been run.
    pub(crate) fn converse(
        &self,
        session: &mut dyn Session,
        loaded: Vec<PathBuf>,
        context: &mut Context,
    ) -> Result<(), Exit> {
        let mut commands = Commands { loaded, dialect: self.dialect, color: self.color };
        let mut number = 0;
        while !session.has_quit()
            && let Some(entry) =
                self.next_entry(|editor| editor.read_entry(self.prompts, session.names()), context)?
        {
            number += 1;
            if commands.answer(&entry, &format!("<entry {number}>"), session, context).is_break() {
                break;
            }
        }
        // Mistakes at the prompt have been seen and dealt with, so they do not decide the exit status.
        context.tally.errors = 0;
        Ok(())
    }

    /// Such a language has no state, so its one command is `:quit`.
    pub(crate) fn converse_in_own_language(
        &self,
        is_unfinished: &dyn Fn(&str) -> bool,
        answer: &mut dyn FnMut(FileId, &mut Context),
        context: &mut Context,
    ) -> Result<(), Exit> {
        let mut number = 0;
        while let Some(entry) =
            self.next_entry(|editor| editor.read_lines(self.prompts, is_unfinished), context)?
            && entry.trim() != ":quit"
        {
            number += 1;
            if let Some(file) = context.add_text(&format!("<entry {number}>"), &entry) {
                answer(file, context);
            }
        }
        context.tally.errors = 0;
        Ok(())
    }

    /// `None` once there are no more.
    fn next_entry(
        &self,
        read: impl Fn(&mut Editor) -> Result<String, NoLine>,
        context: &mut Context,
    ) -> Result<Option<String>, Exit> {
        loop {
            context.flush();
            context.tally.make_room();
            if context.has_failed() {
                return Ok(None);
            }
            let typed = read(&mut self.editor.borrow_mut());
            match typed {
                Ok(entry) => {
                    self.interrupt.clear();
                    return Ok(Some(entry));
                }
                Err(NoLine::Cancelled) => {}
                Err(NoLine::Ended) => return Ok(None),
                Err(NoLine::NotUtf8) => context.report(not_utf8()),
                Err(NoLine::Failed(error)) => return Err(unusable(error, context)),
            }
        }
    }
}

fn unusable(error: impl std::fmt::Display, context: &mut Context) -> Exit {
    context.usage(format!("cannot use this terminal: {error}"))
}
