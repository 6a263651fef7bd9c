//! What the `precedence` lines say: the fixity of each form, which the parser and the printer both go by.

use super::binders::{is_terminal, terminals};
use super::sort_set::close;
use super::{Class, Kind, Signature, SortSet};
use crate::engine::{Head, Pattern};
use crate::grammar::fixity::{Fixity, Rank, Strength};
use crate::grammar::{Grammar, extent};
use crate::{Fault, Flaw, Mistake};
use impcore_ast::rule_file::{PrecedenceLine, Symbol};
use impcore_ast::{Span, text::joined};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Precedence {
    listed: FxHashMap<Form, Strength>,
    /// For each shape, whether it is open on the left, and on the right.
    openings: Vec<[bool; 2]>,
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
        let mut mistakes = vec![];
        let mut places: FxHashMap<(Form, bool), Span> = FxHashMap::default();
        for (number, line) in lines.iter().enumerate() {
            let strength = Strength::Listed(Rank::of_line(number), line.associativity);
            for entry in line
                .groups
                .iter()
                .flat_map(|group| self.entries(group, grammar))
                .collect::<Vec<_>>()
            {
                let listed = entry.and_then(|entry| self.list(entry, strength, &mut places));
                mistakes.extend(listed.err());
            }
        }
        mistakes
    }

    /// `operator` is the shape of what stands at its [`Signature::operator_place`].
    pub(crate) fn fixity(&self, shape: usize, operator: Option<usize>) -> Fixity {
        if !self.has_few_brackets {
            return Fixity::CLOSED;
        }
        let Precedence { listed, openings } = &self.precedence;
        let [opens_left, opens_right] = openings[shape];
        // `uop e` has the shape of `t t`, but it begins with its operator.
        let opens_left = opens_left && !(operator.is_some() && self.begins_with_operator(shape));
        let binds = !self.shapes[shape].bindings.is_empty();
        let unlisted = if binds { Strength::Greedy } else { Strength::Unlisted };
        let strength = listed.get(&(shape, operator)).copied().unwrap_or(unlisted);
        Fixity { strength, opens_left, opens_right }
    }

    pub(super) fn fixity_of(&self, shape: usize, parts: &[Pattern]) -> Fixity {
        self.fixity(shape, self.operator_in(shape, parts))
    }

    /// The part that is its operator, as `op` is in `e op e`, if it has such a part before any terminal.
    pub(crate) fn operator_place(&self, shape: usize, parts: &[usize]) -> Option<usize> {
        let marks = &self.shapes[shape].marks;
        let leading = marks.iter().take_while(|mark| mark.is_part()).count();
        (0..leading).find(|&place| self.is_operator_sort(parts[place]))
    }

    fn begins_with_operator(&self, shape: usize) -> bool {
        let mut owners = self.owners(Kind::Shape(shape)).iter();
        owners.any(|(_, parts)| self.operator_place(shape, parts) == Some(0))
    }

    /// Whether each of its terms is one terminal.
    pub(crate) fn is_operator_sort(&self, sort: usize) -> bool {
        let count = self.operators(sort).count();
        count > 0 && count == self.alternatives[sort].len()
    }

    /// The shapes of a sort that are one terminal.
    pub(crate) fn operators(&self, sort: usize) -> impl Iterator<Item = usize> {
        self.alternatives[sort].iter().filter_map(|one| match one.kind {
            Kind::Shape(shape) => self.shapes[shape].word().map(|_| shape),
            Kind::Integer | Kind::Name | Kind::Map | Kind::List(_) => None,
        })
    }

    pub(super) fn operator_in(&self, shape: usize, parts: &[Pattern]) -> Option<usize> {
        self.owners(Kind::Shape(shape)).iter().find_map(|(_, sorts)| {
            let place = self.operator_place(shape, sorts)?;
            let Head::Shape(operator) = parts.get(place)?.head else { return None };
            self.has(sorts[place], Kind::Shape(operator)).then_some(operator)
        })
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
        Some(vec![line(outer), line(inner)])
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
            if let Some(first) =
                earlier.filter(|first| first.file == entry.span.file && *first != entry.span)
            {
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

    fn first_terminal(&self, (shape, operator): Form) -> Option<&str> {
        self.shapes[operator.unwrap_or(shape)].terminals().flatten().next().map(|word| &**word)
    }

    /// An end of a form is open if the form could itself stand at an end of the part there.
    /// So `t.l` is closed on the right, and `x := a` is closed unless an `a` can be an assignment.
    fn openings(&self) -> Vec<[bool; 2]> {
        let ends = |shape: usize, parts: &[usize]| {
            let marks = &self.shapes[shape].marks;
            let end = |mark: Option<&super::Mark>, part: Option<&usize>| {
                part.copied().filter(|_| mark.is_some_and(|it| it.is_part()))
            };
            [end(marks.first(), parts.first()), end(marks.last(), parts.last())]
        };
        let at_ends = |sort: usize| {
            let inner = self.alternatives[sort].iter().flat_map(|one| match one.kind {
                Kind::Shape(shape) => ends(shape, &one.parts),
                Kind::Integer | Kind::Name | Kind::Map | Kind::List(_) => [None; 2],
            });
            inner.flatten().chain([sort]).collect()
        };
        let mut reach: Vec<SortSet> = (0..self.alternatives.len()).map(at_ends).collect();
        close(&mut reach);
        let openings = |shape: usize| {
            let owners = self.owners(Kind::Shape(shape));
            let sorts: SortSet = owners.iter().map(|&(owner, _)| owner).collect();
            let is_open = |end: usize| {
                owners.iter().any(|(_, parts)| {
                    ends(shape, parts)[end].is_some_and(|part| reach[part].meets(sorts))
                })
            };
            [0, 1].map(|end| self.shapes[shape].class == Class::Term && is_open(end))
        };
        (0..self.shapes.len()).map(openings).collect()
    }
}
