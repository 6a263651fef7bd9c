//! Running a program from Rust.

use crate::disk::Disk;
use impcore_ast::Dialect;
use impcore_messages::Report;
use impcore_session::{self as session, Context, Recording, Settings};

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
    let recording = Recording::new(usize::MAX);
    let mut context = Context::new(recording.clone(), Disk, fastrand::u64(..));
    if let Some(file) = context.add_text(name, source) {
        session::start(dialect.into(), &Settings::default(), &mut context)
            .run_file(file, &mut context);
    }
    let captured = recording.take();
    let reports =
        captured.diagnostics.iter().map(|diagnostic| Report::new(diagnostic, &context.sources));
    Run { output: captured.output, diagnostics: reports.collect() }
}
