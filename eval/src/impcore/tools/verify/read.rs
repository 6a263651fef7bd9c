//! The lines of a derivation file as Impcore's states and values.

use super::Rules;
use super::states::{Answer, Question};
use crate::impcore::tools::unknowns::Values;
use crate::impcore::{Function, Place, Value};
use crate::verify::domain::Written;
use crate::verify::formulas::{
    Legible, Names, Read, defined_environment, is_phi, name_environment, name_value,
};
use impcore_ast::impcore::{Def, DefKind, Exp};
use impcore_ast::proof::{
    Environment, Fact, FactKind, Formula, FormulaKind, Judgment, JudgmentKind, Literal, State,
    letter,
};
use impcore_ast::{Ident, Language, Name, Span, text::joined};
use impcore_proofs::{Finding, names::Definition};
use std::{fmt::Display, rc::Rc};

impl Rules {
    pub(super) fn question(&mut self, judgment: &Judgment, names: &Names) -> Read<Question> {
        let (def, before) = match &judgment.kind {
            JudgmentKind::Expression(def @ Def { kind: DefKind::Exp(_), .. }, before, _) => {
                (def, before)
            }
            JudgmentKind::Expression(def, ..) => {
                return Err(Finding::expected(
                    "an expression, since a definition goes with →",
                    def.span,
                ));
            }
            JudgmentKind::Definition(def, before, _) if self.has_rule_for(def) => (def, before),
            JudgmentKind::Definition(def, ..) => {
                return Err(Finding::expected("a definition that has a rule", def.span));
            }
            JudgmentKind::Evaluates(..) | JudgmentKind::HasType(..) | JudgmentKind::Steps(..) => {
                return Err(Finding::expected("a judgment of Impcore", judgment.span));
            }
        };
        if self.new_function(&before.functions, def, names)?.is_some() {
            return Err(Finding::expected(
                "φ alone, since `define`s at the top supply it",
                before.functions.span,
            ));
        }
        let (globals, formals) = self.state(before, names)?;
        if let DefKind::Define(function) = &def.kind
            && self.interpreter.dialect.language == Language::Kamin
        {
            self.interpreter.environments.functions.closures.push(function.clone());
        }
        Ok(Question { subject: Rc::new(def.clone()), globals, formals })
    }

    pub(super) fn written_answer(
        &self,
        judgment: &Judgment,
        names: &Names,
    ) -> Read<Option<Answer>> {
        let Some((def, value, state)) = after(judgment) else { return Ok(None) };
        // φ′ names the result, unless it has a definition.
        let other_name =
            state.functions.name().filter(|&name| has_letter(name, 'φ') && !is_phi(name, names));
        let binding =
            match other_name.map(|name| names.definition_of(name).and_then(defined_environment)) {
                Some(None) => self.defined_by(def),
                written => {
                    self.new_function(written.flatten().unwrap_or(&state.functions), def, names)?
                }
            };
        let function = (binding, state.functions.span);
        let value = value.map(|value| self.result(value, names)).transpose()?;
        let (globals, formals) = self.state(state, names)?;
        Ok(Some(Answer { value, globals, function, formals }))
    }

    pub(super) fn definition<'a>(
        &self,
        definition: Definition<'a, Fact>,
        names: &Names<'a>,
    ) -> Read<()> {
        let updates_phi = defined_environment(definition)
            .and_then(|written| written.base)
            .is_some_and(|base| is_phi(base, names));
        if is_phi(definition.name, names) {
            Err(Finding::expected("another name, since `define`s supply φ", definition.name.span))
        } else if has_letter(definition.name, 'φ') && updates_phi {
            // A name for φ is read where it is used.
            Ok(())
        } else {
            self.values().definition(definition, names)
        }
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
                let is_phi = environment.name().is_some_and(|name| has_letter(name, 'φ'));
                is_phi.then(|| functions.get(name.name).is_some() == *holds)
            }
            FactKind::Compare(..)
            | FactKind::Same(..)
            | FactKind::Holds(_)
            | FactKind::SameProgram { .. }
            | FactKind::Prints(_)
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

    fn result(&self, written: &Formula, names: &Names) -> Read<(Value, Span)> {
        let value = self.values().formula(written, names)?;
        if matches!(value, Value::Reference(_)) {
            return Err(Finding::expected("a value, not a reference", written.span));
        }
        Ok((value, written.span))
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
        names: &Names,
    ) -> Read<(Written<Value>, Option<Written<Value>>)> {
        let globals = self.values().environment(&state.globals, names)?;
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
        let formals = self.values().environment(written, names)?;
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
    fn new_function(
        &self,
        functions: &Environment,
        def: &Def,
        names: &Names,
    ) -> Read<Option<String>> {
        let is_phi = functions.base.is_some_and(|name| is_phi(name, names));
        match &functions.updates.iter().flatten().collect::<Vec<_>>()[..] {
            [] if is_phi => Ok(None),
            [
                (
                    name,
                    Formula {
                        kind: FormulaKind::Literal(Literal::User { formals, locals, body }),
                        ..
                    },
                ),
            ] if is_phi => {
                let [formals, locals] = [formals, locals].map(|names| separated(names, def));
                Ok(Some(function_binding(name.name, &formals, &locals, body)))
            }
            _ => Err(Finding::expected("φ (or `phi`)", functions.span)),
        }
    }
}

impl Legible for Values<'_> {
    fn literal(&self, literal: &Literal, span: Span, _: &Names) -> Read<Value> {
        let value = if let Literal::Word(text) = literal {
            self.functions.read(text, self.dialect)
        } else {
            None
        };
        value.ok_or_else(|| Finding::expected("a value, such as a 32-bit integer", span))
    }
}

/// To write x for the value of x, or ρ′ in the place of ξ′, is a slip and names nothing.
pub(super) fn name_results(judgment: &Judgment, right: &Answer, names: &Names) {
    let Some((def, value, state)) = after(judgment) else { return };
    let is_variable = |name: Ident| {
        !has_letter(name, 'v')
            && def.exps().into_iter().flat_map(Exp::mentions).any(|x| x.name == name)
    };
    let value = value.filter(|value| !value.name().is_some_and(is_variable));
    if let Some((value, (right, _))) = value.zip(right.value) {
        name_value(value, right, names);
    }
    let formals = state.formals.as_ref().zip(right.formals.as_ref());
    for (sides, other) in [(Some((&state.globals, &right.globals)), 'ρ'), (formals, 'ξ')] {
        if let Some((written, right)) = sides
            && !written.base.is_some_and(|base| has_letter(base, other))
        {
            name_environment(written, right, names);
        }
    }
}

fn has_letter(name: Ident, wanted: char) -> bool {
    letter(&name.name.text()) == Some(wanted)
}

/// The subject of a judgment of Impcore, and what follows its arrow unless that is `?`.
fn after(judgment: &Judgment) -> Option<(&Def, Option<&Formula>, &State)> {
    match &judgment.kind {
        JudgmentKind::Expression(def, _, after) => {
            after.as_ref().map(|(value, state)| (def, Some(value), state))
        }
        JudgmentKind::Definition(def, _, after) => after.as_ref().map(|state| (def, None, state)),
        JudgmentKind::Evaluates(..) | JudgmentKind::HasType(..) | JudgmentKind::Steps(..) => None,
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
