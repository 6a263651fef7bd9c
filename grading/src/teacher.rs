//! The tests of `--with`. They are listed beforehand, so that every submission is marked out of the same number.

use crate::result::{Status, TestResult};
use impcore_ast::impcore::DefKind;
use impcore_ast::{Dialect, FileId, Language};
use impcore_messages::impcore::syntax_error;
use impcore_parser::impcore::{Item, Reader};
use impcore_session::{Choice, Context, Exit, Preference, Search};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Teacher {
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
    pub fn read(
        file: FileId,
        preference: &Preference,
        context: &mut Context,
    ) -> Result<Teacher, Exit> {
        let dialect = Choice::of(&[file], preference, context)?.dialect;
        let source = context.sources.file(file);
        let mut teacher = Teacher {
            path: context.loader.path(file).unwrap_or(source.name().as_ref()).into(),
            text: source.text().into(),
            ..Teacher::default()
        };
        if has_tests(dialect) {
            context.loader.search = Search::BesideFirst;
            teacher.list_tests(file, dialect, context);
        }
        match (context.tally.errors, &teacher.tests[..]) {
            (0, []) => {
                Err(context.usage(format!("`{}` holds no Impcore test", teacher.path.display())))
            }
            (0, _) => Ok(teacher),
            _ => Err(Exit::Failure),
        }
    }

    pub(crate) fn owns(&self, path: &Path) -> bool {
        !path.is_symlink() && path.canonicalize().is_ok_and(|real| self.files.contains(&real))
    }

    fn list_tests(&mut self, file: FileId, dialect: Dialect, context: &mut Context) {
        self.files.extend(context.loader.real_path(file));
        let (mut reader, mut tests) = (Reader::new(file, dialect), vec![]);
        while let Some(item) = reader.next(context.sources.file(file).text(), true) {
            let Item::Form(form) = item else { continue };
            for error in &form.errors {
                context.error(|sources| syntax_error(error, form.def.span, sources));
            }
            if let DefKind::Test(_) = form.def.kind {
                tests.push(TestResult::new(form.def.span, Status::NotRun, &context.sources));
            } else if let DefKind::Use(name) = form.def.kind {
                context
                    .with_used_file(name, |file, context| self.list_tests(file, dialect, context));
            }
        }
        self.tests.extend(tests);
    }
}

pub(crate) fn has_tests(dialect: Dialect) -> bool {
    matches!(dialect.language, Language::Impcore | Language::Impcore2022)
}
