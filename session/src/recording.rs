//! Streams that keep output and diagnostics in memory, and have no input.

use crate::world::Streams;
use impcore_ast::SourceMap;
use impcore_messages::Diagnostic;
use std::{cell::RefCell, rc::Rc};

/// Clones share one record, so the caller keeps one and hands the other to a context.
#[derive(Clone)]
pub struct Recording {
    recorded: Rc<RefCell<Recorded>>,
    most_bytes: usize,
}

#[derive(Default)]
pub struct Recorded {
    pub output: String,
    pub is_truncated: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Recording {
    /// Output past `most_bytes` is dropped.
    pub fn new(most_bytes: usize) -> Recording {
        Recording { recorded: Rc::default(), most_bytes }
    }

    /// All that has been recorded since the last time.
    pub fn take(&self) -> Recorded {
        self.recorded.take()
    }
}

impl Streams for Recording {
    fn write(&mut self, text: &str) {
        let mut recorded = self.recorded.borrow_mut();
        if !recorded.is_truncated {
            let fits = text.floor_char_boundary(self.most_bytes - recorded.output.len());
            recorded.output.push_str(&text[..fits]);
            recorded.is_truncated = fits < text.len();
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic, _: &SourceMap) {
        self.recorded.borrow_mut().diagnostics.push(diagnostic.clone());
    }
}
