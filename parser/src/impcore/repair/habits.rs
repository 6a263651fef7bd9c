//! Rewrites what is written as another language has it, around the token at which a reading fails.

use super::reading::{Laxity, Reading};
use super::tokens::{Chunk, Token};
use super::{Doctor, Mistake, Reason, Repair};
use crate::impcore::{Lexeme, lexer::number, shape::shape_of};
use impcore_ast::edit::Edit;
use std::ops::Range;

const OPERATOR_MARKS: [char; 10] = ['+', '-', '*', '/', '<', '>', '=', '!', '&', '|'];
/// A longer word is not tried in halves.
const LONGEST_SPLIT: usize = 40;

pub(super) struct Rewrite<'a> {
    pub repair: Repair,
    pub chunk: Chunk<'a>,
}

impl<'a> Doctor<'a> {
    pub(super) fn rewrites(&self, chunk: &Chunk<'a>, failure: usize) -> Vec<Rewrite<'a>> {
        let Some(last) = chunk.tokens.len().checked_sub(1) else { return vec![] };
        let failure = failure.min(last);
        let offset = chunk.offset(failure);
        let helps = |rewrite: &Rewrite<'a>| {
            self.read(&rewrite.chunk, offset, Laxity::Strict)
                .err()
                .is_none_or(|next| rewrite.chunk.offset(next) > offset)
        };
        // Where one of these helps, any later one would only help by chance.
        let habits = [
            Self::scheme_define,
            Self::call,
            Self::commas,
            Self::infix,
            Self::bracketed,
            Self::glued,
        ];
        let first = habits.into_iter().find_map(|habit| habit(self, chunk, failure).filter(helps));
        first.map_or_else(|| self.respellings(chunk, failure), |rewrite| vec![rewrite])
    }

