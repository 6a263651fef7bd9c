//! The machine at rest between top-level forms, and the way in for callers.

use super::judge::{Judge, Run};
use super::machine::{Machine, Outcome};
use super::primitives::PRIMITIVES;
use super::tools::amendments::{Amendments, Held};
use super::tools::native::Engine;
use super::{
    Defined, Environments, Error, Formals, Function, Globals, Profile, Value, definitions,
    extensions, primitive_rules, rules,
};
use crate::{Host, Limits, Meter, kamin, stack::Stack};
use impcore_ast::impcore::{Def, Exp};
use impcore_ast::{Dialect, Language, Name};
use impcore_derivation::Rule;
use std::rc::Rc;

/// Runs Impcore or Kamin's language. It starts with the primitives; see [`BASIS`](super::BASIS).
pub struct Interpreter {
    pub(crate) environments: Environments,
    pub(crate) dialect: Dialect,
    pub(crate) limits: Limits,
    engine: Option<Box<dyn Engine>>,
    pub(super) amendments: Option<Rc<dyn Amendments>>,
    held: Held,
}

impl Interpreter {
    pub fn new(dialect: Dialect, limits: Limits) -> Interpreter {
        let mut environments = Environments::default();
        for &(primitive, name, _) in PRIMITIVES {
            let is_present = match dialect.language == Language::Kamin {
                true => impcore_ast::impcore::KAMIN_BUILT_INS.contains(&name),
                false => primitive.extension().is_none_or(|extension| dialect.has(extension)),
            };
            if is_present {
                environments.functions.bind(Name::new(name), Function::Primitive(primitive));
            }
        }
        Interpreter {
            environments,
            dialect,
            limits,
            engine: None,
            amendments: None,
            held: Held::default(),
        }
    }

    /// Lets `engine` take over whatever it can run faster.
    pub fn attach(&mut self, engine: Box<dyn Engine>) {
        // An engine knows only the hand-written rules.
        self.engine = self.amendments.is_none().then_some(engine);
    }

    pub fn environments(&self) -> &Environments {
        &self.environments
    }

    /// Evaluates a `val`, a `define` or an expression. Any other form gives `None`.
    /// After an error, the effects so far remain.
    pub fn run(&mut self, def: &Def, host: &mut dyn Host) -> Result<Option<Defined>, Box<Error>> {
        if self.amendments.is_some() || extensions::replace_rules(self.dialect) {
            self.definition(def, &mut Run::<true>, host)
        } else {
            self.definition(def, &mut Run::<false>, host)
        }
    }

    /// Like [`run`](Self::run), on the rules alone, adding what it costs to `profile`.
    pub fn run_profiled(
        &mut self,
        def: &Def,
        profile: &mut Profile,
        host: &mut dyn Host,
    ) -> Result<Option<Defined>, Box<Error>> {
        self.definition(def, profile, host)
    }

    /// A copy of the definitions so far, with no engine attached.
    #[must_use]
    pub fn fork(&self) -> Interpreter {
        Interpreter {
            environments: self.environments.clone(),
            dialect: self.dialect,
            limits: self.limits.clone(),
            engine: None,
            amendments: self.amendments.clone(),
            held: Held::default(),
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn fork_within(&self, limits: Limits) -> Interpreter {
        Interpreter { limits, ..self.fork() }
    }

    /// Every rule of a dialect.
    pub fn rules(dialect: Dialect) -> Vec<&'static Rule> {
        let mut all = [rules::RULES, primitive_rules::RULES, definitions::RULES].concat();
        if dialect.language == Language::Kamin {
            kamin::adjust_rules(&mut all);
        }
        all.into_iter()
            .map(|rule| extensions::restated(rule, dialect))
            .chain(extensions::rules(dialect))
            .collect()
    }

    pub fn bind_global(&mut self, name: Name, value: Value) {
        if self.environments.globals.get(name).is_none()
            && let Some(engine) = &mut self.engine
        {
            engine.forget(name);
        }
        self.environments.globals.bind(name, value);
    }

    /// Makes ξ hold these bindings and no others.
    #[doc(hidden)]
    pub fn reset_globals(&mut self, bindings: &[(Name, Value)]) {
        self.environments.globals = Globals::default();
        bindings.iter().for_each(|&(name, value)| self.environments.globals.bind(name, value));
    }

    #[doc(hidden)]
    pub fn bind_function(&mut self, name: Name, function: Function) {
        if let Some(engine) = &mut self.engine {
            engine.forget(name);
        }
        self.environments.functions.bind(name, function);
    }

    /// Runs an expression for its value alone, as a test does.
    pub(super) fn value_of(&mut self, exp: &Exp, host: &mut dyn Host) -> Outcome {
        if self.amendments.is_some() || extensions::replace_rules(self.dialect) {
            self.evaluate(exp, &mut Run::<true>, host)
        } else {
            self.evaluate(exp, &mut Run::<false>, host)
        }
    }

    /// The premise ⟨e, ξ, φ, {}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩.
    pub(crate) fn evaluate<J: Judge>(
        &mut self,
        exp: &Exp,
        judge: &mut J,
        host: &mut dyn Host,
    ) -> Outcome {
        let outcome = self.machine(judge, host).premise(exp);
        if let Some(engine) = &mut self.engine {
            engine.finish_form();
        }
        outcome
    }

    /// A machine with an empty ρ and the limits unspent.
    pub(super) fn machine<'a, J>(
        &'a mut self,
        judge: &'a mut J,
        host: &'a mut dyn Host,
    ) -> Machine<'a, J> {
        Machine {
            globals: &mut self.environments.globals,
            functions: &self.environments.functions,
            formals: Formals::default(),
            actuals: vec![],
            dialect: self.dialect,
            judge,
            host,
            meter: Meter::new(&self.limits),
            stack: Stack::new(&self.limits),
            room: 1 << 16,
            engine: self.engine.as_deref_mut(),
            amendments: self.amendments.as_deref(),
            goes_by_hand: false,
            held: &mut self.held,
            set_aside: Ok(Value::Nil),
        }
    }
}
