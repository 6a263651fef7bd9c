//! What the trees of a chart mean. Many trees may mean the same, so it is patterns that are counted, up to two.
//!
//! Each production has a cost, and only the cheapest readings count. So `n₁ + n₂` is a term of the
//! language if it can be one, and is otherwise arithmetic.

use super::notation::{Action, Notation, Order};
use crate::Mistake;
use crate::engine::{Head, Pattern};
use crate::grammar::Symbol;
use crate::grammar::chart::{Chart, Child, Word};
use impcore_ast::{Span, stack::deeper};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

type Leaf<'l> = dyn FnMut(usize, Span) -> Result<Head, Mistake> + 'l;

/// The cheapest ways to read an item or a phrase, each a list of the `Forest`'s nodes.
#[derive(Clone, Default)]
struct Readings {
    cost: usize,
    ways: Vec<Vec<usize>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    parts: Vec<usize>,
    span: Span,
    /// Whether its first part is a list, to which it adds its second.
    appends: bool,
}

/// Patterns that share their parts, so that equal ones have one number.
#[derive(Default)]
struct Forest {
    nodes: Vec<Node>,
    numbers: FxHashMap<Node, usize>,
}

impl Notation {
    /// One or two. It goes over the part of the chart that is in use until nothing changes, since that may have cycles.
    pub(super) fn readings(
        &self,
        chart: &Chart,
        words: &[Word],
        (text, whole): (&str, Span),
        leaf: &mut Leaf,
    ) -> Result<Vec<Pattern>, Mistake> {
        let mut forest = Forest::default();
        let mut items = FxHashMap::<usize, Readings>::default();
        let mut phrases = FxHashMap::<usize, Readings>::default();
        let (used, mut has_changed) = (in_use(chart), true);
        while std::mem::take(&mut has_changed) {
            for &(index, phrase) in &used {
                let item = &chart.items[index];
                let mut own = items.remove(&index).unwrap_or_default();
                has_changed |= item.links.is_empty() && own.offer(0, vec![]);
                for link in &item.links {
                    has_changed |= match (items.get(&link.before), link.last) {
                        (Some(before), Child::Word(_)) => own.offer_all(before),
                        (Some(before), Child::Phrase(last)) => {
                            phrases.get(&last).is_some_and(|last| own.offer_pairs(before, last))
                        }
                        (None, _) => false,
                    };
                }
                if let Some(phrase) = phrase {
                    let covered = &words[item.origin..chart.phrases[phrase].end];
                    let ends = covered.first().zip(covered.last());
                    let span = ends.map_or(whole, |(first, last)| first.span.to(last.span));
                    for parts in &own.ways {
                        let node = self.node(item.production, parts, span, &mut forest, leaf)?;
                        let cost = own.cost
                            + self.actions[item.production].1
                            + forest.awkwardness(node, item.production, self, text);
                        has_changed |= phrases.entry(phrase).or_default().offer(cost, vec![node]);
                    }
                }
                items.insert(index, own);
            }
        }
        let mut best = Readings::default();
        for root in chart.roots.iter().filter_map(|root| phrases.get(root)) {
            best.offer_all(root);
        }
        Ok(best.ways.iter().map(|way| forest.pattern(way[0])).collect())
    }

    /// What a production makes of its parts.
    fn node(
        &self,
        production: usize,
        parts: &[usize],
        span: Span,
        forest: &mut Forest,
        leaf: &mut Leaf,
    ) -> Result<usize, Mistake> {
        let mut add = |head, parts, appends| forest.add(Node { head, parts, span, appends });
        Ok(match (self.actions[production].0, &self.productions.all[production].right[..]) {
            (Action::Word, &[Symbol::Terminal(terminal)]) => {
                add(leaf(terminal, span)?, vec![], false)
            }
            (Action::Pass | Action::Word, _) => parts[0],
            (Action::Append(separator), _) => add(Head::List(separator), parts.into(), true),
            (Action::Build { head, first, order }, _) => {
                let mut all: Vec<usize> =
                    first.map(|first| add(first, vec![], false)).into_iter().collect();
                all.extend(parts);
                let count = all.len();
                match order {
                    Order::AsWritten => {}
                    Order::LastTwoSwapped => all.swap(count - 2, count - 1),
                    Order::LastFirst => all.rotate_right(1),
                }
                add(head, all, false)
            }
        })
    }
}

