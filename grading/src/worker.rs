//! The process that runs one submission. It reads an [`Order`], and writes a [`FileResult`].

use crate::result::{Draw, FileResult, Status, Tally, TestResult};
use crate::teacher::has_tests;
use impcore_ast::{FileId, Ident, Name, Span, text::visible};
use impcore_eval::Interrupt;
use impcore_eval::impcore::{Coverage, Warning};
use impcore_messages::{Code, Diagnostic, grading as message, impcore::warning, one_line};
use impcore_session::impcore::{ImpcoreSession, TestLog, Verdict, Watcher};
use impcore_session::{
    Choice, Context, Exit, Files, Preference, Recording, Search, Session, Settings,
};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::{ffi::OsString, io, thread, time::Duration};

/// The exit status of a worker that could not stop in time to give a result.
pub(crate) const GAVE_UP: i32 = 3;
/// How long after its time is up a worker may take to write its result.
const GRACE: Duration = Duration::from_secs(2);
const MOST_OUTPUT_BYTES: usize = 64 << 10;
/// Of a submission's own tests. The rest are only counted.
const MOST_LISTED: usize = 10_000;

#[derive(Serialize, Deserialize)]
pub(crate) struct Order {
    /// A path, and the text if it is not to be read from there.
    pub submission: (OsString, Option<String>),
    pub is_trusted: bool,
    pub teacher: Option<(OsString, String)>,
    pub timeout: Duration,
    pub coverage: bool,
}

/// What a worker knows from its own command line.
pub struct Setup<'a, F> {
    pub preference: Preference,
    pub settings: Settings,
    pub seed: u64,
    pub files: F,
    pub draw: &'a Draw<'a>,
}

struct Worker<'a> {
    order: &'a Order,
    preference: &'a Preference,
    draw: &'a Draw<'a>,
    recording: Recording,
    context: Context,
    result: FileResult,
}

pub fn work(setup: &Setup<impl Files + Clone + 'static>, parent: &mut Context) -> Result<(), Exit> {
    let order: Order = serde_json::from_reader(io::stdin().lock()).map_err(|_| Exit::Usage)?;
    let settings = Settings { echo: false, ..setup.settings.clone() };
    keep_time(order.timeout, settings.limits.interrupt.clone());
    let mut marking = Worker::new(&order, setup);
    // Whatever made it stop has been captured.
    let _ = marking.run(&settings, Watcher::None);
    let mut result = marking.finish();
    // Watching is slower, so coverage has a run of its own, which cannot change the mark.
    if order.coverage {
        let mut watching = Worker::new(&order, setup);
        let mut gaps =
            watching.run(&settings, Watcher::Coverage(Coverage::default())).unwrap_or_default();
        if settings.limits.interrupt.is_raised() {
            gaps = vec![message::coverage_unknown()];
        }
        gaps.iter().for_each(|gap| result.add(gap, &watching.context.sources, setup.draw));
    }
    parent.say(&serde_json::to_string(&result).map_err(|_| Exit::Failure)?);
    Ok(())
}

fn keep_time(limit: Duration, interrupt: Interrupt) {
    thread::spawn(move || {
        thread::sleep(limit);
        interrupt.raise();
        thread::sleep(GRACE);
        std::process::exit(GAVE_UP);
    });
}

