//! The submissions that a command line names, in a stable order.

use impcore_ast::FileId;
use impcore_messages::words::most_similar;
use impcore_messages::{Diagnostic, grading as message, input::Refusal, input::refused};
use impcore_session::{Context, Exit};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

const MOST_PASSED_OVER: usize = 50;
const MOST_NEAR_MISSES: usize = 3;
/// How much of a student's folder is searched for those.
const MOST_SEARCHED: usize = 1000;

/// How the folders on the command line hold the class.
pub enum Arrangement {
    /// Each file with one of these endings is marked, at any depth.
    ByEnding(&'static [&'static str]),
    /// `--file`: each folder is a student, whose file has this name.
    ByFolder(PathBuf),
    /// `--flat`: each file is a student.
    Flat,
}

pub struct Submission {
    /// What its row is called.
    pub(crate) name: String,
    pub path: PathBuf,
    /// What its `use`s may reach. `None` is nothing.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) origin: Origin,
}

pub(crate) enum Origin {
    Named,
    /// In a folder, where a student may have put a pipe.
    Found,
    /// From standard input or `-e`.
    Text(String),
    Missing(Box<Diagnostic>),
}

struct Finder<'a> {
    arrangement: &'a Arrangement,
    found: Vec<Submission>,
    passed_over: Vec<(PathBuf, String)>,
}

/// `texts` are sources that are in memory already. The teacher's file, `set`, is no submission.
pub fn find(
    paths: &[PathBuf],
    texts: &[FileId],
    arrangement: &Arrangement,
    set: Option<FileId>,
    context: &mut Context,
) -> Result<Vec<Submission>, Exit> {
    let mut finder = Finder { arrangement, found: vec![], passed_over: vec![] };
    for path in paths {
        match (path.metadata(), arrangement) {
            (Err(error), _) => return Err(unreadable(path, error, context)),
            (Ok(folder), Arrangement::ByFolder(name)) if folder.is_dir() => {
                finder.students(path, name)
            }
            (Ok(folder), _) if folder.is_dir() => finder.files(path),
            (Ok(_), Arrangement::ByFolder(_)) => {
                return Err(context
                    .usage(format!("`--file` is for folders, and `{}` is none", path.display())));
            }
            (Ok(_), _) => finder.add(path.clone(), Origin::Named),
        }
    }
    let Finder { mut found, mut passed_over, .. } = finder;
    let set: Vec<PathBuf> =
        set.and_then(|file| context.loader.real_path(file)).into_iter().collect();
    let mut seen = HashSet::new();
    found.retain(|submission| {
        seen.insert(submission.path.clone()) && !submission.is_found_among(&set)
    });
    found.extend(texts.iter().map(|&file| context.sources.file(file)).map(|file| Submission {
        name: file.name().into(),
        path: file.name().into(),
        folder: (!matches!(arrangement, Arrangement::Flat)).then(|| ".".into()),
        origin: Origin::Text(file.text().into()),
    }));
    if let (true, Arrangement::ByEnding(endings)) = (found.is_empty(), arrangement) {
        return Err(context.usage(format!(
            "there is nothing to mark: no file there ends in {}",
            listed(endings)
        )));
    }
    passed_over.retain(|(path, _)| !is_among(path, &set));
    for (path, reason) in passed_over.iter().take(MOST_PASSED_OVER) {
        context.report(message::passed_over(&path.to_string_lossy(), reason));
    }
    if passed_over.len() > MOST_PASSED_OVER {
        context.report(message::many_passed_over(passed_over.len() - MOST_PASSED_OVER));
    }
    Ok(found)
}

impl Submission {
    /// Whether it is one of these real paths, and only came up because its folder was searched.
    pub(crate) fn is_found_among(&self, teachers: &[PathBuf]) -> bool {
        matches!(self.origin, Origin::Found) && is_among(&self.path, teachers)
    }
}

