//! Productions by their left sides, and the terminals that can follow each nonterminal.

use super::fixity::Fixity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

pub(crate) struct Production {
    pub left: usize,
    pub right: Vec<Symbol>,
    pub fixity: Fixity,
}

impl Production {
    pub(crate) fn new(left: usize, right: Vec<Symbol>) -> Production {
        Production { left, right, fixity: Fixity::CLOSED }
    }
}

pub(crate) struct Productions {
    pub all: Vec<Production>,
    by_left: Vec<Vec<usize>>,
    follow: Vec<Terminals>,
}

/// A set, with a bit for each.
#[derive(Clone)]
struct Terminals(Vec<u64>);

impl Productions {
    pub(crate) fn new(all: Vec<Production>, nonterminals: usize, terminals: usize) -> Productions {
        let mut by_left = vec![vec![]; nonterminals];
        all.iter().enumerate().for_each(|(index, one)| by_left[one.left].push(index));
        let none = Terminals(vec![0; terminals.div_ceil(64)]);
        let (mut first, mut follow) =
            (vec![none.clone(); nonterminals], vec![none.clone(); nonterminals]);
        let (mut is_nullable, mut has_grown) = (vec![false; nonterminals], true);
        while std::mem::take(&mut has_grown) {
            for Production { left, right, .. } in &all {
                // What can begin the rest of the production, and whether that can be empty.
                let (mut next, mut may_end) = (none.clone(), true);
                for &symbol in right.iter().rev() {
                    match symbol {
                        Symbol::Terminal(terminal) => {
                            next.0.fill(0);
                            (next.0[terminal / 64], may_end) = (1 << (terminal % 64), false);
                        }
                        Symbol::Nonterminal(inner) => {
                            let inherited =
                                if may_end { follow[*left].clone() } else { none.clone() };
                            has_grown |= follow[inner].add(&next) | follow[inner].add(&inherited);
                            if !is_nullable[inner] {
                                next.0.fill(0);
                                may_end = false;
                            }
                            next.add(&first[inner]);
                        }
                    }
                }
                has_grown |= first[*left].add(&next) || may_end && !is_nullable[*left];
                is_nullable[*left] |= may_end;
            }
        }
        Productions { all, by_left, follow }
    }

    pub(crate) fn of(&self, left: usize) -> impl Iterator<Item = (usize, &Production)> {
        self.by_left[left].iter().map(|&index| (index, &self.all[index]))
    }

    pub(crate) fn can_follow(&self, nonterminal: usize, terminal: usize) -> bool {
        self.follow[nonterminal].0[terminal / 64] >> (terminal % 64) & 1 == 1
    }
}

impl Terminals {
    /// Whether that changed it.
    fn add(&mut self, more: &Terminals) -> bool {
        let grow = |has_grown, (own, more): (&mut u64, &u64)| {
            has_grown | (std::mem::replace(own, *own | more) != *own)
        };
        self.0.iter_mut().zip(&more.0).fold(false, grow)
    }
}
