//! Running a file's tests, and where their results go.

use super::ImpcoreSession;
use super::forms::{Abandoned, report};
use crate::{Context, MOST_FAILED_TESTS};
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{SourceMap, Span};
use impcore_eval::impcore::Failure;
use impcore_messages::{Diagnostic, impcore::summary};

#[derive(Default)]
pub struct TestLog {
    pub entries: Vec<(Span, Verdict)>,
    failures: usize,
}

pub enum Verdict {
    Passed,
    /// With the reason, unless there have been too many.
    Failed(Option<Box<Diagnostic>>),
    /// The run was stopped first.
    NotRun,
}

impl ImpcoreSession {
    pub fn run_tests(&mut self, tests: &[Def], context: &mut Context) -> Result<(), Abandoned> {
        // The run before a derivation is wanted only for its definitions.
        if self.is_deriving || tests.is_empty() {
            return Ok(());
        }
        if let Some(mut log) = self.log.take() {
            for def in tests {
                let verdict = self.verdict(def, log.failures < MOST_FAILED_TESTS, context);
                log.failures += usize::from(matches!(verdict, Verdict::Failed(_)));
                log.entries.push((def.span, verdict));
            }
            self.log = Some(log);
            return Ok(());
        }
        let mut passed = 0;
        for def in tests {
            passed += usize::from(self.passes(def, context)?);
        }
        if !context.is_muted {
            context.say(&format!("{}\n", summary(passed, tests.len())));
        }
        Ok(())
    }

    fn passes(&mut self, def: &Def, context: &mut Context) -> Result<bool, Abandoned> {
        let DefKind::Test(test) = &def.kind else { return Ok(false) };
        match self.watcher.run_test(&mut self.interpreter, test, context) {
            Ok(()) => return Ok(true),
            Err(Failure::Error(_, error)) if error.is_fatal() => {
                report(&error, context, |sources| {
                    self.setting(def.span, sources).runtime_error(&error)
                });
                return Err(Abandoned::Run);
            }
            Err(failure) => context.failed_test(|sources: &SourceMap| {
                self.setting(def.span, sources).failed_test(test, &failure)
            }),
        }
        Ok(false)
    }

    fn verdict(&mut self, def: &Def, explains: bool, context: &mut Context) -> Verdict {
        let (DefKind::Test(test), false) = (&def.kind, self.interrupt.is_raised()) else {
            return Verdict::NotRun;
        };
        let Err(failure) = self.watcher.run_test(&mut self.interpreter, test, context) else {
            return Verdict::Passed;
        };
        let setting = self.setting(def.span, &context.sources);
        Verdict::Failed(explains.then(|| {
            Box::new(
                if let Failure::Error(_, error) = &failure
                    && error.is_fatal()
                {
                    setting.runtime_error(error)
                } else {
                    setting.failed_test(test, &failure)
                },
            )
        }))
    }
}
