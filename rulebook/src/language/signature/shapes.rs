//! The constructors. Productions that have the same terminals in the same places share one.

use super::sort_set::close;
use super::{Alternative, Binding, Kind, Signature, SortSet};
use crate::grammar::{Grammar, NAME, Role, Symbol, productions::Production};
use std::{ops::Range, rc::Rc};

pub(super) const OPENERS: &[&str] = &["(", "[", "{", "⟨", ","];
pub(super) const CLOSERS: &[&str] = &[")", "]", "}", "⟩", ","];
const TRUTH_VALUES: [[&str; 2]; 6] = [
    ["false", "true"],
    ["False", "True"],
    ["FALSE", "TRUE"],
    ["ff", "tt"],
    ["#f", "#t"],
    ["fls", "tru"],
];

pub(crate) struct Shape {
    pub marks: Vec<Mark>,
    pub class: Class,
    pub bindings: Vec<Binding>,
}

/// A terminal, or the place of a part.
#[derive(Clone)]
pub(crate) struct Mark {
    /// `None` for a part.
    pub terminal: Option<Rc<str>>,
    pub follows_space: bool,
}

/// Shapes of two classes are never one, even if they are written alike.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Term,
    /// `l = t`, in a list
    Item,
    Judgment,
    Function,
}

impl Signature {
    /// Fills in `shapes`, `shape_of`, `alternatives` and `name_kinds`.
    pub(super) fn find_shapes(&mut self, grammar: &Grammar) {
        let plain = |kind| vec![Alternative { kind, parts: vec![] }];
        let mut own: Vec<_> = (0..self.judgment).map(|sort| self.built_in(sort, grammar)).collect();
        own.extend([vec![], plain(Kind::Integer), plain(Kind::Name)]);
        let mut leads_to = self.unit_productions(grammar);
        for (production, spaces) in grammar.productions.all.iter().zip(&grammar.spaces) {
            let Some(class) = self.class(production.left) else {
                self.shape_of.push(None);
                continue;
            };
            let mark = |(&symbol, &follows_space): (&Symbol, &bool)| {
                let terminal = self.sort(symbol).is_none().then(|| grammar.spelling(symbol));
                Mark { terminal, follows_space }
            };
            let marks: Vec<Mark> = production.right.iter().zip(spaces).map(mark).collect();
            let parts: Vec<usize> =
                production.right.iter().filter_map(|&it| self.sort(it)).collect();
            // `f ::= ( e )` only groups, if an `f` is an `e` anyway.
            let is_grouping = matches!(&marks[..], [open, Mark { terminal: None, .. }, close]
                if open.is_among(&["("]) && close.is_among(&[")"]) && leads_to[parts[0]].contains(production.left));
            if class == Class::Term && (is_grouping || marks.len() == 1 && parts.len() == 1) {
                leads_to[production.left] |= SortSet::of(parts[0]);
                self.shape_of.push(None);
            } else {
                let shape = self.shape(marks, class);
                self.shape_of.push(Some(shape));
                own[production.left].push(Alternative { kind: Kind::Shape(shape), parts });
            }
        }
        close(&mut leads_to);
        let inherited = |sorts: &SortSet| sorts.iter().flat_map(|sort| own[sort].clone()).collect();
        self.alternatives = leads_to.iter().map(inherited).collect();
        self.find_name_kinds(grammar, &leads_to);
        self.find_truth_values();
    }

    /// The shape that has these terminals, with `None` for each part.
    pub(super) fn shape_like(&self, terminals: &[Option<Rc<str>>], class: Class) -> Option<usize> {
        self.shapes.iter().position(|shape| shape.class == class && shape.terminals().eq(terminals))
    }

    pub(crate) fn separator(&self, terminal: Option<&str>) -> Option<usize> {
        self.separators.iter().position(|own| own.as_deref() == terminal)
    }

    fn shape(&mut self, marks: Vec<Mark>, class: Class) -> usize {
        let terminals: Vec<_> = marks.iter().map(|mark| mark.terminal.clone()).collect();
        self.shape_like(&terminals, class).unwrap_or_else(|| {
            self.shapes.push(Shape { marks, class, bindings: vec![] });
            self.shapes.len() - 1
        })
    }

    /// That of the shapes of a sort's productions. A list has none: its productions serve only to parse it.
    fn class(&self, sort: usize) -> Option<Class> {
        match self.roles[sort] {
            _ if sort == self.judgment => Some(Class::Judgment),
            Role::Plain | Role::Map(_) | Role::Context | Role::Hole => Some(Class::Term),
            Role::Item => Some(Class::Item),
            Role::Call => Some(Class::Function),
            Role::List { .. } | Role::Items => None,
        }
    }

    /// The one alternative of a map or a list.
    fn built_in(&mut self, sort: usize, grammar: &Grammar) -> Vec<Alternative> {
        match self.roles[sort] {
            Role::Map(parts) => vec![Alternative { kind: Kind::Map, parts: parts.into() }],
            Role::List { item, separator } => {
                let terminal = separator.map(|terminal| grammar.terminals[terminal].clone());
                let number = self.separator(terminal.as_deref()).unwrap_or_else(|| {
                    self.separators.push(terminal);
                    self.separators.len() - 1
                });
                vec![Alternative { kind: Kind::List(number), parts: vec![item] }]
            }
            Role::Plain | Role::Context | Role::Hole | Role::Items | Role::Item | Role::Call => {
                vec![]
            }
        }
    }

