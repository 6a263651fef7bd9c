//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It marks many files, each in a process of its own, so that none can harm another.
//! `find` lists the submissions, `teacher` reads the tests that count, and `pool` starts a process
//! for each file. In that process `worker` runs it and answers with a `result`. `report` writes them out.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod find;
mod pool;
mod report;
mod result;
mod teacher;
mod worker;

pub use find::{Submission, find};
pub use pool::Pool;
pub use report::{ReportFormat, report};
pub use result::{Draw, FileResult};
pub use teacher::Teacher;
pub use worker::{Setup, work};
