//! How the premises of a rule get established.
//!
//! Each rule is written once, and asks its judge for each premise. Running evaluates the premise.
//! Deriving evaluates and records it. Verifying takes it from the student's tree.

use super::machine::{Machine, Outcome};
use super::tools::native::Entry;
use impcore_ast::impcore::{Exp, UserFunction};
use impcore_derivation::{Bookmark, Recorder, Rule, SideCondition};
use impcore_proofs::unknowns::Facts;

pub(crate) trait Judge: Sized {
    /// False if no extension that replaces a core rule can be on, which saves asking.
    const MAY_REPLACE_RULES: bool = true;

    /// Establishes ⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩: gives v, and leaves ξ′ and ρ′ in the machine.
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome;

    /// The premise that evaluates the body of a function.
    fn body(machine: &mut Machine<Self>, function: &UserFunction) -> Outcome {
        Self::premise(machine, &function.body)
    }

    /// The last premise of a loop's rule, which is about the `rest` of that loop.
    /// A judge that keeps no tree gives `None`, and the rule goes round in constant space.
    fn repeat(
        machine: &mut Machine<Self>,
        _this_loop: &Exp,
        rest: impl FnOnce() -> Exp,
    ) -> Option<Outcome> {
        Some(Self::premise(machine, &rest()))
    }

    /// What is assumed, if a value may be unknown.
    fn facts(&self) -> Option<&Facts> {
        None
    }

    /// Hears which rule is being applied.
    fn by(&mut self, _rule: &'static Rule) {}

    /// Hears a side condition that holds.
    fn given(&mut self, _condition: impl FnOnce() -> SideCondition) {}

    /// The last three serve only rule files, whose rules are tried and may turn out not to apply.
    fn claimed_rule(&self) -> Option<&str> {
        None
    }

    fn recorder(&mut self) -> Option<&mut Recorder> {
        None
    }

    fn rewind(&mut self, _bookmark: Bookmark) {}
}

/// What a rule says to its judge.
impl<J: Judge> Machine<'_, J> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn premise(&mut self, exp: &Exp) -> Outcome {
        J::premise(self, exp)
    }

    pub(crate) fn by(&mut self, rule: &'static Rule) {
        self.judge.by(rule);
    }

    pub(crate) fn given(&mut self, condition: impl FnOnce() -> SideCondition) {
        self.judge.given(condition);
    }
}

/// The judge that just runs the program. It hears nothing, so that part compiles to nothing.
pub(super) struct Run<const MAY_REPLACE_RULES: bool>;

impl<const MAY_REPLACE_RULES: bool> Judge for Run<MAY_REPLACE_RULES> {
    const MAY_REPLACE_RULES: bool = MAY_REPLACE_RULES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        machine.eval(exp)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn body(machine: &mut Machine<Self>, function: &UserFunction) -> Outcome {
        match machine.try_native(Entry::Body(function)) {
            Some(outcome) => outcome,
            None => machine.eval(&function.body),
        }
    }

    #[inline]
    fn repeat(
        machine: &mut Machine<Self>,
        this_loop: &Exp,
        _: impl FnOnce() -> Exp,
    ) -> Option<Outcome> {
        machine.try_native(Entry::Loop(this_loop))
    }
}
