//! Reading source files, and finding the one that a `use` names.

use super::decode::{Refusal, decode};
use crate::{commands::Exit, console::Console, diagnostic::Diagnostic, messages::input as message};
use impcore_ast::{FileId, Ident, SourceMap, limits::SOURCE_BYTES};
use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Files that one top-level `use` may bring in. Files that each use the next twice would never end.
const MOST_USES: usize = 1000;

#[derive(Default)]
pub(crate) struct Files {
    paths: HashMap<FileId, PathBuf>,
    /// The last reading of each path, so that using a file again takes no more memory.
    latest: HashMap<PathBuf, FileId>,
    /// The `use`s being carried out, outermost first.
    chain: Vec<Ident>,
    uses: usize,
    pub search: Search,
    /// Set for an editor: the text of its buffers, by canonical path, which stands in for what is saved.
    pub buffers: Option<HashMap<PathBuf, Arc<str>>>,
}

/// Where `use` looks for a file.
#[derive(Default)]
pub(crate) enum Search {
    /// The working directory, and then beside the including file.
    #[default]
    Usual,
    /// The other way round, for a teacher's tests: the working directory may be a student's.
    BesideFirst,
    /// Only inside this canonical folder.
    ConfinedTo(PathBuf),
}

impl Console {
    /// Reads a file that was named on the command line.
    pub(crate) fn add_file(&mut self, path: &Path) -> Result<FileId, Exit> {
        self.files
            .read(path, &mut self.sources)
            .map_err(|refusal| self.refuse(&path.to_string_lossy(), &refusal))
    }

    /// Adds source that is already in memory. `None`, after a diagnostic, if it is refused.
    pub(crate) fn add_text(&mut self, name: &str, text: &str) -> Option<FileId> {
        let text = decode(text.as_bytes()).map_err(|refusal| self.refuse(name, &refusal)).ok()?;
        Some(self.sources.add(name, text))
    }

    /// Calls `visit` on the file that a `use` names. `None`, after a diagnostic, if there is none.
    pub(crate) fn with_used_file<T>(
        &mut self,
        name: Ident,
        visit: impl FnOnce(FileId, &mut Console) -> T,
    ) -> Option<T> {
        let file = self
            .files
            .find(name, &mut self.sources)
            .map_err(|diagnostic| self.report(*diagnostic))
            .ok()?;
        self.files.chain.push(name);
        let result = impcore_ast::stack::deeper(|| visit(file, self));
        self.files.chain.pop();
        Some(result)
    }

    pub(crate) fn refuse(&mut self, name: &str, refusal: &Refusal) -> Exit {
        self.make_room();
        self.report(message::refused(name, refusal));
        if matches!(refusal, Refusal::Unreadable(_)) { Exit::Usage } else { Exit::Failure }
    }
}

impl Files {
    pub(crate) fn path(&self, file: FileId) -> Option<&Path> {
        self.paths.get(&file).map(PathBuf::as_path)
    }

    /// Says where a source that was not read from disk would be, so that its `use`s are found.
    pub(crate) fn place(&mut self, file: FileId, path: &Path) {
        self.paths.insert(file, path.into());
    }

    fn read(&mut self, path: &Path, sources: &mut SourceMap) -> Result<FileId, Refusal> {
        let text = self.text_of(path)?;
        if let Some(&file) =
            self.latest.get(path).filter(|&&file| sources.file(file).text() == text)
        {
            return Ok(file);
        }
        let file = sources.add(path.to_string_lossy(), text);
        self.place(file, path);
        self.latest.insert(path.into(), file);
        Ok(file)
    }

    fn text_of(&self, path: &Path) -> Result<String, Refusal> {
        if let Some(buffers) = &self.buffers {
            let real = path.canonicalize().map_err(Refusal::Unreadable)?;
            if let Some(text) = buffers.get(&real) {
                return decode(text.as_bytes());
            } else if !real.is_file() {
                // A pipe or a terminal could keep the editor waiting for ever.
                return Err(Refusal::Unreadable(io::Error::other("it is not an ordinary file")));
            }
        }
        let mut bytes = vec![];
        let file = std::fs::File::open(path).map_err(Refusal::Unreadable)?;
        file.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Refusal::Unreadable)?;
        decode(&bytes)
    }

    fn find(&mut self, name: Ident, sources: &mut SourceMap) -> Result<FileId, Box<Diagnostic>> {
        self.uses = if self.chain.is_empty() { 1 } else { self.uses + 1 };
        if self.uses > MOST_USES {
            return Err(message::too_many_uses(name, MOST_USES).into());
        }
        let path = self.locate(name)?;
        let real = path.canonicalize().ok();
        let is_includer = |link: &Ident| {
            real.is_some()
                && self.path(link.span.file).and_then(|path| path.canonicalize().ok()) == real
        };
        let links: Vec<Ident> = self.chain.iter().copied().chain([name]).collect();
        if let Some(first) = links.iter().position(is_includer) {
            return Err(message::use_cycle(&links[first..], sources).into());
        }
        self.read(&path, sources).map_err(|refusal| message::cannot_use(name, &refusal).into())
    }

    fn locate(&self, name: Ident) -> Result<PathBuf, Box<Diagnostic>> {
        let written = PathBuf::from(&*name.name.text());
        let beside =
            self.path(name.span.file).and_then(Path::parent).map(|folder| folder.join(&written));
        let is_there = |path: &Path| path.exists() && !path.is_dir();
        let folder = match &self.search {
            Search::Usual => return Ok(beside.filter(|_| !is_there(&written)).unwrap_or(written)),
            Search::BesideFirst => {
                return Ok(beside.filter(|path| is_there(path)).unwrap_or(written));
            }
            Search::ConfinedTo(folder) => folder,
        };
        let mut candidates = beside.into_iter().chain([folder.join(&written)]);
        let found = candidates.find_map(|path| Some((path.canonicalize().ok()?, path)));
        let climbs = written
            .components()
            .any(|part| !matches!(part, Component::Normal(_) | Component::CurDir));
        match found {
            Some((real, path)) if real.is_file() && real.starts_with(folder) => Ok(path),
            None if !climbs => {
                Err(message::cannot_use(name, &Refusal::Unreadable(io::ErrorKind::NotFound.into()))
                    .into())
            }
            // The same answer whether or not it exists, so that nothing is learnt about the outside.
            _ => Err(message::use_outside(name).into()),
        }
    }
}
