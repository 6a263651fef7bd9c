//! The lines that begin with `given`, `case` or `where`.

use super::citation::{cited_judgment, without_comment};
use super::error::Errors;
use super::prose::is_plainly_prose;
use super::reader::Reader;
use super::statements::{self, Statement};
use super::{Notation, Place, Problem, SyntaxError, Text, has_sign};
use crate::document::Fact;
use impcore_ast::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Given,
    Case,
    Where,
}

impl Keyword {
    const ALL: [Keyword; 3] = [Keyword::Given, Keyword::Case, Keyword::Where];

    fn word(self) -> &'static str {
        ["given", "case", "where"][self as usize]
    }
}

impl<'t, N: Notation> Reader<'_, 't, N> {
    /// The keyword that begins a line, and what follows it and any label, as in `Case 1: …`.
    pub(super) fn keyword(&self, line: &'t str) -> Option<(Keyword, &'t str)> {
        let length = line.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(line.len());
        let (word, rest) = line.split_at(length);
        let keyword = Keyword::ALL.into_iter().find(|one| one.word().eq_ignore_ascii_case(word))?;
        // `Given a program, …` is a heading, and `case = {}` names an environment.
        let states_something = has_sign(line) || rest.contains(['<', '>']);
        let stands_alone = keyword == Keyword::Where && rest.trim_matches([' ', ':']).is_empty();
        let is_heading = word.starts_with(char::is_uppercase) && !states_something && !stands_alone;
        let is_name = rest.trim_start().starts_with(['=', '{', '⊢'])
            || rest.starts_with(|next: char| next.is_alphanumeric() || "_'".contains(next));
        let is_of_the_language = self.notation.is_keyword(word)
            && (keyword != Keyword::Where && !N::TAKES_ASSUMPTIONS
                || cited_judgment(
                    self.notation,
                    self.text,
                    self.text.span_of(line),
                    Place::Cited,
                    true,
                )
                .is_ok());
        let is_label = |label: &str| label.trim().chars().all(char::is_alphanumeric);
        let labelled = rest.split_once(':').filter(|(label, _)| is_label(label));
        let rest = labelled.map_or(rest, |(_, rest)| rest).trim();
        (!is_heading && !is_name && !is_of_the_language).then_some((keyword, rest))
    }

    pub(super) fn keyword_line(&mut self, keyword: Keyword, line: &'t str, rest: &'t str) {
        let line = self.text.span_of(line);
        self.is_in_where = keyword == Keyword::Where;
        if !self.is_in_where && !N::TAKES_ASSUMPTIONS {
            return self.fail(Problem::Assumption, line);
        } else if self.is_in_where && without_comment(rest, self.notation).is_empty() {
            return;
        }
        let Some((facts, end)) = self.facts_after(keyword, line, rest) else {
            return self.outline.spoil();
        };
        match keyword {
            Keyword::Given => self.outline.given(facts, line.to(end)),
            Keyword::Case => self.outline.case(facts, line.to(end)),
            Keyword::Where => self.outline.wheres(facts),
        }
    }

    /// The keyword that a line's first word was likeliest meant to be, if facts follow that.
    pub(super) fn misspelt_keyword(&self, line: &'t str) -> Option<&'static str> {
        let (word, rest) = line.split_once(' ')?;
        let word = word.to_lowercase();
        let is_near = |keyword: &Keyword| {
            let shared = word.chars().filter(|&letter| keyword.word().contains(letter)).count();
            shared + 1 >= keyword.word().len().max(word.len())
        };
        let is_synonym = ["assume", "suppose", "if", "let"].contains(&&*word);
        let meant =
            Keyword::ALL.into_iter().find(is_near).or(is_synonym.then_some(Keyword::Given))?;
        let has_facts = !is_plainly_prose(rest, self.notation)
            && statements::facts(self.notation, self.text, rest, Place::UnderNode).is_ok();
        (has_facts && (meant == Keyword::Where || N::TAKES_ASSUMPTIONS)).then_some(meant.word())
    }

    /// With the place where they end.
    fn facts_after(
        &mut self,
        keyword: Keyword,
        line: Span,
        rest: &'t str,
    ) -> Option<(Vec<Fact<N::Fact>>, Span)> {
        let place = if keyword == Keyword::Where { Place::Where } else { Place::Margin };
        let read =
            |notation: &N, text: Text, span| Ok((only_facts(notation, text, span, place)?, span));
        let mut attempts = match self.read_lines(rest, true, read) {
            Ok(read) => return Some(read),
            Err(attempts) => attempts,
        };
        let spans = attempts.iter().rev().map(|attempt| attempt.span);
        if let Some((facts, span)) = self
            .read_mended(spans, |notation, text, span| only_facts(notation, text, span, place).ok())
        {
            self.lines.pass(self.text.at(span));
            return Some((facts, span));
        }
        let last = attempts.pop()?;
        self.lines.pass(self.text.at(last.span));
        let unread = if rest.is_empty() { line } else { last.span };
        let no_fact = SyntaxError::Layout(Problem::NoFact { after: keyword.word() }, unread);
        self.errors.extend(if last.errors.is_empty() { vec![no_fact] } else { last.errors });
        None
    }
}

fn only_facts<N: Notation>(
    notation: &N,
    text: Text,
    span: Span,
    place: Place,
) -> Result<Vec<Fact<N::Fact>>, Errors<N::Error>> {
    let mut all = vec![];
    for statement in statements::on_line(notation, text, span, place)? {
        let Statement::Facts(facts) = statement else { return Err(vec![]) };
        all.extend(facts);
    }
    Ok(all)
}
