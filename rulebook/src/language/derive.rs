//! Writes down the derivation that a search found, or how far it got.

use super::Language;
use super::search::Search;
use super::tables::{Attempt, Halted};
use super::terms::{Met, Term, Terms};
use super::unknowns::Numbering;
use crate::Mistake;
use crate::engine::{Application, Head, Miss, Pattern, Premise};
use crate::failure::{Failure, Obstacle};
use impcore_ast::{Span, stack::deeper};
use impcore_derivation::{Derivation, Recorder, Rule};
use impcore_eval::Limits;
use rustc_hash::FxHashSet;

/// How far an endless search is followed, to show where it goes.
const LEVELS_AT_A_LIMIT: usize = 3;

pub struct Derived {
    pub derivation: Derivation,
    pub failure: Option<Failure>,
    /// Whether it has more nodes than could be shown.
    pub is_cut_off: bool,
}

struct Scribe<'r, 's, 'a> {
    search: &'r mut Search<'s, 'a>,
    recorder: Recorder,
    /// Whether unknowns that are left get some value, as they do in a whole derivation.
    completes: bool,
    is_full: bool,
    span: Span,
}

impl Language {
    pub fn derive(
        &self,
        text: &str,
        span: Span,
        limits: &Limits,
        recorder: Recorder,
    ) -> Result<Derived, Mistake> {
        let mut terms = Terms::new(&self.sorts, limits);
        let goal = terms.written(&self.read_alone(text, span, self.grammar.judgment)?)?;
        let mut search = Search::run(&self.rules, &mut terms, goal);
        let (answer, trail) = (search.tables[0].answers.first().copied(), search.trail());
        let failure = answer.is_none().then(|| search.failure());
        search.terms.lift_limits();
        let mut scribe = Scribe {
            search: &mut search,
            recorder,
            completes: answer.is_some(),
            is_full: false,
            span,
        };
        let written = match answer {
            Some(answer) => scribe.answer(answer, scribe.search.answers[answer].judgment),
            None => {
                scribe.trail(&trail, failure.as_ref().is_some_and(|failure| !failure.is_certain))
            }
        };
        Ok(Derived {
            is_cut_off: scribe.is_full || written.is_err(),
            derivation: scribe.recorder.finish(),
            failure,
        })
    }
}

impl<'a> Search<'_, 'a> {
    /// The tables from the first to the one that stood in the way.
    fn trail(&self) -> Vec<usize> {
        let mut seen = FxHashSet::from_iter([0]);
        let next = |&table: &usize| {
            let next = self.tables[table].furthest.as_ref()?.table?;
            (self.tables[next].answers.is_empty() && seen.insert(next)).then_some(next)
        };
        let most = if self.terms.is_spent { LEVELS_AT_A_LIMIT } else { usize::MAX };
        std::iter::successors(Some(0), next).take(most).collect()
    }

    /// For a search that has no answer.
    pub(super) fn failure(&mut self) -> Failure {
        let (trail, is_certain) = (self.trail(), !self.terms.is_incomplete);
        let is_general = self.terms.node(self.tables[0].goal).is_general;
        let last = self.tables[trail[trail.len() - 1]].furthest.as_ref();
        let obstacle = match last.map(|halted| halted.table) {
            _ if !is_certain && self.terms.has_overflowed && !self.terms.is_spent => {
                Obstacle::TooLarge
            }
            _ if !is_certain => Obstacle::StillSearching,
            None => Obstacle::NoRuleFits,
            Some(None) => Obstacle::FalseCondition,
            Some(Some(_)) => Obstacle::Circle,
        };
        let halted = trail.iter().rev().find_map(|&table| self.tables[table].furthest.clone());
        Failure {
            is_certain,
            is_general,
            premise: halted.map(|halted| self.unmet(&halted)),
            obstacle,
        }
    }

    pub(super) fn unmet(&mut self, halted: &Halted) -> (&'static Rule, Span, String) {
        let application = self.thawed(&halted.attempt);
        let Premise { pattern, is_implied } = &application.rule.premises[halted.premise];
        // Of `? = E(x)`, the user wrote only the right side.
        let is_open = |side: &Pattern| {
            side.metas().any(|meta| {
                application.slots[meta]
                    .is_some_and(|term| matches!(self.terms.node(term).head, Head::Meta(_)))
            })
        };
        let premise =
            if *is_implied && is_open(&pattern.parts[0]) { &pattern.parts[1] } else { pattern };
        let text = self.terms.sorts.text(&self.terms.instance(premise, &application, false));
        (application.rule.printed, premise.span, text)
    }

    /// The application by which an attempt gives this instance of its conclusion.
    pub(super) fn instantiated(
        &mut self,
        attempt: &Attempt,
        judgment: Term,
        completes: bool,
    ) -> Met<Application<'a, Term>> {
        let mut application = self.thawed(attempt);
        let judgment = self.terms.adopted(judgment)?;
        application.fit(&application.rule.conclusion, judgment, self.terms)?;
        let mut numbering = Numbering::default();
        for slot in application.slots.iter_mut().flatten() {
            *slot = if completes {
                self.terms.completed(*slot)
            } else {
                self.terms.settled(*slot, &mut numbering)
            }?;
        }
        Ok(application)
    }
}

