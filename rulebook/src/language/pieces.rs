//! Judgments and side conditions as the notation that a drawing is made of.

use super::signature::Kind;
use super::terms::{Term, Terms};
use crate::engine::{Application, Head, Pattern, Writer};
use impcore_derivation::notation::{Atom, Notation};
use impcore_derivation::{Piece, Recorder, SideCondition, from_text};
use rustc_hash::FxHashMap;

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
        let (shape, forms) =
            (&self.signature.shapes[number], self.signature.owners(Kind::Shape(number)));
        let map_sort = |index: usize| {
            forms
                .iter()
                .map(|(_, sorts)| sorts[index])
                .find(|&sort| self.signature.has(sort, Kind::Map))
        };
        let split = shape.arrow().map_or(shape.marks.len(), |arrow| arrow + 1);
        let mut atoms = vec![];
        for place in if is_result { split..shape.marks.len() } else { 0..split } {
            atoms.push(match &shape.marks[place].terminal {
                Some(terminal) => Atom::terminal(terminal),
                None => {
                    let index = shape.places().filter(|&other| other < place).count();
                    let part = node.parts[index];
                    self.environment(part, map_sort(index), recorder)
                        .unwrap_or_else(|| Atom::term(&self.part(part, number, place)))
                }
            });
            if shape.marks.get(place + 1).is_some_and(|next| next.follows_space) {
                atoms.push(Atom::Space);
            }
        }
        vec![Piece::Atoms(atoms)]
    }

    pub(super) fn notation(&self, term: Term) -> Notation {
        self.signature.notation(&self.pattern(term))
    }

    /// A term as it is written at this place in a shape.
    pub(super) fn part(&self, term: Term, shape: usize, place: usize) -> Notation {
        self.signature.part_notation(shape, place, &self.pattern(term))
    }

    /// A map gets a name, after the nonterminal that it stands for here.
    fn environment(
        &self,
        term: Term,
        sort: Option<usize>,
        recorder: &mut Recorder,
    ) -> Option<Atom> {
        let node = self.node(term);
        let sort = sort.filter(|&sort| self.signature.is_map(sort) && self.is_map(term))?;
        let letter = self.signature.letters[sort];
        let whole = |term| Atom::term(&self.notation(term));
        let bindings = node.parts.chunks(2).map(|pair| (whole(pair[0]), vec![whole(pair[1])]));
        let base = if let Head::Defined(name, _) = node.head { Some(name.text()) } else { None };
        let symbol = from_text::nonterminal(base.as_deref().unwrap_or(letter));
        Some(Atom::Environment(recorder.intern(symbol, base.is_some(), bindings.collect())))
    }

    fn is_map(&self, term: Term) -> bool {
        Kind::of(self.node(term).head) == Some(Kind::Map)
    }

    pub(super) fn condition(
        &self,
        condition: &Pattern,
        application: &Application<Term>,
        recorder: &mut Recorder,
    ) -> SideCondition {
        let instance = self.instance(condition, &application.slots, true);
        let mut maps = FxHashMap::default();
        for meta in instance.metas() {
            let Some(map) = application.slots[meta] else { continue };
            let named = self.environment(map, application.metavariables[meta].sort, recorder);
            maps.insert(meta, named.unwrap_or_else(|| Atom::term(&self.notation(map))));
        }
        let map = |meta| maps.get(&meta).cloned().unwrap_or_else(|| Atom::symbol("?"));
        SideCondition::new(Writer::notation(&instance, self.signature, &map))
    }
}
