//! Which terms each nonterminal has.
//!
//! A term is known by its shape alone, not by the nonterminal that it was read as. So with
//! `t ::= 0 | succ t` and `v ::= 0 | succ v`, the term `succ 0` is both, and every `v` is a `t`.

use crate::engine::{Head, names::lasting};
use crate::grammar::{Grammar, Symbol, productions::Production};
use crate::{Fault, Limit, Mistake};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub const MOST_SORTS: usize = 120;

/// A bit for each sort. They are the nonterminals, then judgments, then `INTEGER` and `NAME`.
pub(super) type Set = u128;

pub(super) struct Sorts {
    pub shapes: Vec<Shape>,
    /// For each production. One that only leads to another sort has none.
    pub shape_of: Vec<Option<usize>>,
    /// For each sort, with those of the sorts that it leads to.
    pub alternatives: Vec<Vec<Alternative>>,
    /// For each sort, those that have all its terms.
    pub within: Vec<Set>,
    /// For each sort, those of its terms' parts at any depth, and itself.
    pub reach: Vec<Set>,
    pub judgment: usize,
    /// For each nonterminal, its name if it is a map.
    pub map_letters: Vec<Option<&'static str>>,
    /// Every name of every nonterminal.
    pub names: FxHashSet<Rc<str>>,
    owners: FxHashMap<Kind, Vec<(usize, Vec<usize>)>>,
}

pub(super) struct Shape {
    pub marks: Vec<Mark>,
    pub is_judgment: bool,
}

