//! Writes down the derivation that a search found, or how far it got.

use super::Language;
use super::search::{Attempt, Extent, Halted, Search};
use super::terms::{Met, Term, Terms};
use crate::Mistake;
use crate::engine::{Application, Miss};
use crate::failure::Failure;
use impcore_ast::{Span, stack::deeper};
use impcore_derivation::{Derivation, Recorder};
use impcore_eval::Limits;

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
    grounds: bool,
    is_full: bool,
    span: Span,
}

impl Language {
    /// One derivation, or how far the search got. With `most`, one for each answer up to that many.
    pub fn derive(
        &self,
        text: &str,
        span: Span,
        limits: &Limits,
        most: Option<usize>,
        recorder: &dyn Fn() -> Recorder,
    ) -> Result<(Vec<Derived>, Extent), Mistake> {
        let mut terms = Terms::new(&self.signature, limits);
        let judgment = self.syntax().read_alone(text, span, self.grammar.judgment)?;
        let goal = self.evaluate(&judgment, &mut terms)?;
        let (mut search, extent) = Search::up_to(most, &self.program, &mut terms, goal);
        let answers: Vec<usize> = search.found().iter().copied().take(most.unwrap_or(1)).collect();
        if answers.is_empty() {
            return Ok((vec![search.derivation(None, span, recorder())], Extent::Enough));
        }
        Ok((
            answers.into_iter().map(|it| search.derivation(Some(it), span, recorder())).collect(),
            extent,
        ))
    }
}

impl Search<'_, '_> {
    /// That of one of its answers, or with `None` how far it got.
    fn derivation(&mut self, answer: Option<usize>, span: Span, recorder: Recorder) -> Derived {
        let (trail, failure) = (self.trail(), answer.is_none().then(|| self.failure()));
        self.terms.budget.lift();
        let mut scribe =
            Scribe { search: self, recorder, grounds: answer.is_some(), is_full: false, span };
        let written = match answer {
            Some(answer) => {
                scribe.search.as_asked(answer).and_then(|judgment| scribe.answer(answer, judgment))
            }
            None => {
                scribe.trail(&trail, failure.as_ref().is_some_and(|failure| !failure.is_certain))
            }
        };
        Derived {
            is_cut_off: scribe.is_full || written.is_err(),
            derivation: scribe.recorder.finish(),
            failure,
        }
    }

    /// An answer, with the bound names of the question.
    pub(super) fn as_asked(&mut self, answer: usize) -> Met<Term> {
        let (goal, judgment) = (self.tables[0].goal, self.answers[answer].judgment);
        self.terms.forget_unknowns();
        let (goal, answer) = (self.terms.renamed_apart(goal)?, self.terms.renamed_apart(judgment)?);
        match self.terms.unify(goal, answer).is_ok() && self.terms.delayed.is_empty() {
            true => self.terms.canonical_alone(goal),
            false => Ok(judgment),
        }
    }
}

impl Scribe<'_, '_, '_> {
    fn answer(&mut self, answer: usize, asked: Term) -> Met {
        let attempt = self.search.answers[answer].attempt.clone().ok_or(Miss::False)?;
        let application = self.search.instantiated(&attempt, asked, self.grounds)?;
        // The rule may have renamed a binder, which shows only in its premises.
        let judgment = match self.search.terms.node(asked).is_ground {
            true => asked,
            false => application.build(&attempt.clause().conclusion, self.search.terms)?,
        };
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
            let application = attempt.resume(self.search.terms);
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
        attempt.clause().rule.into_iter().for_each(|rule| self.recorder.by(rule));
        let mut answers = attempt.judgments().into_iter().map(|(_, answer)| answer);
        let premises = attempt.clause().premises.iter().zip(&attempt.is_met);
        for (premise, _) in premises.filter(|(premise, is_met)| **is_met && !premise.is_implied) {
            if let Some(answer) = premise.is_judgment().then(|| answers.next()).flatten() {
                let judgment = application.build(&premise.pattern, self.search.terms)?;
                deeper(|| self.answer(answer, judgment))?;
            } else {
                let condition =
                    self.search.terms.condition(&premise.written, application, &mut self.recorder);
                self.recorder.side_condition(|| condition);
            }
        }
        Ok(())
    }
}
