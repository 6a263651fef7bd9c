//! The submissions, and what they are all marked against.

use crate::assignment::{self, Assignment};
use crate::find::Submission;
use crate::marking::has_tests;
use crate::order::{Task, TeachersFile};
use crate::result::{ProblemResult, Scheme, Status, TestResult};
use impcore_ast::{FileId, Ident};
use impcore_messages::one_line;
use impcore_session::{Choice, Context, Exit, Preference, Settings, verify::Goal};
use std::path::{Path, PathBuf};

pub struct Class {
    pub(crate) submissions: Vec<Submission>,
    pub(crate) task: Task,
    /// It is drawn up beforehand, so that every submission is marked out of the same number.
    pub(crate) scheme: Option<Scheme>,
}

impl Class {
    /// Refuses tests with a fault, which would change every mark.
    pub fn for_tests(
        mut submissions: Vec<Submission>,
        with: Option<FileId>,
        coverage: bool,
        preference: &Preference,
        context: &mut Context,
    ) -> Result<Class, Exit> {
        let Some(file) = with else {
            return Class::new(
                submissions,
                Task { teacher: None, coverage, goal: None, rules: None },
                None,
                context,
            );
        };
        let (dialect, source) =
            (Choice::of(&[file], preference, context)?.dialect, context.sources.file(file));
        let path: PathBuf = context.loader.path(file).unwrap_or(source.name().as_ref()).into();
        let (text, no_tests) =
            (source.text().into(), format!("`{}` holds no Impcore test", path.display()));
        if !has_tests(dialect) {
            return Err(context.usage(no_tests));
        }
        let mut aliases = vec![];
        let mut is_alias = |name: Ident, context: &Context| {
            // Under `--flat` no two files share a name, so the first that is missing stands for them all.
            let is_flat = submissions.iter().all(|submission| submission.folder.is_none());
            let is_alias = names_the_submission(name, &submissions, context)
                || is_flat && aliases.is_empty() && !is_there(name, context);
            aliases.extend(is_alias.then(|| name.to_string()));
            is_alias
        };
        let assignment = assignment::read(file, dialect, &mut is_alias, context);
        if context.tally.errors == 0 {
            assignment::report_faults(&assignment, context);
        }
        if context.tally.errors > 0 {
            return Err(Exit::Failure);
        } else if assignment.tests().next().is_none() {
            return Err(context.usage(no_tests));
        }
        let files: Vec<PathBuf> =
            assignment.files.iter().filter_map(|&file| context.loader.real_path(file)).collect();
        submissions.retain(|submission| !submission.is_found_among(&files));
        let teacher = TeachersFile {
            path: path.into(),
            text,
            sealed_files: assignment
                .is_sealed()
                .then(|| files.into_iter().map(Into::into).collect()),
            functions: assignment.functions().map(|name| name.to_string()).collect(),
            aliases,
        };
        let scheme = scheme(&assignment, context);
        Class::new(
            submissions,
            Task { teacher: Some(teacher), coverage, goal: None, rules: None },
            Some(scheme),
            context,
        )
    }

    /// Refuses a goal that no answer could meet.
    pub fn for_goal(
        submissions: Vec<Submission>,
        file: FileId,
        preference: &Preference,
        settings: &Settings,
        context: &mut Context,
    ) -> Result<Class, Exit> {
        Goal::read(file, preference, settings, context)?.check(context)?;
        let goal = Some(name_and_text(file, context));
        Class::new(
            submissions,
            Task { teacher: None, coverage: false, goal, rules: None },
            None,
            context,
        )
    }

    pub fn size(&self) -> usize {
        self.submissions.len()
    }

    fn new(
        submissions: Vec<Submission>,
        task: Task,
        scheme: Option<Scheme>,
        context: &mut Context,
    ) -> Result<Class, Exit> {
        if submissions.is_empty() {
            return Err(context.usage("there is nothing to mark: no student's file is there"));
        }
        let rules = context.rule_file.map(|file| name_and_text(file, context));
        Ok(Class { submissions, task: Task { rules, ..task }, scheme })
    }
}

fn name_and_text(file: FileId, context: &Context) -> (String, String) {
    let source = context.sources.file(file);
    (source.name().into(), source.text().into())
}

/// One student's file must not displace a file of the teacher's for the whole class.
/// So where the teacher has one of that name, most of the submissions must have it too.
fn names_the_submission(name: Ident, submissions: &[Submission], context: &Context) -> bool {
    let written = name.name.text();
    let has_the_name =
        |submission: &&Submission| submission.path.file_name() == Path::new(&*written).file_name();
    let count = submissions.iter().filter(has_the_name).count();
    count > if is_there(name, context) { submissions.len() / 2 } else { 0 }
}

fn is_there(name: Ident, context: &Context) -> bool {
    context.loader.locate(name).is_ok_and(|path| path.exists())
}

fn scheme(assignment: &Assignment, context: &Context) -> Scheme {
    let tests = assignment.tests().map(|test| TestResult {
        problem: test.problem.map(|index| one_line(&assignment.problems[index].name)),
        hidden: test.is_hidden,
        ..TestResult::new(test.def.span, Status::NotRun, &context.sources)
    });
    let problems =
        assignment.problems.iter().map(|problem| ProblemResult::new(&problem.name, problem.points));
    Scheme { tests: tests.collect(), problems: problems.collect() }
}
