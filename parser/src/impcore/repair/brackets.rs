//! Tries each insertion, deletion and move of one bracket. Among those that do, the layout chooses.

use super::reading::{Frame, Laxity, Reading};
use super::tokens::{Chunk, Token};
use super::{Doctor, Repair};
use crate::impcore::Lexeme;
use std::cmp::Reverse;

/// A bracket is put in before a token, or that token is left out.
#[derive(Clone)]
pub(super) struct Step<'a> {
    pub index: usize,
    pub is_insertion: bool,
    pub kind: Lexeme,
    /// The innermost form that is open there, and how many are.
    pub frame: Option<Frame<'a>>,
    pub depth: usize,
}

struct Candidate<'a> {
    steps: Vec<Step<'a>>,
    reading: Reading<'a>,
    /// The token before which its form ends.
    end: usize,
}

struct Search<'s, 'a> {
    doctor: &'s Doctor<'a>,
    chunk: &'s Chunk<'a>,
    failure: usize,
    /// 1, or 2 for a move.
    length: usize,
    found: Vec<Candidate<'a>>,
}

impl<'a> Doctor<'a> {
    pub(super) fn bracket_repair(
        &self,
        chunk: &Chunk<'a>,
        failure: usize,
        laxity: Laxity,
    ) -> Option<(Repair, Reading<'a>)> {
        let longest = if laxity == Laxity::Strict { 2 } else { 1 };
        let mut found = (1..=longest).find_map(|length| {
            let mut search = Search { doctor: self, chunk, failure, length, found: vec![] };
            search.explore(Reading::new(laxity, chunk), 0, &[]);
            search.found.retain(|candidate| {
                length == 1 || candidate.keeps_pairs(chunk) && self.is_likely_move(candidate, chunk)
            });
            Some(search.found).filter(|found| !found.is_empty())
        })?;
        // In a row of closers it is all one which is meant. The last is the one for which there is a reason.
        found.sort_by_cached_key(|Candidate { steps, reading, .. }| {
            let oddness: usize = steps.iter().map(|step| self.oddness(step, chunk)).sum();
            (reading.cost, oddness, Reverse(steps.iter().map(|step| step.index).sum::<usize>()))
        });
        let (best, others) = found.split_first()?;
        let mut equals = others.iter().take_while(|other| other.reading.cost == best.reading.cost);
        let shape = best.shape(chunk);
        let is_certain = self.spend(0)
            && equals.all(|other| self.spend(shape.len()) && other.shape(chunk) == shape);
        Some((
            Repair { is_certain, ..self.bracket_edits(&best.steps, chunk)? },
            best.reading.clone(),
        ))
    }

    /// A list that may have any length would take in a word too many, or give one up to a call that lacks it.
    /// So a new parameter must be used, and the layout must speak for a new part of a `begin`.
    fn is_likely_move(&self, candidate: &Candidate<'a>, chunk: &Chunk<'a>) -> bool {
        let [first, second] = &candidate.steps[..] else { return true };
        let end = second.index
            + chunk.tokens[second.index..].iter().take_while(|token| token.is_closer()).count();
        let passed = &chunk.tokens[first.index + usize::from(!first.is_insertion)..end];
        let is_idle = |parameter: &Token| {
            let uses = chunk.tokens.iter().filter(|token| token.text == parameter.text).count();
            passed.iter().any(|token| token.range == parameter.range)
                && (uses < 2 || self.names.globals.contains(parameter.text))
        };
        let inner = passed.iter().skip_while(|token| token.is_closer()).scan(0, |depth, token| {
            *depth += token.depth();
            Some((*depth, token.is_closer()))
        });
        let passes_whole_parts =
            inner.skip_while(|&(depth, _)| depth >= 0).all(|(_, is_closer)| is_closer)
                && passed.iter().map(Token::depth).sum::<isize>() <= 0;
        // Nor is a form that stands on its own there to make up for a missing part.
        let stands_alone = |index: usize| {
            let token = &chunk.tokens[index];
            chunk.depths[index] == 0
                && if token.starts_line {
                    token.column <= chunk.tokens[0].indent
                } else {
                    token.kind == Lexeme::Open
                }
        };
        let takes_a_form = first.kind == Lexeme::Close
            && passes_whole_parts
            && (first.index..second.index).any(stands_alone)
            && (first.index..second.index)
                .all(|index| chunk.depths[index] != 0 || stands_alone(index));
        let has_one_fault = self
            .read(chunk, chunk.offset(first.index), Laxity::Counts)
            .is_ok_and(|written| written.forgiven == 1);
        if takes_a_form || candidate.reading.variables.iter().any(is_idle) {
            return false;
        } else if first.kind == Lexeme::Open
            || !passes_whole_parts && !has_one_fault
            || !first.is_insertion && first.frame.as_ref().is_some_and(Frame::is_empty)
        {
            return true;
        }
        let mut written = Reading::new(Laxity::Blind, chunk);
        let is_read = self.spend(candidate.end)
            && chunk.tokens[..candidate.end].iter().all(|token| {
                written.start_line(token);
                written.take(token, &self.names)
            });
        !is_read
            || written.loose_parts == candidate.reading.loose_parts
            || candidate.reading.cost < written.cost
    }
}

