//! Sources that a command changes. A file is replaced whole or not at all, and any other source is printed.

use crate::{args::Sources, disk::Disk};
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
    /// With no source at all, standard input is the source.
    pub(crate) fn read_all(
        sources: &Sources,
        context: &mut Context,
    ) -> Result<Vec<Original>, Exit> {
        let default =
            (sources.files.is_empty() && sources.texts.is_empty()).then_some(Path::new("-"));
        let mut all = vec![];
        for path in sources.files.iter().map(AsRef::as_ref).chain(default) {
            let (mut bytes, is_file) = (vec![], path != "-");
            let (name, read) = match is_file {
                true => (path.to_string_lossy(), Disk.read(path, SOURCE_BYTES + 1)),
                false => (
                    STANDARD_INPUT.into(),
                    io::stdin()
                        .take(SOURCE_BYTES as u64 + 1)
                        .read_to_end(&mut bytes)
                        .map(|_| bytes),
                ),
            };
            let bytes = read.map_err(|error| context.refuse(&name, &Refusal::Unreadable(error)))?;
            all.push(Original::new(&name, is_file.then(|| path.into()), bytes, context)?);
        }
        for text in &sources.texts {
            all.push(Original::new("<command line>", None, format!("{text}\n").into(), context)?);
        }
        Ok(all)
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
            Some(path) if self.is_changed => replace(path, &self.bytes),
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

fn print(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes)?;
    io::stdout().flush()
}

/// A link stays a link, and the file keeps its permissions.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = path.canonicalize()?;
    let old = real.metadata()?;
    if !old.is_file() || old.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or no ordinary file"));
    }
    let mut new = tempfile::NamedTempFile::new_in(real.parent().unwrap_or(&real))?;
    new.write_all(bytes)?;
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&real).map(drop).map_err(|failure| failure.error)
}
