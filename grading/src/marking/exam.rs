//! Running tests, each in its own share of the time.

use crate::clock::Clock;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Name, Span};
use impcore_eval::impcore::{Failure, Value};
use impcore_messages::Diagnostic;
use impcore_session::impcore::{Examiner, ImpcoreSession};
use impcore_session::{Context, MOST_FAILED_TESTS};
use std::{cell::RefCell, rc::Rc, time::Duration};

pub(super) enum Verdict {
    Passed,
    /// With the reason, unless there have been too many or it may not be shown.
    Failed(Option<Box<Diagnostic>>),
}

pub(super) struct Exam {
    pub clock: Rc<Clock>,
    pub verdicts: Vec<(Span, Verdict)>,
    /// How many tests have a claim on the time that is left.
    pub waiting: usize,
    failures: usize,
}

/// A test that ran out of time, and what is needed to try it again.
pub(super) struct Unfinished {
    verdict: usize,
    share: Duration,
    globals: Vec<(Name, Value)>,
}

/// A submission's own tests. Those in a file that it uses run when that file ends.
pub(super) struct OwnTests(RefCell<Exam>);

impl Exam {
    pub(super) fn new(clock: Rc<Clock>, waiting: usize) -> Exam {
        Exam { clock, verdicts: vec![], waiting, failures: 0 }
    }

    pub(super) fn attempt(
        &mut self,
        test: &Def,
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) -> Option<Unfinished> {
        let (share, globals) = (self.clock.share_among(self.waiting), globals(session));
        self.waiting = self.waiting.saturating_sub(1);
        self.clock.allow(share);
        let is_unfinished = self.record(test, session, context);
        is_unfinished.then(|| Unfinished { verdict: self.verdicts.len() - 1, share, globals })
    }

    /// Gives a test the time that others have left over, if that is worth a second try.
    /// `rivals` are the tests that are yet to be tried again, this one included.
    pub(super) fn try_again(
        &mut self,
        test: &Def,
        first: &Unfinished,
        rivals: usize,
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) {
        let share = self.clock.share_among(self.waiting + rivals);
        if share > first.share + first.share / 2 {
            let (later, was_muted) =
                (globals(session), std::mem::replace(&mut context.is_muted, true));
            session.interpreter.reset_globals(&first.globals);
            self.clock.allow(share);
            self.record(test, session, context);
            self.verdicts.swap_remove(first.verdict);
            session.interpreter.reset_globals(&later);
            context.is_muted = was_muted;
        }
    }

    /// True if the time ran out.
    fn record(&mut self, def: &Def, session: &mut ImpcoreSession, context: &mut Context) -> bool {
        let DefKind::Test(test) = &def.kind else { return false };
        let Err(failure) = session.run_test(test, context) else {
            self.verdicts.push((def.span, Verdict::Passed));
            return false;
        };
        let error = if let Failure::Error(_, error) = &failure { Some(error) } else { None };
        let interrupt = error.filter(|error| error.is_fatal());
        // A name that another file lacks is not explained by a definition below the test.
        let culprit =
            error.map(|error| error.culprit.span).filter(|span| span.file != def.span.file);
        let setting = session.setting(
            culprit.map_or(def.span, |span| Span::new(span.file, span.end(), span.end())),
            &context.sources,
        );
        self.failures += 1;
        let is_explained =
            self.failures <= MOST_FAILED_TESTS && !context.sources.is_withheld(def.span);
        let explain = || match interrupt {
            Some(error) => setting.runtime_error(error).into(),
            None => setting.failed_test(test, &failure).into(),
        };
        self.verdicts.push((def.span, Verdict::Failed(is_explained.then(explain))));
        interrupt.is_some()
    }
}

impl OwnTests {
    pub(super) fn new(clock: Rc<Clock>) -> OwnTests {
        OwnTests(RefCell::new(Exam::new(clock, 0)))
    }

    /// Runs the tests of the submission's main file, and gives every verdict.
    pub(super) fn finish(
        &self,
        tests: &[Def],
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) -> Vec<(Span, Verdict)> {
        let mut exam = self.0.borrow_mut();
        exam.waiting = tests.len();
        let unfinished: Vec<_> = tests
            .iter()
            .filter_map(|test| Some((test, exam.attempt(test, session, context)?)))
            .collect();
        for (tried, (test, first)) in unfinished.iter().enumerate() {
            exam.try_again(test, first, unfinished.len() - tried, session, context);
        }
        std::mem::take(&mut exam.verdicts)
    }
}

impl Examiner for OwnTests {
    fn before_form(&self) {
        self.0.borrow().clock.allow_form();
    }

    /// These come before the teacher's, so they draw on the time for top-level forms.
    fn examine(&self, tests: &[Def], session: &mut ImpcoreSession, context: &mut Context) {
        for test in tests {
            self.before_form();
            self.0.borrow_mut().record(test, session, context);
        }
    }
}

pub(super) fn globals(session: &ImpcoreSession) -> Vec<(Name, Value)> {
    session.interpreter.environments().globals.iter().map(|(name, value)| (name, *value)).collect()
}
