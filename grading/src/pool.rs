//! Starts a process for each submission, a few at a time, and gathers their results.

use crate::class::Class;
use crate::clock::GAVE_UP;
use crate::find::{Origin, Submission};
use crate::order::Order;
use crate::result::{Draw, FileResult};
use impcore_ast::SourceMap;
use impcore_messages::{Diagnostic, grading as message, one_line};
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{num::NonZeroUsize, thread, time::Duration};

/// Each thread only waits for a process, so it needs little.
const STACK_BYTES: usize = 256 << 10;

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
        let work = || loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(submission) = submissions.get(index) else { return };
            results[index].get_or_init(|| self.grade(submission, class, draw));
            progress();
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

    fn grade(&self, submission: &Submission, class: &Class, draw: &Draw) -> FileResult {
        let mut result = self.ask_a_worker(submission, class).unwrap_or_else(|reason| {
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
        let ended = self.start_and_wait(&order).map_err(message::lost)?;
        serde_json::from_slice(&ended.stdout).map_err(|_| match ended.status.code() {
            Some(GAVE_UP) => message::out_of_time(self.timeout).into(),
            _ => message::lost(ended.status).into(),
        })
    }

    fn start_and_wait(&self, order: &Order) -> io::Result<Output> {
        let order = serde_json::to_vec(order)?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(&self.arguments);
        let mut worker =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        // It reads the whole order before it writes. If it has died, its status says more than this error would.
        let _ = worker.stdin.take().map(|mut stdin| stdin.write_all(&order));
        worker.wait_with_output()
    }
}
