//! Running with a profile, with coverage or with a trace of the calls.

use crate::{Context, calls::Tracer};
use impcore_ast::FileId;
use impcore_ast::impcore::{Def, Test};
use impcore_eval::impcore::{Coverage, Defined, Error, Failure, Interpreter, Profile};

pub enum Watcher {
    None,
    Profile(Profile),
    /// It watches only the tests.
    Coverage(Coverage),
    /// With the source of the predefined functions.
    Calls(Tracer, FileId),
}

impl Watcher {
    pub(super) fn run(
        &mut self,
        interpreter: &mut Interpreter,
        def: &Def,
        host: &mut Context,
    ) -> Result<Option<Defined>, Box<Error>> {
        match self {
            Watcher::Profile(profile) => interpreter.run_profiled(def, profile, host),
            Watcher::Calls(tracer, basis) => {
                let outcome = interpreter.run_noting(def, &mut tracer.calls, *basis, host);
                tracer.show(host);
                outcome
            }
            Watcher::None | Watcher::Coverage(_) => interpreter.run(def, host),
        }
    }

    pub(super) fn run_test<'a>(
        &mut self,
        interpreter: &mut Interpreter,
        test: &'a Test,
        host: &mut Context,
    ) -> Result<(), Failure<'a>> {
        match self {
            Watcher::None => interpreter.run_test(test, host),
            Watcher::Calls(tracer, basis) => {
                let outcome = interpreter.run_test_noting(test, &mut tracer.calls, *basis, host);
                tracer.show(host);
                outcome
            }
            Watcher::Profile(profile) => interpreter.run_test_profiled(test, profile, host),
            Watcher::Coverage(coverage) => interpreter.run_test_covered(test, coverage, host),
        }
    }
}
