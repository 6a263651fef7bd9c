//! No promise: finds the one change that makes a faulty definition right.
//!
//! Every form and function has a fixed number of parts, so few changes leave shapes, counts and names all right.
//! A file's `tokens` are cut into definitions by their layout, and `reading` checks one against the `names` that exist.
//! Where it fails, `brackets` tries each insertion, deletion and move of one, and `habits` and `spelling` try the words there.

mod brackets;
mod habits;
mod mistake;
mod names;
mod placing;
mod reading;
mod resemblance;
mod spelling;
mod tokens;

pub use mistake::{Mistake, Reason, Repair};
pub use names::Known;

use habits::Rewrite;
use impcore_ast::edit::{Edit, are_apart};
use impcore_ast::{Dialect, FileId, Language, Span};
use names::Names;
use reading::{Laxity, Reading};
use std::{cell::Cell, ops::Range};
use tokens::{Chunk, Token};

const LARGEST_FILE: usize = 256 << 10;
const LONGEST_DEFINITION: usize = 5_000;
const MOST_FAULTY: usize = 200;
/// A habit may show many times in one definition.
const MOST_REWRITES: usize = 12;
/// In words and brackets read, for one search and for a whole file.
const EFFORT: usize = 300_000;
const EFFORT_IN_ALL: usize = 1_500_000;

/// What all the parts of a search share.
struct Doctor<'a> {
    text: &'a str,
    file: FileId,
    dialect: Dialect,
    names: Names<'a>,
    /// Whether some definition ends with a bracket on a line of its own.
    has_lone_closers: bool,
    effort: Cell<usize>,
}

/// In the order of the file. A definition that no one change mends has none.
pub fn repairs(text: &str, file: FileId, dialect: Dialect, known: &Known) -> Vec<Repair> {
    if text.len() > LARGEST_FILE || dialect.language == Language::Kamin {
        return vec![];
    }
    let all = tokens::tokens(text);
    let has_lone_closers =
        all.iter().any(|token| token.is_closer() && token.starts_line && token.column == 0);
    let doctor = Doctor {
        text,
        file,
        dialect,
        names: Names::new(known, &all, dialect),
        has_lone_closers,
        effort: 0.into(),
    };
    let (mut found, mut rest, mut faulty, mut effort) = (vec![], &all[..], 0, EFFORT_IN_ALL);
    while !rest.is_empty() && faulty < MOST_FAULTY && effort > 0 {
        let mut length = tokens::definition_length(rest, dialect);
        if length <= LONGEST_DEFINITION
            && let chunk = Chunk::new(rest[..length].to_vec(), dialect)
            && let Err(failure) = doctor.read(&chunk, usize::MAX, Laxity::Strict)
        {
            doctor.effort.set(EFFORT);
            let after = chunk.next_definition(failure);
            let repairs = doctor.treat(chunk, failure).unwrap_or_default();
            let end = repairs
                .last()
                .and_then(|(_, end)| rest.iter().position(|token| token.range.start >= *end));
            length = if repairs.is_empty() { after } else { end.unwrap_or(rest.len()) }.max(1);
            found.extend(repairs.into_iter().map(|(repair, _)| repair));
            (faulty, effort) = (faulty + 1, effort.saturating_sub(EFFORT - doctor.effort.get()));
        }
        rest = &rest[length..];
    }
    found
}

