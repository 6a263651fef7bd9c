//! Text to a pattern. Many parse trees may mean the same, so it is patterns that are counted, up to two.

use super::Language;
use super::notation::Action;
use super::spellings::Voice;
use crate::engine::{Head, Pattern, Writer};
use crate::grammar::chart::{self, Chart, Child, Word};
use crate::grammar::words::{refused, words};
use crate::grammar::{INTEGER, NAME, Symbol};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Name, Span, stack::deeper};
use rustc_hash::FxHashMap;

const MOST_LINKS: usize = 16;
const MOST_WORDS: usize = 50_000;

/// The cheapest ways to read an item or a phrase, each a list of the `Forest`'s nodes.
#[derive(Clone, Default)]
struct Readings {
    cost: usize,
    ways: Vec<Vec<usize>>,
}

type Node = (Head, Vec<usize>, Span);

/// Patterns that share their parts, so that equal ones have one number.
#[derive(Default)]
struct Forest {
    nodes: Vec<Node>,
    numbers: FxHashMap<Node, usize>,
}

impl Language {
    /// Something that stands alone, with no definitions.
    pub(super) fn read_alone(
        &self,
        text: &str,
        span: Span,
        start: usize,
    ) -> Result<Pattern, Mistake> {
        self.read(text, span, start, Voice::Text(&Default::default()))
    }

    pub(super) fn read(
        &self,
        text: &str,
        span: Span,
        start: usize,
        mut voice: Voice,
    ) -> Result<Pattern, Mistake> {
        let (notation, is_in_rule) = (&self.notation, matches!(voice, Voice::Rule(_)));
        let parse = |has_signs| {
            let mut words = words(text, span, |before, rest| {
                notation.spellings.next(before, rest, &voice, has_signs, &self.grammar)
            })?;
            if words.len() > MOST_WORDS {
                return Err(Mistake::new(Fault::Past(Limit::Parsing), span));
            }
            words.iter_mut().for_each(|word| {
                word.terminals.retain(|&terminal| !is_in_rule || terminal != notation.hole)
            });
            let chart = chart::parse(&notation.productions, start, &words, MOST_LINKS).map_err(
                |refusal| {
                    refused(refusal, &words, span, |terminal| self.describe(terminal, is_in_rule))
                },
            )?;
            Ok((chart, words))
        };
        // In `x -1`, the sign is an operator after all.
        let may_be_sign = |mistake: &Mistake| text[mistake.span.range()].starts_with('-');
        let (chart, words) = parse(true)
            .or_else(|mistake| if may_be_sign(&mistake) { parse(false) } else { Err(mistake) })?;
        let mut leaf = |terminal, span: Span| {
            let word = &text[span.range()];
            let metavariable = notation.spellings.metavariable(word);
            Ok(match (terminal, metavariable, &mut voice) {
                (INTEGER, ..) => Head::Integer(
                    word.parse().map_err(|_| Mistake::new(Fault::Past(Limit::Integer), span))?,
                ),
                (NAME, ..) => Head::Name(Name::new(word)),
                (_, Some((sort, name)), Voice::Rule(known)) => {
                    Head::Meta(known.number(name, Some(sort)))
                }
                (_, Some((sort, name)), Voice::Text(_)) => Head::Defined(Name::new(&name), sort),
                (_, None, _) => Head::Hole,
            })
        };
        let mut forest = Forest::default();
        let Readings { ways, .. } = self.readings(&chart, &words, span, &mut forest, &mut leaf)?;
        let mut patterns: Vec<Pattern> = ways.iter().map(|way| forest.pattern(way[0])).collect();
        let name = |meta: usize| {
            if let Voice::Rule(known) = &voice { known.0[meta].name.clone() } else { String::new() }
        };
        if let [one, other] = &patterns[..]
            && let texts = differing(one, other).map(|part| Writer::write(part, &self.sorts, &name))
            && texts[0] != texts[1]
        {
            return Err(Mistake::new(Fault::TwoReadings(texts), differing(one, other)[0].span));
        }
        let mut pattern = patterns.swap_remove(0);
        // One `?` may stand for all that follows the arrow.
        if let (Head::Shape(shape), false) = (pattern.head, start == notation.state) {
            pattern.parts.resize_with(self.sorts.shapes[shape].places().count(), || {
                Pattern::leaf(Head::Hole, span)
            });
        }
        // Outside a rule, an operator that the language lacks must not be worked out in silence.
        let operation = pattern
            .descendants()
            .find(|part| matches!(part.head, Head::Operator(_)))
            .map(|part| part.span);
        match operation.filter(|_| !is_in_rule && !pattern.is_condition()) {
            Some(operation) => Err(Mistake::new(Fault::NoSuchTerm, operation)),
            None => Ok(pattern),
        }
    }

