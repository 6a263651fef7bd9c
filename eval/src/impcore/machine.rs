//! The abstract machine's state, and the bookkeeping that the rules leave unsaid.

pub(crate) use super::error::Outcome;

use super::judge::Judge;
use super::tools::amendments::{Amendments, Held};
use super::tools::native::{Engine, Entry, State};
use super::{Error, Formals, Function, Functions, Globals, Problem, Value};
use crate::{Host, Meter, Stop, stack::Stack};
use impcore_ast::impcore::{Exp, UserFunction};
use impcore_ast::{Dialect, Name, limits::has_memory_for, text::joined, text::shortened};
use std::rc::Rc;

/// The machine while it evaluates one top-level form. φ cannot change meanwhile.
pub(crate) struct Machine<'a, J> {
    pub(crate) globals: &'a mut Globals,
    pub(crate) functions: &'a Functions,
    pub(crate) formals: Formals,
    /// The values of the arguments of every unfinished call.
    pub(crate) actuals: Vec<Value>,
    pub(crate) dialect: Dialect,
    pub(crate) judge: &'a mut J,
    pub(crate) host: &'a mut dyn Host,
    pub(crate) meter: Meter,
    pub(super) stack: Stack,
    /// How many actuals and formals there is known to be memory for.
    pub(super) room: usize,
    pub(super) engine: Option<&'a mut (dyn Engine + 'static)>,
    pub(super) amendments: Option<&'a dyn Amendments>,
    /// Whether the amendments have left the next expression to the core.
    pub(super) goes_by_hand: bool,
    pub(super) held: &'a mut Held,
    /// An outcome that is no integer, on its way out of a call in `registers.rs`.
    pub(super) set_aside: Outcome,
}

/// What [`Machine::leave`] needs to undo [`Machine::enter`].
pub(crate) struct Frame {
    first_actual: usize,
    callers_base: usize,
}

impl<J: Judge> Machine<'_, J> {
    /// Counts steps towards the limit, on account of `exp`.
    #[inline]
    pub(crate) fn spend(&mut self, steps: i64, exp: &Exp) -> Outcome<()> {
        self.meter.spend(steps).map_err(|stop| self.stopped(stop, exp))
    }

    /// One premise for each argument, in order. Gives where their values start in `actuals`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn evaluate_actuals<'e>(
        &mut self,
        actuals: impl IntoIterator<Item = &'e Exp>,
    ) -> Outcome<usize> {
        let first = self.actuals.len();
        for actual in actuals {
            // A rule further out may catch the error, and must find the stack as it left it.
            let value = self.premise(actual).inspect_err(|_| self.actuals.truncate(first))?;
            self.actuals.push(value);
        }
        Ok(first)
    }

    /// Makes ρ be {x₁ ↦ v₁, …, xₙ ↦ vₙ}, for the actuals from `first_actual` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enter(
        &mut self,
        call: &Exp,
        function: &Rc<UserFunction>,
        first_actual: usize,
    ) -> Outcome<Frame> {
        let found = self.actuals.len() - first_actual;
        let entered = match found == function.formals.len() {
            true if self.actuals.len() + self.formals.total() > self.room && !self.find_room() => {
                Err(self.stopped(Stop::Stack, call))
            }
            true => self.meter.enter().map_err(|stop| self.stopped(stop, call)),
            false => Err(self.wrong_count(Function::User(function.clone()), found, call)),
        };
        entered.inspect_err(|_| self.actuals.truncate(first_actual))?;
        let callers_base = self.formals.push(&function.formals, &self.actuals[first_actual..]);
        Ok(Frame { first_actual, callers_base })
    }

    /// A deep recursion with many arguments can fill memory before it fills the stack.
    #[cold]
    fn find_room(&mut self) -> bool {
        let values = self.actuals.len() + self.formals.total();
        let has_room = has_memory_for(4 * values * size_of::<(Name, Value)>());
        self.room = if has_room { values + values / 2 } else { self.room };
        has_room
    }

    /// Throws the callee's ρ away. An error on its way out notes the call.
    #[inline]
    pub(crate) fn leave(
        &mut self,
        call: &Exp,
        function: &UserFunction,
        frame: Frame,
        mut outcome: Outcome,
    ) -> Outcome {
        if let Err(error) = &mut outcome {
            note_call(error, call, function, &self.actuals[frame.first_actual..]);
        }
        self.meter.leave();
        self.formals.pop(frame.callers_base);
        self.actuals.truncate(frame.first_actual);
        outcome
    }

    #[cold]
    pub(crate) fn stuck(&self, problem: Problem, culprit: &Exp) -> Box<Error> {
        Error::new(
            problem,
            culprit,
            self.formals.bindings().iter().map(|(name, _)| *name).collect(),
        )
    }

    #[cold]
    pub(crate) fn stopped(&self, stop: Stop, culprit: &Exp) -> Box<Error> {
        self.stuck(Problem::Stopped(stop), culprit)
    }

    #[cold]
    pub(super) fn wrong_count(&self, function: Function, found: usize, call: &Exp) -> Box<Error> {
        self.stuck(Problem::ArgumentCount { function, found }, call)
    }

    #[cold]
    pub(super) fn eval_on_new_stack(&mut self, exp: &Exp) -> Outcome {
        let full = self.stack;
        let grown = full.grow(|fresh| {
            self.stack = fresh;
            self.eval(exp)
        });
        self.stack = full;
        grown.unwrap_or_else(|stop| Err(self.stopped(stop, exp)))
    }

    /// Offers a function's body or the rest of a loop to the native engine, if there is one.
    #[inline]
    pub(super) fn try_native(&mut self, entry: Entry) -> Option<Outcome> {
        let Machine { engine, globals, functions, formals, meter, host, dialect, .. } = self;
        let engine = engine.as_mut()?;
        engine.evaluate(
            entry,
            State { globals, functions, formals, meter, host: *host, dialect: *dialect },
        )
    }
}

