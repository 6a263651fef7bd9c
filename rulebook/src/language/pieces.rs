//! Judgments and side conditions in the pieces that a drawing is made of.

use super::sorts::Kind;
use super::terms::{Term, Terms};
use crate::engine::names::lasting;
use crate::engine::{Application, GAP, Head, Pattern, Writer};
use impcore_ast::Span;
use impcore_derivation::{Piece, Recorder};

impl Terms<'_> {
    /// A judgment up to and including its arrow, or else its result.
    pub(super) fn pieces(
        &self,
        judgment: Term,
        is_result: bool,
        recorder: &mut Recorder,
    ) -> Vec<Piece> {
        let node = self.node(judgment);
        let Head::Shape(number) = node.head else { return vec![] };
        let (shape, forms) = (&self.sorts.shapes[number], self.sorts.owners(Kind::Shape(number)));
        let map_sort = |index: usize| {
            forms
                .iter()
                .map(|(_, sorts)| sorts[index])
                .find(|&sort| self.sorts.has(sort, Kind::Map))
        };
        let split = shape.arrow().map_or(shape.marks.len(), |arrow| arrow + 1);
        let (mut pieces, mut notation) = (vec![], String::new());
        let mut flush = |notation: &mut String, next: Option<Piece>| {
            pieces.extend(
                (!notation.is_empty()).then(|| Piece::Notation(lasting(&std::mem::take(notation)))),
            );
            pieces.extend(next);
        };
        for place in if is_result { split..shape.marks.len() } else { 0..split } {
            let index = shape.places().filter(|&other| other < place).count();
            match &shape.marks[place].terminal {
                Some(terminal) => notation += terminal,
                None => {
                    let has_brackets = self.sorts.needs_brackets(
                        number,
                        place,
                        &Pattern::leaf(self.node(node.parts[index]).head, Span::default()),
                    );
                    flush(
                        &mut notation,
                        Some(self.part(node.parts[index], map_sort(index), has_brackets, recorder)),
                    );
                }
            }
            notation
                .extend(shape.marks.get(place + 1).filter(|next| next.follows_space).map(|_| ' '));
        }
        flush(&mut notation, None);
        pieces
    }

    /// A map gets a name, after the nonterminal that it stands for here.
    fn part(
        &self,
        term: Term,
        sort: Option<usize>,
        has_brackets: bool,
        recorder: &mut Recorder,
    ) -> Piece {
        let node = self.node(term);
        let Some(letter) = sort.and_then(|sort| {
            self.sorts.map_letters.get(sort)?.filter(|_| Kind::of(node.head) == Some(Kind::Map))
        }) else {
            return Piece::code(if has_brackets {
                format!("({})", self.text(term))
            } else {
                self.text(term)
            });
        };
        let bindings = node
            .parts
            .chunks(2)
            .map(|pair| (self.text(pair[0]).into(), vec![Piece::code(self.text(pair[1]))]));
        let base =
            if let Head::Defined(name, _) = node.head { Some(lasting(&name.text())) } else { None };
        recorder.extension(base.unwrap_or(letter), base.is_some(), bindings.collect())
    }

    pub(super) fn condition(
        &self,
        condition: &Pattern,
        application: &Application<Term>,
        recorder: &mut Recorder,
    ) -> Vec<Piece> {
        let text =
            Writer::write(&self.instance(condition, application, true), self.sorts, &|meta| {
                format!("{GAP}{meta}{GAP}")
            });
        let piece = |(index, text): (usize, &str)| {
            let meta = text.parse::<usize>().ok().filter(|_| index % 2 == 1);
            let map = meta.and_then(|meta| {
                Some((application.slots[meta]?, application.rule.metavariables[meta].sort))
            });
            map.map_or_else(
                || Piece::code(text),
                |(map, sort)| self.part(map, sort, false, recorder),
            )
        };
        text.split(GAP).enumerate().map(piece).collect()
    }

    /// A rule's pattern, with a term for each metavariable. If it `keeps_maps`, one that stands for a map stays.
    pub(super) fn instance(
        &self,
        pattern: &Pattern,
        application: &Application<Term>,
        keeps_maps: bool,
    ) -> Pattern {
        let term = pattern.as_meta().and_then(|meta| application.slots[meta]);
        match term.filter(|&term| !keeps_maps || Kind::of(self.node(term).head) != Some(Kind::Map))
        {
            Some(term) => self.pattern(term),
            None => Pattern {
                parts: pattern
                    .parts
                    .iter()
                    .map(|part| self.instance(part, application, keeps_maps))
                    .collect(),
                ..Pattern::leaf(pattern.head, pattern.span)
            },
        }
    }
}
