//! The tests of `--with`. They are listed beforehand, so that every submission is marked out of the same number.

use super::result::{Status, TestResult};
use crate::args::{Common, Sources};
use crate::commands::{Exit, usage};
use crate::input::{Choice, Inputs, Search};
use crate::{console::Console, messages::impcore::syntax_error};
use impcore_ast::impcore::DefKind;
use impcore_ast::{Dialect, FileId, Language};
use impcore_parser::impcore::{Item, Reader};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(super) struct Teacher {
    pub path: PathBuf,
    /// It is read once, since it may be a pipe.
    pub text: String,
    /// In the order in which they run, each as yet not run.
    pub tests: Vec<TestResult>,
    /// The canonical paths of the file and those that it uses.
    files: Vec<PathBuf>,
}

impl Teacher {
    /// Refuses tests with a syntax error, which would lower every mark.
    pub(super) fn read(
        path: &Path,
        options: &Common,
        console: &mut Console,
    ) -> Result<Teacher, Exit> {
        let file =
            Inputs::read(&Sources { files: vec![path.into()], texts: vec![] }, console)?.files[0];
        let dialect = Choice::of(&[file], options, console)?.dialect;
        let source = console.sources.file(file);
        let mut teacher = Teacher {
            path: if path == "-" { source.name().into() } else { path.into() },
            text: source.text().into(),
            ..Teacher::default()
        };
        if has_tests(dialect) {
            console.files.search = Search::BesideFirst;
            teacher.list_tests(file, dialect, console);
        }
        match (console.errors, &teacher.tests[..]) {
            (0, []) => {
                Err(usage(console, format!("`{}` holds no Impcore test", teacher.path.display())))
            }
            (0, _) => Ok(teacher),
            _ => Err(Exit::Failure),
        }
    }

    pub(super) fn owns(&self, path: &Path) -> bool {
        !path.is_symlink() && path.canonicalize().is_ok_and(|real| self.files.contains(&real))
    }

    fn list_tests(&mut self, file: FileId, dialect: Dialect, console: &mut Console) {
        self.files.extend(console.files.path(file).and_then(|path| path.canonicalize().ok()));
        let (mut reader, mut tests) = (Reader::new(file, dialect), vec![]);
        while let Some(item) = reader.next(console.sources.file(file).text(), true) {
            let Item::Form(form) = item else { continue };
            for error in &form.errors {
                console.error(|sources| syntax_error(error, form.def.span, sources));
            }
            if let DefKind::Test(_) = form.def.kind {
                tests.push(TestResult::new(form.def.span, Status::NotRun, &console.sources));
            } else if let DefKind::Use(name) = form.def.kind {
                console
                    .with_used_file(name, |file, console| self.list_tests(file, dialect, console));
            }
        }
        self.tests.extend(tests);
    }
}

pub(super) fn has_tests(dialect: Dialect) -> bool {
    matches!(dialect.language, Language::Impcore | Language::Impcore2022)
}
