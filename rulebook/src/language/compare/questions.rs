//! Makes judgments whose results are `?`, to put to two languages.
//!
//! Few random terms have derivations, so most questions follow the rules. To make an `e₁ e₂` for a rule that needs
//! `e₁ ⇓ ⟨x, e, E⟩`, the `e₁` is made from the conclusion of some rule that could give a closure.
//! The rules that the other language lacks are taken most often.

use crate::engine::{Head, Pattern};
use crate::language::elaborate::Clause;
use crate::language::signature::{Alternative, Kind, Signature, SortSet};
use crate::small::{Numbers, Picks, Ranking};
use impcore_ast::{Name, Span};
use impcore_derivation::Rule;
use std::rc::Rc;

const MOST_BINDINGS: usize = 2;
const MOST_ITEMS: usize = 3;
/// What each level of a term adds to the depth that [`Ranking`] goes by.
const LEVEL: u32 = 2;
/// Below this, terms come from the grammar alone.
const DEEPEST_BY_RULE: u32 = 3 * LEVEL;

pub(super) struct Questions<'a> {
    signature: &'a Signature,
    /// Those with the fewest premises first.
    rules: Vec<&'a Clause>,
    /// The places among them of those that the other language lacks.
    distinctive: Vec<usize>,
    ranking: Ranking,
    numbers: Numbers,
    names: [Name; 2],
}

impl<'a> Questions<'a> {
    /// `others` are the other language's rules, and `constants` the integers that are worth trying.
    pub(super) fn new(
        signature: &'a Signature,
        rules: &'a [Rc<Clause>],
        others: &[&Rule],
        constants: &[i32],
    ) -> Self {
        // A map or a list may be empty, so it needs no part.
        let needs = |one: &Alternative| {
            if matches!(one.kind, Kind::Map | Kind::List(_)) { vec![] } else { one.parts.clone() }
        };
        let alternatives: Vec<_> =
            signature.alternatives.iter().map(|own| own.iter().map(needs).collect()).collect();
        let mut rules: Vec<&Clause> = rules.iter().map(Rc::as_ref).collect();
        rules.sort_by_key(|clause| clause.premises.len());
        let is_shared = |rule: &Rule| {
            others
                .iter()
                .any(|other| (other.premises, other.conclusion) == (rule.premises, rule.conclusion))
        };
        Questions {
            signature,
            distinctive: (0..rules.len())
                .filter(|&place| !rules[place].rule.is_some_and(is_shared))
                .collect(),
            rules,
            ranking: Ranking::new(&alternatives),
            numbers: Numbers::any(constants, false),
            names: signature.some_names(),
        }
    }

    pub(super) fn question(&self, picks: &mut Picks) -> Option<Pattern> {
        if self.rules.is_empty() || picks.leaning(2, |luck| usize::from(luck.u8(..4) > 0)) == 0 {
            return self.by_grammar(self.signature.judgment, 0, picks);
        }
        let all: Vec<usize> = (0..self.rules.len()).collect();
        let clause = self.pick_rule(&all, 0, picks)?;
        let judgments = SortSet::of(self.signature.judgment);
        self.instance(
            &clause.conclusion,
            judgments,
            clause,
            &mut vec![None; clause.metavariables.0.len()],
            0,
            picks,
        )
    }

    /// A part of a clause's conclusion, whose place allows these sorts, with a term for each metavariable.
    fn instance(
        &self,
        pattern: &Pattern,
        sorts: SortSet,
        clause: &Clause,
        chosen: &mut Vec<Option<Pattern>>,
        depth: u32,
        picks: &mut Picks,
    ) -> Option<Pattern> {
        if let Some(meta) = pattern.as_meta() {
            if chosen[meta].is_none() {
                // One that elaboration made has no sort of its own.
                let sort = clause.metavariables.0[meta]
                    .sort
                    .or_else(|| sorts.iter().nth(picks.below(sorts.iter().count().max(1))))?;
                chosen[meta] = Some(self.for_metavariable(meta, sort, clause, depth, picks)?);
            }
            return chosen[meta].clone();
        }
        let (kind, mut parts) = (Kind::of(pattern.head)?, vec![]);
        let (inputs, depth) = self.inputs_and_depth(pattern.head, depth);
        for (place, part) in pattern.parts.iter().enumerate() {
            parts.push(match place < inputs {
                true => self.instance(
                    part,
                    self.signature.part_sorts(sorts, kind, place),
                    clause,
                    chosen,
                    depth,
                    picks,
                )?,
                false => Pattern::leaf(Head::Hole, Span::default()),
            });
        }
        Some(Pattern { head: pattern.head, parts, span: Span::default() })
    }

