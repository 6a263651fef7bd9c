//! Runs the teacher's file after a submission, and keeps its hidden parts from showing.

use super::exam::{Exam, globals};
use super::scopes::Scopes;
use crate::assignment::{Assignment, Item, Script, Step};
use impcore_ast::{impcore::DefKind, stack::deeper};
use impcore_session::Context;
use impcore_session::impcore::{ImpcoreSession, Watcher};

pub(super) struct TeachersPart {
    pub scopes: Scopes,
    pub exam: Exam,
    /// For each problem, whether its tests are not to be run.
    pub voided: Vec<bool>,
    pub is_for_student: bool,
}

impl TeachersPart {
    pub(super) fn run(
        &mut self,
        assignment: &Assignment,
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) {
        context.tally.make_room();
        self.script(&assignment.script, false, session, context);
        context.is_muted = false;
    }

    /// False if it was abandoned, as a used file is at its first error.
    fn script(
        &mut self,
        script: &Script,
        is_used: bool,
        session: &mut ImpcoreSession,
        context: &mut Context,
    ) -> bool {
        for step in &script.steps {
            let went_well = match step {
                Step::Form(form) => self.form(form, session, context),
                Step::Use(used) => deeper(|| self.script(used, true, session, context)),
            };
            // Under sealed tests, one problem's missing function must not cost the others.
            if !went_well && is_used && self.voided.is_empty() {
                return false;
            }
        }
        self.tests(&script.tests, session, context);
        true
    }

    fn form(&mut self, form: &Item, session: &mut ImpcoreSession, context: &mut Context) -> bool {
        let before = form.is_hidden.then(|| globals(session));
        self.enter(form, session, context);
        self.exam.clock.allow_form();
        let outcome = self.scopes.run(&form.def, session, context);
        if let Some(before) = before {
            // Only what it defines lasts, since a provided function can tell of the teacher's other globals.
            let is_defined = |name| matches!(form.def.kind, DefKind::Val(x, _) if x.name == name);
            let defined = globals(session).into_iter().filter(|(name, _)| is_defined(*name));
            session
                .interpreter
                .reset_globals(&before.into_iter().chain(defined).collect::<Vec<_>>());
        }
        if let Some(error) =
            outcome.as_ref().err().filter(|_| !(form.is_hidden && self.is_for_student))
        {
            context.error(|sources| session.setting(form.def.span, sources).runtime_error(error));
        }
        outcome.is_ok()
    }

    fn tests(&mut self, tests: &[Item], session: &mut ImpcoreSession, context: &mut Context) {
        // What a test reaches would tell of it.
        let skips_hidden = self.is_for_student && matches!(session.watcher, Watcher::Coverage(_));
        let is_skipped = |test: &&Item| {
            test.problem.is_some_and(|index| self.voided[index]) || test.is_hidden && skips_hidden
        };
        let wanted: Vec<&Item> = tests.iter().filter(|test| !is_skipped(test)).collect();
        self.exam.waiting -= tests.len() - wanted.len();
        let mut unfinished = vec![];
        for stretch in wanted.chunk_by(|one, next| one.is_hidden == next.is_hidden) {
            // A submission could note a hidden test's arguments in a global, and print them later.
            let before = stretch[0].is_hidden.then(|| globals(session));
            for &test in stretch {
                self.enter(test, session, context);
                unfinished.extend(
                    self.exam.attempt(&test.def, session, context).map(|first| (test, first)),
                );
            }
            before.inspect(|before| session.interpreter.reset_globals(before));
        }
        for (tried, (test, first)) in unfinished.iter().enumerate() {
            self.enter(test, session, context);
            self.exam.try_again(&test.def, first, unfinished.len() - tried, session, context);
        }
    }

    fn enter(&mut self, item: &Item, session: &mut ImpcoreSession, context: &mut Context) {
        context.is_muted = item.is_hidden;
        self.scopes.enter_problem(item.problem, session);
    }
}
