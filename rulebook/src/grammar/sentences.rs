//! The texts that a grammar derives, as lists of terminals: the shortest, and all the short ones.

use super::productions::Production;
use super::{Grammar, INTEGER, NAME, Symbol};
use rustc_hash::FxHashSet;

const LONGEST: usize = 60;

pub(crate) type Sentence = Vec<usize>;

/// By length and nonterminal, what it derives.
struct Table {
    sentences: Vec<Vec<Vec<Sentence>>>,
    known: FxHashSet<(usize, Sentence)>,
    effort_left: usize,
}

impl Grammar {
    /// For each nonterminal. `None` if it derives nothing, or nothing of a length that could be shown.
    pub(super) fn shortest_sentences(&self) -> Vec<Option<Sentence>> {
        let mut shortest: Vec<Option<Sentence>> = vec![None; self.judgment + 1];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for Production { left, right, .. } in &self.productions.all {
                let Some(sentence) = filled(right, &shortest) else { continue };
                if shortest[*left].as_ref().is_none_or(|known| sentence.len() < known.len()) {
                    (shortest[*left], has_changed) = (Some(sentence), true);
                }
            }
        }
        shortest
    }

    /// Those of the start symbol by these productions, shortest first, until the effort is spent.
    pub(super) fn short_sentences(
        &self,
        productions: &[&Production],
        effort: usize,
    ) -> Vec<Sentence> {
        let mut table =
            Table { sentences: vec![], known: FxHashSet::default(), effort_left: effort };
        for length in 0..=LONGEST {
            table.sentences.push(vec![vec![]; self.judgment + 1]);
            let mut before = None;
            while before.replace(table.known.len()) != Some(table.known.len()) {
                for Production { left, right, .. } in productions {
                    let mut found = vec![];
                    table.expand(right, length, &mut vec![], &mut found);
                    found.retain(|sentence| table.known.insert((*left, sentence.clone())));
                    table.sentences[length][*left].extend(found);
                }
            }
        }
        table.sentences.into_iter().flat_map(|mut all| all.swap_remove(self.start)).collect()
    }

    /// With a space between words, and some integer or name wherever any would do.
    pub(super) fn text_of(&self, sentence: &[usize]) -> String {
        let is_free = |word: &String| !self.terminals.iter().any(|terminal| **terminal == **word);
        let mut integers = (1..).map(|number: usize| number.to_string()).filter(is_free);
        let mut names = (0..).map(|number| "x".to_string() + &"'".repeat(number)).filter(is_free);
        let name = names.next();
        let word = |&terminal: &usize| match terminal {
            INTEGER => integers.next(),
            NAME => name.clone(),
            _ => Some(self.terminals[terminal].to_string()),
        };
        impcore_ast::text::joined(sentence.iter().filter_map(word), " ")
    }
}

/// Symbols, with the shortest sentence in place of each nonterminal.
pub(super) fn filled(symbols: &[Symbol], shortest: &[Option<Sentence>]) -> Option<Sentence> {
    let mut sentence = vec![];
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(terminal) => sentence.push(terminal),
            Symbol::Nonterminal(inner) => sentence.extend(shortest[inner].as_ref()?),
        }
        (sentence.len() <= LONGEST).then_some(())?;
    }
    Some(sentence)
}

impl Table {
    /// Finds each way for `symbols` to bring `prefix` up to `length`.
    fn expand(
        &mut self,
        symbols: &[Symbol],
        length: usize,
        prefix: &mut Sentence,
        found: &mut Vec<Sentence>,
    ) {
        let (Some(left), Some(room)) =
            (self.effort_left.checked_sub(1), length.checked_sub(prefix.len()))
        else {
            return;
        };
        self.effort_left = left;
        let done = prefix.len();
        match *symbols {
            [] => found.extend((room == 0).then(|| prefix.clone())),
            [Symbol::Terminal(terminal), ref rest @ ..] => {
                prefix.push(terminal);
                self.expand(rest, length, prefix, found);
            }
            [Symbol::Nonterminal(inner), ref rest @ ..] => {
                let terminals =
                    rest.iter().filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count();
                let Some(most) = room.checked_sub(terminals) else { return };
                for own in if terminals == rest.len() { most } else { 0 }..=most {
                    for index in 0..self.sentences[own][inner].len().min(self.effort_left) {
                        prefix.truncate(done);
                        prefix.extend(&self.sentences[own][inner][index]);
                        impcore_ast::stack::deeper(|| self.expand(rest, length, prefix, found));
                    }
                }
            }
        }
        prefix.truncate(done);
    }
}
