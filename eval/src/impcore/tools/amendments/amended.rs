//! What the interpreter does for a rule file, between top-level forms.

use super::{Amendments, Controls};
use crate::Host;
use crate::impcore::judge::{Judge, Run};
use crate::impcore::{Functions, Interpreter, error::Outcome};
use impcore_ast::impcore::{AddedForm, Def};
use std::rc::Rc;

impl Interpreter {
    /// This comes before any engine is attached.
    #[doc(hidden)]
    pub fn amend(&mut self, amendments: Rc<dyn Amendments>) {
        self.amendments = Some(amendments);
    }

    #[doc(hidden)]
    pub fn added_forms(&self) -> &[AddedForm] {
        self.amendments.as_ref().map_or(&[], |amendments| amendments.forms())
    }

    /// Lends out a machine that just runs, with an empty ρ.
    #[doc(hidden)]
    pub fn with_controls<T>(
        &mut self,
        host: &mut dyn Host,
        work: impl FnOnce(&Functions, &mut dyn Controls) -> T,
    ) -> T {
        let mut judge = Run::<true>;
        let mut machine = self.machine(&mut judge, host);
        work(machine.functions, &mut machine)
    }

    pub(crate) fn amended_definition<J: Judge>(
        &mut self,
        def: &Def,
        judge: &mut J,
        host: &mut dyn Host,
    ) -> Option<Outcome> {
        self.amendments.as_ref()?;
        let mut machine = self.machine(judge, host);
        machine.amendments?.define(def, machine.functions, &mut machine)
    }
}
