//! Answers the evaluator, which asks the file's rules before its own.

use super::Changes;
use super::run::{Outcome, Run};
use impcore_ast::Name;
use impcore_ast::impcore::{AddedForm, Def, Exp};
use impcore_derivation::Rule;
use impcore_eval::impcore::Functions;
use impcore_eval::impcore::amendments::{Amendments, Controls};

impl Amendments for Changes {
    fn evaluate<'e>(
        &self,
        exp: &'e Exp,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome> {
        Run::new(self, machine, functions, exp).expression()
    }

    fn define<'e>(
        &self,
        def: &'e Def,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome> {
        Run::new(self, machine, functions, def.exps().first()?).definition(def)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.in_force.clone()
    }

    fn forms(&self) -> &[AddedForm] {
        &self.forms.added
    }

    fn names(&self) -> Option<&[Name]> {
        self.names.as_deref()
    }
}
