//! The judge that notes the calls of the user's own functions.

use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::unit_tests::verdict;
use crate::impcore::{Defined, Failure, Interpreter};
use crate::{Host, calls::Calls};
use impcore_ast::FileId;
use impcore_ast::impcore::{Def, Exp, Test, UserFunction};
use impcore_ast::text::{joined, shortened};

struct Note<'a> {
    calls: &'a mut Calls,
    /// The source of the predefined functions.
    basis: FileId,
}

impl Interpreter {
    #[doc(hidden)]
    pub fn run_noting(
        &mut self,
        def: &Def,
        calls: &mut Calls,
        basis: FileId,
        host: &mut dyn Host,
    ) -> Outcome<Option<Defined>> {
        self.definition(def, &mut Note { calls, basis }, host)
    }

    #[doc(hidden)]
    pub fn run_test_noting<'a>(
        &mut self,
        test: &'a Test,
        calls: &mut Calls,
        basis: FileId,
        host: &mut dyn Host,
    ) -> Result<(), Failure<'a>> {
        verdict(test, |exp| self.evaluate(exp, &mut Note { calls, basis }, host))
    }
}

impl Judge for Note<'_> {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        machine.eval(exp)
    }

    fn body(machine: &mut Machine<Self>, function: &UserFunction) -> Outcome {
        if function.name.span.file == machine.judge.basis {
            return machine.eval(&function.body);
        }
        let actuals = machine
            .formals
            .bindings()
            .iter()
            .take(function.formals.len())
            .map(|(_, value)| value.to_string());
        let words = [function.name.to_string()].into_iter().chain(actuals);
        machine.judge.calls.enter(|| format!("({})", shortened(joined(words, " "), 200)));
        let outcome = machine.eval(&function.body);
        machine.judge.calls.leave(|| outcome.as_ref().ok().map(ToString::to_string));
        outcome
    }

    fn repeat(_: &mut Machine<Self>, _: &Exp, _: impl FnOnce() -> Exp) -> Option<Outcome> {
        None
    }
}
