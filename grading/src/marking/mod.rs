//! Runs one submission, then the teacher's tests, then its own.

mod bans;
mod exam;
mod flags;
mod scopes;
mod teachers_part;

use crate::assignment::{self, Assignment};
use crate::clock::Clock;
use crate::order::{Order, Setup, TeachersFile};
use crate::result::{FileResult, ProblemResult, Status, Tally, TestResult};
use exam::{Exam, OwnTests, Verdict};
use impcore_ast::impcore::UserFunction;
use impcore_ast::{Dialect, FileId, Ident, Language, Name, Namespace, Span, text::visible};
use impcore_eval::impcore::{Coverage, Warning};
use impcore_messages::{Code, Diagnostic, grading as message, impcore::warning, one_line};
use impcore_session::impcore::{ImpcoreSession, Watcher};
use impcore_session::{Choice, Context, Exit, Files, Recording, Settings};
use scopes::Scopes;
use std::{path::Path, rc::Rc};
use teachers_part::TeachersPart;

const MOST_OUTPUT_BYTES: usize = 64 << 10;
/// Of a submission's own tests. The rest are only counted.
const MOST_LISTED: usize = 10_000;

struct Marking<'a, F> {
    order: &'a Order,
    setup: &'a Setup<'a, F>,
    clock: &'a Rc<Clock>,
    recording: Recording,
    context: Context,
    result: FileResult,
}

pub(crate) fn mark(
    order: &Order,
    setup: &Setup<impl Files + Clone + 'static>,
    clock: &Rc<Clock>,
) -> FileResult {
    let mut marking = Marking::new(order, setup, clock);
    // Whatever made it stop has been recorded.
    let _ = marking.run(Watcher::None);
    let mut result = marking.finish();
    // Watching is slower, so coverage has a run of its own, which cannot change the mark.
    if order.task.coverage {
        let mut watching = Marking::new(order, setup, clock);
        let gaps = watching.run(Watcher::Coverage(Coverage::default())).unwrap_or_default();
        let sources = &watching.context.sources;
        let was_cut_short = watching.result.timed_out
            || watching
                .recording
                .take()
                .diagnostics
                .iter()
                .any(|found| found.code == Code::Interrupted);
        let gaps = if was_cut_short { vec![message::coverage_unknown()] } else { gaps };
        gaps.iter().for_each(|gap| result.add(gap, sources, setup.draw));
    }
    result
}

pub(crate) fn has_tests(dialect: Dialect) -> bool {
    matches!(dialect.language, Language::Impcore | Language::Impcore2022)
}

