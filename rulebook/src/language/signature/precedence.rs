//! Reads the `precedence` lines, and suggests those that would settle an ambiguity.

use super::binders::{is_terminal, terminals};
use super::{Class, Kind, Signature};
use crate::engine::{Head, Pattern};
use crate::grammar::fixity::{Rank, Strength};
use crate::grammar::{Grammar, extent};
use crate::{Fault, Flaw, Mistake};
use impcore_ast::rule_file::{PrecedenceLine, Symbol};
use impcore_ast::{Span, text::joined};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Precedence {
    pub listed: FxHashMap<Form, Strength>,
    /// For each shape, whether it is open on the left, and on the right.
    pub openings: Vec<[bool; 2]>,
    /// For each shape, whether it binds.
    pub binders: Vec<bool>,
    /// The entries to whose forms an extension has given new places.
    superseded: Vec<Span>,
}

/// A shape, and for one such as `e op e` the shape of one operator.
type Form = (usize, Option<usize>);

/// Some words of a line, and the forms that they stand for.
struct Entry {
    forms: Vec<Form>,
    span: Span,
    /// A production that is written out overrides a terminal.
    is_written_out: bool,
}

impl Signature {
    pub(super) fn declare_precedence(
        &mut self,
        lines: &[PrecedenceLine],
        grammar: &Grammar,
    ) -> Vec<Mistake> {
        self.precedence.openings = self.openings();
        self.precedence.binders = (0..self.shapes.len()).map(|shape| self.binds(shape)).collect();
        let (mut mistakes, mut spans) = (vec![], vec![]);
        let mut places: FxHashMap<(Form, bool), Span> = FxHashMap::default();
        for (number, line) in lines.iter().enumerate() {
            let strength = Strength::Listed(Rank::of_line(number), line.associativity);
            for entry in line
                .groups
                .iter()
                .flat_map(|group| self.entries(group, grammar))
                .collect::<Vec<_>>()
            {
                spans.extend(entry.as_ref().map(|entry| entry.span));
                let listed = entry.and_then(|entry| self.list(entry, strength, &mut places));
                mistakes.extend(listed.err());
            }
        }
        spans.retain(|span| places.values().all(|place| place != span));
        self.precedence.superseded = spans;
        mistakes
    }

    /// Whether a word of a `precedence` line no longer counts.
    pub(crate) fn is_superseded(&self, word: Span) -> bool {
        let covers =
            |entry: &Span| entry.file == word.file && entry.range().contains(&word.start());
        self.precedence.superseded.iter().any(covers)
    }

    /// The lines that would choose the first of two readings, which are put together differently at their roots.
    pub(crate) fn settling_lines(&self, [first, second]: [&Pattern; 2]) -> Option<Vec<String>> {
        let [outer, inner] = [first, second].map(|reading| {
            let Head::Shape(shape) = reading.head else { return None };
            let is_open = self.precedence.openings[shape].contains(&true);
            is_open.then(|| (shape, self.operator_in(shape, &reading.parts)))
        });
        let (outer, inner) = (outer?, inner?);
        let groups_left =
            first.parts[0].head == second.head && self.precedence.openings[outer.0][0];
        let groups_right = first.parts.last()?.head == second.head;
        if !groups_left && !groups_right {
            return None;
        } else if outer == inner {
            let is_left = groups_left && first.parts[0].span.end() > second.parts[0].span.end();
            return Some(vec![format!(
                "{} {}",
                if is_left { "left" } else { "right" },
                self.entry_for(outer)
            )]);
        }
        let line = |form: Form| {
            let side = if self.precedence.openings[form.0][0] { "left" } else { "right" };
            format!("{side} {}", self.entry_for(form))
        };
        if self.entry_for(outer) != self.entry_for(inner) {
            return Some(vec![line(outer), line(inner)]);
        }
        // A dangling `else` can be given only to the nearest `if`.
        let length = |form: Form| self.shapes[form.0].marks.len();
        (length(outer) < length(inner)).then(|| vec![format!("right {}", self.entry_for(outer))])
    }

    /// How a line would name a form.
    fn entry_for(&self, (shape, operator): Form) -> String {
        let first = self.shapes[operator.unwrap_or(shape)].terminals().flatten().next();
        let written_out = || {
            let sorts = &self.owners(Kind::Shape(shape))[0].1;
            joined(sorts.iter().map(|&sort| self.letters.get(sort).unwrap_or(&"NAME")), " ")
        };
        first.map_or_else(written_out, |word| {
            if &**word == "|" { "\"|\"".into() } else { word.to_string() }
        })
    }

