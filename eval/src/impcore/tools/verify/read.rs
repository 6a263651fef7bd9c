//! The lines of a derivation file as Impcore's states and values.

use super::{Answer, Question, Rules};
use crate::impcore::{Function, Place, Value};
use crate::verify::written::{Read, Written};
use crate::verify::{Finding, Scope};
use impcore_ast::impcore::{Def, DefKind, Exp};
use impcore_ast::notation::{Environment, Judgment, Node, State, Term, TermKind};
use impcore_ast::proof::{Fact, FactKind, letter, spelling};
use impcore_ast::{Language, Name, text::joined};
use std::{fmt::Display, rc::Rc};

impl Rules {
    pub(super) fn question(&mut self, node: &Node, scope: &Scope) -> Read<Question> {
        let (def, before) = match &node.judgment {
            Judgment::Expression(def @ Def { kind: DefKind::Exp(_), .. }, before, _) => {
                (def, before)
            }
            Judgment::Expression(def, ..) => {
                return Err(Finding::expected(
                    "an expression, since a definition goes with →",
                    def.span,
                ));
            }
            Judgment::Definition(def, before, _) if self.has_rule_for(def) => (def, before),
            Judgment::Definition(def, ..) => {
                return Err(Finding::expected("a definition that has a rule", def.span));
            }
            Judgment::Evaluates(..) | Judgment::HasType(..) => {
                return Err(Finding::expected("a judgment of Impcore", node.span));
            }
        };
        if self.new_function(&before.functions, def)?.is_some() {
            return Err(Finding::expected(
                "φ alone, since `define`s at the top supply it",
                before.functions.span,
            ));
        }
        let (globals, formals) = self.state(before, scope)?;
        if let DefKind::Define(function) = &def.kind
            && self.interpreter.dialect.language == Language::Kamin
        {
            self.interpreter.environments.functions.closures.push(function.clone());
        }
        Ok(Question { subject: Rc::new(def.clone()), globals, formals })
    }

    pub(super) fn written_answer(&self, node: &Node, scope: &Scope) -> Read<Option<Answer>> {
        let Some((def, value, state)) = after(&node.judgment) else { return Ok(None) };
        // φ′ names the result, unless it has a definition.
        let other_name = state.functions.base.filter(|name| {
            state.functions.updates.is_empty()
                && spelling(&name.name.text()) != "φ"
                && letter(&name.name.text()) == Some('φ')
        });
        let binding = match other_name.map(|name| scope.written_as(name)) {
            Some(None) => self.defined_by(def),
            written => self.new_function(written.flatten().unwrap_or(&state.functions), def)?,
        };
        let function = (binding, state.functions.span);
        let value = match value
            .map(|term| scope.value(&self.values(), term).map(|value| (value, term.span)))
            .transpose()?
        {
            Some((Value::Reference(_), span)) => {
                return Err(Finding::expected("a value, not a reference", span));
            }
            value => value,
        };
        let (globals, formals) = self.state(state, scope)?;
        Ok(Some(Answer { value, globals, function, formals }))
    }

    /// Whether it is true, if it is about φ.
    pub(super) fn fact_about_functions(&self, fact: &Fact) -> Option<bool> {
        let functions = &self.interpreter.environments.functions;
        match &fact.kind {
            FactKind::Primitive { name, primitive } => Some(
                matches!(functions.get(name.name), Some(Function::Primitive(known)) if primitive.is(known.name())),
            ),
            FactKind::User { name, formals, body } => {
                let Some(Function::User(known)) = functions.get(name.name) else {
                    return Some(false);
                };
                let list = |names: String| names.replace(' ', "");
                Some(
                    list(joined(formals, ",")).replace(",,", ",")
                        == list(joined(&known.formals, ","))
                        && body.as_ref().is_none_or(|body| **body == known.body),
                )
            }
            FactKind::Member { name, environment, holds } => {
                let is_phi =
                    environment.base.is_some_and(|base| letter(&base.name.text()) == Some('φ'))
                        && environment.updates.is_empty();
                is_phi.then(|| functions.get(name.name).is_some() == *holds)
            }
            FactKind::Compare(..)
            | FactKind::Same(..)
            | FactKind::Holds(_)
            | FactKind::Plain(_)
            | FactKind::Words(_) => None,
        }
    }

