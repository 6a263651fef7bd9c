//! The page as a world: output and diagnostics are sent to it as they come, and its documents are the files.

use crate::limits::{self, TESTS, TEXT_BYTES, WRITES};
use crate::problem::{place, problem};
use crate::request::FILE;
use impcore_ast::text::{shortened, single_spaced, visible};
use impcore_ast::{FileId, SourceMap, Span};
use impcore_messages::Diagnostic;
use impcore_session::{Arrival, Files, Kind, Streams};
use serde_json::{Value, json};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};
use std::{io, rc::Rc};

const LONGEST_TEST: usize = 120;

/// Clones share one state.
#[derive(Clone)]
pub(crate) struct Page {
    pub send: Rc<dyn Fn(Value)>,
    pub state: Rc<RefCell<State>>,
    pub folder: Folder,
    /// What a writer is told once kept text is past its limit, so that it gives up.
    pub failure: Rc<io::Error>,
}

#[derive(Default)]
pub(crate) struct State {
    pub keys: HashMap<FileId, &'static str>,
    pub input: Vec<u8>,
    pub reported: Vec<Diagnostic>,
    /// While there is one, what is written goes here and not to the page.
    pub kept: Option<Kept>,
    writes: usize,
    bytes: usize,
    tests: usize,
}

pub(crate) struct Kept {
    pub text: String,
    pub writes_left: usize,
    pub is_cut_short: bool,
}

/// The files that `use` can reach, by name.
#[derive(Clone)]
pub(crate) struct Folder(pub Rc<BTreeMap<PathBuf, String>>);

impl Page {
    fn key(&self, span: Span, sources: &SourceMap) -> Option<String> {
        let own = self.state.borrow().keys.get(&span.file).map(|key| key.to_string());
        own.or_else(|| {
            let path = self.folder.real_path(Path::new(sources.file(span.file).name()))?;
            Some(format!("{FILE}{}", path.display()))
        })
    }
}

impl Streams for Page {
    fn write(&mut self, text: &str) {
        let mut state = self.state.borrow_mut();
        if let Some(kept) = &mut state.kept {
            kept.is_cut_short |= kept.writes_left == 0 || kept.text.len() + text.len() > TEXT_BYTES;
            if !kept.is_cut_short && !text.is_empty() {
                kept.text += text;
                kept.writes_left -= 1;
            }
        } else if state.writes <= WRITES && !text.is_empty() {
            let room = if state.writes == WRITES { 0 } else { TEXT_BYTES - state.bytes };
            let shown = &text[..text.floor_char_boundary(room)];
            (self.send)(json!({ "output": shown }));
            (state.writes, state.bytes) = (state.writes + 1, state.bytes + shown.len());
            if shown.len() < text.len() {
                let limit = if state.writes > WRITES {
                    (WRITES, "pieces of output")
                } else {
                    (TEXT_BYTES, "bytes of output")
                };
                let cut = limits::shows_only(limit.0, limit.1)
                    .note("the program goes on, and its errors are still shown");
                state.writes = usize::MAX;
                (self.send)(json!({ "problem": problem(&cut, &SourceMap::default(), &|_| None) }));
            }
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic, sources: &SourceMap) {
        (self.send)(
            json!({ "problem": problem(diagnostic, sources, &|span| self.key(span, sources)) }),
        );
        self.state.borrow_mut().reported.push(diagnostic.clone());
    }

    fn tested(&mut self, test: Span, has_passed: bool, sources: &SourceMap) {
        self.state.borrow_mut().tests += 1;
        if self.state.borrow().tests <= TESTS {
            let words = shortened(sources.text(test), 10 * LONGEST_TEST);
            let text = shortened(single_spaced(&words), LONGEST_TEST);
            let place = place(test, sources, &|span| self.key(span, sources));
            (self.send)(
                json!({ "test": { "text": visible(&text), "hasPassed": has_passed, "place": place } }),
            );
        }
    }

    fn failure(&self) -> Option<&io::Error> {
        let is_full = self.state.borrow().kept.as_ref().is_some_and(|kept| kept.is_cut_short);
        is_full.then_some(&self.failure)
    }

    fn read(&mut self) -> io::Result<Arrival> {
        Ok(Arrival {
            bytes: std::mem::take(&mut self.state.borrow_mut().input),
            follows_pause: false,
        })
    }
}

impl Files for Folder {
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let real = self.real_path(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(self.0[&real].bytes().take(most).collect())
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        let plain: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
        self.0.contains_key(&plain).then_some(plain)
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        self.real_path(path).map(|_| Kind::File)
    }
}
