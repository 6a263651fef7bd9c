//! The submissions that a command line names, in a stable order.

use super::Teacher;
use crate::args::{Sources, TestArgs};
use crate::commands::{Exit, usage};
use crate::console::Console;
use crate::input::{Inputs, Refusal};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

const ENDINGS: &[&str] = &["imp", "ic", "impcore"];

pub(super) struct Submission {
    pub path: PathBuf,
    /// The source, if it came from standard input or `-e`.
    pub text: Option<String>,
    /// False for a file found in a folder, where a student may have put a link or a pipe.
    pub is_trusted: bool,
}

pub(super) fn submissions(
    args: &TestArgs,
    teacher: Option<&Teacher>,
    console: &mut Console,
) -> Result<Vec<Submission>, Exit> {
    let mut found = vec![];
    for path in args.paths.iter().filter(|path| *path != "-") {
        let metadata = path.metadata().map_err(|error| {
            console.refuse(&path.to_string_lossy(), &Refusal::Unreadable(error))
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

    let others = Sources {
        files: args.paths.iter().filter(|path| *path == "-").cloned().collect(),
        texts: args.texts.clone(),
    };
    if !others.files.is_empty() || !others.texts.is_empty() {
        for file in Inputs::read(&others, console)?.files {
            let file = console.sources.file(file);
            found.push(Submission {
                path: file.name().into(),
                text: Some(file.text().into()),
                is_trusted: true,
            });
        }
    }
    if found.is_empty() {
        return Err(usage(
            console,
            "there is nothing to test: no file there ends in .imp, .ic or .impcore",
        ));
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
