//! The dangling `else`: one form is the beginning of a longer one, so either may own what follows.
//!
//! In `if a then if b then c else d`, the `else` goes with the nearest `if`, if that extends to the right.

use crate::engine::Head;
use crate::grammar::fixity::Strength;
use crate::grammar::{Symbol, productions::Production};
use impcore_ast::rule_file::Associativity;
use rustc_hash::FxHashMap;

pub(super) struct Dangling {
    /// For a longer form's production, each shorter form with its number of parts.
    shorter: FxHashMap<usize, Vec<(Head, usize)>>,
    /// The forms that bind, or are listed as `right`.
    extend_right: Vec<Head>,
}

impl Dangling {
    /// `head_of` gives what a production builds.
    pub(super) fn new(
        productions: &[Production],
        head_of: impl Fn(usize) -> Option<Head>,
    ) -> Dangling {
        let open_form = |(number, own): (usize, &Production)| {
            let head = head_of(number).filter(|head| matches!(head, Head::Shape(_)))?;
            own.fixity.opens_right.then_some((number, head))
        };
        let mut found = Dangling { shorter: FxHashMap::default(), extend_right: vec![] };
        for (number, head) in productions.iter().enumerate().filter_map(open_form) {
            let Production { right, fixity, .. } = &productions[number];
            if let Strength::Greedy | Strength::Listed(_, Associativity::Right) = fixity.strength {
                found.extend_right.push(head);
            }
            let parts = right.iter().filter(|it| matches!(it, Symbol::Nonterminal(_))).count();
            for (longer, other) in productions.iter().enumerate().filter(|_| parts < right.len()) {
                if let Some([Symbol::Terminal(_), ..]) = other.right.strip_prefix(&right[..]) {
                    found.shorter.entry(longer).or_default().push((head, parts));
                }
            }
        }
        found
    }

    /// Whether a production takes what a form inside it should have. `edge` gives the heads down the right of one of its parts.
    pub(super) fn is_stolen(&self, production: usize, edge: impl Fn(usize) -> Vec<Head>) -> bool {
        self.shorter.get(&production).into_iter().flatten().any(|&(shorter, parts)| {
            let edge = edge(parts - 1);
            let depth = edge.iter().rposition(|&head| head == shorter);
            depth.is_some_and(|depth| {
                edge[..=depth].iter().any(|head| self.extend_right.contains(head))
            })
        })
    }
}