impl Scribe<'_, '_, '_> {
    fn answer(&mut self, answer: usize, judgment: Term) -> Met {
        let attempt = self.search.answers[answer].attempt.clone().ok_or(Miss::False)?;
        let application = self.search.instantiated(&attempt, judgment, self.completes)?;
        let judgment = application.build(&application.rule.conclusion, self.search.terms)?;
        self.open(judgment)?;
        let written =
            if self.recorder.is_hiding() { Ok(()) } else { self.premises(&attempt, &application) };
        let terms = &*self.search.terms;
        match written {
            Ok(()) => self.recorder.close(|recorder| terms.pieces(judgment, true, recorder)),
            Err(_) => {
                self.recorder.abandon(true, |recorder| terms.pieces(judgment, true, recorder))
            }
        }
        written
    }

    fn trail(&mut self, tables: &[usize], is_at_limit: bool) -> Met {
        let [table, rest @ ..] = tables else { return Ok(()) };
        let (goal, halted) =
            (self.search.tables[*table].goal, self.search.tables[*table].furthest.clone());
        self.open(goal)?;
        let mut above = || {
            let Some(Halted { attempt, .. }) =
                halted.as_ref().filter(|_| !self.recorder.is_hiding())
            else {
                return Ok(());
            };
            let application = self.search.thawed(attempt);
            self.premises(attempt, &application)?;
            deeper(|| self.trail(rest, is_at_limit))
        };
        let (written, terms) = (above(), &*self.search.terms);
        self.recorder.abandon(is_at_limit || written.is_err(), |recorder| {
            terms.pieces(goal, true, recorder)
        });
        written
    }

    fn open(&mut self, judgment: Term) -> Met {
        let opened = self
            .recorder
            .open(self.span, |recorder| self.search.terms.pieces(judgment, false, recorder));
        self.is_full |= opened.is_err();
        opened.map_err(|_| Miss::False)
    }

    /// Those that are met, in the order written.
    fn premises(&mut self, attempt: &Attempt, application: &Application<Term>) -> Met {
        self.recorder.by(application.rule.printed);
        for (index, premise) in application.rule.premises.iter().enumerate() {
            if let Some(&(_, answer)) = attempt.used.iter().find(|(used, _)| *used == index) {
                let judgment = application.build(&premise.pattern, self.search.terms)?;
                deeper(|| self.answer(answer, judgment))?;
            } else if attempt.met >> index & 1 == 1 && !premise.is_implied {
                let condition =
                    self.search.terms.condition(&premise.pattern, application, &mut self.recorder);
                self.recorder.side_condition(|| condition);
            }
        }
        Ok(())
    }
}