    /// It is taken from the conclusion of a rule. If a premise is about it, that is a rule which could meet the premise.
    fn for_metavariable(
        &self,
        meta: usize,
        sort: usize,
        clause: &Clause,
        depth: u32,
        picks: &mut Picks,
    ) -> Option<Pattern> {
        let signature = self.signature;
        let inputs = |judgment: &Pattern| {
            self.inputs_and_depth(judgment.head, 0).0.min(judgment.parts.len())
        };
        let mut premises =
            clause.premises.iter().filter(|it| it.is_judgment()).map(|it| &it.pattern);
        let about = premises.find_map(|it| {
            Some((it, it.parts[..inputs(it)].iter().position(|part| part.as_meta() == Some(meta))?))
        });
        // The body of a function has no premise yet, but it will be the subject of a judgment like this one.
        let subject = inputs(&clause.conclusion)
            .checked_sub(1)
            .filter(|_| signature.alternatives[sort].iter().any(|it| !it.parts.is_empty()));
        let found = about.or(subject.map(|place| (&clause.conclusion, place)));
        let Some((judgment, place)) = found.filter(|_| (1..=DEEPEST_BY_RULE).contains(&depth))
        else {
            return self.by_grammar(sort, depth, picks);
        };
        let could_serve = |&rule: &usize| {
            let (other, mut results) = (self.rules[rule], inputs(judgment)..judgment.parts.len());
            let names = [&clause.metavariables, &other.metavariables];
            other.conclusion.head == judgment.head
                && signature.may_have(&other.conclusion.parts[place], sort, &other.metavariables)
                && (about.is_none()
                    || results.all(|it| {
                        signature
                            .may_agree([&judgment.parts[it], &other.conclusion.parts[it]], names)
                    }))
        };
        let fitting: Vec<usize> = (0..self.rules.len()).filter(could_serve).collect();
        picks.group(|picks| match self.pick_rule(&fitting, depth, picks) {
            Some(other) => {
                let mut chosen = vec![None; other.metavariables.0.len()];
                self.instance(
                    &other.conclusion.parts[place],
                    SortSet::of(sort),
                    other,
                    &mut chosen,
                    depth,
                    picks,
                )
            }
            None => self.by_grammar(sort, depth, picks),
        })
    }

    /// One of the rules at these places. The deeper it is, the likelier it is to ask for no judgment.
    fn pick_rule(&self, places: &[usize], depth: u32, picks: &mut Picks) -> Option<&'a Clause> {
        let chance = |luck: &mut fastrand::Rng| {
            let is_leaf =
                |rule: usize| !self.rules[rule].premises.iter().any(|it| it.is_judgment());
            let (wants_leaf, wants_distinctive) =
                (luck.u32(..DEEPEST_BY_RULE) < depth, luck.bool());
            let is_wanted = |&at: &usize| match wants_leaf {
                true => is_leaf(places[at]),
                false => !wants_distinctive || self.distinctive.contains(&places[at]),
            };
            let wanted: Vec<usize> = (0..places.len()).filter(is_wanted).collect();
            luck.choice(wanted).unwrap_or_else(|| luck.u32(..places.len().max(1) as u32) as usize)
        };
        Some(self.rules[*places.get(picks.leaning(places.len().max(1), chance))?])
    }

    fn by_grammar(&self, sort: usize, depth: u32, picks: &mut Picks) -> Option<Pattern> {
        let span = Span::default();
        picks.group(|picks| {
            let one = &self.signature.alternatives[sort][self.ranking.pick(sort, depth, picks)?];
            let mut length = |most: usize, deepest: u32| {
                picks.leaning(most + 1, |luck| {
                    if depth < deepest { luck.u8(..=most as u8 + 1).into() } else { 0 }
                })
            };
            Some(match one.kind {
                Kind::Integer => {
                    Pattern::leaf(Head::Integer(self.numbers.integer(picks).into()), span)
                }
                Kind::Name => {
                    Pattern::leaf(Head::Name(self.names[picks.below(self.names.len())]), span)
                }
                Kind::Map => (0..length(MOST_BINDINGS, 2 * LEVEL)).try_fold(
                    Pattern::leaf(Head::Empty, span),
                    |map, _| {
                        let [key, value] = [0, 1]
                            .map(|part| self.by_grammar(one.parts[part], depth + 2 * LEVEL, picks));
                        Some(Pattern { head: Head::Update, parts: vec![map, key?, value?], span })
                    },
                )?,
                Kind::List(separator) => {
                    let items = (0..length(MOST_ITEMS, 4 * LEVEL))
                        .map(|_| self.by_grammar(one.parts[0], depth, picks));
                    Pattern {
                        head: Head::List(separator),
                        parts: items.collect::<Option<_>>()?,
                        span,
                    }
                }
                Kind::Shape(shape) => {
                    let (inputs, depth) = self.inputs_and_depth(Head::Shape(shape), depth);
                    let parts =
                        one.parts.iter().enumerate().map(|(place, &sort)| match place < inputs {
                            true => self.by_grammar(sort, depth, picks),
                            false => Some(Pattern::leaf(Head::Hole, span)),
                        });
                    Pattern { head: Head::Shape(shape), parts: parts.collect::<Option<_>>()?, span }
                }
            })
        })
    }

    /// How many of its parts are to be made, and how deep those are. A judgment's results are left as `?`.
    fn inputs_and_depth(&self, head: Head, depth: u32) -> (usize, u32) {
        let shape =
            if let Head::Shape(shape) = head { Some(&self.signature.shapes[shape]) } else { None };
        shape
            .filter(|shape| shape.is_judgment())
            .map_or((usize::MAX, depth + LEVEL), |shape| (shape.inputs(), depth))
    }
}
