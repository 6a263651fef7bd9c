//! Where a program's steps go, as a table or as JSON.

use crate::impcore::{ImpcoreSession, Watcher};
use crate::{Context, Exit, Session, Settings};
use impcore_ast::{Dialect, FileId, Language, SourceMap, Span, text::shortened};
use impcore_eval::impcore::Profile;
use impcore_messages::{one_line, words::grouped};
use serde::Serialize;
use std::cmp::Reverse;
use unicode_width::UnicodeWidthStr;

const LOOPS_IN_THE_TABLE: usize = 10;

#[derive(Serialize)]
struct Summary {
    steps: u64,
    /// The steps taken in no function.
    top_level_steps: u64,
    functions: Vec<FunctionRow>,
    loops: Vec<LoopRow>,
}

#[derive(Serialize)]
struct FunctionRow {
    name: String,
    calls: u64,
    own_steps: u64,
    total_steps: u64,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct LoopRow {
    iterations: u64,
    total_steps: u64,
    #[serde(flatten)]
    place: Place,
    source: String,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
}

#[derive(Clone, Copy)]
pub enum ProfileFormat {
    Text,
    Json,
}

pub fn profile(
    files: &[FileId],
    dialect: Dialect,
    format: ProfileFormat,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    if dialect.language == Language::JavaScripty {
        return Err(context.usage("`profile` is for Impcore and Kamin's language"));
    }
    let mut session = ImpcoreSession::on_the_rules(dialect, settings, context);
    session.watcher = Watcher::Profile(Profile::default());
    // Standard output is the profile alone, so that a program can read it.
    context.is_muted = true;
    for &file in files {
        if !session.has_quit() {
            session.run_file(file, context);
        }
    }
    if let Watcher::Profile(profile) = &session.watcher {
        let summary = Summary::new(profile, &context.sources);
        context.say(&match format {
            ProfileFormat::Text => summary.to_text(),
            ProfileFormat::Json => format!("{:#}\n", serde_json::json!(summary)),
        });
    }
    Ok(())
}

impl Summary {
    fn new(profile: &Profile, sources: &SourceMap) -> Summary {
        let (mut functions, mut loops): (Vec<_>, Vec<_>) =
            (profile.functions().collect(), profile.loops().collect());
        functions.sort_by_key(|(name, cost)| (Reverse(cost.own_steps), name.span));
        loops.sort_by_key(|(span, cost)| (Reverse(cost.total_steps), *span));
        let place = |span: Span| {
            let file = sources.file(span.file);
            Place { file: one_line(file.name()), line: file.line_of(span.start()) }
        };
        let function_rows = functions.iter().map(|(name, cost)| FunctionRow {
            name: one_line(&name.to_string()),
            calls: cost.count,
            own_steps: cost.own_steps,
            total_steps: cost.total_steps,
            place: place(name.span),
        });
        let loop_rows = loops.iter().map(|&(span, cost)| LoopRow {
            iterations: cost.count,
            total_steps: cost.total_steps,
            place: place(span),
            source: one_line(shortened(sources.text(span), 60).lines().next().unwrap_or_default()),
        });
        let in_functions: u64 = functions.iter().map(|(_, cost)| cost.own_steps).sum();
        Summary {
            steps: profile.steps(),
            top_level_steps: profile.steps() - in_functions,
            functions: function_rows.collect(),
            loops: loop_rows.collect(),
        }
    }

    fn to_text(&self) -> String {
        let place = |place: &Place| format!("{}:{}", place.file, place.line);
        let functions = self.functions.iter().map(|row| {
            vec![
                grouped(row.calls),
                grouped(row.own_steps),
                grouped(row.total_steps),
                shortened(&row.name, 40),
                place(&row.place),
            ]
        });
        let top_level = vec![
            String::new(),
            grouped(self.top_level_steps),
            grouped(self.steps),
            "(top level)".into(),
            String::new(),
        ];
        let mut text = table(
            &["calls", "own steps", "total steps", "function", "defined at"],
            functions.chain([top_level]),
        );
        if !self.loops.is_empty() {
            let loops = self.loops.iter().map(|row| {
                vec![
                    grouped(row.iterations),
                    grouped(row.total_steps),
                    place(&row.place),
                    row.source.clone(),
                ]
            });
            text += "\n";
            text += &table(
                &["iterations", "total steps", "loop at", "source"],
                loops.take(LOOPS_IN_THE_TABLE),
            );
        }
        text
    }
}

/// Columns of numbers, aligned right, and then two of words, aligned left.
fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = [headings.iter().map(|&heading| heading.into()).collect()]
        .into_iter()
        .chain(rows)
        .collect();
    let widths: Vec<usize> = (0..headings.len())
        .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.width());
            if column + 2 < headings.len() {
                format!("{padding}{cell}  ")
            } else {
                format!("{cell}{padding}  ")
            }
        });
        cells.collect::<String>().trim_end().to_string() + "\n"
    };
    rows.iter().map(line).collect()
}
