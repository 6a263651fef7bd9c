//! Starts a process for each submission, a few at a time, and gathers their results.

use super::worker::{GAVE_UP, Order};
use super::{Teacher, find::Submission, result::FileResult};
use crate::args::{Common, ReportFormat, TestArgs};
use crate::{console::wants_color, diagnostic::one_line, messages::grading as message};
use clap::ColorChoice;
use impcore_ast::SourceMap;
use indicatif::ProgressBar;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{num::NonZeroUsize, thread};

/// Each thread only waits for a process, so it needs little.
const STACK_BYTES: usize = 256 << 10;

/// The results are in the order of `submissions`.
pub(super) fn run(
    submissions: &[Submission],
    teacher: Option<&Teacher>,
    args: &TestArgs,
    options: &Common,
) -> Vec<FileResult> {
    let has_color = args.report == ReportFormat::Text && wants_color(options.color, &io::stderr());
    let options = &Common {
        color: if has_color { ColorChoice::Always } else { ColorChoice::Never },
        ..options.clone()
    };
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let results: Vec<OnceLock<FileResult>> = submissions.iter().map(|_| OnceLock::new()).collect();
    // It draws only on a terminal.
    let progress = ProgressBar::new(submissions.len() as u64);
    let next = AtomicUsize::new(0);
    let work = || loop {
        let index = next.fetch_add(1, Relaxed);
        let Some(submission) = submissions.get(index) else { return };
        results[index].get_or_init(|| grade(submission, teacher, args, options));
        progress.inc(1);
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(submissions.len()) {
            // If the system allows no more threads, those that there are do the work.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    progress.finish_and_clear();
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

fn grade(
    submission: &Submission,
    teacher: Option<&Teacher>,
    args: &TestArgs,
    options: &Common,
) -> FileResult {
    let ended = start_and_wait(submission, teacher, args, options);
    let answer = ended.as_ref().ok().and_then(|output| serde_json::from_slice(&output.stdout).ok());
    let mut result = answer.unwrap_or_else(|| {
        let timed_out = ended.as_ref().is_ok_and(|output| output.status.code() == Some(GAVE_UP));
        let diagnostic = match &ended {
            _ if timed_out => message::out_of_time(args.timeout),
            Ok(output) => message::lost(output.status),
            Err(error) => message::lost(error),
        };
        let mut result = FileResult { timed_out, ..FileResult::default() };
        result.add(&diagnostic, &SourceMap::default(), options);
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
    submission: &Submission,
    teacher: Option<&Teacher>,
    args: &TestArgs,
    options: &Common,
) -> io::Result<Output> {
    let order = serde_json::to_vec(&Order {
        submission: (submission.path.clone().into(), submission.text.clone()),
        is_trusted: submission.is_trusted,
        teacher: teacher.map(|teacher| (teacher.path.clone().into(), teacher.text.clone())),
        timeout: args.timeout,
        coverage: args.coverage,
    })?;
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["test", "--worker"]).args(options.to_words());
    let mut worker =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    // It reads the whole order before it writes. If it has died, its status says more than this error would.
    let _ = worker.stdin.take().map(|mut stdin| stdin.write_all(&order));
    worker.wait_with_output()
}
