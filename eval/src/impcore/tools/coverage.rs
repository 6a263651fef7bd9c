//! The judge that notes which expressions the tests reach.

use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use impcore_ast::{
    Span,
    impcore::{AddedForm, AddedPart, Exp},
};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Coverage {
    reached: FxHashSet<Span>,
}

impl Coverage {
    /// The largest parts of `exp` that no test evaluated, in the order written.
    pub fn gaps(&self, exp: &Exp) -> Vec<Span> {
        let (mut gaps, mut pending) = (vec![], vec![exp]);
        while let Some(exp) = pending.pop() {
            if self.reached.contains(&exp.span) {
                pending.extend(exp.children().rev());
            } else {
                gaps.push(exp.span);
            }
        }
        gaps
    }
}

impl Judge for Coverage {
    fn premise(machine: &mut Machine<Self>, exp: &Exp) -> Outcome {
        machine.judge.reached.insert(exp.span);
        // The names and integers in a rule file's form are never evaluated.
        if let Some(form) =
            machine.amendments.and_then(|amendments| AddedForm::of(exp, amendments.forms()))
        {
            let words =
                exp.children().zip(form.parts_of(exp)).filter(|(_, kind)| *kind != AddedPart::Exp);
            machine.judge.reached.extend(words.map(|(word, _)| word.span));
        }
        machine.eval(exp)
    }

    fn repeat(_: &mut Machine<Self>, _: &Exp, _: impl FnOnce() -> Exp) -> Option<Outcome> {
        None
    }
}
