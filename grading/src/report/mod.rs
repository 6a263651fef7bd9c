//! The reports.

mod csv;
mod gradescope;
mod json;
mod junit;
mod text;
mod words;

use crate::result::FileResult;
use impcore_session::{Context, Exit};

#[derive(Clone, Copy, PartialEq)]
pub enum ReportFormat {
    Text,
    Json,
    Csv,
    Junit,
    Gradescope,
    /// A line of JSON for each answer to a goal, as `verify` gives without one.
    Verdicts,
}

/// `relay` shows diagnostics that are drawn already.
pub fn report(
    results: Vec<FileResult>,
    format: ReportFormat,
    relay: &dyn Fn(&str),
    context: &mut Context,
) -> Result<(), Exit> {
    let is_clean = results.iter().all(FileResult::is_clean);
    match format {
        ReportFormat::Text => text::write(&results, relay, context),
        ReportFormat::Json => context.say(&json::write(results)),
        ReportFormat::Csv => {
            // A gradebook has no room for why a row is empty, or why a mark is in doubt.
            results.iter().for_each(|result| relay(&result.drawn));
            context.say(&csv::write(&results));
        }
        ReportFormat::Verdicts => {
            results.iter().for_each(|result| relay(&result.drawn));
            results
                .iter()
                .flat_map(|result| &result.verdict)
                .for_each(|verdict| context.say(&format!("{verdict}\n")));
        }
        ReportFormat::Junit => context.say(&junit::write(&results)),
        ReportFormat::Gradescope => context.say(&gradescope::write(&results)),
    }
    if is_clean { Ok(()) } else { Err(Exit::Failure) }
}

/// For when nothing could be marked. Gradescope needs a report even then.
pub fn report_failure(format: ReportFormat, context: &mut Context) {
    if let (ReportFormat::Gradescope, Some(reason)) = (format, &context.first_error) {
        context.say(&gradescope::failure(reason, &context.sources));
    }
}