impl<'a, F: Files + Clone + 'static> Marking<'a, F> {
    fn new(order: &'a Order, setup: &'a Setup<F>, clock: &'a Rc<Clock>) -> Self {
        let recording = Recording::new(MOST_OUTPUT_BYTES);
        let context = Context::new(recording.clone(), setup.files.clone(), setup.seed);
        Marking { order, setup, clock, recording, context, result: FileResult::default() }
    }

    /// Gives what the tests did not reach, if `watcher` is coverage.
    fn run(&mut self, watcher: Watcher) -> Result<Vec<Diagnostic>, Exit> {
        self.order.task.put_rules_in_force(&self.setup.preference, &mut self.context)?;
        let file = self.order.read_submission(&mut self.context)?;
        let teacher = self
            .order
            .task
            .teacher
            .as_ref()
            .map(|teacher| (teacher, teacher.add_to(&mut self.context)));
        let dialect = self.dialect(file, teacher)?;
        let settings = Settings { echo: false, ..self.setup.settings.clone() };
        let mut session = ImpcoreSession::new(dialect, &settings, &mut self.context);
        let basis = session.interpreter.environments().functions.clone();
        let own = Rc::new(OwnTests::new(self.clock.clone()));
        session.watcher = watcher;
        session.examiner = Some(own.clone());

        // What sealed tests provide must be there before the submission is. Others must wait to see its names.
        let sealed = teacher.filter(|(teacher, _)| teacher.sealed_files.is_some()).map(|teacher| {
            let mut namespace = Namespace::default();
            let assignment = self.read_assignment(teacher, dialect, &mut namespace);
            let scopes =
                Scopes::sealed(namespace, &assignment, &mut session, &settings.limits, self.clock);
            (assignment, scopes)
        });
        let own_tests = session.load(file, &mut self.context);
        let functions =
            self.own_functions(&session, sealed.as_ref().map(|(assignment, _)| assignment));
        let teachers = sealed.or_else(|| {
            let (teacher, file) = teacher?;
            let is_shared =
                |name: &Name| functions.iter().any(|function| function.name.name == *name);
            let both_define: Vec<Name> =
                teacher.functions.iter().map(|name| Name::new(name)).filter(is_shared).collect();
            let mut namespace = Namespace::sharing_all_but(&both_define);
            let assignment = self.read_assignment((teacher, file), dialect, &mut namespace);
            let found = flags::shared(&assignment, &functions, &session, &self.context.sources);
            found.iter().for_each(|flag| self.context.show(flag));
            Some((assignment, Scopes::open(namespace, &both_define, &mut session)))
        });
        self.flag(
            functions.iter().map(|function| function.name).filter(|f| basis.get(f.name).is_some()),
        );

        // The teacher's tests go first, on a copy, so that the file's own can neither bend nor delay them.
        let marked = teachers.map(|(assignment, mut scopes)| {
            let untouched = session.interpreter.fork();
            scopes.show_the_students(&assignment, &functions, &mut session);
            let voided = self.void_problems(&assignment, &functions, &scopes, &session);
            let exam =
                Exam::new(self.clock.clone(), assignment.tests().count() + own_tests.len().min(1));
            let mut part =
                TeachersPart { scopes, exam, voided, is_for_student: self.order.is_for_student };
            part.run(&assignment, &mut session, &mut self.context);
            session.interpreter = untouched;
            session.attach(settings.engine);
            self.tally(part.exam.verdicts, usize::MAX)
        });
        let verdicts = own.finish(&own_tests, &mut session, &mut self.context);
        let own = self.tally(verdicts, MOST_LISTED);
        (self.result.marked, self.result.own) = match marked {
            Some(marked) => (marked, Some(own)),
            None => (own, None),
        };
        let Watcher::Coverage(coverage) = &session.watcher else { return Ok(vec![]) };
        Ok(message::unreached(&functions, coverage))
    }

    /// A first line that cannot be obeyed costs no marks, and under sealed tests none is obeyed.
    fn dialect(
        &mut self,
        file: FileId,
        teacher: Option<(&TeachersFile, FileId)>,
    ) -> Result<Dialect, Exit> {
        let (preference, context) = (&self.setup.preference, &mut self.context);
        let files: Vec<FileId> = [file].into_iter().chain(teacher.map(|(_, file)| file)).collect();
        let asked = Choice::of(&files[1..], preference, context)?.dialect;
        let first_line = Span::new(file, 0, context.sources.file(file).line_range(1).end);
        let own = Choice::work_out(&files, preference, context).map(|choice| choice.dialect);
        let dialect = match (own, teacher) {
            (Ok(own), None) => own,
            (Ok(own), Some(_)) if own == asked => own,
            (Ok(own), Some((teacher, _))) if teacher.sealed_files.is_none() && has_tests(own) => {
                context.report(message::own_language(first_line, own, asked));
                own
            }
            _ => {
                context.report(message::language_ignored(first_line, asked));
                asked
            }
        };
        let name = dialect.language.name();
        has_tests(dialect).then_some(dialect).ok_or_else(|| {
            context.usage(format!("{name} has no tests; `impcore test` is for Impcore"))
        })
    }

    fn read_assignment(
        &mut self,
        (teacher, file): (&TeachersFile, FileId),
        dialect: Dialect,
        namespace: &mut Namespace,
    ) -> Assignment {
        let own_name = Path::new(&self.order.path).file_name();
        let mut is_alias = |name: Ident, _: &Context| {
            let written = name.name.text();
            teacher.aliases.iter().any(|alias| **alias == *written)
                || Path::new(&*written).file_name() == own_name
        };
        let assignment =
            namespace.enter(|| assignment::read(file, dialect, &mut is_alias, &mut self.context));
        if self.order.is_for_student {
            for &file in &assignment.files {
                let shown =
                    assignment.tests().filter(|test| !test.is_hidden && test.def.span.file == file);
                let mut spans: Vec<Span> = shown.map(|test| test.def.span).collect();
                spans.sort();
                spans.dedup();
                self.context.sources.withhold(file, &spans);
            }
        }
        assignment
    }

    /// In the order written.
    fn own_functions(
        &self,
        session: &ImpcoreSession,
        sealed: Option<&Assignment>,
    ) -> Vec<Rc<UserFunction>> {
        let is_teachers = |file| sealed.is_some_and(|assignment| assignment.files.contains(&file));
        let mut functions: Vec<_> = session
            .own_functions()
            .filter(|function| !is_teachers(function.name.span.file))
            .cloned()
            .collect();
        functions.sort_by_key(|function| function.name.span);
        functions
    }

    /// For each problem, whether it scores 0 whatever its tests would say.
    fn void_problems(
        &mut self,
        assignment: &Assignment,
        functions: &[Rc<UserFunction>],
        scopes: &Scopes,
        session: &ImpcoreSession,
    ) -> Vec<bool> {
        let void = |problem: &assignment::Problem| {
            let found = bans::breach(
                problem,
                assignment,
                functions,
                scopes,
                session,
                &self.context.sources,
            );
            let Some(found) = found else { return false };
            self.context.tally.errors += 1;
            self.context.show(&found);
            let reason = Some(one_line(&found.message));
            self.result.problems.push(ProblemResult {
                reason,
                ..ProblemResult::new(&problem.name, problem.points)
            });
            true
        };
        assignment.problems.iter().map(void).collect()
    }

    fn tally(&mut self, verdicts: Vec<(Span, Verdict)>, most_listed: usize) -> Tally {
        let passed =
            verdicts.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Passed)).count();
        let mut tally = Tally { passed, failed: verdicts.len() - passed, tests: vec![] };
        for (span, verdict) in verdicts.into_iter().take(most_listed) {
            let (status, reason) = match verdict {
                Verdict::Passed => (Status::Passed, None),
                Verdict::Failed(reason) => (Status::Failed, reason),
            };
            let mut test = TestResult::new(span, status, &self.context.sources);
            if let Some(reason) = reason.map(|reason| self.blame_the_clock(*reason)) {
                test.message = Some(one_line(&reason.message));
                test.drawn = self.result.list(&reason, &self.context.sources, self.setup.draw);
            }
            tally.tests.push(test);
        }
        tally
    }

    /// These are shown however many errors came before, so that junk cannot hide them.
    fn flag(&mut self, redefined: impl Iterator<Item = Ident>) {
        for name in redefined {
            self.result.redefines.push(name.to_string());
            self.context.show(&warning(&Warning::RedefinesBasis(name)));
        }
    }

    fn blame_the_clock(&self, diagnostic: Diagnostic) -> Diagnostic {
        match diagnostic.code == Code::Interrupted {
            true => message::past_its_share(diagnostic, self.clock.limit),
            false => diagnostic,
        }
    }

    fn finish(mut self) -> FileResult {
        let recorded = self.recording.take();
        let of_tests = std::mem::take(&mut self.result.diagnostics);
        let mut interrupts: usize = 0;
        for diagnostic in recorded.diagnostics {
            interrupts += usize::from(diagnostic.code == Code::Interrupted);
            // The time runs out once, however many forms notice.
            if interrupts <= 1 || diagnostic.code != Code::Interrupted {
                self.result.add(
                    &self.blame_the_clock(diagnostic),
                    &self.context.sources,
                    self.setup.draw,
                );
            }
        }
        self.result.diagnostics.extend(of_tests);
        FileResult {
            output: visible(&recorded.output).into(),
            output_truncated: recorded.is_truncated,
            errors: self.context.tally.errors - interrupts.saturating_sub(1),
            ..self.result
        }
    }
}
