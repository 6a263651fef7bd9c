//! How many lines a statement takes. It runs on while a bracket is open, or around an arrow, until it can be read.

use super::brackets::{brackets, surplus};
use super::citation::{cited_judgment, cites_rule};
use super::error::Errors;
use super::layout::runs_on;
use super::reader::Reader;
use super::slips::mend;
use super::{Notation, Place, SyntaxError, Text, statements};
use impcore_ast::Span;

const MOST_LINES: usize = 200;
const MOST_ATTEMPTS: usize = 20;
/// Each costs many readings of its line.
const MOST_SLIPS: usize = 30;

/// One that could not be read.
pub(super) struct Attempt<E> {
    pub span: Span,
    pub errors: Errors<E>,
}

impl<'t, N: Notation> Reader<'_, 't, N> {
    /// Reads what begins with `first`, and leaves the lines after it. Failing that, gives each extent that it tried.
    /// Unless it `heeds_brackets`, as in a heading, an open bracket carries nothing on.
    pub(super) fn read_lines<T>(
        &mut self,
        first: &'t str,
        heeds_brackets: bool,
        read: impl Fn(&N, Text, Span) -> Result<T, Errors<N::Error>>,
    ) -> Result<T, Vec<Attempt<N::Error>>> {
        let mut attempts = vec![];
        let mut extents = vec![first, self.carried_on(first)];
        extents.dedup();
        while let Some(extent) = extents.pop() {
            let span = self.text.span_of(extent);
            match read(self.notation, self.text, span) {
                Ok(thing) => {
                    self.lines.pass(extent);
                    return Ok(thing);
                }
                Err(errors) => attempts.push(Attempt { span, errors }),
            }
            attempts.sort_by_key(|attempt| attempt.span);
            if extents.is_empty() && attempts.len() < MOST_ATTEMPTS {
                extents.extend(self.longer(&attempts[attempts.len() - 1], heeds_brackets));
            }
        }
        Err(attempts)
    }

    /// Reports the slip, if one of the attempts can be read once a bracket is mended, and gives that one's span.
    pub(super) fn read_mended<T>(
        &mut self,
        attempts: impl IntoIterator<Item = Span>,
        read: impl Fn(&N, Text, Span) -> Option<T>,
    ) -> Option<(T, Span)> {
        if self.errors.len() >= MOST_SLIPS {
            return None;
        }
        let notation = &*self.notation;
        let mended = |span| {
            Some((mend(self.text, span, notation, |text, span| read(notation, text, span))?, span))
        };
        let ((thing, slip), span) = attempts.into_iter().find_map(mended)?;
        self.errors.push(SyntaxError::Slip(slip));
        Some((thing, span))
    }

    /// With the lines that plainly belong to it.
    fn carried_on(&mut self, mut extent: &'t str) -> &'t str {
        self.lines.pass(extent);
        for _ in 0..MOST_LINES {
            let (last, next) = (last_line(extent), self.lines.peek());
            if next.is_empty() || !runs_on(last, next) || cites_rule(last, self.notation) {
                break;
            }
            extent = self.text.between(extent, self.lines.next_line().0);
        }
        extent
    }

    /// The next extent at which a statement could end.
    fn longer(&mut self, attempt: &Attempt<N::Error>, heeds_brackets: bool) -> Option<&'t str> {
        let mut extent = self.text.at(attempt.span);
        let mut open = if heeds_brackets { surplus(&brackets(extent, self.notation)) } else { 0 };
        let stops_short = |error: &SyntaxError<_>| matches!(error, SyntaxError::Language(error) if self.notation.stops_short(error));
        if open <= 0 && !attempt.errors.iter().any(stops_short) {
            return None;
        }
        self.lines.pass(extent);
        for _ in extent.lines().count()..MOST_LINES {
            let next = self.lines.peek();
            if next.is_empty()
                || cites_rule(last_line(extent), self.notation)
                || self.stands_alone(next, open)
            {
                break;
            }
            extent = self.text.between(extent, self.lines.next_line().0);
            open = surplus(&brackets(extent, self.notation));
            if open <= 0 {
                break;
            }
        }
        (extent.len() > attempt.span.range().len()).then(|| self.carried_on(extent))
    }

    /// A bracket that is never closed must not swallow the judgments below. A line of a program may look like a fact.
    fn stands_alone(&self, line: &'t str, open: isize) -> bool {
        let span = self.text.span_of(line);
        self.keyword(line).is_some()
            || cited_judgment(self.notation, self.text, span, Place::UnderNode, true).is_ok()
            || open <= 0
                && statements::facts(self.notation, self.text, line, Place::UnderNode).is_ok()
    }
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or(text)
}
