//! Earley's parser, which takes any grammar. Its chart is a forest in which all the parse trees share their parts.
//!
//! A production is completed only if the next word can follow it, which makes right recursion linear too.
//! The first way to make each item or phrase uses only earlier ones, so following those ends even in a cyclic grammar.
//!
//! Precedence is applied as the text is read, so `1 + 2 + 3 + …` never has more than one tree. See [`super::fixity`].

use super::Symbol;
use super::fixity::Rank;
use super::productions::Productions;
use impcore_ast::Span;
use rustc_hash::FxHashMap;

/// Of items and their links, which bounds the memory.
const MOST_ENTRIES: usize = 4_000_000;
const MOST_STEPS: usize = 30_000_000;

/// A word may be several terminals at once, or none.
pub(crate) struct Word {
    pub terminals: Vec<usize>,
    pub span: Span,
}

/// Part of a production, matched from the word at `origin`.
pub(crate) struct Item {
    pub production: usize,
    dot: usize,
    pub origin: usize,
    /// What the operator before it asks of it.
    floor: Rank,
    /// What it allows of an operator after it, once it is complete.
    ceiling: Rank,
    /// Each way to make it. Empty if nothing is matched yet.
    pub links: Vec<Link>,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The item that lacks only the last symbol.
    pub before: usize,
    pub last: Child,
}

#[derive(Clone, Copy)]
pub(crate) enum Child {
    Word(usize),
    Phrase(usize),
}

/// The words up to `end` that a nonterminal derives, with a complete item for each production that serves.
pub(crate) struct Phrase {
    pub items: Vec<usize>,
    pub end: usize,
    ceiling: Rank,
}

pub(crate) struct Chart {
    pub items: Vec<Item>,
    pub phrases: Vec<Phrase>,
    /// The phrases of the whole text, which differ in their ceilings. Without precedence there is one.
    pub roots: Vec<usize>,
}

pub(crate) enum Refusal {
    /// No sentence goes on with the word at this index, which may be the end.
    At {
        word: usize,
        expected: Vec<usize>,
    },
    TooHard,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Prediction {
    nonterminal: usize,
    origin: usize,
    floor: Rank,
}

struct Parser<'a> {
    productions: &'a Productions,
    words: &'a [Word],
    chart: Chart,
    /// Trees beyond this many are of no interest, so neither are more links.
    most_links: usize,
    /// The items that go on with each thing that has been predicted.
    waiting: FxHashMap<Prediction, Vec<usize>>,
    position: usize,
    /// The items of this position, by production, dot, origin, floor and ceiling.
    advanced: FxHashMap<(usize, usize, usize, Rank, Rank), usize>,
    /// The phrases that end here, each with its ceiling.
    completed: FxHashMap<(Prediction, Rank), usize>,
    scanning: Vec<usize>,
    entries: usize,
    steps: usize,
}

pub(crate) fn parse(
    productions: &Productions,
    start: usize,
    words: &[Word],
    most_links: usize,
) -> Result<Chart, Refusal> {
    let parser = Parser::run(productions, start, words, most_links)?;
    let whole = Prediction { nonterminal: start, origin: 0, floor: Rank::LOOSEST };
    let roots = parser.completed.iter().filter(|((prediction, _), _)| *prediction == whole);
    let mut roots: Vec<usize> = roots.map(|(_, &phrase)| phrase).collect();
    if !roots.is_empty() && parser.position == words.len() {
        roots.sort_unstable();
        return Ok(Chart { roots, ..parser.chart });
    }
    // With no next word to go by, nothing that could have come is left out.
    let word = parser.position;
    drop(parser);
    let parser = Parser::run(productions, start, &words[..word], 1)?;
    let next = |&item: &usize| match parser.next_symbol(item) {
        Some(Symbol::Terminal(terminal)) => Some(terminal),
        Some(Symbol::Nonterminal(_)) | None => None,
    };
    let mut expected: Vec<usize> = parser.scanning.iter().filter_map(next).collect();
    expected.sort_unstable();
    expected.dedup();
    Err(Refusal::At { word, expected })
}

