//! No promise: where a rule file plugs in. Its rules are asked before the core's, and only if there is one.

mod controls;

pub(crate) use controls::Held;

use crate::Host;
use crate::impcore::judge::{Judge, Run};
use crate::impcore::machine::Outcome;
use crate::impcore::{Error, Functions, Interpreter, Primitive, Problem, Value};
use impcore_ast::impcore::{AddedForm, Def, Exp, UserFunction};
use impcore_ast::{Name, Span, proof::Relation};
use impcore_derivation::{Bookmark, Rule};
use std::rc::Rc;

pub trait Amendments {
    /// `None` leaves it to the hand-written rules.
    fn evaluate<'e>(
        &self,
        exp: &'e Exp,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome>;

    /// Gives the value to echo.
    fn define<'e>(
        &self,
        def: &'e Def,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome>;

    /// All that are in force.
    fn rules(&self) -> Vec<&'static Rule>;

    fn forms(&self) -> &[AddedForm];

    /// The names that rules may bind though no program mentions them. `None` if any name may have a meaning.
    fn names(&self) -> Option<&[Name]>;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Globals,
    Formals,
}

/// The machine, whatever its judge. Each `exp` is what an error is blamed on.
pub trait Controls {
    fn get(&self, side: Side, name: Name) -> Option<Value>;
    fn bindings(&self, side: Side) -> Vec<(Name, Value)>;
    fn bind(&mut self, side: Side, name: Name, value: Value);
    fn replace(&mut self, side: Side, bindings: &[(Name, Value)]);

    fn premise(&mut self, exp: &Exp) -> Outcome;
    /// These two count toward the limit on depth.
    fn nested_premise(&mut self, subject: &Exp, exp: &Exp) -> Outcome;
    fn body(&mut self, function: &UserFunction, exp: &Exp) -> Outcome;
    /// As a loop's rule has it: `None` if the judge keeps no tree, so that the caller may go round.
    fn repeat(&mut self, exp: &Exp, rest: &dyn Fn() -> Exp) -> Option<Outcome>;
    fn by_hand(&mut self, exp: &Exp) -> Outcome;
    /// A primitive that prints or reads.
    fn effect(&mut self, primitive: Primitive, operands: &[Value], exp: &Exp) -> Outcome;
    fn spend(&mut self, steps: i64, exp: &Exp) -> Outcome<()>;
    fn steps_left(&self) -> u64;
    fn stuck(&self, problem: Problem, exp: &Exp) -> Box<Error>;
    fn choose(&mut self, count: usize) -> usize;

    /// These serve floats, and unknowns too.
    fn operate(&mut self, primitive: Primitive, operands: [Value; 2], exp: &Exp) -> Outcome;
    fn compare(
        &mut self,
        left: Value,
        relation: Relation,
        right: Value,
        exp: &Exp,
    ) -> Outcome<bool>;
    /// `base` is what an environment binds [`unknown_base`] to.
    fn require_unbound(&mut self, name: Name, base: Value, exp: &Exp) -> Outcome<()>;
    fn undecided(&self, about: String, exp: &Exp) -> Box<Error>;

    /// The rule that the node which is being verified names.
    fn claimed_rule(&self) -> Option<String>;
    fn is_recording(&mut self) -> bool;
    fn by(&mut self, rule: &'static Rule);
    fn given_after(&mut self, premises: usize, condition: String);

    /// Holds back output until the mark is released or discarded. Marks nest.
    fn hold(&mut self) -> Mark;
    fn release(&mut self, exp: &Exp) -> Outcome<()>;
    /// Output since the mark is dropped, and input is put back. A derivation forgets its premises if it `rewinds`.
    fn discard(&mut self, mark: Mark, rewinds: bool);
}

pub struct Mark {
    output: usize,
    words: usize,
    derivation: Option<Bookmark>,
}

/// Why none of a form's rules applies.
#[derive(Debug)]
pub struct NoRule {
    pub subject: String,
    /// Whether only the rule that a derivation names was tried.
    pub is_claimed: bool,
    pub reasons: Vec<Reason>,
}

#[derive(Debug)]
pub struct Reason {
    pub rule: &'static str,
    pub span: Span,
    pub unmet: Unmet,
}

#[derive(Debug)]
pub enum Unmet {
    /// In the rule's letters, with what some of those stood for.
    Premise(String, Vec<(String, String)>),
    /// Its conclusion is about this, or about other environments.
    Form(String),
    Removed,
}

/// An environment that extends an unknown one binds this name.
pub fn unknown_base() -> Name {
    impcore_proofs::unknowns::rest()
}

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