    fn list(
        &mut self,
        entry: Entry,
        strength: Strength,
        places: &mut FxHashMap<(Form, bool), Span>,
    ) -> Result<(), Mistake> {
        for form in entry.forms {
            // A file may give a form of the file that it extends a new place.
            let earlier = places.insert((form, entry.is_written_out), entry.span);
            if let Some(first) = earlier.filter(|first| {
                first.file == entry.span.file
                    && self.precedence.listed.get(&form) != Some(&strength)
            }) {
                return Err(Mistake::new(
                    Fault::Declaration(Flaw::ListedTwice { first }),
                    entry.span,
                ));
            } else if entry.is_written_out || !places.contains_key(&(form, true)) {
                self.precedence.listed.insert(form, strength);
            }
        }
        Ok(())
    }

    /// What stands between two bars is one production if it has a nonterminal, and otherwise some terminals.
    fn entries(&self, group: &[Symbol], grammar: &Grammar) -> Vec<Result<Entry, Mistake>> {
        if group.len() > 1 && !group.iter().all(|symbol| is_terminal(symbol, grammar)) {
            return vec![self.written_out(group, grammar)];
        }
        let entry = |symbol: &Symbol| {
            let forms: Vec<Form> = match grammar.nonterminal(symbol) {
                Some(sort) => self
                    .forms()
                    .filter(|form| form.1.is_some_and(|it| self.has(sort, Kind::Shape(it))))
                    .collect(),
                None => self
                    .forms()
                    .filter(|&form| self.first_terminal(form) == Some(&symbol.word.name.text()))
                    .collect(),
            };
            let span = symbol.word.span;
            match forms.is_empty() {
                // `left +, -`
                true if symbol.is_among(&[","]) && group.len() > 1 => None,
                true => Some(Err(Mistake::new(Fault::Declaration(Flaw::NoSuchOperator), span))),
                false => Some(Ok(Entry { forms, span, is_written_out: false })),
            }
        };
        group.iter().filter_map(entry).collect()
    }

    /// `- e` may be a production itself, or `uop e` with one of its operators.
    fn written_out(&self, group: &[Symbol], grammar: &Grammar) -> Result<Entry, Mistake> {
        let wanted = terminals(group, grammar)?;
        let sorts: Vec<usize> =
            group.iter().filter_map(|symbol| grammar.nonterminal(symbol)).collect();
        let is_meant = |&(shape, operator): &Form| {
            let own = &self.shapes[shape];
            let Some(operator) = operator else {
                // `uop e` and `t t` have one shape, but `left uop e` is not about application.
                return own.terminals().eq(&wanted)
                    && !sorts
                        .iter()
                        .take(2)
                        .any(|&it| self.is_operator_sort(it) && wanted[0].is_none());
            };
            let word = self.shapes[operator].marks[0].terminal.clone();
            let place = wanted.iter().position(|terminal| *terminal == word);
            let mut blanked = wanted.clone();
            place.into_iter().for_each(|place| blanked[place] = None);
            let has_its_sort = || {
                sorts
                    .iter()
                    .any(|&it| self.is_operator_sort(it) && self.has(it, Kind::Shape(operator)))
            };
            own.terminals().eq(&blanked) && (place.is_some() || has_its_sort())
        };
        let (forms, span): (Vec<Form>, _) =
            (self.forms().filter(is_meant).collect(), extent(group).unwrap_or_default());
        if forms.is_empty() {
            return Err(Mistake::new(
                Fault::Declaration(Flaw::NoSuchProduction { is_in_bind: false }),
                span,
            ));
        }
        Ok(Entry { forms, span, is_written_out: true })
    }

    /// Those that have parts. One may come more than once.
    fn forms(&self) -> impl Iterator<Item = Form> {
        let shapes =
            (0..self.shapes.len()).filter(|&shape| self.shapes[shape].class == Class::Term);
        shapes.flat_map(move |shape| {
            let owners =
                self.owners(Kind::Shape(shape)).iter().filter(|(_, parts)| !parts.is_empty());
            owners.flat_map(move |(_, parts)| {
                let operators =
                    self.operator_place(shape, parts).map(|place| self.operators(parts[place]));
                let plain = operators.is_none().then_some(None);
                operators
                    .into_iter()
                    .flatten()
                    .map(Some)
                    .chain(plain)
                    .map(move |operator| (shape, operator))
            })
        })
    }

    pub(super) fn first_terminal(&self, (shape, operator): Form) -> Option<&str> {
        self.shapes[operator.unwrap_or(shape)].terminals().flatten().next().map(|word| &**word)
    }
}
