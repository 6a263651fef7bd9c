//! No promise: where a rule file plugs in. Its rules are asked before the core's, and only if there is one.

mod amended;
mod controls;
mod no_rule;

pub(crate) use controls::Held;
pub use no_rule::{NoRule, Reason, Unmet};

use crate::impcore::{Error, Functions, Primitive, Problem, Value, error::Outcome};
use impcore_ast::impcore::{AddedForm, Def, Exp, UserFunction};
use impcore_ast::{Name, proof::Relation};
use impcore_derivation::{Bookmark, Rule, SideCondition};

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
    fn given_after(&mut self, premises: usize, condition: SideCondition);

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

/// An environment that extends an unknown one binds this name.
pub fn unknown_base() -> Name {
    impcore_proofs::unknowns::rest()
}