impl<'a> Search<'_, 'a> {
    /// Reads on from a token, and tries each step that may yet be taken.
    fn explore(&mut self, mut reading: Reading<'a>, start: usize, steps: &[Step<'a>]) {
        for index in start..=self.chunk.tokens.len() {
            let token = self.chunk.tokens.get(index);
            if reading.is_at_top() && !steps.is_empty() {
                if steps.len() == self.length
                    && (index > self.failure
                        || index == self.failure && self.chunk.depths[index] > 0)
                    && self.chunk.may_end_before(index)
                {
                    return self.found.push(Candidate { steps: steps.into(), reading, end: index });
                } else if token
                    .is_some_and(|token| !token.is_closer() && !self.chunk.may_start(index))
                    && !matches!(steps, [.., Step { index: deleted, kind: Lexeme::Open, .. }] if deleted + 1 == index)
                {
                    return;
                }
            }
            // A bracket that was just put before this token has begun its line.
            let has_begun = steps.last().is_some_and(|last| last.index == index);
            token.filter(|_| !has_begun).into_iter().for_each(|token| reading.start_line(token));
            if steps.len() < self.length {
                self.branch(&reading, index, steps);
            }
            if !self.doctor.spend(1)
                || !token.is_some_and(|token| reading.take(token, &self.doctor.names))
            {
                return;
            }
        }
    }

    fn branch(&mut self, reading: &Reading<'a>, index: usize, steps: &[Step<'a>]) {
        let (token, previous) = (
            self.chunk.tokens.get(index),
            index.checked_sub(1).map(|before| &self.chunk.tokens[before]),
        );
        let deletion = token
            .filter(|token| token.kind != Lexeme::Word && !"{}".contains(token.text))
            .map(|token| (false, token.kind, token));
        let insertions = [
            token.map(|next| (true, Lexeme::Open, next)),
            previous.map(|previous| (true, Lexeme::Close, previous)),
        ];
        for (is_insertion, kind, beside) in insertions.into_iter().chain([deletion]).flatten() {
            if steps
                .first()
                .is_some_and(|first| first.kind != kind || first.is_insertion == is_insertion)
            {
                continue;
            }
            let (mut changed, at) = (
                reading.clone(),
                if kind == Lexeme::Open { beside.range.start } else { beside.range.end },
            );
            let bracket = Token { kind, text: "", range: at..at, ..beside.clone() };
            let is_right = self.doctor.spend(1 + reading.open().len())
                && match (is_insertion, kind == Lexeme::Open) {
                    (false, _) => true,
                    (true, true) => changed.take(&bracket, &self.doctor.names),
                    (true, false) => changed.close_at_line_end(&bracket, &self.doctor.names),
                };
            if is_right {
                let step = Step {
                    index,
                    is_insertion,
                    kind,
                    frame: reading.open().last().cloned(),
                    depth: reading.open().len(),
                };
                self.explore(
                    changed,
                    index + usize::from(!is_insertion),
                    &[steps, &[step]].concat(),
                );
            }
        }
    }
}

impl Candidate<'_> {
    /// A bracket that is moved stays round or square.
    fn keeps_pairs(&self, chunk: &Chunk) -> bool {
        let mut words: Vec<&str> =
            chunk.tokens[..self.end].iter().map(|token| token.text).collect();
        let moved =
            self.steps.iter().find(|step| !step.is_insertion).map_or("", |step| words[step.index]);
        self.apply(&mut words, |_| moved);
        let mut open = vec![];
        words.into_iter().all(|word| match word {
            "(" | "[" => {
                open.push(word);
                true
            }
            ")" | "]" => open.pop().is_some_and(|opener| (opener == "(") == (word == ")")),
            _ => true,
        })
    }

    /// The brackets and words that it leaves.
    fn shape(&self, chunk: &Chunk) -> Vec<Lexeme> {
        let mut kinds: Vec<Lexeme> = chunk.tokens.iter().map(|token| token.kind).collect();
        self.apply(&mut kinds, |step| step.kind);
        kinds
    }

    fn apply<T>(&self, tokens: &mut Vec<T>, new: impl Fn(&Step) -> T) {
        for step in self.steps.iter().rev() {
            if step.is_insertion {
                tokens.insert(step.index, new(step))
            } else {
                _ = tokens.remove(step.index)
            }
        }
    }
}
