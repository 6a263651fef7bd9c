//! Running a program from Rust.

use crate::console::Console;
use crate::session::{self, Settings};
use crate::{Dialect, Report};

/// What a program did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// All that the command would have written to standard output.
    pub output: String,
    pub diagnostics: Vec<Report>,
}

/// Parses and runs a program, under the default limits. `name` stands for it in diagnostics.
///
/// Nothing is written to the terminal, and `(read)` has no input. A `use` does read its file.
pub fn run(name: &str, source: &str, dialect: impl Into<Dialect>) -> Run {
    let mut console = Console::capturing(usize::MAX);
    if let Some(file) = console.add_text(name, source) {
        session::start(dialect.into(), &Settings::default(), &mut console)
            .run_file(file, &mut console);
    }
    let captured = console.take_captured();
    let reports =
        captured.diagnostics.iter().map(|diagnostic| Report::new(diagnostic, &console.sources));
    Run { output: captured.output, diagnostics: reports.collect() }
}
