//! Looks for a judgment that only one of two languages derives.

use super::Language;
use super::search::Search;
use super::signature::{Alternative, Kind, Signature};
use super::terms::Terms;
use crate::Fault;
use crate::engine::{Head, Pattern};
use crate::small::{Effort, Numbers, Picks, Plan, Ranking, Searched, Trial, search};
use impcore_ast::{FileId, Name, Span};
use impcore_eval::Limits;
use std::hash::{Hash, Hasher};

/// Of the ways to solve one question.
const MOST_ANSWERS: usize = 4;
const MOST_BINDINGS: usize = 2;
const MOST_ITEMS: usize = 3;
/// A search's steps are far shorter than a call.
const STEPS_PER_UNIT: usize = 16;
const COST_OF_A_CHARACTER: usize = 16;

/// A judgment whose results are `?`, in the grammar of one side.
pub struct Question {
    text: String,
    pattern: Pattern,
    side: usize,
}

impl Hash for Question {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.text.hash(hasher);
    }
}

struct Questions<'a> {
    signature: &'a Signature,
    ranking: Ranking,
    numbers: Numbers,
    names: [Name; 2],
}

impl Language {
    /// Whatever either derives for a question is put to the other. It fails with the judgment, and the one that derives it.
    pub fn compare(
        languages: [&Language; 2],
        limits: &Limits,
        plan: Plan,
    ) -> Searched<Option<Question>, (String, usize)> {
        let premises = || {
            languages
                .iter()
                .flat_map(|language| &language.program.rules)
                .flat_map(|rule| rule.patterns())
        };
        let constant = |part: &Pattern| {
            if let Head::Integer(integer) = part.head { integer.try_into().ok() } else { None }
        };
        let constants: Vec<i32> =
            premises().flat_map(Pattern::descendants).filter_map(constant).collect();
        let questions = languages.map(|language| Questions::new(&language.signature, &constants));
        let make = |picks: &mut Picks| {
            let side = picks.below(2);
            let pattern = questions[side].term(languages[side].signature.judgment, 0, picks)?;
            Some(Question { text: languages[side].signature.text(&pattern), pattern, side })
        };
        let is_one_grammar = languages[0].listing() == languages[1].listing();
        search(plan, vec![], make, |question, effort| {
            let (Some(question), mut is_settled) = (question, true) else { return Trial::Void };
            let answers = [0, 1].map(|side| match is_one_grammar || side == question.side {
                true => languages[side].answers(&question.pattern, limits, effort),
                false => languages[side].answers_to_text(&question.text, limits, effort),
            });
            let mut ask =
                |side: usize, text: &str| languages[side].answers_to_text(text, limits, effort);
            for side in 0..2 {
                is_settled &= answers[side].is_some();
                let theirs = answers[1 - side].as_deref().unwrap_or_default();
                for judgment in
                    answers[side].iter().flatten().filter(|judgment| !theirs.contains(judgment))
                {
                    match ask(1 - side, judgment) {
                        Some(none)
                            if none.is_empty()
                                && ask(side, judgment).is_some_and(|own| !own.is_empty()) =>
                        {
                            return Trial::Fails((judgment.clone(), side));
                        }
                        other => is_settled &= other.is_some_and(|found| !found.is_empty()),
                    }
                }
            }
            if is_settled { Trial::Holds } else { Trial::CutShort }
        })
    }

    fn answers_to_text(
        &self,
        text: &str,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Option<Vec<String>> {
        effort.spend(COST_OF_A_CHARACTER * text.len());
        match self.syntax().read_alone(
            text,
            Span::new(FileId::default(), 0, text.len()),
            self.grammar.judgment,
        ) {
            Ok(question) => self.answers(&question, limits, effort),
            Err(mistake) => matches!(mistake.fault, Fault::Unexpected { .. }).then(Vec::new),
        }
    }

    /// The first few. `None` if there is none, and yet there might be.
    fn answers(
        &self,
        question: &Pattern,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Option<Vec<String>> {
        let mut terms = Terms::new(&self.signature, limits);
        let goal = self.evaluate(question, &mut terms).ok()?;
        let search = Search::run_for(MOST_ANSWERS, &self.program, &mut terms, goal);
        let found: Vec<_> = search.tables[0]
            .answers
            .iter()
            .map(|&answer| search.answers[answer].judgment)
            .collect();
        let is_ground = !found.is_empty() || !terms.budget.is_incomplete;
        effort.spend(terms.budget.spent / STEPS_PER_UNIT);
        terms.budget.lift();
        let mut written = |judgment| {
            let whole =
                terms.renamed_apart(judgment).and_then(|judgment| terms.grounded(judgment)).ok()?;
            Some(terms.text(whole))
        };
        found.into_iter().map(&mut written).collect::<Option<_>>().filter(|_| is_ground)
    }
}

impl<'a> Questions<'a> {
    fn new(signature: &'a Signature, constants: &[i32]) -> Questions<'a> {
        // A map or a list may be empty, so it needs no part.
        let needs = |one: &Alternative| {
            if matches!(one.kind, Kind::Map | Kind::List(_)) { vec![] } else { one.parts.clone() }
        };
        let alternatives: Vec<_> =
            signature.alternatives.iter().map(|own| own.iter().map(needs).collect()).collect();
        Questions {
            signature,
            ranking: Ranking::new(&alternatives),
            numbers: Numbers::any(constants, false),
            names: signature.some_names(),
        }
    }

    fn term(&self, sort: usize, depth: u32, picks: &mut Picks) -> Option<Pattern> {
        let (span, deeper) = (Span::default(), depth + 2);
        picks.group(|picks| {
            let one = &self.signature.alternatives[sort][self.ranking.pick(sort, depth, picks)?];
            Some(match one.kind {
                Kind::Integer => {
                    Pattern::leaf(Head::Integer(self.numbers.integer(picks).into()), span)
                }
                Kind::Name => {
                    Pattern::leaf(Head::Name(self.names[picks.below(self.names.len())]), span)
                }
                Kind::Map => {
                    let count = picks.leaning(MOST_BINDINGS + 1, |luck| {
                        if depth < 4 { luck.u8(..=MOST_BINDINGS as u8 + 1).into() } else { 0 }
                    });
                    (0..count).try_fold(Pattern::leaf(Head::Empty, span), |map, _| {
                        let [key, value] =
                            [0, 1].map(|part| self.term(one.parts[part], deeper + 2, picks));
                        Some(Pattern { head: Head::Update, parts: vec![map, key?, value?], span })
                    })?
                }
                Kind::List(separator) => {
                    let count = picks.leaning(MOST_ITEMS + 1, |luck| {
                        if depth < 8 { luck.u8(..=MOST_ITEMS as u8).into() } else { 0 }
                    });
                    let items = (0..count).map(|_| self.term(one.parts[0], depth, picks));
                    Pattern {
                        head: Head::List(separator),
                        parts: items.collect::<Option<_>>()?,
                        span,
                    }
                }
                Kind::Shape(shape) => {
                    let own = &self.signature.shapes[shape];
                    let inputs = if own.is_judgment() { own.inputs() } else { usize::MAX };
                    let mut part = |(place, &sort): (usize, &usize)| match place < inputs {
                        true => {
                            self.term(sort, if own.is_judgment() { depth } else { deeper }, picks)
                        }
                        false => Some(Pattern::leaf(Head::Hole, span)),
                    };
                    Pattern {
                        head: Head::Shape(shape),
                        parts: one
                            .parts
                            .iter()
                            .enumerate()
                            .map(&mut part)
                            .collect::<Option<_>>()?,
                        span,
                    }
                }
            })
        })
    }
}