impl Finder<'_> {
    fn files(&mut self, folder: &Path) {
        let mut entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                // A folder that cannot be read is listed, so that its result says so.
                Err(error) => {
                    error.path().into_iter().for_each(|path| self.add(path.into(), Origin::Found));
                    continue;
                }
            };
            let is_folder = entry.file_type().is_dir();
            let reason = match self.arrangement {
                _ if let Some(reason) = never_marked(&entry) => reason.into(),
                _ if is_folder => continue,
                Arrangement::ByEnding(endings) if !has_ending(entry.path(), endings) => {
                    format!("its name does not end in {}", listed(endings))
                }
                Arrangement::ByEnding(_) | Arrangement::ByFolder(_) | Arrangement::Flat => {
                    self.add(entry.into_path(), Origin::Found);
                    continue;
                }
            };
            if is_folder {
                entries.skip_current_dir();
            }
            self.passed_over.push((entry.into_path(), reason));
        }
    }

    /// A `class` with no folder in it is one student's.
    fn students(&mut self, class: &Path, name: &Path) {
        let (mut folders, mut others) = (vec![], vec![]);
        for entry in
            WalkDir::new(class).min_depth(1).max_depth(1).sort_by_file_name().into_iter().flatten()
        {
            let stray = (!entry.file_type().is_dir()).then_some("it is in no student's folder");
            match never_marked(&entry).or(stray) {
                Some(reason) => others.push((entry.into_path(), reason.into())),
                None => folders.push(entry.into_path()),
            }
        }
        if folders.is_empty() {
            folders.push(class.into());
        } else {
            self.passed_over.extend(others);
        }
        for folder in folders {
            let (path, row) = (folder.join(name), folder.to_string_lossy().into_owned());
            let origin = match path.symlink_metadata() {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                    let near = near_misses(&folder, name);
                    Origin::Missing(
                        message::not_submitted(&name.to_string_lossy(), &row, &near).into(),
                    )
                }
                Ok(_) | Err(_) => Origin::Found,
            };
            self.found.push(Submission { name: row, path, folder: Some(folder), origin });
        }
    }

    fn add(&mut self, path: PathBuf, origin: Origin) {
        let folder = (!matches!(self.arrangement, Arrangement::Flat)).then(|| folder_of(&path));
        self.found.push(Submission { name: path.to_string_lossy().into(), path, folder, origin });
    }
}

fn never_marked(entry: &DirEntry) -> Option<&'static str> {
    if entry.file_name().as_encoded_bytes().starts_with(b".") {
        return Some("it is hidden");
    }
    (entry.path_is_symlink() && entry.path().is_dir()).then_some("it is a link to a folder")
}

fn unreadable(path: &Path, error: std::io::Error, context: &mut Context) -> Exit {
    let near = path.file_name().map(|name| near_misses(&folder_of(path), name.as_ref()));
    let mut diagnostic = refused(&path.to_string_lossy(), &Refusal::Unreadable(error));
    diagnostic.message += &message::but_there_is(&near.unwrap_or_default());
    context.report(diagnostic);
    Exit::Usage
}

/// The files below a folder that may have been meant for `name`.
fn near_misses(folder: &Path, name: &Path) -> Vec<String> {
    let lower =
        |name: Option<&std::ffi::OsStr>| name.unwrap_or_default().to_string_lossy().to_lowercase();
    let (whole, stem) = (lower(name.file_name()), lower(name.file_stem()));
    let is_near = |entry: &DirEntry| {
        let other = lower(Some(entry.file_name()));
        let after_stem = other.strip_prefix(&stem);
        !entry.file_type().is_dir()
            && (after_stem.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
                || other.ends_with(&whole)
                || stem.len() > 2
                    && most_similar(&stem, [lower(entry.path().file_stem())].iter()).is_some())
    };
    let entries =
        WalkDir::new(folder).max_depth(3).sort_by_file_name().into_iter().take(MOST_SEARCHED);
    let inside =
        |entry: DirEntry| Some(entry.path().strip_prefix(folder).ok()?.to_string_lossy().into());
    entries.flatten().filter(is_near).filter_map(inside).take(MOST_NEAR_MISSES).collect()
}

pub(crate) fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path).with_file_name(".")
}

fn is_among(path: &Path, real_paths: &[PathBuf]) -> bool {
    !path.is_symlink() && path.canonicalize().is_ok_and(|real| real_paths.contains(&real))
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension()
        .is_some_and(|ending| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

fn listed(endings: &[&str]) -> String {
    impcore_messages::words::listed(endings.iter().map(|ending| format!(".{ending}")), "or")
}