/// The items under the roots, oldest first, each with the phrase that it completes.
fn in_use(chart: &Chart) -> Vec<(usize, Option<usize>)> {
    let of_phrase =
        |phrase: usize| chart.phrases[phrase].items.iter().map(move |&item| (item, Some(phrase)));
    let mut used = BTreeMap::new();
    let mut pending: Vec<_> = chart.roots.iter().copied().flat_map(of_phrase).collect();
    while let Some((item, phrase)) = pending.pop() {
        if used.insert(item, phrase).is_none() {
            for link in &chart.items[item].links {
                pending.push((link.before, None));
                if let Child::Phrase(last) = link.last {
                    pending.extend(of_phrase(last));
                }
            }
        }
    }
    used.into_iter().collect()
}

/// Each of these says whether anything was taken.
impl Readings {
    fn offer(&mut self, cost: usize, way: Vec<usize>) -> bool {
        if self.ways.is_empty() || cost < self.cost {
            *self = Readings { cost, ways: vec![] };
        }
        let is_taken = cost == self.cost && self.ways.len() < 2 && !self.ways.contains(&way);
        if is_taken {
            self.ways.push(way);
        }
        is_taken
    }

    fn offer_all(&mut self, other: &Readings) -> bool {
        self.offer_pairs(other, &Readings { cost: 0, ways: vec![vec![]] })
    }

    fn offer_pairs(&mut self, before: &Readings, after: &Readings) -> bool {
        let mut is_taken = false;
        for first in &before.ways {
            for rest in &after.ways {
                is_taken |= self.offer(before.cost + after.cost, [&first[..], rest].concat());
            }
        }
        is_taken
    }
}

impl Forest {
    fn add(&mut self, node: Node) -> usize {
        *self.numbers.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    /// The cost of a reading that goes against custom, which is 1.
    fn awkwardness(
        &self,
        node: usize,
        production: usize,
        notation: &Notation,
        text: &str,
    ) -> usize {
        let Node { head, parts, .. } = &self.nodes[node];
        usize::from(match notation.actions[production].0 {
            // In `f [v/x]t` and `f[v/x] t`, the space says which term the substitution is for.
            Action::Build { head: Head::Substitute(spelling, _), .. } => {
                let before = &text[..self.nodes[parts[1]].span.start()];
                before.ends_with(char::is_whitespace) != spelling.is_prefix
            }
            // An arm belongs to the nearest `case`.
            Action::Append(_) => self.right_edge(parts[0]).skip(1).any(|it| it.head == *head),
            Action::Build { .. } => notation.dangling.is_stolen(production, |place| {
                self.right_edge(parts[place]).map(|it| it.head).collect()
            }),
            Action::Pass | Action::Word => false,
        })
    }

    /// A node, and those inside it that end where it does.
    fn right_edge(&self, node: usize) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(&self.nodes[node]), |outer| {
            Some(&self.nodes[*outer.parts.last()?])
                .filter(|last| last.span.end() == outer.span.end())
        })
    }

    fn pattern(&self, number: usize) -> Pattern {
        let Node { head, span, .. } = self.nodes[number];
        let (mut first, mut appended) = (&self.nodes[number], vec![]);
        while first.appends {
            appended.push(first.parts[1]);
            first = &self.nodes[first.parts[0]];
        }
        let parts = first.parts.iter().chain(appended.iter().rev());
        Pattern { head, parts: parts.map(|&part| deeper(|| self.pattern(part))).collect(), span }
    }
}
