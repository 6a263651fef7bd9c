//! The two sides of a judgment, and the machine's state that each stands for.

use crate::impcore::tools::unknowns::Values;
use crate::impcore::{Formals, Globals, Value};
use crate::javascripty::Environment;
use crate::verify::domain::{Domain, Written};
use impcore_ast::{Name, Span, impcore::Def};
use impcore_proofs::Difference;
use std::rc::Rc;

/// ⟨e, ξ, φ, ρ⟩, or ⟨d, ξ, φ⟩ if there are no formals.
#[derive(Clone)]
pub(crate) struct Question {
    pub subject: Rc<Def>,
    pub globals: Written<Value>,
    pub formals: Option<Written<Value>>,
}

/// ⟨v, ξ, φ, ρ⟩ or ⟨ξ, φ⟩.
#[derive(Clone)]
pub(crate) struct Answer {
    pub value: Option<(Value, Span)>,
    pub globals: Written<Value>,
    /// The binding that is added to φ, if any.
    pub function: (Option<String>, Span),
    pub formals: Option<Written<Value>>,
}

pub(super) fn compare_answers(
    written: &Answer,
    right: &Answer,
    values: Values,
) -> Option<Difference> {
    if let (Some((value, span)), Some((other, _))) = (written.value, right.value)
        && !values.same(&value, &other)
    {
        let [written, right] = [value, other].map(|value| Some(values.show(&value)));
        return Some(Difference { span, what: "the value".into(), written, right });
    }
    if written.function.0 != right.function.0 {
        let (span, what) = (written.function.1, "the new binding in φ".into());
        return Some(Difference {
            span,
            what,
            written: written.function.0.clone(),
            right: right.function.0.clone(),
        });
    }
    let formals = || written.formals.as_ref()?.compare(right.formals.as_ref()?, "ρ", &values);
    written.globals.compare(&right.globals, "ξ", &values).or_else(formals)
}

pub(super) fn compare_questions(
    written: &Question,
    needed: &Question,
    values: Values,
) -> Option<Difference> {
    let formals = || written.formals.as_ref()?.compare(needed.formals.as_ref()?, "ρ", &values);
    written.globals.compare(&needed.globals, "ξ", &values).or_else(formals)
}

pub(super) fn bindings(written: &Written<Value>, values: Values) -> Vec<(Name, Value)> {
    values
        .completed(&written.bindings)
        .visible()
        .into_iter()
        .map(|(name, value)| (name, *value))
        .collect()
}

pub(super) fn restore(written: &Written<Value>, values: Values) -> Globals {
    let mut globals = Globals::default();
    bindings(written, values).into_iter().for_each(|(name, value)| globals.bind(name, value));
    globals
}

pub(super) fn snapshot(globals: &Globals) -> Written<Value> {
    Written::computed(
        globals.iter().fold(Environment::default(), |all, (name, value)| all.extend(name, *value)),
    )
}

/// Last first, because in ρ the first binding of a name wins.
pub(super) fn snapshot_formals(formals: &Formals) -> Written<Value> {
    Written::computed(
        formals
            .bindings()
            .iter()
            .rfold(Environment::default(), |all, &(name, value)| all.extend(name, value)),
    )
}
