//! The constants declared so far, and the way in for callers.

use super::judge::{Judge, Run};
use super::rules::{self, Machine};
use super::typing::Typer;
use super::{Environment, Error, TypeError, Value, step_rules, typing_rules};
use crate::{Host, Limits};
use impcore_ast::javascripty::{Program, Statement, Type};
use impcore_ast::{Dialect, Language};
use impcore_derivation::Rule;

/// Runs programs one after another, each seeing the top-level constants of those before.
pub struct Interpreter {
    pub(super) values: Environment<Value>,
    pub(super) types: Environment<Type>,
    pub(super) limits: Limits,
    pub(super) dialect: Dialect,
}

impl Interpreter {
    pub fn new(limits: Limits) -> Interpreter {
        Interpreter {
            values: Environment::default(),
            types: Environment::default(),
            limits,
            dialect: Language::JavaScripty.into(),
        }
    }

    /// With the variants that a dialect has.
    #[doc(hidden)]
    #[must_use]
    pub fn under(self, dialect: Dialect) -> Interpreter {
        Interpreter { dialect, ..self }
    }

    /// The rules of all three judgments.
    pub fn rules() -> Vec<&'static Rule> {
        [rules::RULES, step_rules::RULES, typing_rules::RULES].concat()
    }

    pub fn values(&self) -> &Environment<Value> {
        &self.values
    }

    pub fn types(&self) -> &Environment<Type> {
        &self.types
    }

    /// The program's value. Each top-level statement has the limits to itself.
    pub fn run(&mut self, program: &Program, host: &mut dyn Host) -> Result<Value, Box<Error>> {
        self.run_by(&mut Run, program, host)
    }

    pub(super) fn run_by(
        &mut self,
        judge: &mut impl Judge,
        program: &Program,
        host: &mut dyn Host,
    ) -> Result<Value, Box<Error>> {
        let mut last = Value::Undefined;
        for statement in &program.statements {
            let mut machine = Machine::new(judge, host, &self.limits, self.dialect);
            last = Value::Undefined;
            match statement {
                Statement::Const(x, exp, _) => {
                    self.values = machine.declare(&self.values, x.name, exp)?
                }
                Statement::Exp(exp) => last = machine.premise(&self.values, exp)?,
            }
        }
        Ok(last)
    }

    /// The program's type and its type errors. Its constants join Γ, as [`Type::Unknown`] if need be.
    pub fn check(&mut self, program: &Program) -> (Type, Vec<TypeError>) {
        let mut typer = Typer { judge: &mut Run, errors: vec![] };
        let last =
            program.statements.iter().try_fold(Type::Undefined, |_, statement| match statement {
                Statement::Const(x, exp, _) => {
                    self.types = typer.declare(&self.types, x.name, exp)?;
                    Ok(Type::Undefined)
                }
                Statement::Exp(exp) => typer.premise(&self.types, exp),
            });
        (last.unwrap_or(Type::Unknown), typer.errors)
    }
}
