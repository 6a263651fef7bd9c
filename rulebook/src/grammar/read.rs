//! Decides which symbols of a file's productions are nonterminals.

use super::productions::{Production, Productions};
use super::{Grammar, MOST_SYMBOLS, Nonterminal, Symbol};
use crate::engine::names::marks_length;
use crate::{Fault, Limit, Mistake};
use impcore_ast::rule_file::{self, RuleFile};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const BUILT_IN: [&str; 2] = ["INTEGER", "NAME"];
/// Of a nonterminal that is written with digits or primes.
const LONGEST_STEM: usize = 64;

struct Symbols {
    nonterminals: FxHashMap<Rc<str>, usize>,
    terminals: Vec<Rc<str>>,
}

impl Grammar {
    /// The file must have a production.
    pub fn new(file: &RuleFile) -> Result<Grammar, Mistake> {
        let written = file.productions.iter().flat_map(|line| &line.alternatives);
        if let Some(symbol) = written.chain(&file.judgments).flatten().nth(MOST_SYMBOLS) {
            return Err(Mistake::new(Fault::Past(Limit::Symbols), symbol.word.span));
        }
        let mut symbols = Symbols {
            nonterminals: FxHashMap::default(),
            terminals: BUILT_IN.map(Rc::from).into(),
        };
        let (mut nonterminals, mut lefts) = (Vec::<Nonterminal>::new(), vec![]);
        for line in &file.productions {
            let known =
                line.names.iter().find_map(|name| symbols.nonterminals.get(&name.name.text()));
            let left = known.copied().unwrap_or_else(|| {
                nonterminals.push(Nonterminal { names: vec![], map: None });
                nonterminals.len() - 1
            });
            for &name in &line.names {
                match symbols.nonterminals.insert(name.name.text(), left) {
                    None => nonterminals[left].names.push(name),
                    Some(other) if other == left => {}
                    Some(_) => {
                        return Err(Mistake::new(Fault::NamedTwice { first: None }, name.span));
                    }
                }
            }
            lefts.push(left);
        }
        let judgment = nonterminals.len();
        let lines = lefts.into_iter().zip(file.productions.iter().map(|line| &line.alternatives));
        let (mut all, mut spaces, mut seen) = (vec![], vec![], FxHashSet::default());
        for (left, alternatives) in lines.chain([(judgment, &file.judgments)]) {
            for written in alternatives {
                if let (Some(parts), 1, true) =
                    (symbols.map(written), alternatives.len(), left < judgment)
                {
                    nonterminals[left].map = Some(parts);
                    continue;
                }
                let right: Vec<Symbol> =
                    written.iter().map(|symbol| symbols.symbol(symbol)).collect();
                if seen.insert((left, right.clone())) {
                    all.push(Production { left, right });
                    spaces.push(written.iter().map(|symbol| symbol.follows_space).collect());
                }
            }
        }
        let is_built_in = |one: &Production| matches!(one.right[..], [Symbol::Terminal(0 | 1)]);
        let starts = all.iter().filter(|one| one.left < judgment && !is_built_in(one));
        let start = starts.map(|one| one.left).min().unwrap_or(0);
        let productions = Productions::new(all, judgment + 1, symbols.terminals.len());
        Ok(Grammar {
            nonterminals,
            terminals: symbols.terminals,
            productions,
            spaces,
            start,
            judgment,
        })
    }
}

impl Symbols {
    fn symbol(&mut self, written: &rule_file::Symbol) -> Symbol {
        if let Some(nonterminal) = self.nonterminal(written) {
            return Symbol::Nonterminal(nonterminal);
        }
        let (text, first) =
            (written.word.name.text(), if written.is_quoted { BUILT_IN.len() } else { 0 });
        let known = (first..self.terminals.len()).find(|&index| self.terminals[index] == text);
        Symbol::Terminal(known.unwrap_or_else(|| {
            self.terminals.push(text);
            self.terminals.len() - 1
        }))
    }

    /// `e₁` is `e`, unless it has productions of its own.
    fn nonterminal(&self, written: &rule_file::Symbol) -> Option<usize> {
        let text = Some(written.word.name.text()).filter(|_| !written.is_quoted)?;
        let ends = [text.len()]
            .into_iter()
            .chain((1..text.len().min(LONGEST_STEM)).rev())
            .filter(|&end| text.is_char_boundary(end));
        let mut stems = ends.filter(|&end| end + marks_length(&text[end..]) == text.len());
        stems.find_map(|end| self.nonterminals.get(&text[..end]).copied())
    }

    /// `{x ↦ v}`
    fn map(&self, written: &[rule_file::Symbol]) -> Option<[usize; 2]> {
        let [open, key, arrow, value, close] = written else { return None };
        let is = |symbol: &rule_file::Symbol, words: &[&str]| {
            !symbol.is_quoted && words.contains(&&*symbol.word.name.text())
        };
        (is(open, &["{"]) && is(arrow, &["↦", "|->", "->", "→"]) && is(close, &["}"]))
            .then_some(())?;
        Some([self.nonterminal(key)?, self.nonterminal(value)?])
    }
}
