//! Runs what a user typed: solves each `?` of a judgment, steps a term to its end, or works out a call.

use super::search::{Extent, Search};
use super::step::{Halt, Reductions};
use super::terms::{Letters, Terms};
use super::{Failure, Language};
use crate::engine::{Head, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::{Span, proof::Relation};
use impcore_derivation::notation;
use impcore_eval::Limits;

pub enum Outcome {
    /// Each has a metavariable for whatever could be anything.
    Answers(Vec<String>, Extent),
    NoDerivation(Failure),
    /// The last state, and the number of steps to it.
    Stepped(String, usize, Halt),
    Reductions(Reductions),
    FalseCondition,
}

/// What a text turns out to be.
enum Entry {
    Judgment(Pattern),
    State(Pattern),
    /// `size(t) = ?`
    Condition(Pattern),
    /// `size(t)`
    Operation(Pattern),
}

impl Language {
    /// With `most`, it gives every answer up to that many, or every reduction through that many states.
    pub fn run(
        &self,
        text: &str,
        span: Span,
        limits: &Limits,
        most: Option<usize>,
    ) -> Result<Outcome, Mistake> {
        let mut terms = Terms::new(&self.signature, limits);
        let one = |answer: String| Outcome::Answers(vec![answer], Extent::Enough);
        Ok(match (self.entry(text, span)?, most) {
            (Entry::Judgment(judgment), _) => self.solve(&judgment, &mut terms, most)?,
            (Entry::State(state), Some(most)) => {
                Outcome::Reductions(self.reductions_from(&state, limits, most)?)
            }
            (Entry::State(state), None) => {
                let (last, steps, halt) = self.stepper_from(&state, limits, true)?.finish();
                Outcome::Stepped(notation::text(&last), steps, halt)
            }
            (Entry::Condition(condition), _) => {
                self.completed(condition, &mut terms)?.map_or(Outcome::FalseCondition, one)
            }
            (Entry::Operation(operation), _) => {
                let value = self.evaluate(&operation, &mut terms)?;
                one(terms.text(value))
            }
        })
    }

    /// Whether two lines must be one text, because no text could end as the first does, or begin as the second does.
    pub fn runs_on(&self, line: &str, next: &str) -> bool {
        let is_whole_word = |word: &str, beside: Option<char>| {
            !(word.contains(char::is_alphanumeric)
                && beside.is_some_and(|it| it.is_alphanumeric() || it == '_'))
        };
        let terminals = || self.grammar.terminals.iter().skip(2);
        let last = terminals().filter(|it| {
            line.strip_suffix(&***it)
                .is_some_and(|rest| is_whole_word(it, rest.chars().next_back()))
        });
        let first = terminals().filter(|it| {
            next.strip_prefix(&***it).is_some_and(|rest| is_whole_word(it, rest.chars().next()))
        });
        let shapes = || self.signature.shapes.iter();
        let can_end = |word: &str| {
            ["?", ")", "}", "]", ">"].contains(&word)
                || shapes().any(|it| it.marks.last().is_some_and(|mark| mark.is_among(&[word])))
        };
        let can_begin = |word: &str| {
            ["(", "{", "[", "?", "-"].contains(&word)
                || shapes().any(|it| it.marks.first().is_some_and(|mark| mark.is_among(&[word])))
        };
        let is_turnstile = |word: &str| word.contains(['⊢', '|']);
        last.max_by_key(|it| it.len()).is_some_and(|word| !can_end(word))
            || first
                .max_by_key(|it| it.len())
                .is_some_and(|word| !can_begin(word) && !is_turnstile(word))
    }

    /// Of the ways to read it, the first that works. If none does, the mistake is that of the one that got furthest.
    fn entry(&self, text: &str, span: Span) -> Result<Entry, Mistake> {
        let read = |start| self.syntax().read_alone(text, span, start);
        let progress = |mistake: &Mistake| {
            (!matches!(mistake.fault, Fault::Unexpected { .. }), mistake.span.start())
        };
        let mut mistake = match read(self.grammar.judgment) {
            Ok(judgment) => return Ok(Entry::Judgment(judgment)),
            Err(mistake) => mistake,
        };
        let is_call =
            |pattern: &Pattern| matches!(pattern.head, Head::Call(_) | Head::Substitute(..));
        let term = match read(self.notation.term) {
            Ok(operation) if is_call(&operation) => return Ok(Entry::Operation(operation)),
            other => other,
        };
        match self.has_steps().then(|| read(self.notation.state)) {
            Some(Ok(state)) => return Ok(Entry::State(state)),
            Some(Err(other)) if progress(&other) > progress(&mistake) => mistake = other,
            Some(Err(_)) | None => {}
        }
        let condition = read(self.notation.premise).ok();
        match condition.filter(|it| {
            it.descendants().any(|part| {
                is_call(part) || matches!(part.head, Head::Free(..) | Head::Connective(_))
            })
        }) {
            Some(condition) => Ok(Entry::Condition(condition)),
            None if term.is_ok() => {
                Err(Mistake::new(Fault::OnlyATerm { has_steps: self.has_steps() }, span))
            }
            None => Err(mistake),
        }
    }

    fn solve<'l>(
        &'l self,
        judgment: &Pattern,
        terms: &mut Terms<'l>,
        most: Option<usize>,
    ) -> Result<Outcome, Mistake> {
        let goal = self.evaluate(judgment, terms)?;
        let (mut search, extent) = Search::up_to(most, &self.program, terms, goal);
        if search.found().is_empty() {
            return Ok(Outcome::NoDerivation(search.failure()));
        }
        search.terms.budget.lift();
        let mut answers = vec![];
        for place in 0..search.found().len().min(most.unwrap_or(1)) {
            let answer = search.found()[place];
            let judgment = search.as_asked(answer).unwrap_or(search.answers[answer].judgment);
            answers.push(
                self.signature
                    .text(&search.terms.general_pattern(judgment, &mut Letters::default())),
            );
        }
        Ok(Outcome::Answers(answers, extent))
    }

    /// A side condition as it is written, with the value of its other side for a `?`. `None` if it is false.
    fn completed<'l>(
        &'l self,
        mut condition: Pattern,
        terms: &mut Terms<'l>,
    ) -> Result<Option<String>, Mistake> {
        let hole = condition.parts.iter().position(|side| side.head == Head::Hole);
        if let (Head::Compare(Relation::Equal), Some(hole)) = (condition.head, hole) {
            let value = self.evaluate(&condition.parts[1 - hole], terms)?;
            condition.parts[hole] = terms.pattern(value);
        } else if Some(self.evaluate(&condition, terms)?) != terms.truth_value(true).ok() {
            return Ok(None);
        }
        Ok(Some(self.signature.text(&condition)))
    }
}
