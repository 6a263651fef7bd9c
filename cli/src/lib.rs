//! Runs Impcore, Kamin's basic language and JavaScripty, and explains their errors.
//!
//! This crate is the `impcore` command, and [`run`] is the same thing as a function.
//!
//! ```
//! let program = "(define half (n) (/ n 2))\n(half 42)\n(half totl)";
//! let run = impcore::run("homework.imp", program, impcore::Language::Impcore);
//!
//! assert_eq!(run.output, "half\n21\n");
//! let error = &run.diagnostics[0];
//! assert_eq!(error.code, "E201");
//! assert_eq!((error.labels[0].line, error.labels[0].column), (3, 7));
//! ```

#![forbid(unsafe_code)]

mod args;
mod commands;
mod disk;
mod explain;
mod inputs;
mod library;
mod overwrite;
mod render;
mod repl;
mod rewrite;
mod terminal;

#[doc(hidden)]
pub use commands::main;
pub use impcore_ast::{Dialect, Extension, Language};
#[doc(inline)]
pub use impcore_messages::{Report, ReportEdit, ReportLabel, Severity};
pub use library::{Run, run};
