//! The submissions that a command line names, in a stable order.

use crate::teacher::Teacher;
use impcore_ast::FileId;
use impcore_messages::input::Refusal;
use impcore_session::{Context, Exit};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

const ENDINGS: &[&str] = &["imp", "ic", "impcore"];

pub struct Submission {
    pub path: PathBuf,
    /// The source, if it came from standard input or `-e`.
    pub text: Option<String>,
    /// False for a file found in a folder, where a student may have put a link or a pipe.
    pub is_trusted: bool,
}

/// `texts` are sources that are in memory already.
pub fn find(
    paths: &[PathBuf],
    texts: &[FileId],
    teacher: Option<&Teacher>,
    context: &mut Context,
) -> Result<Vec<Submission>, Exit> {
    let mut found = vec![];
    for path in paths {
        let metadata = path.metadata().map_err(|error| {
            context.refuse(&path.to_string_lossy(), &Refusal::Unreadable(error))
        })?;
        if !metadata.is_dir() {
            found.push(Submission { path: path.clone(), text: None, is_trusted: true });
            continue;
        }
        let is_teachers = |path: &Path| teacher.is_some_and(|teacher| teacher.owns(path));
        found.extend(below(path).filter(|path| !is_teachers(path)).map(|path| Submission {
            path,
            text: None,
            is_trusted: false,
        }));
    }
    let mut seen = HashSet::new();
    found.retain(|submission| seen.insert(submission.path.clone()));

    found.extend(texts.iter().map(|&file| context.sources.file(file)).map(|file| Submission {
        path: file.name().into(),
        text: Some(file.text().into()),
        is_trusted: true,
    }));
    if found.is_empty() {
        return Err(
            context.usage("there is nothing to test: no file there ends in .imp, .ic or .impcore")
        );
    }
    Ok(found)
}

/// Links to folders are not followed. A folder that cannot be read is listed, so that its result says so.
fn below(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_hidden = |entry: &DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let has_ending = |path: &Path| {
        path.extension()
            .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
    };
    let entries = WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |entry| !is_hidden(entry));
    entries.filter_map(move |entry| match entry {
        Ok(entry) => {
            (!entry.file_type().is_dir() && has_ending(entry.path())).then(|| entry.into_path())
        }
        Err(error) => error.path().map(Path::to_path_buf),
    })
}
