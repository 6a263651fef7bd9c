//! Sources that a command changes. A file is written over, and any other source is printed.

use crate::{args::Sources, disk::Disk, overwrite::overwrite};
use impcore_ast::{FileId, edit::Edit, limits::SOURCE_BYTES, text::visible};
use impcore_messages::input::{Refusal, cannot_write};
use impcore_session::{Context, Exit, Files, STANDARD_INPUT, encode::with_edits};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Original {
    /// As it now stands.
    pub file: FileId,
    pub path: Option<PathBuf>,
    bytes: Vec<u8>,
    is_changed: bool,
}

impl Original {
    pub(crate) fn read_all(
        sources: &Sources,
        context: &mut Context,
    ) -> Result<Vec<Original>, Exit> {
        let mut all = vec![];
        for path in sources.paths() {
            let bytes = Original::bytes_of(path, context)?;
            all.push(Original::of_path(path, bytes, context)?);
        }
        for text in &sources.texts {
            all.push(Original::of_text(text, context)?);
        }
        Ok(all)
    }

    /// `-` is standard input.
    pub(crate) fn bytes_of(path: &Path, context: &mut Context) -> Result<Vec<u8>, Exit> {
        let most = SOURCE_BYTES + 1;
        let read = if path == "-" {
            let mut bytes = vec![];
            io::stdin().take(most as u64).read_to_end(&mut bytes).map(|_| bytes)
        } else {
            Disk.read(path, most)
        };
        read.map_err(|error| context.refuse(&name_of(path), &Refusal::Unreadable(error)))
    }

    pub(crate) fn of_path(
        path: &Path,
        bytes: Vec<u8>,
        context: &mut Context,
    ) -> Result<Original, Exit> {
        Original::new(&name_of(path), (path != "-").then(|| path.into()), bytes, context)
    }

    pub(crate) fn of_text(text: &str, context: &mut Context) -> Result<Original, Exit> {
        Original::new("<command line>", None, format!("{text}\n").into(), context)
    }

    /// They must be in order, and must not overlap.
    pub(crate) fn edit(&mut self, edits: &[Edit], context: &mut Context) -> Result<(), Exit> {
        let source = context.sources.file(self.file);
        let (name, Some(bytes)) =
            (source.name().to_string(), with_edits(&self.bytes, source, edits))
        else {
            return Err(
                self.failed(&io::Error::other("its encoding cannot hold the change"), context)
            );
        };
        *self = Original {
            is_changed: true,
            ..Original::new(&name, self.path.clone(), bytes, context)?
        };
        Ok(())
    }

    pub(crate) fn save(&self, context: &mut Context) -> Result<(), Exit> {
        context.flush();
        let saved = match &self.path {
            Some(path) if self.is_changed => overwrite(path, &self.bytes),
            Some(_) => Ok(()),
            None if io::stdout().is_terminal() => {
                print(visible(context.sources.file(self.file).text()).as_bytes())
            }
            None => print(&self.bytes),
        };
        saved.map_err(|error| {
            if error.kind() == io::ErrorKind::BrokenPipe {
                Exit::Failure
            } else {
                self.failed(&error, context)
            }
        })
    }

    fn new(
        name: &str,
        path: Option<PathBuf>,
        bytes: Vec<u8>,
        context: &mut Context,
    ) -> Result<Original, Exit> {
        let file = context.add_bytes(name, &bytes)?;
        path.iter().for_each(|path| context.loader.place(file, path));
        Ok(Original { file, path, bytes, is_changed: false })
    }

    fn failed(&self, error: &io::Error, context: &mut Context) -> Exit {
        let name = self
            .path
            .as_ref()
            .map_or("standard output".into(), |path| format!("`{}`", path.display()));
        context.report(cannot_write(&name, error));
        Exit::Failure
    }
}

fn name_of(path: &Path) -> String {
    if path == "-" { STANDARD_INPUT.into() } else { path.to_string_lossy().into() }
}

fn print(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes)?;
    io::stdout().flush()
}