pub(super) struct Mark {
    /// `None` for a part.
    pub terminal: Option<Rc<str>>,
    pub follows_space: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Alternative {
    pub kind: Kind,
    /// The sort of each part. A map has two, for its keys and its values.
    pub parts: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Integer,
    Name,
    Map,
    Shape(usize),
}

pub(super) fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.checked_sub(1)?));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl Sorts {
    pub(super) fn new(grammar: &Grammar) -> Result<Sorts, Mistake> {
        if let Some(extra) = grammar.nonterminals.get(MOST_SORTS) {
            return Err(Mistake::new(Fault::Past(Limit::Sorts), extra.names[0].span));
        }
        let (shapes, shape_of, alternatives, within, reach, owners) = Default::default();
        let map_letters = grammar
            .nonterminals
            .iter()
            .map(|own| own.map.map(|_| lasting(&own.names[0].name.text())))
            .collect();
        let names = grammar.nonterminals.iter().flat_map(|own| &own.names);
        let mut sorts = Sorts {
            map_letters,
            names: names.map(|own| own.name.text()).collect(),
            shapes,
            shape_of,
            alternatives,
            within,
            reach,
            owners,
            judgment: grammar.judgment,
        };
        let plain = |kind, parts| vec![Alternative { kind, parts }];
        let maps = grammar
            .nonterminals
            .iter()
            .map(|own| own.map.map_or(vec![], |parts| plain(Kind::Map, parts.into())));
        let mut own: Vec<_> =
            maps.chain([vec![], plain(Kind::Integer, vec![]), plain(Kind::Name, vec![])]).collect();
        let mut leads_to: Vec<Set> = (0..own.len()).map(|sort| 1 << sort).collect();
        let is_term = |one: &&Production| one.left != grammar.judgment;
        for one in grammar.productions.all.iter().filter(is_term).filter(|one| one.right.len() == 1)
        {
            leads_to[one.left] |= sorts.sort(one.right[0]).map_or(0, |unit| 1 << unit);
        }
        close(&mut leads_to);
        let mut numbers = FxHashMap::default();
        for (one, spaces) in grammar.productions.all.iter().zip(&grammar.spaces) {
            let terminal =
                |&symbol: &Symbol| sorts.sort(symbol).is_none().then(|| grammar.spelling(symbol));
            let terminals: Vec<Option<Rc<str>>> = one.right.iter().map(terminal).collect();
            let parts: Vec<usize> =
                one.right.iter().filter_map(|&symbol| sorts.sort(symbol)).collect();
            // `f ::= ( e )` only groups, if an `f` is an `e` anyway.
            let is_grouping = matches!(&terminals[..], [Some(open), None, Some(close)]
                if (&**open, &**close) == ("(", ")") && leads_to[parts[0]] >> one.left & 1 == 1);
            if is_term(&one) && (is_grouping || terminals == [None]) {
                leads_to[one.left] |= 1 << parts[0];
                sorts.shape_of.push(None);
                continue;
            }
            let shape = *numbers.entry((terminals, !is_term(&one))).or_insert_with_key(
                |(terminals, is_judgment)| {
                    let marks = terminals
                        .iter()
                        .cloned()
                        .zip(spaces)
                        .map(|(terminal, &follows_space)| Mark { terminal, follows_space });
                    sorts.shapes.push(Shape { marks: marks.collect(), is_judgment: *is_judgment });
                    sorts.shapes.len() - 1
                },
            );
            sorts.shape_of.push(Some(shape));
            own[one.left].push(Alternative { kind: Kind::Shape(shape), parts });
        }
        close(&mut leads_to);
        sorts.alternatives = leads_to
            .iter()
            .map(|&set| members(set).flat_map(|sort| own[sort].clone()).collect())
            .collect();
        sorts.relate();
        Ok(sorts)
    }

    /// `None` for a terminal that is written out.
    pub(super) fn sort(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Nonterminal(sort) => Some(sort),
            Symbol::Terminal(built_in @ (0 | 1)) => Some(self.judgment + 1 + built_in),
            Symbol::Terminal(_) => None,
        }
    }

    /// Each sort that has terms of this kind, with the sorts of their parts.
    pub(super) fn owners(&self, kind: Kind) -> &[(usize, Vec<usize>)] {
        self.owners.get(&kind).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, sort: usize, kind: Kind) -> bool {
        self.alternatives[sort].iter().any(|one| one.kind == kind)
    }

    fn relate(&mut self) {
        let count = self.alternatives.len();
        self.within = vec![Set::MAX >> (Set::BITS as usize - count); count];
        self.index();
        // Each sort is within every other until one of its alternatives shows otherwise.
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for sort in 0..count {
                let holders = |one: &Alternative| {
                    let owners = self
                        .owners(one.kind)
                        .iter()
                        .filter(|(_, parts)| self.covers(parts, &one.parts));
                    owners.fold(0, |set: Set, (owner, _)| set | 1 << owner)
                };
                let within = self.alternatives[sort]
                    .iter()
                    .fold(self.within[sort], |set, one| set & holders(one));
                has_shrunk |= std::mem::replace(&mut self.within[sort], within) != within;
            }
        }
        for sort in 0..count {
            let mut widest: Vec<Alternative> = vec![];
            for one in &self.alternatives[sort] {
                if !widest
                    .iter()
                    .any(|other| other.kind == one.kind && self.covers(&other.parts, &one.parts))
                {
                    widest.retain(|other| {
                        other.kind != one.kind || !self.covers(&one.parts, &other.parts)
                    });
                    widest.push(one.clone());
                }
            }
            self.reach.push(
                widest
                    .iter()
                    .flat_map(|one| &one.parts)
                    .fold(1 << sort, |set, part| set | 1 << part),
            );
            self.alternatives[sort] = widest;
        }
        close(&mut self.reach);
        self.index();
    }

    fn covers(&self, wide: &[usize], narrow: &[usize]) -> bool {
        narrow.iter().zip(wide).all(|(&narrow, wide)| self.within[narrow] >> wide & 1 == 1)
    }

    fn index(&mut self) {
        self.owners.clear();
        for (sort, alternatives) in self.alternatives.iter().enumerate() {
            for Alternative { kind, parts } in alternatives {
                self.owners.entry(*kind).or_default().push((sort, parts.clone()));
            }
        }
    }
}

impl Kind {
    /// `None` for what is no term.
    pub(super) fn of(head: Head) -> Option<Kind> {
        match head {
            Head::Integer(_) => Some(Kind::Integer),
            Head::Name(_) => Some(Kind::Name),
            Head::Empty | Head::Defined(..) => Some(Kind::Map),
            Head::Shape(shape) => Some(Kind::Shape(shape)),
            Head::Meta(_) | Head::Hole | Head::Update | Head::Lookup => None,
            Head::Operator(_) | Head::Compare(_) | Head::Member(_) => None,
        }
    }
}

/// Makes a relation transitive.
fn close(sets: &mut [Set]) {
    for middle in 0..sets.len() {
        let beyond = sets[middle];
        sets.iter_mut().filter(|set| **set >> middle & 1 == 1).for_each(|set| *set |= beyond);
    }
}
