//! What every step of a command is handed: the sources, their loader, the tally and the streams.

use crate::decode::decode;
use crate::input::{Amount, Input};
use crate::loader::Loader;
use crate::recording::Recording;
use crate::rulebook::Rulebook;
use crate::tally::{Room, Tally};
use crate::world::{Files, Streams};
use impcore_ast::{FileId, Ident, SourceMap, Span, limits::SOURCE_BYTES};
use impcore_derivation::latex::Typesetter;
use impcore_eval::{Host, OutputFailed};
use impcore_messages::input::{self as message, Refusal};
use impcore_messages::{Diagnostic, drawings::not_in_latex};
use std::{io, path::Path, rc::Rc};

pub const STANDARD_INPUT: &str = "standard input";

/// A command that cannot go on. The reason has been reported.
#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Failure = 1,
    /// A wrong command line, or a FILE that cannot be read.
    Usage = 2,
}

pub struct Context {
    pub sources: SourceMap,
    pub loader: Loader,
    pub tally: Tally,
    /// The rule file that is in force.
    pub rulebook: Option<Rc<Rulebook>>,
    pub rule_file: Option<FileId>,
    /// While set, what the program prints is dropped.
    pub is_muted: bool,
    /// Whether errors come as the 2022 book's interpreter gives them: one a form, and none held back.
    pub is_classic: bool,
    /// Why the command is failing, for a report that must be written all the same.
    pub first_error: Option<Diagnostic>,
    streams: Box<dyn Streams>,
    input: Input,
    coin: fastrand::Rng,
}

impl Context {
    /// `seed` decides every `(flip)`.
    pub fn new(streams: impl Streams + 'static, files: impl Files + 'static, seed: u64) -> Context {
        Context {
            sources: SourceMap::default(),
            loader: Loader::new(Box::new(files)),
            tally: Tally::default(),
            rulebook: None,
            rule_file: None,
            is_muted: false,
            is_classic: false,
            first_error: None,
            streams: Box::new(streams),
            input: Input::default(),
            coin: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn switch_to(&mut self, streams: impl Streams + 'static) {
        self.flush();
        self.streams = Box::new(streams);
    }

    /// Writes a result.
    pub fn say(&mut self, text: &str) {
        self.streams.write(text);
    }

    pub(crate) fn tested(&mut self, test: Span, has_passed: bool) {
        self.streams.tested(test, has_passed, &self.sources);
    }

    pub fn flush(&mut self) {
        self.streams.flush();
    }

    /// Whether output can no longer be written, so that there is no point in going on.
    pub fn has_failed(&self) -> bool {
        self.streams.failure().is_some()
    }

    /// Writes out what is left, and reports if output was lost. A closed pipe needs no words.
    pub fn finish(&mut self) {
        self.flush();
        if let Some(error) = self.streams.failure() {
            self.tally.errors += 1;
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.show(&message::cannot_write("standard output", error));
            }
        }
    }
}

/// Diagnostics.
impl Context {
    /// Counts an error, and builds and shows it unless too many have been shown.
    pub fn error(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        self.tally.errors += 1;
        self.show_if_room(build);
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.is_warning() {
            true => self.tally.warnings += 1,
            false => self.tally.errors += 1,
        }
        self.show_if_room(|_| diagnostic);
    }

    /// Warns of the characters that it has had to set as code points, if there are any.
    pub fn report_lacking(&mut self, typesetter: &Typesetter) {
        if let Some(warning) = not_in_latex(&typesetter.lacking()) {
            self.report(warning);
        }
    }

    /// Reports a request that cannot be met.
    pub fn usage(&mut self, message: impl Into<String>) -> Exit {
        self.report(message::usage(message));
        Exit::Usage
    }

    /// Reports a source that cannot be had.
    pub fn refuse(&mut self, name: &str, refusal: &Refusal) -> Exit {
        self.tally.make_room();
        self.report(message::refused(name, refusal));
        if matches!(refusal, Refusal::Unreadable(_)) { Exit::Usage } else { Exit::Failure }
    }