    /// For each sort, itself and those that it leads to by productions such as `t ::= v`.
    fn unit_productions(&self, grammar: &Grammar) -> Vec<SortSet> {
        let mut leads_to: Vec<SortSet> = (0..self.roles.len()).map(SortSet::of).collect();
        for Production { left, right, .. } in &grammar.productions.all {
            if let ([only], Some(Class::Term)) = (&right[..], self.class(*left)) {
                leads_to[*left] |= self.sort(*only).into_iter().collect();
            }
        }
        close(&mut leads_to);
        leads_to
    }

    fn find_name_kinds(&mut self, grammar: &Grammar, leads_to: &[SortSet]) {
        let name = [Symbol::Terminal(NAME)];
        let lines = grammar.productions.all.iter().filter(|one| one.right == name);
        let kinds: SortSet = lines.map(|one| one.left).collect();
        self.name_kinds = leads_to.iter().map(|&sorts| sorts & kinds).collect();
        // Where a production has `NAME` itself, the name may be of any kind.
        let bare = self.judgment + 1 + NAME;
        self.name_kinds[bare] = kinds | SortSet::of(bare);
    }

    fn find_truth_values(&mut self) {
        let has = |word: &&str| self.shape_like(&[Some((*word).into())], Class::Term).is_some();
        let words = TRUTH_VALUES.into_iter().find(|pair| pair.iter().all(has));
        self.truth_values = words.unwrap_or(TRUTH_VALUES[0]).map(|word| {
            self.shape(
                vec![Mark { terminal: Some(word.into()), follows_space: false }],
                Class::Term,
            )
        });
    }
}

impl Shape {
    pub(crate) fn is_judgment(&self) -> bool {
        self.class == Class::Judgment
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = &Option<Rc<str>>> {
        self.marks.iter().map(|mark| &mark.terminal)
    }

    /// Where its parts stand among its marks.
    pub(crate) fn places(&self) -> impl Iterator<Item = usize> {
        (0..self.marks.len()).filter(|&place| self.marks[place].is_part())
    }

    /// Its terminal, if it has that alone, as `+` and `true` do.
    pub(crate) fn word(&self) -> Option<&str> {
        if let [only] = &self.marks[..] { only.terminal.as_deref() } else { None }
    }

    /// The place of the terminal that a judgment's result follows.
    ///
    /// That is the one between two like sides, as in `t | μ → t | μ`. Or else it is the last between two parts that is no mere punctuation.
    pub(crate) fn arrow(&self) -> Option<usize> {
        let mut between = self.places().next()?..self.places().last()?;
        let last = between.rfind(|&place| is_arrow(&self.marks[place]))?;
        // One part alone would mirror anything.
        let mirror = self.mirror().filter(|arrow| self.marks.len() - arrow.end > 1);
        Some(mirror.map_or(last, |arrow| arrow.end - 1))
    }

    /// The places of the terminals after which the judgment repeats what stood before them, if it does.
    pub(crate) fn mirror(&self) -> Option<Range<usize>> {
        let marks = &self.marks;
        let ends_alike = |arrow: &Range<usize>| {
            let (before, after) = (&marks[..arrow.start], &marks[arrow.end..]);
            let is_alike = |(one, other): (&Mark, &Mark)| one.terminal == other.terminal;
            after.len() <= before.len()
                && after.iter().any(Mark::is_part)
                && before.iter().rev().zip(after.iter().rev()).all(is_alike)
                && marks[arrow.clone()]
                    .iter()
                    .all(|mark| is_arrow(mark) && (arrow.len() == 1 || !mark.is_among(&["<", ">"])))
        };
        // The longest side comes first.
        let arrows =
            (2..marks.len()).flat_map(|end| (1..end).rev().take(4).map(move |start| start..end));
        arrows.into_iter().find(ends_alike)
    }

    /// How many marks come before the arrow, which may have several, as `steps to` does.
    pub(crate) fn question_length(&self) -> usize {
        let Some(arrow) = self.arrow() else { return self.marks.len() };
        self.mirror().filter(|own| own.end == arrow + 1).map_or(arrow, |own| own.start)
    }

    /// How many parts come before the result.
    pub(crate) fn inputs(&self) -> usize {
        let arrow = self.arrow();
        self.places().filter(|&place| arrow.is_none_or(|arrow| place < arrow)).count()
    }
}

fn is_arrow(mark: &Mark) -> bool {
    !mark.is_part() && !mark.is_among(OPENERS) && !mark.is_among(CLOSERS)
}

impl Mark {
    pub(crate) fn is_part(&self) -> bool {
        self.terminal.is_none()
    }

    pub(crate) fn is_among(&self, terminals: &[&str]) -> bool {
        self.terminal.as_deref().is_some_and(|terminal| terminals.contains(&terminal))
    }
}
