//! What is legal in a grammar, but is usually a mistake.

use super::productions::Production;
use super::sentences::{Sentence, filled};
use super::{Grammar, NAME, Symbol, Tree};
use impcore_ast::{FileId, Ident, Span};
use rustc_hash::FxHashSet;
use std::rc::Rc;

const LISTING_EFFORT: usize = 300_000;
const MOST_NESTED: usize = 20_000;
/// Parsing a text is charged as the square of its length.
const PARSING_EFFORT: usize = 3_000_000;

pub enum GrammarLint {
    Unreachable {
        nonterminal: Ident,
        start: Ident,
    },
    DerivesNothing(Ident),
    /// A terminal such as `aSb` has a nonterminal in it.
    Glued {
        terminal: Rc<str>,
        nonterminal: Ident,
    },
    /// The trees part at a production of this nonterminal.
    Ambiguous {
        text: String,
        trees: Vec<Tree>,
        nonterminal: Ident,
    },
}

impl Grammar {
    pub fn lints(&self) -> Vec<GrammarLint> {
        self.lints_beside(vec![])
    }

    /// Rules have metavariables of the nonterminals that are `used`. With judgments, brackets settle any ambiguity.
    pub(crate) fn lints_beside(&self, used: Vec<usize>) -> Vec<GrammarLint> {
        let (is_reachable, is_productive) = (self.reachable(used), self.productive());
        let mut lints: Vec<GrammarLint> = self.glued().collect();
        // Every nonterminal that is inside such a terminal would seem to be unreachable too.
        let is_glued = !lints.is_empty();
        for (index, own) in self.nonterminals.iter().enumerate().filter(|(_, own)| own.is_written())
        {
            let (nonterminal, start) = (own.names[0], self.nonterminals[self.start].names[0]);
            if !is_productive[index] {
                lints.push(GrammarLint::DerivesNothing(nonterminal));
            } else if !is_reachable[index] && !is_glued {
                lints.push(GrammarLint::Unreachable { nonterminal, start });
            }
        }
        lints.extend((!self.has_judgments()).then(|| self.ambiguity()).flatten());
        lints
    }