    /// Gives the diagnostics of some work, which are neither shown nor counted.
    pub fn quietly(&mut self, work: impl FnOnce(&mut Context)) -> Vec<Diagnostic> {
        let recording = Recording::new(0);
        let streams = std::mem::replace(&mut self.streams, Box::new(recording.clone()));
        let (tally, first_error) = (std::mem::take(&mut self.tally), self.first_error.take());
        work(self);
        (self.streams, self.tally, self.first_error) = (streams, tally, first_error);
        recording.take().diagnostics
    }

    /// Shows a diagnostic however many came before.
    pub fn show(&mut self, diagnostic: &Diagnostic) {
        if self.first_error.is_none() && !diagnostic.is_warning() {
            self.first_error = Some(diagnostic.clone());
        }
        self.streams.show(diagnostic, &self.sources);
    }

    pub(crate) fn failed_test(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        if self.tally.take_room_for_test() || self.is_classic {
            self.tally.errors += 1;
            self.show(&build(&self.sources));
        } else {
            self.error(build);
        }
    }

    fn show_if_room(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        match self.tally.take_room() {
            Room::Left => self.show(&build(&self.sources)),
            Room::JustFilled => self.show(&message::too_many_errors()),
            Room::Full => {}
        }
    }
}

/// Getting sources, with a diagnostic for each that cannot be had.
impl Context {
    /// Reads a file that was named on the command line.
    pub fn add_file(&mut self, path: &Path) -> Result<FileId, Exit> {
        self.loader
            .read(path, &mut self.sources)
            .map_err(|refusal| self.refuse(&path.to_string_lossy(), &refusal))
    }

    /// Adds source that is already in memory.
    pub fn add_text(&mut self, name: &str, text: &str) -> Option<FileId> {
        self.add_bytes(name, text.as_bytes()).ok()
    }

    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, Exit> {
        let text = decode(bytes).map_err(|refusal| self.refuse(name, &refusal))?;
        Ok(self.sources.add(name, text))
    }

    /// Calls `visit` on the file that a `use` names, if there is one.
    pub fn with_used_file<T>(
        &mut self,
        name: Ident,
        visit: impl FnOnce(FileId, &mut Context) -> T,
    ) -> Option<T> {
        let entered = self.loader.enter(name, &mut self.sources);
        let file = entered.map_err(|diagnostic| self.report(*diagnostic)).ok()?;
        let result = impcore_ast::stack::deeper(|| visit(file, self));
        self.loader.leave();
        Some(result)
    }

    /// A source that is empty until it is fed from the input.
    pub fn add_input(&mut self) -> FileId {
        self.sources.add(STANDARD_INPUT, "")
    }

    /// A copy of the first lines of the input, which are left there to be read.
    pub fn preview_input(&mut self) -> FileId {
        let lines = self.input.peek(&mut *self.streams).split_inclusive('\n');
        self.sources.add(STANDARD_INPUT, lines.take(2).collect::<String>())
    }

    pub fn feed_all(&mut self, file: FileId) -> Result<(), Exit> {
        while self.feed(file, Amount::Available)? {}
        Ok(())
    }

    /// Moves more of the input to the end of `file`. False once there is no more.
    pub(crate) fn feed(&mut self, file: FileId, amount: Amount) -> Result<bool, Exit> {
        let more = self.input.take(amount, &mut *self.streams);
        let has_more = !more.is_empty();
        let is_too_large = self.sources.file(file).text().len() + more.len() > SOURCE_BYTES;
        self.sources.append(file, more);
        if let Some(refusal) =
            self.input.refusal.take().or(is_too_large.then_some(Refusal::TooLarge))
        {
            return Err(self.refuse(STANDARD_INPUT, &refusal));
        }
        if std::mem::take(&mut self.input.has_paused) {
            self.tally.make_room();
        }
        Ok(has_more)
    }
}

impl Host for Context {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        if !self.is_muted {
            self.say(text);
        }
        if self.has_failed() { Err(OutputFailed) } else { Ok(()) }
    }

    fn read_word(&mut self) -> Option<String> {
        self.input.word(&mut *self.streams)
    }

    fn flip(&mut self) -> bool {
        self.coin.bool()
    }
}
