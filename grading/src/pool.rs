//! Hands the submissions to a few processes at a time, and gathers their results.

use crate::class::Class;
use crate::clock::GAVE_UP;
use crate::find::{Origin, Submission};
use crate::order::Order;
use crate::result::{Draw, FileResult};
use impcore_ast::SourceMap;
use impcore_messages::{Diagnostic, grading as message, one_line};
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{num::NonZeroUsize, thread, time::Duration, time::Instant};

/// Each thread only waits for a process, so it needs little.
const STACK_BYTES: usize = 256 << 10;
/// Starting a process costs as much as marking a short answer, so one that was this quick marks the next too.
const QUICK: Duration = Duration::from_millis(100);

struct Worker(Child);

pub struct Pool {
    /// What makes this program a worker.
    pub arguments: Vec<String>,
    pub jobs: Option<NonZeroUsize>,
    pub timeout: Duration,
    /// Whether students will read the results.
    pub is_for_students: bool,
}

impl Pool {
    /// The results are in the order of the submissions.
    pub fn run(&self, class: &Class, draw: &Draw, progress: &(dyn Fn() + Sync)) -> Vec<FileResult> {
        let submissions = &class.submissions;
        let jobs = self.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let results: Vec<OnceLock<FileResult>> =
            submissions.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            let mut idle = None;
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(submission) = submissions.get(index) else { return };
                results[index].get_or_init(|| self.grade(submission, class, draw, &mut idle));
                progress();
            }
        };
        thread::scope(|scope| {
            for _ in 1..jobs.min(submissions.len()) {
                // If the system allows no more threads, those that there are do the work.
                let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    fn grade(
        &self,
        submission: &Submission,
        class: &Class,
        draw: &Draw,
        idle: &mut Option<Worker>,
    ) -> FileResult {
        let mut result = self.ask_a_worker(submission, class, idle).unwrap_or_else(|reason| {
            let mut result = FileResult::default();
            result.add(&reason, &SourceMap::default(), draw);
            result
        });
        result.path = one_line(&submission.name);
        match class.task.goal {
            Some(_) => result.score_as_answer(),
            None => result.score_by(class.scheme.as_ref()),
        }
        result
    }

    fn ask_a_worker(
        &self,
        submission: &Submission,
        class: &Class,
        idle: &mut Option<Worker>,
    ) -> Result<FileResult, Box<Diagnostic>> {
        let text = match &submission.origin {
            Origin::Missing(reason) => return Err(reason.clone()),
            Origin::Text(text) => Some(text.clone()),
            Origin::Named | Origin::Found => None,
        };
        let order = Order {
            path: submission.path.clone().into(),
            text,
            folder: submission.folder.clone().map(Into::into),
            may_be_a_pipe: matches!(submission.origin, Origin::Named),
            task: class.task.clone(),
            timeout: self.timeout,
            is_for_student: self.is_for_students,
        };
        let started = Instant::now();
        let worker = idle.take().map_or_else(|| Worker::start(&self.arguments), Ok);
        let mut worker = worker.map_err(message::lost)?;
        // If it has died, its status says more than the error would.
        let Ok(result) = worker.ask(&order) else {
            let status = worker.0.wait().map_err(message::lost)?;
            return Err(match status.code() {
                Some(GAVE_UP) => message::out_of_time(self.timeout).into(),
                _ => message::lost(status).into(),
            });
        };
        *idle = (class.task.goal.is_some() && started.elapsed() < QUICK).then_some(worker);
        Ok(result)
    }
}

impl Worker {
    fn start(arguments: &[String]) -> io::Result<Worker> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        command.spawn().map(Worker)
    }

    fn ask(&mut self, order: &Order) -> io::Result<FileResult> {
        let Child { stdin: Some(orders), stdout: Some(results), .. } = &mut self.0 else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        orders.write_all((serde_json::to_string(order)? + "\n").as_bytes())?;
        let mut line = String::new();
        BufReader::new(results).read_line(&mut line)?;
        Ok(serde_json::from_str(&line)?)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.0.wait();
    }
}