    fn reachable(&self, used: Vec<usize>) -> Vec<bool> {
        let (mut is_reached, mut pending) =
            (vec![false; self.judgment + 1], [used, vec![self.start, self.judgment]].concat());
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_reached[next], true) {
                pending.extend(
                    self.productions
                        .of(next)
                        .flat_map(|(_, one)| inner(one).map(|(_, inner)| inner)),
                );
                pending.extend(
                    self.nonterminals.get(next).and_then(|own| own.map()).into_iter().flatten(),
                );
            }
        }
        is_reached
    }

    fn productive(&self) -> Vec<bool> {
        let mut derives: Vec<bool> =
            self.nonterminals.iter().map(|own| own.map().is_some()).chain([true]).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for one in &self.productions.all {
                if !derives[one.left] && inner(one).all(|(_, inner)| derives[inner]) {
                    (derives[one.left], has_grown) = (true, true);
                }
            }
        }
        derives
    }

    /// Only a capital letter is looked for, and not at the head of a word such as `Skip`.
    fn glued(&self) -> impl Iterator<Item = GrammarLint> {
        let names = self.nonterminals.iter().flat_map(|own| &own.names);
        let capitals: Vec<(Ident, Rc<str>)> = names
            .map(|&name| (name, name.name.text()))
            .filter(|(_, text)| text.len() == 1 && text.starts_with(char::is_uppercase))
            .collect();
        self.terminals.iter().skip(NAME + 1).filter_map(move |terminal| {
            let is_all_capitals = terminal.chars().all(char::is_uppercase);
            let is_inside = |(_, letter): &&(Ident, Rc<str>)| match is_all_capitals {
                true => {
                    terminal
                        .chars()
                        .all(|next| capitals.iter().any(|(_, other)| other.starts_with(next)))
                        && terminal.contains(&**letter)
                }
                false => terminal.rfind(&**letter).is_some_and(|at| at > 0 || terminal.len() == 2),
            };
            let (nonterminal, _) =
                capitals.iter().find(is_inside).filter(|_| (2..=4).contains(&terminal.len()))?;
            Some(GrammarLint::Glued { terminal: terminal.clone(), nonterminal: *nonterminal })
        })
    }

    /// No method finds every ambiguity. This tries all the short texts, and each production inside each other.
    fn ambiguity(&self) -> Option<GrammarLint> {
        let productions = self.distinct_productions();
        let mut sentences = self.short_sentences(&productions, LISTING_EFFORT);
        let listed: FxHashSet<Sentence> = sentences.iter().cloned().collect();
        let mut nested = self.nestings(&productions);
        nested.retain(|sentence| !listed.contains(sentence));
        nested.sort_by_key(Vec::len);
        for list in [&mut sentences, &mut nested] {
            let mut effort = 0;
            list.retain(|sentence| {
                effort += (sentence.len() + 4).pow(2);
                effort < PARSING_EFFORT
            });
        }
        sentences.extend(nested);
        sentences.sort_by_key(Vec::len);
        sentences.iter().find_map(|sentence| {
            let text = self.text_of(sentence);
            let trees =
                self.parse(&text, Span::new(FileId::default(), 0, text.len()), 2).ok()?.trees;
            let [one, other] = &trees[..] else { return None };
            let differs = |&index: &usize| {
                other.0.get(index).is_none_or(|node| {
                    let own = &one.0[index];
                    (node.depth, &node.symbol, node.span) != (own.depth, &own.symbol, own.span)
                })
            };
            let first = (0..one.0.len()).find(differs).unwrap_or(one.0.len() - 1);
            let parent = one.0[..first]
                .iter()
                .rfind(|node| node.depth < one.0[first].depth)
                .unwrap_or(&one.0[0]);
            let mut names = self.nonterminals.iter().map(|own| own.names[0]);
            let nonterminal = names.find(|name| name.name.is(&parent.symbol))?;
            Some(GrammarLint::Ambiguous { text, trees, nonterminal })
        })
    }

    /// Of digits that are used nowhere else, one can stand for all.
    fn distinct_productions(&self) -> Vec<&Production> {
        let mut uses = vec![0; self.terminals.len()];
        for symbol in self.productions.all.iter().flat_map(|one| &one.right) {
            if let Symbol::Terminal(terminal) = symbol {
                uses[*terminal] += 1;
            }
        }
        let mut has_one = FxHashSet::default();
        let is_distinct = |one: &&Production| {
            !matches!(one.right[..], [Symbol::Terminal(only)] if uses[only] == 1 && only > NAME)
                || has_one.insert(one.left)
        };
        self.productions.all.iter().filter(is_distinct).collect()
    }

    /// For each two productions, a short sentence in which one stands inside the other.
    fn nestings(&self, productions: &[&Production]) -> Vec<Sentence> {
        let shortest = self.shortest_sentences();
        let around = |one: &Production, place: usize, (before, after): &(Sentence, Sentence)| {
            let [left, right] =
                [&one.right[..place], &one.right[place + 1..]].map(|side| filled(side, &shortest));
            Some(([before.clone(), left?].concat(), [right?, after.clone()].concat()))
        };
        let mut contexts: Vec<Option<(Sentence, Sentence)>> = vec![None; self.judgment + 1];
        contexts[self.start] = Some((vec![], vec![]));
        let (mut pending, mut sentences) = (std::collections::VecDeque::from([self.start]), vec![]);
        while let Some(left) = pending.pop_front().filter(|_| sentences.len() < MOST_NESTED) {
            for outer in productions.iter().filter(|one| one.left == left) {
                for (place, hole) in inner(outer) {
                    let Some(context) =
                        contexts[left].as_ref().and_then(|context| around(outer, place, context))
                    else {
                        continue;
                    };
                    let fillings = self
                        .with_units(hole)
                        .into_iter()
                        .filter_map(|one| filled(&one.right, &shortest));
                    let nested =
                        fillings.map(|middle| [&context.0[..], &middle, &context.1].concat());
                    sentences.extend(nested.take(MOST_NESTED.saturating_sub(sentences.len())));
                    if contexts[hole].is_none() {
                        contexts[hole] = Some(context);
                        pending.push_back(hole);
                    }
                }
            }
        }
        sentences
    }

    /// The productions of a nonterminal, and of those that are its whole alternatives.
    pub(crate) fn with_units(&self, nonterminal: usize) -> Vec<&Production> {
        let (mut lefts, mut all) = (vec![nonterminal], vec![]);
        let mut seen = FxHashSet::from_iter([nonterminal]);
        while let Some(left) = lefts.pop() {
            for (_, one) in self.productions.of(left) {
                match one.right[..] {
                    [Symbol::Nonterminal(unit)] => lefts.extend(seen.insert(unit).then_some(unit)),
                    _ => all.push(one),
                }
            }
        }
        all
    }
}

/// The nonterminals on the right, each with its place.
fn inner(production: &Production) -> impl Iterator<Item = (usize, usize)> {
    production.right.iter().enumerate().filter_map(|(place, symbol)| match symbol {
        Symbol::Nonterminal(inner) => Some((place, *inner)),
        Symbol::Terminal(_) => None,
    })
}