    /// Some tokens give way to others.
    pub(super) fn rewrite(
        &self,
        repair: Repair,
        chunk: &Chunk<'a>,
        old: Range<usize>,
        new: Vec<Token<'a>>,
    ) -> Rewrite<'a> {
        let mut tokens = chunk.tokens.clone();
        tokens.splice(old, new);
        Rewrite { repair, chunk: Chunk::new(tokens, self.dialect) }
    }

    fn scheme_define(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let [keyword, opener, name, next, ..] = &chunk.tokens[failure.checked_sub(1)?..] else {
            return None;
        };
        let header = chunk.item(failure).filter(|_| {
            (keyword.text, opener.kind, name.kind) == ("define", Lexeme::Open, Lexeme::Word)
        })?;
        chunk.tokens[header.start + 1..header.end - 1]
            .iter()
            .all(|token| token.kind == Lexeme::Word)
            .then_some(())?;
        let end = if self.text[name.range.end..next.range.start].trim().is_empty() {
            next.range.start
        } else {
            name.range.end
        };
        let space = if keyword.range.end == opener.range.start { " " } else { "" };
        let edit =
            self.edit(opener.range.start..end, format!("{space}{} {}", name.text, opener.text));
        Some(self.rewrite(
            self.repair(Mistake::SchemeDefine, opener, vec![edit]),
            chunk,
            failure..failure + 2,
            vec![name.clone(), opener.clone()],
        ))
    }

    /// `f(x, y)`, or `(f(x, y))` and `(f (x y))`.
    fn call(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let is_call = |&index: &usize| {
            self.is_callable(chunk.tokens[index].text)
                && chunk.tokens.get(index + 1).is_some_and(|next| next.text == "(")
        };
        let index =
            [0, 2, 1].into_iter().filter_map(|back| failure.checked_sub(back)).find(is_call)?;
        let (name, opener, group) =
            (&chunk.tokens[index], &chunk.tokens[index + 1], chunk.item(index + 1)?);
        let (closer, is_head) = (
            &chunk.tokens[group.end - 1],
            index > 0 && chunk.tokens[index - 1].kind == Lexeme::Open,
        );
        let is_adjacent = name.range.end == opener.range.start;
        let (inside, mut edits) =
            self.without_commas(&chunk.tokens[group.start + 1..group.end - 1]);
        let gap = name.range.end..opener.range.end;
        self.text[name.range.end..opener.range.start].trim_matches(' ').is_empty().then_some(())?;
        let space = if inside.is_empty() || self.text[gap.end..].starts_with(char::is_whitespace) {
            ""
        } else {
            " "
        };
        edits.push(self.edit(gap, space));
        let new = match (is_head, index + 2 > failure) {
            (false, true) if is_adjacent || edits.len() > 1 => {
                edits.push(self.edit(name.range.start..name.range.start, "("));
                [vec![name.becomes("("), name.clone()], inside, vec![closer.clone()]].concat()
            }
            (true, false)
                if (chunk.items_from(group.start + 1).len() > 1 || edits.len() > 1)
                    && chunk.tokens.get(group.end)?.is_closer()
                    && !chunk
                        .items_from(group.start + 1)
                        .iter()
                        .any(|item| self.is_operator(chunk.tokens[item.start].text)) =>
            {
                edits.push(self.deletion(closer));
                [vec![name.clone()], inside].concat()
            }
            _ => return None,
        };
        Some(self.rewrite(self.repair(Mistake::Call, name, edits), chunk, index..group.end, new))
    }

    /// All those of the top-level form are one mistake.
    fn commas(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let start = (0..=failure).rfind(|&index| chunk.depths[index] <= 0)?;
        let form = chunk.item(start).unwrap_or(start..chunk.tokens.len());
        let first = chunk.tokens[start..=failure].iter().find(|token| token.text.contains(','))?;
        let (new, edits) = self.without_commas(&chunk.tokens[form.clone()]);
        Some(self.rewrite(self.repair(Mistake::Commas, first, edits), chunk, form, new))
    }

    fn without_commas(&self, tokens: &[Token<'a>]) -> (Vec<Token<'a>>, Vec<Edit>) {
        let (mut new, mut edits) = (vec![], vec![]);
        for token in tokens {
            if !token.text.contains(',') {
                new.push(token.clone());
                continue;
            }
            let words: Vec<&str> = token.text.split(',').filter(|word| !word.is_empty()).collect();
            new.extend(words.iter().map(|word| token.becomes(word)));
            let (before, after) = (&self.text[..token.range.start], &self.text[token.range.end..]);
            let lead =
                if token.text.starts_with(',') && before.ends_with([')', ']']) && !words.is_empty()
                {
                    " "
                } else {
                    ""
                };
            let trail =
                if token.text.ends_with(',') && after.starts_with(['(', '[']) { " " } else { "" };
            let start = token.range.start
                - usize::from(words.is_empty() && before.ends_with(' ') && !token.starts_line);
            edits.push(
                self.edit(start..token.range.end, format!("{lead}{}{trail}", words.join(" "))),
            );
        }
        (new, edits)
    }

    /// `(a + b)`, or `a + b` with no brackets of its own.
    fn infix(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let (opener, items) = chunk.neighbours(failure);
        let is_operator = |place: usize| {
            items.get(place).is_some_and(|item| self.is_operator(chunk.tokens[item.start].text))
        };
        let own = items.iter().position(|item| item.start == failure)?;
        let is_whole =
            opener.is_some() && items.len() == 3 && own < 2 && is_operator(1) && !is_operator(0);
        let place = if is_whole { 1 } else { own };
        let is_apart =
            place > 1 && (place == 2 || !is_operator(place - 2)) && !is_operator(place + 2)
                || opener.is_none() && items.len() == 3;
        (is_operator(place) && (is_whole || is_apart)).then_some(())?;
        let (left, right) = (items.get(place.checked_sub(1)?)?, items.get(place + 1)?);
        let (first, operator, last) =
            (&chunk.tokens[left.start], &chunk.tokens[left.end], &chunk.tokens[right.end - 1]);
        let word = super::resemblance::foreign(operator.text).unwrap_or(operator.text);
        let [open, close] = if is_whole { ["", ""] } else { ["(", ")"] };
        let mut edits = vec![
            self.edit(first.range.start..first.range.start, format!("{open}{word} ")),
            self.deletion(operator),
        ];
        edits.extend((!is_whole).then(|| self.edit(last.range.end..last.range.end, close)));
        let brackets = [first.becomes(open), last.becomes(close)]
            .map(|bracket| Some(bracket).filter(|_| !is_whole));
        let operands =
            [left, right].into_iter().flat_map(|item| chunk.tokens[item.clone()].to_vec());
        let new = brackets[0]
            .clone()
            .into_iter()
            .chain([first.becomes(word)])
            .chain(operands)
            .chain(brackets[1].clone())
            .collect();
        let place = self.span(first.range.start..last.range.end);
        // Where its value is not wanted, `x = 1` is more likely meant as a `set`.
        let (outer, siblings) = chunk.neighbours(opener.filter(|_| is_whole).unwrap_or(failure));
        let is_statement = outer.is_none_or(|outer| match chunk.tokens[outer + 1].text {
            "begin" => true,
            "while" => siblings.get(1).is_some_and(|test| test.end <= left.start),
            _ => false,
        });
        let is_certain = !(operator.text == "=" && left.len() == 1 && is_statement);
        Some(self.rewrite(
            Repair { place, is_certain, ..self.repair(Mistake::Infix, first, edits) },
            chunk,
            left.start..right.end,
            new,
        ))
    }

    /// `(x)` or `((f x))`
    fn bracketed(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let (Some(opener), items) = chunk.neighbours(failure) else { return None };
        let ([item], closer) = (&items[..], chunk.tokens.get(items.first()?.end)?) else {
            return None;
        };
        (item.start == failure && closer.is_closer() && chunk.depths.last() == Some(&0))
            .then_some(())?;
        let edits = vec![self.deletion(&chunk.tokens[opener]), self.deletion(closer)];
        let place = self.span(chunk.offset(opener)..closer.range.end);
        let rewrite = self.rewrite(
            Repair { place, ..self.repair(Mistake::Bracketed, closer, edits) },
            chunk,
            opener..item.end + 1,
            chunk.tokens[item.clone()].into(),
        );
        Some(rewrite)
    }

    /// `(+1 x)`
    fn glued(&self, chunk: &Chunk<'a>, failure: usize) -> Option<Rewrite<'a>> {
        let word = chunk
            .tokens
            .get(failure)
            .filter(|_| failure > 0 && chunk.tokens[failure - 1].kind == Lexeme::Open)?;
        let operand = word.text.trim_start_matches(OPERATOR_MARKS);
        let (operator, at) =
            (&word.text[..word.text.len() - operand.len()], word.range.end - operand.len());
        (!operand.is_empty()
            && self.is_operator(operator)
            && number(operator, self.dialect).is_none())
        .then_some(())?;
        let repair = self.repair(Mistake::Glued, word, vec![self.edit(at..at, " ")]);
        Some(self.rewrite(
            repair,
            chunk,
            failure..failure + 1,
            vec![word.becomes(operator), word.becomes(operand)],
        ))
    }

    /// Without its bracket, `(if(< n 0)` has the word `if<`.
    pub(super) fn split(&self, chunk: &Chunk<'a>, failure: usize) -> Option<(Repair, Reading<'a>)> {
        let bracket = match chunk.depths.last() {
            Some(-1) => '(',
            Some(1) => ')',
            _ => return None,
        };
        let mut rewrites = vec![];
        for (index, word) in
            chunk.tokens.iter().enumerate().take(failure + 1).skip(failure.saturating_sub(1))
        {
            let is_strange = self.names.mentions.get(word.text).is_some_and(|&count| count < 3)
                && !self.is_callable(word.text)
                || index < failure && self.names.places.get(word.text) == Some(&word.range);
            for (at, _) in word.text.char_indices().skip(1).filter(|_| {
                is_strange
                    && word.text.len() <= LONGEST_SPLIT
                    && number(word.text, self.dialect).is_none()
            }) {
                let ((left, right), at) = (word.text.split_at(at), word.range.start + at);
                let halves = [(left, word.range.start..at), (right, at..word.range.end)]
                    .map(|(text, range)| Token { range, ..word.becomes(text) });
                let reason = match self.is_callable(right) && bracket == '(' {
                    true => Reason::Begins {
                        word: self.span(at..word.range.end),
                        is_keyword: shape_of(right, self.dialect).is_some(),
                    },
                    false => Reason::Joined,
                };
                let repair = self.repair(
                    Mistake::Missing { bracket, reason, opener: None, is_near: false },
                    word,
                    vec![self.edit(at..at, bracket)],
                );
                let [left, right] = halves;
                let rewrite = self.rewrite(
                    repair,
                    chunk,
                    index..index + 1,
                    vec![left, word.becomes(if bracket == '(' { "(" } else { ")" }), right],
                );
                rewrites.extend(
                    self.read(&rewrite.chunk, at, Laxity::Strict)
                        .ok()
                        .map(|reading| (rewrite.repair, reading)),
                );
            }
        }
        // The name of a function is the one that is called.
        let is_called = |(_, reading): &(Repair, Reading)| {
            reading
                .defined
                .clone()
                .is_some_and(|name| self.names.mentions.contains_key(&self.text[name]))
        };
        if rewrites.len() > 1 {
            rewrites.retain(is_called);
        }
        rewrites.pop().filter(|_| rewrites.is_empty())
    }

    fn is_callable(&self, word: &str) -> bool {
        self.names.functions.contains_key(word) || shape_of(word, self.dialect).is_some()
    }

    fn is_operator(&self, word: &str) -> bool {
        let word = super::resemblance::foreign(word).unwrap_or(word);
        self.is_callable(word)
            && (word.trim_start_matches(OPERATOR_MARKS).is_empty()
                || ["mod", "and", "or"].contains(&word))
    }
}
