//! Draws a diagnostic in one of five formats.

mod excerpt;
mod rich;
mod rustc;

use impcore_ast::SourceMap;
use impcore_messages::{Diagnostic, Report, one_line};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum ErrorFormat {
    /// For people
    Rich,
    /// ASCII, for logs and e-mail
    Rustc,
    /// One line, for editors and screen readers
    Short,
    /// One object a line, for programs
    Json,
    /// The lines of the 2022 book's interpreter
    Classic,
}

pub(crate) fn render(
    diagnostic: &Diagnostic,
    sources: &SourceMap,
    format: ErrorFormat,
    color: bool,
) -> String {
    match (format, &diagnostic.classic) {
        (ErrorFormat::Rich, _) => rich::draw(diagnostic, sources, color),
        (ErrorFormat::Rustc, _) => rustc::draw(diagnostic, sources, color),
        (ErrorFormat::Json, _) => {
            serde_json::json!(Report::new(diagnostic, sources)).to_string() + "\n"
        }
        (ErrorFormat::Classic, Some(line)) => one_line(line) + "\n",
        (ErrorFormat::Short | ErrorFormat::Classic, _) => {
            rustc::draw_short(diagnostic, sources, color)
        }
    }
}

#[cfg(test)]
mod tests;