    fn describe(&self, terminal: usize, is_in_rule: bool) -> Option<String> {
        let Some(sort) = terminal.checked_sub(self.grammar.terminals.len()) else {
            let is_possible =
                terminal > NAME || self.grammar.uses(terminal) && !(is_in_rule && terminal == NAME);
            return is_possible.then(|| self.grammar.describe(terminal));
        };
        match self.grammar.nonterminals.get(sort) {
            Some(own) if is_in_rule => Some(format!("`{}`", own.names[0])),
            Some(own) => own.map.map(|_| "a map such as `{}`".into()),
            None => self.notation.spellings.closer(terminal).map(|symbol| format!("`{symbol}`")),
        }
    }

    /// Goes over the part of the chart that is in use until nothing changes, since it may have cycles.
    fn readings(
        &self,
        chart: &Chart,
        words: &[Word],
        whole: Span,
        forest: &mut Forest,
        leaf: &mut dyn FnMut(usize, Span) -> Result<Head, Mistake>,
    ) -> Result<Readings, Mistake> {
        let (mut items, mut phrases) =
            (FxHashMap::<usize, Readings>::default(), FxHashMap::<usize, Readings>::default());
        let (used, mut has_changed) = (in_use(chart), true);
        let nothing = Readings { cost: 0, ways: vec![vec![]] };
        while std::mem::take(&mut has_changed) {
            for &(index, phrase) in &used {
                let (item, mut own) =
                    (&chart.items[index], items.remove(&index).unwrap_or_default());
                has_changed |= item.links.is_empty() && own.offer(0, vec![]);
                for link in &item.links {
                    let last = if let Child::Phrase(last) = link.last {
                        phrases.get(&last)
                    } else {
                        Some(&nothing)
                    };
                    let (Some(before), Some(last)) = (items.get(&link.before), last) else {
                        continue;
                    };
                    for (first, rest) in before
                        .ways
                        .iter()
                        .flat_map(|first| last.ways.iter().map(move |rest| (first, rest)))
                    {
                        has_changed |=
                            own.offer(before.cost + last.cost, [&first[..], rest].concat());
                    }
                }
                for (phrase, parts) in phrase
                    .into_iter()
                    .flat_map(|phrase| own.ways.iter().map(move |way| (phrase, way)))
                {
                    let covered = &words[item.origin..chart.phrases[phrase].end];
                    let span = covered
                        .first()
                        .zip(covered.last())
                        .map_or(whole, |(first, last)| first.span.to(last.span));
                    let (action, cost) = self.notation.actions[item.production];
                    let node =
                        match (action, &self.notation.productions.all[item.production].right[..]) {
                            (Action::Word, &[Symbol::Terminal(terminal)]) => {
                                forest.add((leaf(terminal, span)?, vec![], span))
                            }
                            (Action::Pass | Action::Word, _) => parts[0],
                            (Action::Substitute, _) => {
                                forest.add((Head::Update, vec![parts[0], parts[2], parts[1]], span))
                            }
                            (Action::Build(head, first), _) => {
                                let first = first.map(|first| forest.add((first, vec![], span)));
                                forest.add((
                                    head,
                                    first.into_iter().chain(parts.iter().copied()).collect(),
                                    span,
                                ))
                            }
                        };
                    has_changed |=
                        phrases.entry(phrase).or_default().offer(own.cost + cost, vec![node]);
                }
                items.insert(index, own);
            }
        }
        Ok(phrases.remove(&chart.root).unwrap_or_default())
    }
}

/// The items under the root, oldest first, each with the phrase that it completes.
fn in_use(chart: &Chart) -> Vec<(usize, Option<usize>)> {
    let of_phrase =
        |phrase: usize| chart.phrases[phrase].items.iter().map(move |&item| (item, Some(phrase)));
    let (mut used, mut pending) =
        (std::collections::BTreeMap::new(), Vec::from_iter(of_phrase(chart.root)));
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

/// The first parts of two readings that cover the same words, and are put together differently.
fn differing<'a>(mut one: &'a Pattern, mut other: &'a Pattern) -> [&'a Pattern; 2] {
    let key = |pattern: &'a Pattern| pattern.descendants().map(|part| (part.head, part.span));
    while one.head == other.head
        && one.parts.iter().map(|part| part.span).eq(other.parts.iter().map(|part| part.span))
        && let Some(pair) =
            one.parts.iter().zip(&other.parts).find(|(one, other)| !key(one).eq(key(other)))
    {
        (one, other) = pair;
    }
    [one, other]
}

impl Readings {
    /// Whether it was taken.
    fn offer(&mut self, cost: usize, way: Vec<usize>) -> bool {
        if self.ways.is_empty() || cost < self.cost {
            *self = Readings { cost, ways: vec![] };
        }
        let is_taken = cost == self.cost && self.ways.len() < 2 && !self.ways.contains(&way);
        self.ways.extend(is_taken.then_some(way));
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

    fn pattern(&self, number: usize) -> Pattern {
        let (head, parts, span) = &self.nodes[number];
        Pattern {
            head: *head,
            parts: parts.iter().map(|&part| deeper(|| self.pattern(part))).collect(),
            span: *span,
        }
    }
}
