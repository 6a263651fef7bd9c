//! Text to a pattern, by the user's grammar and the `notation` that every language has besides.
//!
//! `spellings` cuts the text into words, the chart parser finds its trees, and `forest` finds what they mean.

mod conditions;
mod dangling;
mod forest;
mod forms;
mod maps;
mod notation;
mod operations;
mod spellings;
mod steps;
mod substitutions;

pub(super) use notation::Notation;
pub(super) use spellings::Voice;

use super::signature::Signature;
use crate::engine::{Head, Pattern, Writer};
use crate::grammar::chart::{self, Chart, Word};
use crate::grammar::words::{Longest, refused, words};
use crate::grammar::{Grammar, INTEGER, NAME};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Name, Span};

const MOST_LINKS: usize = 16;
const MOST_WORDS: usize = 50_000;

/// All of a language that reading needs.
#[derive(Clone, Copy)]
pub(super) struct Syntax<'l> {
    pub grammar: &'l Grammar,
    pub signature: &'l Signature,
    pub notation: &'l Notation,
}

impl Syntax<'_> {
    /// Something that stands alone, with no definitions.
    pub(super) fn read_alone(
        &self,
        text: &str,
        span: Span,
        start: usize,
    ) -> Result<Pattern, Mistake> {
        self.read(text, span, start, Voice::Text(&Default::default()))
    }

    pub(super) fn read(
        &self,
        text: &str,
        span: Span,
        start: usize,
        mut voice: Voice,
    ) -> Result<Pattern, Mistake> {
        // In `x -1`, the sign is an operator after all.
        let may_be_sign = |mistake: &Mistake| text[mistake.span.range()].starts_with('-');
        let (chart, words) = match self.chart(text, span, start, &voice, true) {
            Err(mistake) if may_be_sign(&mistake) => self.chart(text, span, start, &voice, false),
            outcome => outcome,
        }?;
        let mut leaf = |terminal, span| self.leaf(terminal, text, span, &mut voice);
        let mut readings = self.notation.readings(&chart, &words, (text, span), &mut leaf)?;
        if let [one, other] = &readings[..] {
            self.refuse_two_readings(one, other, &voice)?;
        }
        let mut pattern = readings.swap_remove(0);
        // One `?` may stand for all that follows the arrow.
        if let (Head::Shape(shape), false) = (pattern.head, start == self.notation.state) {
            let count = self.signature.shapes[shape].places().count();
            pattern.parts.resize_with(count, || Pattern::leaf(Head::Hole, span));
        }
        // As a premise, `even(n)` is short for `even(n) = true`.
        if let (Head::Call(_), true) = (pattern.head, start == self.notation.premise) {
            let truth = Pattern::leaf(Head::Shape(self.signature.truth_values[1]), pattern.span);
            pattern = Pattern::equation(pattern, truth);
        }
        // Outside a rule, an operator that the language lacks must not be worked out in silence.
        let is_operator = |part: &&Pattern| {
            part.is_condition() || matches!(part.head, Head::Operator(_) | Head::Infix)
        };
        let operation = pattern.descendants().find(is_operator).map(|part| part.span);
        match operation.filter(|_| !voice.is_in_rule() && !pattern.is_condition()) {
            Some(operation) => Err(Mistake::new(Fault::NoSuchTerm, operation)),
            None => Ok(pattern),
        }
    }

    /// If it `has_signs`, `-1` may be one word.
    fn chart(
        &self,
        text: &str,
        span: Span,
        start: usize,
        voice: &Voice,
        has_signs: bool,
    ) -> Result<(Chart, Vec<Word>), Mistake> {
        let notation = self.notation;
        let mut words = words(text, span, |before, rest| match voice {
            Voice::Context(_, slot) if span.start() + before.len() == slot.start() => {
                Longest { length: slot.range().len(), terminals: vec![notation.slot] }
            }
            Voice::Rule(_) | Voice::Context(..) | Voice::Text(_) => {
                notation.spellings.next(before, rest, voice, has_signs, self.grammar)
            }
        })?;
        if words.len() > MOST_WORDS {
            return Err(Mistake::new(Fault::Past(Limit::Parsing), span));
        }
        let out_of_place = if voice.is_in_rule() { notation.hole } else { notation.dots };
        for word in &mut words {
            word.terminals.retain(|&terminal| terminal != out_of_place);
        }
        match chart::parse(&notation.productions, start, &words, MOST_LINKS) {
            Ok(chart) => Ok((chart, words)),
            Err(refusal) => Err(refused(refusal, &words, span, |terminal| {
                self.describe(terminal, voice.is_in_rule())
            })),
        }
    }

    /// What a word means that is a whole term.
    fn leaf(
        &self,
        terminal: usize,
        text: &str,
        span: Span,
        voice: &mut Voice,
    ) -> Result<Head, Mistake> {
        let word = &text[span.range()];
        Ok(match (terminal, self.notation.spellings.metavariable(word), voice) {
            (INTEGER, ..) => Head::Integer(
                word.parse().map_err(|_| Mistake::new(Fault::Past(Limit::Integer), span))?,
            ),
            (NAME, ..) => Head::Name(Name::new(word)),
            (_, Some((sort, name)), Voice::Rule(known) | Voice::Context(known, _)) => {
                Head::Meta(known.number(name, Some(sort)))
            }
            (_, Some((sort, name)), Voice::Text(_)) => Head::Defined(Name::new(&name), sort),
            (_, None, _) => Head::Hole,
        })
    }

    fn refuse_two_readings(
        &self,
        one: &Pattern,
        other: &Pattern,
        voice: &Voice,
    ) -> Result<(), Mistake> {
        let name = |meta: usize| match voice {
            Voice::Rule(known) | Voice::Context(known, _) => known.0[meta].name.clone(),
            Voice::Text(_) => String::new(),
        };
        let mut parts = differing(one, other);
        // The one that a line could choose comes first.
        if self.signature.settling_lines(parts).is_none()
            && self.signature.settling_lines([parts[1], parts[0]]).is_some()
        {
            parts.reverse();
        }
        let texts = parts.map(|part| Writer::write(part, self.signature, &name));
        // Two patterns may mean the same, as the `{}` of two kinds of list do.
        if texts[0] == texts[1] {
            return Ok(());
        }
        let lines = self.signature.settling_lines(parts).unwrap_or_default();
        Err(Mistake::new(Fault::TwoReadings(texts, lines), parts[0].span))
    }

    /// How to mention a terminal that could have come next, if it is worth mentioning.
    fn describe(&self, terminal: usize, is_in_rule: bool) -> Option<String> {
        let Some(sort) = terminal.checked_sub(self.grammar.terminals.len()) else {
            let is_possible =
                terminal > NAME || self.grammar.uses(terminal) && !(is_in_rule && terminal == NAME);
            return is_possible.then(|| self.grammar.describe(terminal));
        };
        match self.grammar.nonterminals.get(sort) {
            Some(own) if is_in_rule => own.is_written().then(|| format!("`{}`", own.names[0])),
            Some(own) => own.map().map(|_| "a map such as `{}`".into()),
            None => self.notation.spellings.closer(terminal).map(|symbol| format!("`{symbol}`")),
        }
    }
}

/// The first parts of two readings that cover the same words, and are put together differently.
fn differing<'a>(mut one: &'a Pattern, mut other: &'a Pattern) -> [&'a Pattern; 2] {
    let key = |pattern: &'a Pattern| pattern.descendants().map(|part| (part.head, part.span));
    while one.head == other.head
        && one.parts.iter().map(|part| part.span).eq(other.parts.iter().map(|part| part.span))
        && let Some(pair) =
            one.parts.iter().zip(&other.parts).find(|(one, other)| !key(one).eq(key(other)))
    {
        (one, other) = pair;
    }
    [one, other]
}
