//! Starts a process for each submission, a few at a time, and gathers their results.

use crate::worker::{GAVE_UP, Order};
use crate::{find::Submission, result::Draw, result::FileResult, teacher::Teacher};
use impcore_ast::SourceMap;
use impcore_messages::{grading as message, one_line};
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use std::{num::NonZeroUsize, thread};

/// Each thread only waits for a process, so it needs little.
const STACK_BYTES: usize = 256 << 10;

pub struct Pool {
    /// What makes this program a worker.
    pub arguments: Vec<String>,
    pub jobs: Option<NonZeroUsize>,
    pub timeout: Duration,
    pub coverage: bool,
}

impl Pool {
    /// The results are in the order of `submissions`.
    pub fn run(
        &self,
        submissions: &[Submission],
        teacher: Option<&Teacher>,
        draw: &Draw,
        progress: &(dyn Fn() + Sync),
    ) -> Vec<FileResult> {
        let jobs = self.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let results: Vec<OnceLock<FileResult>> =
            submissions.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(submission) = submissions.get(index) else { return };
            results[index].get_or_init(|| self.grade(submission, teacher, draw));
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

    fn grade(&self, submission: &Submission, teacher: Option<&Teacher>, draw: &Draw) -> FileResult {
        let ended = self.start_and_wait(submission, teacher);
        let answer =
            ended.as_ref().ok().and_then(|output| serde_json::from_slice(&output.stdout).ok());
        let mut result = answer.unwrap_or_else(|| {
            let timed_out =
                ended.as_ref().is_ok_and(|output| output.status.code() == Some(GAVE_UP));
            let diagnostic = match &ended {
                _ if timed_out => message::out_of_time(self.timeout),
                Ok(output) => message::lost(output.status),
                Err(error) => message::lost(error),
            };
            let mut result = FileResult { timed_out, ..FileResult::default() };
            result.add(&diagnostic, &SourceMap::default(), draw);
            result
        });
        result.path = one_line(&submission.path.to_string_lossy());
        if let Some(teacher) = teacher {
            result.marked.conform_to(&teacher.tests);
            result.own.get_or_insert_default();
        }
        result
    }

    fn start_and_wait(
        &self,
        submission: &Submission,
        teacher: Option<&Teacher>,
    ) -> io::Result<Output> {
        let order = serde_json::to_vec(&Order {
            submission: (submission.path.clone().into(), submission.text.clone()),
            is_trusted: submission.is_trusted,
            teacher: teacher.map(|teacher| (teacher.path.clone().into(), teacher.text.clone())),
            timeout: self.timeout,
            coverage: self.coverage,
        })?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(&self.arguments);
        let mut worker =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        // It reads the whole order before it writes. If it has died, its status says more than this error would.
        let _ = worker.stdin.take().map(|mut stdin| stdin.write_all(&order));
        worker.wait_with_output()
    }
}
