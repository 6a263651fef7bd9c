//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It marks many files, in processes apart from its own, so that none can harm another.
//! `find` lists the submissions, and `pool` hands each to a `worker`. There `marking` runs it against
//! the teacher's `assignment`, or `answer` checks it against a goal, and gives a `result`. `report` writes those out.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod answer;
mod assignment;
mod class;
mod clock;
mod find;
mod marking;
mod order;
mod pool;
mod report;
mod result;
mod worker;

pub use class::Class;
pub use find::{Arrangement, Submission, find};
pub use order::Setup;
pub use pool::Pool;
pub use report::{ReportFormat, report, report_failure};
pub use result::{Draw, FileResult};
pub use worker::work;
