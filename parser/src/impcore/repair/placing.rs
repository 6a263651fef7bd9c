//! From a step among tokens to an edit of the text, in the file's own style, and the reason for it.

use super::brackets::Step;
use super::tokens::{Chunk, Token};
use super::{Doctor, Mistake, Reason, Repair};
use crate::impcore::{Lexeme, shape::shape_of};
use impcore_ast::{Span, edit::Edit};

impl<'a> Doctor<'a> {
    /// For one step, or for the two of a move.
    pub(super) fn bracket_edits(&self, steps: &[Step<'a>], chunk: &Chunk<'a>) -> Option<Repair> {
        let [insertion, deletion] =
            [true, false].map(|wanted| steps.iter().find(|step| step.is_insertion == wanted));
        let deleted = deletion.map(|step| &chunk.tokens[step.index]);
        let (mut edits, reason): (Vec<Edit>, _) = (
            deleted.map(|token| self.deletion(token)).into_iter().collect(),
            self.reason(insertion.or(deletion)?, chunk),
        );
        let (mistake, place) = match (insertion, deleted) {
            (None, deleted) => (
                Mistake::Extra { bracket: deleted?.text.chars().next()?, reason },
                self.span(deleted?.range.clone()),
            ),
            (Some(step), deleted) => {
                let (bracket, at, place) = self.insertion(step, deleted, chunk)?;
                edits.push(self.edit(at..at, bracket));
                let opener = step
                    .frame
                    .as_ref()
                    .filter(|_| step.kind == Lexeme::Close)
                    .map(|frame| self.span(frame.opener.range.clone()));
                match deleted {
                    Some(token) => (
                        Mistake::Misplaced {
                            bracket,
                            reason,
                            from: self.span(token.range.clone()),
                        },
                        place,
                    ),
                    None => (
                        Mistake::Missing {
                            bracket,
                            reason,
                            opener,
                            is_near: opener.is_some() && self.is_near(step, place, chunk),
                        },
                        place,
                    ),
                }
            }
        };
        Some(Repair { place, ..self.repair(mistake, &chunk.tokens[0], edits) })
    }

    /// Decides among steps that give the same program. A blank line that fits a closer speaks for it.
    pub(super) fn oddness(&self, step: &Step<'a>, chunk: &Chunk<'a>) -> usize {
        let is_lone = |token: &Token| token.is_closer() && token.starts_line;
        match (step.is_insertion, step.kind == Lexeme::Close) {
            (true, true) if self.blank_line(step, chunk).is_some() => 0,
            (true, true) => 1 + usize::from(is_lone(&chunk.tokens[step.index - 1])),
            (false, true) => usize::from(is_lone(&chunk.tokens[step.index])),
            (_, false) => 0,
        }
    }

    /// The bracket, its offset, and what to point at.
    fn insertion(
        &self,
        step: &Step<'a>,
        moved: Option<&Token>,
        chunk: &Chunk<'a>,
    ) -> Option<(char, usize, Span)> {
        if step.kind == Lexeme::Open {
            let next = &chunk.tokens[step.index];
            let closer = (step.index..chunk.tokens.len())
                .find(|&index| chunk.depths[index + 1] < chunk.depths[step.index]);
            let is_square = moved
                .map_or(closer.is_some_and(|index| chunk.tokens[index].text == "]"), |token| {
                    token.text == "["
                });
            return Some((
                if is_square { '[' } else { '(' },
                next.range.start,
                self.span(next.range.clone()),
            ));
        }
        let (previous, bracket) = (
            &chunk.tokens[step.index - 1],
            if step.frame.as_ref()?.opener.text == "[" { ']' } else { ')' },
        );
        Some(match self.blank_line(step, chunk) {
            Some(at) => (bracket, at, self.span(at..at)),
            None => (bracket, previous.range.end, self.span(previous.range.clone())),
        })
    }

    /// The end of an empty line after the previous token, if it is indented as a closer on a line of its own would be.
    fn blank_line(&self, step: &Step<'a>, chunk: &Chunk<'a>) -> Option<usize> {
        let (previous, opener) = (&chunk.tokens[step.index - 1], &step.frame.as_ref()?.opener);
        let (_, rest) = self.text[previous.range.end..]
            .split_once('\n')
            .filter(|(rest, _)| rest.trim().is_empty() || rest.trim().starts_with(';'))?;
        let (line, _) = rest.split_once('\n').filter(|(line, _)| line.trim().is_empty())?;
        let column = impcore_ast::text::indentation(line);
        let is_in_style =
            column > 0 || self.has_lone_closers || previous.is_closer() && previous.starts_line;
        let is_another_line = self.text[opener.range.start..previous.range.end].contains('\n');
        ([opener.column, opener.indent].contains(&column) && is_in_style && is_another_line)
            .then_some(self.text.len() - rest.len() + line.len())
    }

    /// It takes its line with it if it is alone there, and never joins two words.
    pub(super) fn deletion(&self, token: &Token) -> Edit {
        let (before, after) = (&self.text[..token.range.start], &self.text[token.range.end..]);
        let is_word = |next: char| !next.is_whitespace() && !"()[];".contains(next);
        let (indented, rest) =
            (before.trim_end_matches([' ', '\t']), after.trim_start_matches([' ', '\t']));
        match () {
            () if token.starts_line && rest.starts_with('\n') => {
                self.edit(indented.len()..self.text.len() - rest.len() + 1, "")
            }
            () if before.ends_with(is_word) && after.starts_with(is_word) => {
                self.edit(token.range.clone(), " ")
            }
            () if !token.starts_line
                && before.ends_with(' ')
                && (after.is_empty() || after.starts_with([' ', '\n', ')'])) =>
            {
                self.edit(token.range.start - 1..token.range.end, "")
            }
            () => self.edit(token.range.clone(), ""),
        }
    }

    fn reason(&self, step: &Step<'a>, chunk: &Chunk<'a>) -> Reason {
        let next = chunk.tokens.get(step.index + usize::from(!step.is_insertion));
        let is_keyword = next.is_some_and(|word| shape_of(word.text, self.dialect).is_some());
        let is_callable =
            is_keyword || next.is_some_and(|word| self.names.functions.contains_key(word.text));
        let own =
            step.frame.as_ref().map_or(Reason::NothingIsOpen, |frame| frame.reason(self.file));
        let is_in_header = step.depth == 1
            && chunk.tokens[..step.index]
                .iter()
                .rev()
                .nth(1)
                .is_some_and(|word| word.text == "define");
        match (step.kind == Lexeme::Open, step.is_insertion, next) {
            (true, false, _)
                if let Some(reason) =
                    step.frame.as_ref().and_then(|frame| frame.needs_name(self.file)) =>
            {
                reason
            }
            (true, true, _) if is_in_header => Reason::Parameters,
            (true, true, Some(word)) if is_callable => {
                Reason::Begins { word: self.span(word.range.clone()), is_keyword }
            }
            (true, false, Some(next)) if !is_callable && !matches!(own, Reason::Parameters) => {
                Reason::CannotBegin(self.span(next.range.clone()))
            }
            _ => own,
        }
    }

    fn is_near(&self, step: &Step<'a>, place: Span, chunk: &Chunk<'a>) -> bool {
        let line =
            chunk.tokens[..step.index].iter().rposition(|token| token.starts_line).unwrap_or(0);
        let opener = step.frame.as_ref().map_or(0, |frame| frame.opener.range.start);
        let is_finished =
            chunk.item(line).is_some_and(|item| item.end == step.index && item.len() > 1)
                && self.text[opener.min(place.start())..place.start()].matches('\n').count() == 1;
        step.depth == 1
            && !place.range().is_empty()
            && (is_finished || chunk.offset(line) <= opener)
    }
}
