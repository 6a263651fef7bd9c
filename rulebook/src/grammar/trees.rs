//! The parse trees of a text, and the derivation that each stands for.

use super::chart::{self, Chart, Child, Word};
use super::{Grammar, Symbol, words::refused};
use crate::{Fault, Limit, Mistake};
use impcore_ast::Span;
use impcore_derivation::{from_text, notation::Atom};
use std::rc::Rc;

/// In all the trees of one text.
pub const MOST_NODES: usize = 1_000_000;

pub struct Parses {
    pub trees: Vec<Tree>,
    /// Whether there are others, perhaps without end.
    pub has_more: bool,
}

/// Each node before its children.
#[derive(Debug)]
pub struct Tree(pub Vec<TreeNode>);

#[derive(Debug)]
pub struct TreeNode {
    pub depth: usize,
    /// A nonterminal, or a word of the text.
    pub symbol: Rc<str>,
    pub is_terminal: bool,
    pub span: Span,
}

/// Which way to go at each fork of the forest, in the order in which they are met, and how many ways there are.
#[derive(Default)]
struct Choices {
    forks: Vec<(usize, usize)>,
    met: usize,
}

impl Grammar {
    /// At least one tree, and at most `most`.
    pub fn parse(&self, text: &str, span: Span, most: usize) -> Result<Parses, Mistake> {
        let words = self.words(text, span)?;
        let chart = chart::parse(&self.productions, self.start, &words, most.saturating_add(1))
            .map_err(|refusal| {
                refused(refusal, &words, span, |terminal| Some(self.describe(terminal)))
            })?;
        let (mut trees, mut choices, mut room) = (vec![], Choices::default(), MOST_NODES);
        while let Some(tree) = self.tree(&chart, &words, (text, span), &mut choices, room) {
            room -= tree.0.len();
            trees.push(tree);
            let has_more = choices.turn();
            if !has_more || trees.len() >= most {
                return Ok(Parses { trees, has_more });
            }
        }
        match trees.is_empty() {
            true => Err(Mistake::new(Fault::Past(Limit::Nodes), span)),
            false => Ok(Parses { trees, has_more: true }),
        }
    }

    fn tree(
        &self,
        chart: &Chart,
        words: &[Word],
        (text, whole): (&str, Span),
        choices: &mut Choices,
        room: usize,
    ) -> Option<Tree> {
        let (mut nodes, mut pending) = (vec![], vec![(Child::Phrase(chart.roots[0]), 0)]);
        while let Some((child, depth)) = pending.pop() {
            let (symbol, span) = match child {
                Child::Word(index) => (text[words[index].span.range()].into(), words[index].span),
                Child::Phrase(index) => {
                    let phrase = &chart.phrases[index];
                    let mut item = &chart.items[*choices.among(&phrase.items)];
                    let left = Symbol::Nonterminal(self.productions.all[item.production].left);
                    let start =
                        words.get(item.origin).map_or(whole.end(), |word| word.span.start());
                    let end =
                        words[item.origin..phrase.end].last().map_or(start, |word| word.span.end());
                    while !item.links.is_empty() {
                        let link = choices.among(&item.links);
                        pending.push((link.last, depth + 1));
                        item = &chart.items[link.before];
                    }
                    (self.spelling(left), Span::new(whole.file, start, end))
                }
            };
            nodes.push(TreeNode {
                depth,
                symbol,
                is_terminal: matches!(child, Child::Word(_)),
                span,
            });
            (nodes.len() + pending.len() <= room).then_some(())?;
        }
        Some(Tree(nodes))
    }
}

impl Choices {
    fn among<'a, T>(&mut self, ways: &'a [T]) -> &'a T {
        if let [only] = ways {
            return only;
        } else if self.met == self.forks.len() {
            self.forks.push((0, ways.len()));
        }
        self.met += 1;
        &ways[self.forks[self.met - 1].0]
    }

    /// Goes on to the next tree, as an odometer does. False if that was the last.
    fn turn(&mut self) -> bool {
        self.met = 0;
        while self.forks.pop_if(|(taken, ways)| *taken + 1 == *ways).is_some() {}
        self.forks.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }
}

impl Tree {
    /// The depth and label of each node, with `ε` under a nonterminal that derives nothing.
    pub fn labels(&self) -> Vec<(usize, Atom)> {
        let with_leaf = |(index, node): (usize, &TreeNode)| {
            let is_empty = !node.is_terminal
                && self.0.get(index + 1).is_none_or(|next| next.depth <= node.depth);
            let label = match node.is_terminal {
                true => Atom::code(&node.symbol),
                false => from_text::nonterminal(&node.symbol).into(),
            };
            [(node.depth, label)]
                .into_iter()
                .chain(is_empty.then(|| (node.depth + 1, Atom::symbol("ε"))))
        };
        self.0.iter().enumerate().flat_map(with_leaf).collect()
    }

    /// Each sequence of symbols from the start symbol to the text.
    pub fn derivation(&self, is_leftmost: bool) -> impl Iterator<Item = Vec<&str>> {
        let (mut children, mut ancestors) = (vec![vec![]; self.0.len()], Vec::<usize>::new());
        for (index, node) in self.0.iter().enumerate() {
            ancestors.truncate(node.depth);
            ancestors.last().into_iter().for_each(|&parent| children[parent].push(index));
            ancestors.push(index);
        }
        let step = move |form: &Vec<usize>| {
            let mut places = (0..form.len()).filter(|&place| !self.0[form[place]].is_terminal);
            let place = if is_leftmost { places.next() } else { places.next_back() }?;
            Some([&form[..place], &children[form[place]], &form[place + 1..]].concat())
        };
        std::iter::successors(Some(vec![0]), step)
            .map(|form| form.into_iter().map(|index| &*self.0[index].symbol).collect())
    }
}
