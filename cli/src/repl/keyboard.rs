//! The streams of a program that runs at the prompt, which shares the keyboard with the line editor.

use super::editor::{Editor, NoLine};
use crate::terminal::Terminal;
use impcore_ast::SourceMap;
use impcore_eval::Interrupt;
use impcore_messages::Diagnostic;
use impcore_session::{Arrival, Streams};
use std::{cell::RefCell, io, rc::Rc};

pub(super) struct Keyboard {
    pub terminal: Terminal,
    pub editor: Rc<RefCell<Editor>>,
    pub interrupt: Interrupt,
}

impl Streams for Keyboard {
    fn write(&mut self, text: &str) {
        if !text.is_empty() {
            self.editor.borrow_mut().is_mid_line = !text.ends_with('\n');
        }
        self.terminal.write(text);
    }

    fn show(&mut self, diagnostic: &Diagnostic, sources: &SourceMap) {
        self.editor.borrow_mut().end_line();
        self.terminal.show(diagnostic, sources);
    }

    fn flush(&mut self) {
        self.terminal.flush();
    }

    fn failure(&self) -> Option<&io::Error> {
        self.terminal.failure()
    }

    /// Through the editor, which sees Ctrl-C as a key. No key ends the input for later reads.
    fn read(&mut self) -> io::Result<Arrival> {
        let line = match self.editor.borrow_mut().read_line("") {
            Ok(line) => line,
            Err(NoLine::NotUtf8) => format!("{}\n", char::REPLACEMENT_CHARACTER),
            Err(NoLine::Cancelled) => {
                self.interrupt.raise();
                return Err(io::ErrorKind::Interrupted.into());
            }
            Err(NoLine::Ended | NoLine::Failed(_)) => return Err(io::ErrorKind::Interrupted.into()),
        };
        Ok(Arrival { bytes: line.into(), follows_pause: false })
    }
}
