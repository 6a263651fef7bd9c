//! The teacher's tests: the forms to run, and the problems into which comments divide them.

mod comments;
mod faults;
mod model;
mod read;

pub(crate) use faults::report_faults;
pub(crate) use model::{Assignment, Item, Problem, Script, Step};
pub(crate) use read::read;