impl<'a> Doctor<'a> {
    /// The repairs for the form at which a reading fails, each with the offset at which that form then ends.
    fn treat(&self, mut chunk: Chunk<'a>, mut failure: usize) -> Option<Vec<(Repair, usize)>> {
        let mut repairs: Vec<Repair> = vec![];
        let reading = loop {
            let offset = chunk.offset(failure);
            let mut tried: Vec<_> = self
                .rewrites(&chunk, failure)
                .into_iter()
                .map(|rewrite| {
                    let outcome = self.read(&rewrite.chunk, offset, Laxity::Strict);
                    (rewrite, outcome)
                })
                .collect();
            let has_whole = tried.iter().any(|(_, outcome)| outcome.is_ok());
            if !has_whole
                && let Some((repair, reading)) = self
                    .bracket_repair(&chunk, failure, Laxity::Strict)
                    .or_else(|| self.split(&chunk, failure))
            {
                repairs.push(repair);
                break reading;
            }
            tried.retain(|(rewrite, outcome)| match outcome {
                Ok(_) => true,
                Err(next) => {
                    !has_whole
                        && rewrite.chunk.offset(*next) > offset.max(rewrite.repair.place.start())
                }
            });
            match (tried.pop().filter(|_| repairs.len() < MOST_REWRITES), tried.is_empty()) {
                (Some((Rewrite { repair, chunk: rewritten }, outcome)), true) => {
                    repairs.push(repair);
                    match outcome {
                        Ok(reading) => break reading,
                        Err(next) => (chunk, failure) = (rewritten, next),
                    }
                }
                _ if !repairs.is_empty()
                    && let Ok(reading) = self.read(&chunk, offset, Laxity::Names) =>
                {
                    break reading;
                }
                _ => {
                    let (repair, reading) = self.bracket_repair(&chunk, failure, Laxity::Names)?;
                    repairs.push(Repair { is_certain: false, ..repair });
                    break reading;
                }
            }
        };
        are_apart(&mut repairs.iter().flat_map(|repair| repair.edits.clone()).collect::<Vec<_>>())
            .then_some(())?;
        let first = repairs.iter().map(|repair| repair.place.start()).min()?;
        let whole = self.span(reading.form.start.min(first.max(chunk.offset(0)))..reading.form.end);
        let finished = |mut repair: Repair| {
            let is_in_header = repair
                .edits
                .iter()
                .any(|edit| whole.contains(edit.span) && edit.span.start() <= reading.header_end);
            repair.spoils = repair.spoils.or(reading
                .defined
                .clone()
                .filter(|_| is_in_header)
                .map(|name| self.span(name)));
            // A bracket that is taken away may stand just outside the form.
            let ends = repair.edits.iter().fold(whole.range(), |all, edit| {
                all.start.min(edit.span.start())..all.end.max(edit.span.end())
            });
            repair.covers.extend(repair.covers.is_empty().then(|| self.span(ends.clone())));
            are_apart(&mut repair.edits);
            let end = if matches!(repair.mistake, Mistake::Misnamed { .. }) {
                whole.end()
            } else {
                ends.end
            };
            (repair, end)
        };
        Some(repairs.into_iter().map(finished).collect())
    }

    /// Reads up to the end of the form that goes past an offset. If it fails, it gives the token at which it does.
    fn read(&self, chunk: &Chunk<'a>, past: usize, laxity: Laxity) -> Result<Reading<'a>, usize> {
        let mut reading = Reading::new(laxity, chunk);
        self.spend(chunk.tokens.len());
        for (index, token) in chunk.tokens.iter().enumerate() {
            if reading.is_at_top() && reading.form.end > past && chunk.may_end_before(index) {
                return Ok(reading);
            }
            reading.start_line(token);
            reading.take(token, &self.names).then_some(()).ok_or(index)?;
        }
        if reading.is_at_top() { Ok(reading) } else { Err(chunk.tokens.len()) }
    }

    /// False once the effort is spent.
    fn spend(&self, tokens: usize) -> bool {
        self.effort.update(|left| left.saturating_sub(tokens));
        self.effort.get() > 0
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }

    fn edit(&self, range: Range<usize>, text: impl Into<String>) -> Edit {
        Edit { span: self.span(range), text: text.into() }
    }

    fn repair(&self, mistake: Mistake, place: &Token, edits: Vec<Edit>) -> Repair {
        Repair {
            mistake,
            place: self.span(place.range.clone()),
            edits,
            is_certain: true,
            covers: vec![],
            spoils: None,
        }
    }
}