impl<'a> Parser<'a> {
    /// Goes as far as it can.
    fn run(
        productions: &'a Productions,
        start: usize,
        words: &'a [Word],
        most_links: usize,
    ) -> Result<Parser<'a>, Refusal> {
        let mut parser = Parser {
            productions,
            words,
            chart: Chart { items: vec![], phrases: vec![], roots: vec![] },
            most_links,
            waiting: FxHashMap::default(),
            position: 0,
            advanced: FxHashMap::default(),
            completed: FxHashMap::default(),
            scanning: vec![],
            entries: 0,
            steps: 0,
        };
        parser.predict(Prediction { nonterminal: start, origin: 0, floor: Rank::LOOSEST });
        let mut next = 0;
        loop {
            while next < parser.chart.items.len() {
                parser.process(next);
                next += 1;
                if parser.entries > MOST_ENTRIES || parser.steps > MOST_STEPS {
                    return Err(Refusal::TooHard);
                }
            }
            if parser.position == words.len() || parser.scanning.is_empty() {
                return Ok(parser);
            }
            let word = Child::Word(parser.position);
            parser.position += 1;
            parser.advanced.clear();
            parser.completed.clear();
            std::mem::take(&mut parser.scanning)
                .into_iter()
                .for_each(|item| parser.advance(item, word));
        }
    }

    fn process(&mut self, item: usize) {
        match self.next_symbol(item) {
            Some(Symbol::Terminal(_)) => self.scanning.push(item),
            Some(Symbol::Nonterminal(nonterminal)) => {
                let Item { production, dot, floor, .. } = self.chart.items[item];
                let floor = self.productions.all[production].floor_at(dot, floor);
                let wanted = Prediction { nonterminal, origin: self.position, floor };
                self.predict(wanted).push(item);
                if let Some(&empty) = self.completed.get(&(wanted, Rank::TIGHTEST)) {
                    self.advance(item, Child::Phrase(empty));
                }
            }
            None => self.complete(item),
        }
    }

    /// Gives the items that wait for it.
    fn predict(&mut self, wanted: Prediction) -> &mut Vec<usize> {
        if !self.waiting.contains_key(&wanted) {
            let Prediction { nonterminal, origin, floor } = wanted;
            for (production, own) in self.productions.of(nonterminal) {
                self.steps += 1;
                if own.fixity.reaches(floor) && self.can_go_on(production, 0) {
                    let (dot, ceiling) = (0, Rank::TIGHTEST);
                    self.add(Item { production, dot, origin, floor, ceiling, links: vec![] });
                }
            }
        }
        self.waiting.entry(wanted).or_default()
    }

    fn complete(&mut self, item: usize) {
        let Item { production, origin, floor, ceiling, .. } = self.chart.items[item];
        let found =
            Prediction { nonterminal: self.productions.all[production].left, origin, floor };
        let fresh = self.chart.phrases.len();
        let phrase = *self.completed.entry((found, ceiling)).or_insert(fresh);
        if phrase != fresh {
            return self.chart.phrases[phrase].items.push(item);
        }
        self.chart.phrases.push(Phrase { items: vec![item], end: self.position, ceiling });
        for waiter in self.waiting.get(&found).cloned().unwrap_or_default() {
            self.advance(waiter, Child::Phrase(phrase));
        }
    }

    fn advance(&mut self, before: usize, last: Child) {
        self.steps += 1;
        let Item { production, dot, origin, floor, .. } = self.chart.items[before];
        let ceiling = match last {
            Child::Word(_) => Some(Rank::TIGHTEST),
            Child::Phrase(operand) => self.productions.all[production]
                .ceiling_after(dot, self.chart.phrases[operand].ceiling),
        };
        let Some(ceiling) = ceiling else { return };
        let key = (production, dot, origin, floor, ceiling);
        let item = match self.advanced.get(&key) {
            Some(&item) => item,
            None if !self.can_go_on(production, dot + 1) => return,
            None => {
                self.advanced.insert(key, self.chart.items.len());
                self.add(Item { production, dot: dot + 1, origin, floor, ceiling, links: vec![] })
            }
        };
        let links = &mut self.chart.items[item].links;
        if links.len() < self.most_links {
            // Most items have one link, and room for more would be most of the chart.
            links.reserve_exact(usize::from(links.is_empty()));
            links.push(Link { before, last });
            self.entries += 1;
        }
    }

    fn add(&mut self, item: Item) -> usize {
        self.entries += 1;
        self.chart.items.push(item);
        self.chart.items.len() - 1
    }

    fn can_go_on(&self, production: usize, dot: usize) -> bool {
        let production = &self.productions.all[production];
        let Some(Word { terminals, .. }) = self.words.get(self.position) else { return true };
        match production.right.get(dot) {
            Some(Symbol::Terminal(wanted)) => terminals.contains(wanted),
            Some(Symbol::Nonterminal(_)) => true,
            None => {
                terminals.iter().any(|&next| self.productions.can_follow(production.left, next))
            }
        }
    }

    fn next_symbol(&self, item: usize) -> Option<Symbol> {
        let Item { production, dot, .. } = self.chart.items[item];
        self.productions.all[production].right.get(dot).copied()
    }
}
