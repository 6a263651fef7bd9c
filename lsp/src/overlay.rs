//! The files as the editor has them: an open document stands in for what is saved.

use impcore_session::{Files, Kind};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, time::SystemTime};

pub(crate) type Disk = Arc<dyn Files + Send + Sync>;

/// Clones share one list of the paths that were asked about.
#[derive(Clone)]
pub(crate) struct Overlay {
    disk: Disk,
    /// By real path.
    buffers: Arc<HashMap<PathBuf, Arc<str>>>,
    asked: Arc<Mutex<Stamps>>,
}

/// What was at each of some paths. While that stays the same, so does all that was made from them.
pub(crate) type Stamps = HashMap<PathBuf, Stamp>;

#[derive(PartialEq)]
pub(crate) enum Stamp {
    Open(Arc<str>),
    Saved { time: Option<SystemTime>, bytes: u64 },
    Missing,
}

/// For a document that is on no disk that we can see.
pub(crate) struct Nowhere;

impl Overlay {
    pub(crate) fn new(disk: &Disk, open: impl Iterator<Item = (PathBuf, Arc<str>)>) -> Overlay {
        let buffers = open.filter_map(|(path, text)| Some((real_place(disk, &path)?, text)));
        Overlay { disk: disk.clone(), buffers: Arc::new(buffers.collect()), asked: Arc::default() }
    }

    /// Each path that was asked about, as it was when first asked.
    pub(crate) fn take_stamps(&self) -> Stamps {
        std::mem::take(&mut self.asked.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn has_changed_since(&self, stamps: &Stamps) -> bool {
        stamps.iter().any(|(path, stamp)| self.stamp(path) != *stamp)
    }

    fn stamp(&self, path: &Path) -> Stamp {
        match (self.buffer(path), path.metadata()) {
            (Some(text), _) => Stamp::Open(text.clone()),
            (None, Ok(saved)) => Stamp::Saved { time: saved.modified().ok(), bytes: saved.len() },
            (None, Err(_)) => Stamp::Missing,
        }
    }

    fn ask(&self, path: &Path) -> Option<&Arc<str>> {
        let mut asked = self.asked.lock().unwrap_or_else(PoisonError::into_inner);
        asked.entry(path.into()).or_insert_with(|| self.stamp(path));
        self.buffer(path)
    }

    fn buffer(&self, path: &Path) -> Option<&Arc<str>> {
        self.buffers.get(&real_place(&self.disk, path)?)
    }
}

impl Files for Overlay {
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let bytes = match self.ask(path) {
            Some(text) => return Ok(text.bytes().take(most).collect()),
            // A pipe or a terminal could keep the editor waiting for ever.
            None if self.disk.kind(path).is_some_and(|kind| kind != Kind::File) => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            None => self.disk.read(path, most)?,
        };
        // An editor that opens the file drops a byte-order mark at its start, and keeps any other.
        Ok(match String::from_utf8(bytes) {
            Ok(text) => text.replace("\n\u{FEFF}", "\n ").into(),
            Err(other) => other.into_bytes(),
        })
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        match self.buffer(path) {
            Some(_) => real_place(&self.disk, path),
            None => self.disk.real_path(path),
        }
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        self.ask(path).map(|_| Kind::File).or_else(|| self.disk.kind(path))
    }
}

impl Files for Nowhere {
    fn read(&self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn real_path(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn kind(&self, _: &Path) -> Option<Kind> {
        None
    }
}

/// The real path of a file, or the one that it will have once it is saved.
pub(crate) fn real_place(disk: &Disk, path: &Path) -> Option<PathBuf> {
    let in_folder =
        || Some(disk.real_path(Path::new(".").join(path).parent()?)?.join(path.file_name()?));
    disk.real_path(path).or_else(in_folder)
}
