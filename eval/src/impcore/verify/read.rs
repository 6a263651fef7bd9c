//! The lines of a derivation file as Impcore's states and values.

use super::{Answer, Question, Rules};
use crate::Silent;
use crate::impcore::{Place, Value};
use crate::verify::written::{Read, Written, spelling};
use crate::verify::{Fault, Finding, Halves};
use impcore_ast::impcore::{Def, DefKind, Exp};
use impcore_ast::notation::{Environment, Judgment, Line, State, Term, TermKind};
use impcore_ast::{Language, Name, Span, text::joined};
use std::{fmt::Display, rc::Rc};

impl Rules {
    pub(super) fn read_line(&mut self, line: &Line) -> Read<Option<Halves<Rules>>> {
        match line {
            Line::Definition(def) if self.has_judgments => {
                Err(expected("a judgment, since definitions go at the top", def.span))
            }
            Line::Definition(def @ Def { kind: DefKind::Define(_), .. }) => {
                // A `define` has nothing to evaluate, so it cannot fail.
                let _ = self.interpreter.run(def, &mut Silent);
                Ok(None)
            }
            Line::Definition(def) => {
                Err(expected("a `define`, since globals are written in ξ", def.span))
            }
            Line::Environment(name, _) if spelling(*name) == "φ" => {
                Err(expected("another name, since `define`s supply φ", name.span))
            }
            Line::Environment(name, environment) => {
                self.named.define(*name, Some(self.environment(environment)?.bindings));
                Ok(None)
            }
            Line::Broken { .. } => Ok(None),
            Line::Node(node) => {
                self.has_judgments = true;
                self.judgment(&node.judgment, node.span).map(Some)
            }
        }
    }

    fn judgment(&mut self, judgment: &Judgment, span: Span) -> Read<Halves<Rules>> {
        let (def, before, after) = match judgment {
            Judgment::Expression(def @ Def { kind: DefKind::Exp(_), .. }, before, after) => {
                (def, before, after.as_ref().map(|(value, state)| (Some(value), state)))
            }
            Judgment::Expression(def, ..) => {
                return Err(expected("an expression, since a definition goes with →", def.span));
            }
            Judgment::Definition(def, before, after) if self.has_rule_for(def) => {
                (def, before, after.as_ref().map(|state| (None, state)))
            }
            Judgment::Definition(def, ..) => {
                return Err(expected("a definition that has a rule", def.span));
            }
            Judgment::Evaluates(..) | Judgment::HasType(..) => {
                return Err(expected("a judgment of Impcore", span));
            }
        };
        if self.new_function(&before.functions, def)?.is_some() {
            return Err(expected(
                "φ alone, since `define`s at the top supply it",
                before.functions.span,
            ));
        }
        let (globals, formals) = self.state(before)?;
        let question = Question { subject: Rc::new(def.clone()), globals, formals };
        if let DefKind::Define(function) = &def.kind
            && self.interpreter.dialect.language == Language::Kamin
        {
            self.interpreter.environments.functions.closures.push(function.clone());
        }
        let Some((value, state)) = after else { return Ok((question, None)) };
        let function = (self.new_function(&state.functions, def)?, state.functions.span);
        let (globals, formals) = self.state(state)?;
        let value =
            match value.map(|term| self.value(term).map(|value| (value, term.span))).transpose()? {
                Some((Value::Reference(_), span)) => {
                    return Err(expected("a value, not a reference", span));
                }
                value => value,
            };
        Ok((question, Some(Answer { value, globals, function, formals })))
    }

    fn has_rule_for(&self, def: &Def) -> bool {
        match def.kind {
            DefKind::Val(..) | DefKind::Define(_) => true,
            DefKind::Exp(_) => self.interpreter.dialect.language != Language::Kamin,
            DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => false,
        }
    }

    /// ξ and ρ. Only a formal may be a reference, and only to a variable that holds a value.
    fn state(&self, state: &State) -> Read<(Written<Value>, Option<Written<Value>>)> {
        let globals = self.environment(&state.globals)?;
        let holds_value = |value: Option<&Value>| {
            value.is_some_and(|value| !matches!(value, Value::Reference(_)))
        };
        if !globals.bindings.visible().into_iter().all(|(_, value)| holds_value(Some(value))) {
            return Err(expected("globals that hold values, not references", state.globals.span));
        }
        let Some(written) = &state.formals else { return Ok((globals, None)) };
        let formals = self.environment(written)?;
        let is_sound = formals.bindings.visible().into_iter().all(|(_, value)| match *value {
            Value::Reference(Place::Global(name)) => holds_value(globals.bindings.get(name)),
            Value::Reference(Place::Formal(name)) => holds_value(formals.bindings.get(name)),
            Value::Int(_) | Value::Float(_) | Value::Closure(_) | Value::Nil => true,
        });
        if is_sound {
            Ok((globals, Some(formals)))
        } else {
            Err(expected("references to variables that hold values", written.span))
        }
    }

    /// Reads φ or φ{f ↦ USER(…)}.
    fn new_function(&self, functions: &Environment, def: &Def) -> Read<Option<String>> {
        let is_phi = functions.base.is_some_and(|name| spelling(name) == "φ");
        match &functions.updates.iter().flatten().collect::<Vec<_>>()[..] {
            [] if is_phi => Ok(None),
            [(name, Term { kind: TermKind::User { formals, locals, body }, .. })] if is_phi => {
                let [formals, locals] = [formals, locals].map(|names| separated(names, def));
                Ok(Some(function_binding(name.name, &formals, &locals, body)))
            }
            _ => Err(expected("φ (or `phi`)", functions.span)),
        }
    }

    fn environment(&self, written: &Environment) -> Read<Written<Value>> {
        self.named.read(written, &|term| self.value(term))
    }

    fn value(&self, term: &Term) -> Read<Value> {
        let value = match &term.kind {
            TermKind::Word(text) => {
                self.interpreter.environments.functions.read(text, self.interpreter.dialect)
            }
            TermKind::User { .. }
            | TermKind::Value(_)
            | TermKind::Closure(..)
            | TermKind::Type(_) => None,
        };
        value.ok_or_else(|| expected("a value, such as a 32-bit integer", term.span))
    }
}

/// One spelling for a binding in φ, so that two can be compared as text.
pub(super) fn function_binding<N: Display>(
    name: Name,
    formals: &[N],
    locals: &[N],
    body: &Exp,
) -> String {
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

fn expected(what: &'static str, span: Span) -> Box<Finding> {
    Finding::unreadable(Fault::Expected(what), span)
}
