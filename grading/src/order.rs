//! What a worker is told: its order, on standard input, and its setup, on its command line.

use crate::result::Draw;
use impcore_ast::FileId;
use impcore_messages::grading as message;
use impcore_session::{Context, Exit, Preference, Search, Settings, rulebook};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Serialize, Deserialize)]
pub(crate) struct Order {
    pub path: OsString,
    /// The source, if it is not to be read from the path.
    pub text: Option<String>,
    pub folder: Option<OsString>,
    pub may_be_a_pipe: bool,
    pub task: Task,
    pub timeout: Duration,
    /// Whether the student will read the result, so that it must show nothing of the teacher's.
    pub is_for_student: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Task {
    pub teacher: Option<TeachersFile>,
    pub coverage: bool,
    /// The name and the text of a goal, if the submissions are derivations.
    pub goal: Option<(String, String)>,
    /// The same of a rule file.
    pub rules: Option<(String, String)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct TeachersFile {
    pub path: OsString,
    /// It is read once, since it may be a pipe.
    pub text: String,
    /// The real paths of all that a submission may not read.
    pub sealed_files: Option<Vec<OsString>>,
    pub functions: Vec<String>,
    /// The names after `use` that mean the submission.
    pub aliases: Vec<String>,
}

pub struct Setup<'a, F> {
    pub preference: Preference,
    pub settings: Settings,
    pub seed: u64,
    pub files: F,
    pub draw: &'a Draw<'a>,
}

impl Order {
    /// Reads it, and confines `use` to its folder.
    pub(crate) fn read_submission(&self, context: &mut Context) -> Result<FileId, Exit> {
        let (path, name) = (Path::new(&self.path), self.path.to_string_lossy());
        let sealed =
            self.task.teacher.iter().flat_map(|teacher| teacher.sealed_files.iter().flatten());
        let tests: Vec<PathBuf> = sealed.map(PathBuf::from).collect();
        // No file is inside a folder that does not exist, so `use` is confined even then.
        let folder = self
            .folder
            .as_ref()
            .map(|folder| Path::new(folder).canonicalize().unwrap_or(path.into()));
        let is_own = |real: &Path| match &folder {
            Some(folder) => {
                real.starts_with(folder)
                    && !(path.is_symlink() && tests.iter().any(|file| file == real))
            }
            None => !path.is_symlink(),
        };
        let is_allowed = match path.canonicalize() {
            Ok(real) if real.is_file() || real.is_dir() => is_own(&real),
            Ok(_) => self.may_be_a_pipe,
            Err(_) => self.may_be_a_pipe || !path.is_symlink(),
        };
        context.loader.search =
            folder.map_or(Search::Nowhere, |folder| Search::ConfinedTo { folder, tests });
        match &self.text {
            Some(text) => Ok(context.sources.add(name, text)),
            None if is_allowed => context.add_file(path),
            None => {
                context.report(message::not_a_plain_file(&name));
                Err(Exit::Failure)
            }
        }
    }
}

impl Task {
    pub(crate) fn put_rules_in_force(
        &self,
        preference: &Preference,
        context: &mut Context,
    ) -> Result<(), Exit> {
        let Some((name, text)) = &self.rules else { return Ok(()) };
        rulebook::put_in_force(context.sources.add(name, text), &preference.extensions, context)
    }
}

impl TeachersFile {
    pub(crate) fn add_to(&self, context: &mut Context) -> FileId {
        let file = context.sources.add(self.path.to_string_lossy(), &self.text);
        context.loader.place(file, self.path.as_ref());
        file
    }
}
