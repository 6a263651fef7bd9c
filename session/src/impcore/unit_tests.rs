//! Running a file's tests, and where their results go.

use super::ImpcoreSession;
use super::forms::Abandoned;
use crate::Context;
use impcore_ast::SourceMap;
use impcore_ast::impcore::{Def, DefKind, Test};
use impcore_eval::impcore::Failure;
use impcore_messages::impcore::summary;

/// Takes over a file's tests, and gives each of its forms only so much time.
pub trait Examiner {
    fn before_form(&self);

    fn examine(&self, tests: &[Def], session: &mut ImpcoreSession, context: &mut Context);
}

impl ImpcoreSession {
    pub(super) fn run_tests(
        &mut self,
        tests: &[Def],
        context: &mut Context,
    ) -> Result<(), Abandoned> {
        if self.skips_tests || tests.is_empty() {
            return Ok(());
        }
        if let Some(examiner) = self.examiner.clone() {
            examiner.examine(tests, self, context);
            return Ok(());
        }
        let mut passed = 0;
        for def in tests {
            let has_passed = self.passes(def, context)?;
            context.tested(def.span, has_passed);
            passed += usize::from(has_passed);
        }
        if !context.is_muted {
            context.say(&format!("{}\n", summary(passed, tests.len())));
        }
        Ok(())
    }

    fn passes(&mut self, def: &Def, context: &mut Context) -> Result<bool, Abandoned> {
        let DefKind::Test(test) = &def.kind else { return Ok(false) };
        match self.run_test(test, context) {
            Ok(()) => return Ok(true),
            Err(Failure::Error(_, error)) if error.is_fatal() => {
                self.report_error(&error, def.span, context);
                return Err(Abandoned::Run);
            }
            Err(ref failure @ Failure::Error(_, ref error))
                if context.tally.has_room_for_test() =>
            {
                let setting = self.setting(def.span, &context.sources);
                let (cause, message) =
                    (setting.runtime_error(error), setting.failed_test(test, failure));
                self.shown_for_run(&cause, message, context)
                    .into_iter()
                    .for_each(|shown| context.failed_test(|_| shown));
            }
            Err(failure) => context.failed_test(|sources: &SourceMap| {
                self.setting(def.span, sources).failed_test(test, &failure)
            }),
        }
        Ok(false)
    }

    pub fn run_test<'a>(
        &mut self,
        test: &'a Test,
        context: &mut Context,
    ) -> Result<(), Failure<'a>> {
        self.watcher.run_test(&mut self.interpreter, test, context)
    }
}