impl<'a> Worker<'a> {
    fn new(order: &'a Order, setup: &'a Setup<impl Files + Clone + 'static>) -> Worker<'a> {
        let recording = Recording::new(MOST_OUTPUT_BYTES);
        let context = Context::new(recording.clone(), setup.files.clone(), setup.seed);
        let (preference, draw) = (&setup.preference, setup.draw);
        Worker { order, preference, draw, recording, context, result: FileResult::default() }
    }

    /// Gives what the tests did not reach, if `watcher` is coverage.
    fn run(&mut self, settings: &Settings, watcher: Watcher) -> Result<Vec<Diagnostic>, Exit> {
        let file = self.read_submission()?;
        let context = &mut self.context;
        let teacher = self.order.teacher.as_ref().map(|(path, text)| {
            let file = context.sources.add(path.to_string_lossy(), text);
            context.loader.place(file, path.as_ref());
            file
        });
        let files: Vec<FileId> = [file].into_iter().chain(teacher).collect();
        let dialect = Choice::of(&files, self.preference, context)?.dialect;
        let asked = Choice::of(&files[1..], self.preference, context)?.dialect;
        if !has_tests(dialect) {
            return Err(context.usage(format!(
                "{} has no tests; `impcore test` is for Impcore",
                dialect.language.name()
            )));
        } else if teacher.is_some() && dialect != asked {
            let first_line = Span::new(file, 0, context.sources.file(file).line_range(1).end);
            context.report(message::own_language(first_line, dialect, asked));
        }

        let mut session = ImpcoreSession::new(dialect, settings, context);
        let basis: Vec<Name> =
            session.interpreter.environments().functions.iter().map(|(name, _)| name).collect();
        session.log = Some(TestLog::default());
        session.watcher = watcher;
        let own_tests = session.load(file, context);
        let mut functions: Vec<_> = session.own_functions().cloned().collect();
        functions.sort_by_key(|function| function.name.span);
        // The teacher's tests go first, on a copy, so that the file's own can neither bend nor delay them.
        let marked = teacher.and_then(|teacher| {
            let (untouched, own) =
                (session.interpreter.fork(), session.log.replace(TestLog::default()));
            context.loader.search = Search::BesideFirst;
            session.run_file(teacher, context);
            session.interpreter = untouched;
            session.attach(settings.engine);
            std::mem::replace(&mut session.log, own)
        });
        let _ = session.run_tests(&own_tests, context);

        let own = session.log.take().unwrap_or_default();
        match marked {
            Some(marked) => {
                (self.result.marked, self.result.own) =
                    (self.tally(marked, usize::MAX), Some(self.tally(own, MOST_LISTED)))
            }
            None => self.result.marked = self.tally(own, MOST_LISTED),
        }
        self.flag(
            functions
                .iter()
                .map(|function| function.name)
                .filter(|name| basis.contains(&name.name)),
        );
        let Watcher::Coverage(coverage) = &session.watcher else { return Ok(vec![]) };
        Ok(message::unreached(&functions, coverage))
    }

    /// Reads it, and confines `use` to its folder.
    fn read_submission(&mut self) -> Result<FileId, Exit> {
        let (path, text) = &self.order.submission;
        let (path, name) = (Path::new(path), path.to_string_lossy());
        let folder = Path::new(".").join(path).with_file_name(".").canonicalize();
        // No file is inside a folder that does not exist, so `use` is confined even then.
        let folder = folder.unwrap_or_else(|_| path.into());
        let is_inside = path
            .canonicalize()
            .is_ok_and(|real| real.starts_with(&folder) && (real.is_file() || real.is_dir()));
        self.context.loader.search = Search::ConfinedTo(folder);
        match text {
            Some(text) => Ok(self.context.sources.add(name, text)),
            None if self.order.is_trusted || is_inside => self.context.add_file(path),
            None => {
                self.context.report(message::not_a_plain_file(&name));
                Err(Exit::Failure)
            }
        }
    }

    fn tally(&mut self, log: TestLog, most_listed: usize) -> Tally {
        let passed =
            log.entries.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Passed)).count();
        let mut tally = Tally { passed, failed: log.entries.len() - passed, tests: vec![] };
        for (span, verdict) in log.entries.into_iter().take(most_listed) {
            let (status, reason) = match verdict {
                Verdict::Passed => (Status::Passed, None),
                Verdict::Failed(reason) => (Status::Failed, reason),
                Verdict::NotRun => (Status::NotRun, None),
            };
            self.result.timed_out |= status == Status::NotRun;
            let mut test = TestResult::new(span, status, &self.context.sources);
            if let Some(reason) = reason.map(|reason| self.blame_the_clock(*reason)) {
                test.message = Some(one_line(&reason.message));
                test.drawn = self.result.list(&reason, &self.context.sources, self.draw);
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

    /// Nothing but the clock interrupts a worker.
    fn blame_the_clock(&mut self, diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.code != Code::Interrupted {
            return diagnostic;
        }
        self.result.timed_out = true;
        Diagnostic {
            labels: diagnostic.labels,
            notes: diagnostic.notes,
            ..message::out_of_time(self.order.timeout)
        }
    }

    fn finish(mut self) -> FileResult {
        let captured = self.recording.take();
        let of_tests = std::mem::take(&mut self.result.diagnostics);
        let mut has_named_the_limit =
            of_tests.iter().any(|report| report["code"] == Code::TimeLimit.id());
        let mut interrupts: usize = 0;
        for diagnostic in captured.diagnostics {
            let diagnostic = self.blame_the_clock(diagnostic);
            let is_interrupt = diagnostic.code == Code::TimeLimit;
            interrupts += usize::from(is_interrupt);
            if !is_interrupt || !std::mem::replace(&mut has_named_the_limit, true) {
                self.result.add(&diagnostic, &self.context.sources, self.draw);
            }
        }
        if self.result.timed_out && !has_named_the_limit {
            let limit = message::out_of_time(self.order.timeout);
            self.result.add(&limit, &self.context.sources, self.draw);
        }
        self.result.diagnostics.extend(of_tests);
        FileResult {
            output: visible(&captured.output).into(),
            output_truncated: captured.is_truncated,
            // The time runs out once, however many files notice.
            errors: self.context.tally.errors - interrupts.saturating_sub(1),
            ..self.result
        }
    }
}
