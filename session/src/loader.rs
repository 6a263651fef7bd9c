//! Reading source files, and finding the one that a `use` names.

use crate::decode::decode;
use crate::world::{Files, Kind};
use impcore_ast::{FileId, Ident, SourceMap, limits::SOURCE_BYTES};
use impcore_messages::Diagnostic;
use impcore_messages::input::{self as message, Refusal};
use std::collections::HashMap;
use std::io;
use std::path::{Component, Path, PathBuf};

/// Files that one top-level `use` may bring in. Files that each use the next twice would never end.
const MOST_USES: usize = 1000;

pub struct Loader {
    pub files: Box<dyn Files>,
    paths: HashMap<FileId, PathBuf>,
    /// The last reading of each path, so that using a file again takes no more memory.
    latest: HashMap<PathBuf, FileId>,
    /// The `use`s being carried out, outermost first.
    chain: Vec<Ident>,
    uses: usize,
    pub search: Search,
}

/// Where `use` looks for a file.
#[derive(Default)]
pub enum Search {
    /// The working directory, and then beside the including file.
    #[default]
    Usual,
    /// The other way round, for a teacher's tests: the working directory may be a student's.
    BesideFirst,
    /// Only inside this folder, and never the teacher's `tests`. Both are real paths.
    ConfinedTo { folder: PathBuf, tests: Vec<PathBuf> },
    /// For a submission that shares its folder with other students'.
    Nowhere,
}

impl Loader {
    pub(crate) fn new(files: Box<dyn Files>) -> Loader {
        let (paths, latest, chain, search) = Default::default();
        Loader { files, paths, latest, chain, uses: 0, search }
    }

    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.paths.get(&file).map(PathBuf::as_path)
    }

    pub fn real_path(&self, file: FileId) -> Option<PathBuf> {
        self.files.real_path(self.path(file)?)
    }

    /// Says where a source that was not read from disk would be, so that its `use`s are found.
    pub fn place(&mut self, file: FileId, path: &Path) {
        self.paths.insert(file, path.into());
    }

    pub(crate) fn read(&mut self, path: &Path, sources: &mut SourceMap) -> Result<FileId, Refusal> {
        let text = decode(&self.files.read(path, SOURCE_BYTES + 1).map_err(Refusal::Unreadable)?)?;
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

    /// Reads the file that a `use` names. It counts as being read until [`Loader::leave`].
    pub(crate) fn enter(
        &mut self,
        name: Ident,
        sources: &mut SourceMap,
    ) -> Result<FileId, Box<Diagnostic>> {
        self.uses = if self.chain.is_empty() { 1 } else { self.uses + 1 };
        if self.uses > MOST_USES {
            return Err(message::too_many_uses(name, MOST_USES).into());
        }
        let path = self.locate(name)?;
        let real = self.files.real_path(&path);
        let is_includer = |link: &Ident| real.is_some() && self.real_path(link.span.file) == real;
        let links: Vec<Ident> = self.chain.iter().copied().chain([name]).collect();
        if let Some(first) = links.iter().position(is_includer) {
            return Err(message::use_cycle(&links[first..], sources).into());
        }
        let file =
            self.read(&path, sources).map_err(|refusal| message::cannot_use(name, &refusal))?;
        self.chain.push(name);
        Ok(file)
    }

    pub(crate) fn leave(&mut self) {
        self.chain.pop();
    }

    /// The path that a `use` leads to, where there may be nothing.
    pub fn locate(&self, name: Ident) -> Result<PathBuf, Box<Diagnostic>> {
        let written = PathBuf::from(&*name.name.text());
        let beside =
            self.path(name.span.file).and_then(Path::parent).map(|folder| folder.join(&written));
        let is_there = |path: &Path| self.files.kind(path).is_some_and(|kind| kind != Kind::Folder);
        let (folder, tests) = match &self.search {
            Search::Usual => return Ok(beside.filter(|_| !is_there(&written)).unwrap_or(written)),
            Search::BesideFirst => {
                return Ok(beside.filter(|path| is_there(path)).unwrap_or(written));
            }
            Search::ConfinedTo { folder, tests } => (folder, tests),
            Search::Nowhere => {
                return Err(message::use_of_another(name, "here each student has one file").into());
            }
        };
        let mut candidates = beside.into_iter().chain([folder.join(&written)]);
        let found = candidates.find_map(|path| Some((self.files.real_path(&path)?, path)));
        let climbs = written
            .components()
            .any(|part| !matches!(part, Component::Normal(_) | Component::CurDir));
        match found {
            Some((real, _)) if tests.contains(&real) && real.starts_with(folder) => {
                Err(message::use_of_another(name, "it is the teacher's").into())
            }
            Some((real, path))
                if self.files.kind(&real) == Some(Kind::File) && real.starts_with(folder) =>
            {
                Ok(path)
            }
            None if !climbs => {
                Err(message::cannot_use(name, &Refusal::Unreadable(io::ErrorKind::NotFound.into()))
                    .into())
            }
            // The same answer whether or not it exists, so that nothing is learnt about the outside.
            _ => Err(message::use_outside(name).into()),
        }
    }
}