#[cold]
fn note_call(error: &mut Error, call: &Exp, function: &UserFunction, actuals: &[Value]) {
    error.trace.record(call.span, || match &actuals[..function.formals.len()] {
        [] => format!("({})", function.name),
        values => format!("({} {})", function.name, shortened(joined(values, " "), 60)),
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Limits, Silent, impcore::Interpreter};
    use impcore_ast::impcore::{DefKind, ExpKind};
    use impcore_ast::{Extension, FileId};

    /// Makes `(begin e)` give 0 if `e` goes wrong, as a student's `break` or `try` would.
    struct Catching;

    impl Judge for Catching {
        fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
            let outcome = machine.eval(exp);
            if matches!(exp.kind, ExpKind::Begin(_)) {
                outcome.or(Ok(Value::Int(0)))
            } else {
                outcome
            }
        }
    }

    #[test]
    fn a_premise_that_ends_abruptly_leaves_no_arguments_behind() {
        let plain = Dialect::default();
        for dialect in
            [plain, plain.with(Extension::RightToLeft), plain.with(Extension::ByReference)]
        {
            for abrupt in ["(f 7 oops 8)", "(f 7 8)", "(print 7 oops 8)", "(deep 7)"] {
                let text = format!(
                    "(define f (a b c) (+ a (+ b c))) (define deep (n) (deep n)) (f 1 (begin {abrupt}) 2)"
                );
                let mut interpreter =
                    Interpreter::new(dialect, Limits { depth: 5, ..Limits::default() });
                let mut value = None;
                for form in impcore_parser::impcore::parse(&text, FileId::default(), dialect) {
                    if let DefKind::Exp(exp) = &form.def.kind {
                        value = interpreter.evaluate(exp, &mut Catching, &mut Silent).ok();
                    } else {
                        interpreter.run(&form.def, &mut Silent).unwrap();
                    }
                }
                assert_eq!(value, Some(Value::Int(3)), "{abrupt} in {dialect}");
            }
        }
    }
}
