//! `impcore test`: many files, each in a process of its own, so that none can harm another.
//!
//! `find` lists the submissions, `teacher` reads the tests that count, and `pool` starts a process
//! for each file. In that process `worker` runs it and answers with a `result`. `report` writes them out.

mod find;
mod pool;
mod report;
mod result;
mod teacher;
mod worker;

use crate::args::{Common, TestArgs};
use crate::{commands::Exit, console::Console, input::Choice};
use teacher::Teacher;

pub(crate) fn test(args: &TestArgs, options: &Common, console: &mut Console) -> Result<(), Exit> {
    if args.worker {
        return worker::work(options, console);
    }
    // Options that contradict one another are the teacher's mistake, not each submission's.
    Choice::of(&[], options, console)?;
    let teacher =
        args.with.as_deref().map(|path| Teacher::read(path, options, console)).transpose()?;
    let submissions = find::submissions(args, teacher.as_ref(), console)?;
    let results = pool::run(&submissions, teacher.as_ref(), args, options);
    let is_clean = results.iter().all(result::FileResult::is_clean);
    report::write(results, args.report, console);
    if is_clean { Ok(()) } else { Err(Exit::Failure) }
}
