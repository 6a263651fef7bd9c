//! What a run is handed in place of the world: somewhere to write, and files to read.

use impcore_ast::{SourceMap, Span};
use impcore_messages::Diagnostic;
use std::io;
use std::path::{Path, PathBuf};

/// Where results and diagnostics go, and where input comes from.
pub trait Streams {
    /// Writes a result. A failure is kept for [`Streams::failure`].
    fn write(&mut self, text: &str);

    fn show(&mut self, diagnostic: &Diagnostic, sources: &SourceMap);

    /// Hears of each unit test that has been run.
    fn tested(&mut self, _test: Span, _has_passed: bool, _sources: &SourceMap) {}

    fn flush(&mut self) {}

    /// Why results can no longer be written.
    fn failure(&self) -> Option<&io::Error> {
        None
    }

    /// Waits for input. An error of the kind `Interrupted` gives up the wait, and ends nothing.
    fn read(&mut self) -> io::Result<Arrival> {
        Ok(Arrival::default())
    }
}

#[derive(Default)]
pub struct Arrival {
    /// Empty at the end of the input.
    pub bytes: Vec<u8>,
    /// Whether the wait was long, so that this is a new request from a person or an editor.
    pub follows_pause: bool,
}

/// The files that `use` can reach.
pub trait Files {
    /// At most `most` bytes from the start of a file.
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>>;

    /// The one name that all paths to this thing share. `None` if nothing is there.
    fn real_path(&self, path: &Path) -> Option<PathBuf>;

    /// What is there, after any links.
    fn kind(&self, path: &Path) -> Option<Kind>;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    File,
    Folder,
    /// A pipe or a device.
    Other,
}
