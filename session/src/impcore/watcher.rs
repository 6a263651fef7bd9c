//! Running with a profile or with coverage.

use impcore_ast::impcore::{Def, Test};
use impcore_eval::Host;
use impcore_eval::impcore::{Coverage, Defined, Error, Failure, Interpreter, Profile};

pub enum Watcher {
    None,
    Profile(Profile),
    /// It watches only the tests.
    Coverage(Coverage),
}

impl Watcher {
    pub(super) fn run(
        &mut self,
        interpreter: &mut Interpreter,
        def: &Def,
        host: &mut dyn Host,
    ) -> Result<Option<Defined>, Box<Error>> {
        match self {
            Watcher::Profile(profile) => interpreter.run_profiled(def, profile, host),
            Watcher::None | Watcher::Coverage(_) => interpreter.run(def, host),
        }
    }

    pub(super) fn run_test<'a>(
        &mut self,
        interpreter: &mut Interpreter,
        test: &'a Test,
        host: &mut dyn Host,
    ) -> Result<(), Failure<'a>> {
        match self {
            Watcher::None => interpreter.run_test(test, host),
            Watcher::Profile(profile) => interpreter.run_test_profiled(test, profile, host),
            Watcher::Coverage(coverage) => interpreter.run_test_covered(test, coverage, host),
        }
    }
}