    /// The binding that a definition adds to φ.
    pub(super) fn defined_by(&self, def: &Def) -> Option<String> {
        let DefKind::Define(function) = &def.kind else { return None };
        let binding = || {
            function_binding(
                function.name.name,
                &function.formals,
                &function.locals,
                &function.body,
            )
        };
        (self.interpreter.dialect.language != Language::Kamin).then(binding)
    }

    fn has_rule_for(&self, def: &Def) -> bool {
        match def.kind {
            DefKind::Val(..) | DefKind::Define(_) => true,
            DefKind::Exp(_) => self.interpreter.dialect.language != Language::Kamin,
            DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => false,
        }
    }

    /// ξ and ρ. Only a formal may be a reference, and only to a variable that holds a value.
    fn state(
        &self,
        state: &State,
        scope: &Scope,
    ) -> Read<(Written<Value>, Option<Written<Value>>)> {
        let globals = scope.environment(&self.values(), &state.globals)?;
        let holds_value = |value: Option<&Value>| {
            value.is_some_and(|value| !matches!(value, Value::Reference(_)))
        };
        if !globals.bindings.visible().into_iter().all(|(_, value)| holds_value(Some(value))) {
            return Err(Finding::expected(
                "globals that hold values, not references",
                state.globals.span,
            ));
        }
        let Some(written) = &state.formals else { return Ok((globals, None)) };
        let formals = scope.environment(&self.values(), written)?;
        let is_sound = formals.bindings.visible().into_iter().all(|(_, value)| match *value {
            Value::Reference(Place::Global(name)) => holds_value(globals.bindings.get(name)),
            Value::Reference(Place::Formal(name)) => holds_value(formals.bindings.get(name)),
            Value::Int(_)
            | Value::Float(_)
            | Value::Closure(_)
            | Value::Nil
            | Value::Unknown(_) => true,
        });
        if is_sound {
            Ok((globals, Some(formals)))
        } else {
            Err(Finding::expected("references to variables that hold values", written.span))
        }
    }

    /// Reads φ or φ{f ↦ USER(…)}.
    fn new_function(&self, functions: &Environment, def: &Def) -> Read<Option<String>> {
        let is_phi = functions.base.is_some_and(|name| spelling(&name.name.text()) == "φ");
        match &functions.updates.iter().flatten().collect::<Vec<_>>()[..] {
            [] if is_phi => Ok(None),
            [(name, Term { kind: TermKind::User { formals, locals, body }, .. })] if is_phi => {
                let [formals, locals] = [formals, locals].map(|names| separated(names, def));
                Ok(Some(function_binding(name.name, &formals, &locals, body)))
            }
            _ => Err(Finding::expected("φ (or `phi`)", functions.span)),
        }
    }
}

/// The subject of a judgment of Impcore, and what follows its arrow unless that is `?`.
pub(super) fn after(judgment: &Judgment) -> Option<(&Def, Option<&Term>, &State)> {
    match judgment {
        Judgment::Expression(def, _, after) => {
            after.as_ref().map(|(value, state)| (def, Some(value), state))
        }
        Judgment::Definition(def, _, after) => after.as_ref().map(|state| (def, None, state)),
        Judgment::Evaluates(..) | Judgment::HasType(..) => None,
    }
}

/// One spelling for a binding in φ, so that two can be compared as text.
fn function_binding<N: Display>(name: Name, formals: &[N], locals: &[N], body: &Exp) -> String {
    let locals =
        if locals.is_empty() { String::new() } else { format!("⟨{}⟩, ", joined(locals, ", ")) };
    format!("{name} ↦ USER(⟨{}⟩, {locals}{body})", joined(formals, ", "))
}

/// `⟨x,y⟩` is two names, unless the function that is defined has commas in its own.
fn separated(names: &[Name], def: &Def) -> Vec<String> {
    let has_commas = matches!(&def.kind, DefKind::Define(function)
        if function.formals.iter().chain(&function.locals).any(|x| x.name.text().contains(',')));
    let written = names.iter().map(Name::to_string);
    if has_commas {
        return written.collect();
    }
    let list = joined(written, ",");
    list.split(',').map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect()
}
