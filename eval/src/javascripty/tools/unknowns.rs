//! Unknown values, types and environments in JavaScripty's derivations.
//!
//! An unknown value could be of any type, so a rule may pass it on but not look at it.

use super::stand_in::{stand_in_type, unknown_type};
use crate::javascripty::operators::{binary, negate};
use crate::javascripty::{Environment, Value};
use crate::verify::domain::Domain;
use crate::{Limits, Meter};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family, Type};
use impcore_ast::{Name, Span, proof::Relation, stack::deeper, text::shortened};
use impcore_proofs::unknowns::{Assumption, Facts, Lack, Term};
use rustc_hash::FxHashMap;
use std::{cell::Cell, cell::RefCell, rc::Rc};

/// The facts know only integers, so each value and type that they mention has a number: its place here.
#[derive(Default)]
pub(crate) struct Codes {
    /// Until there are, evaluation needs no guard.
    pub(crate) has_unknowns: Cell<bool>,
    things: RefCell<Vec<Result<Value, Type>>>,
    /// Pairs of environments found equal, by address and edition of the facts, and kept alive. Closures share them so much
    /// that comparing afresh would take exponential time.
    equal: RefCell<FxHashMap<[usize; 3], [Environment<Value>; 2]>>,
}

/// What a derivation with unknowns may rely on.
pub struct Assumptions {
    pub facts: Rc<Facts>,
    pub(crate) codes: Rc<Codes>,
}

#[derive(Clone, Copy)]
pub(crate) struct Values<'a>(pub &'a Facts, pub &'a Codes);

#[derive(Clone, Copy)]
pub(crate) struct Types<'a>(pub &'a Facts, pub &'a Codes);

pub(crate) fn unknown_value(value: &Value) -> Option<Name> {
    if let Value::Unknown(name) = value { Some(*name) } else { None }
}

/// Whether the evaluation rule for `exp` looks at the value of its `premise`.
pub(crate) fn looks_at(exp: &Exp, premise: &Exp) -> bool {
    match &exp.kind {
        ExpKind::Binary(op, e1, _) => match op.family() {
            Family::Sequence => false,
            Family::And | Family::Or => std::ptr::eq(&**e1, premise),
            Family::Equality | Family::Inequality | Family::Arithmetic => true,
        },
        ExpKind::If(e1, ..) | ExpKind::Call(e1, _) => std::ptr::eq(&**e1, premise),
        ExpKind::Unary(..) => true,
        ExpKind::Const(..)
        | ExpKind::Print(_)
        | ExpKind::Var(_)
        | ExpKind::Function(_)
        | ExpKind::TypeError => false,
        ExpKind::Number(_) | ExpKind::Bool(_) | ExpKind::String(_) | ExpKind::Undefined => false,
    }
}

/// Whether the typing rule for `exp` looks at the types of its premises, or builds on them.
pub(crate) fn looks_at_type(exp: &Exp) -> bool {
    !matches!(&exp.kind, ExpKind::Const(..) | ExpKind::Print(_))
        && !matches!(&exp.kind, ExpKind::Binary(op, ..) if op.family() == Family::Sequence)
}

pub(crate) fn looked_at(name: Name) -> Lack {
    Lack::beyond(format!("a step that depends on what {name} is"))
}

/// The environment for the rule about `exp`, provided that the facts say whether its variable is bound.
pub(crate) fn for_rule<D: Domain>(
    domain: &D,
    environment: &Environment<D::Thing>,
    exp: &Exp,
) -> Result<Environment<D::Thing>, Lack> {
    if let ExpKind::Var(x) = exp.kind
        && environment.get(x).is_none()
    {
        return domain.lookup(environment, x).map(|_| domain.completed(environment));
    }
    Ok(environment.clone())
}

impl Codes {
    fn term(
        &self,
        name: Option<Name>,
        thing: Result<Value, Type>,
        is_it: impl Fn(&Result<Value, Type>) -> bool,
    ) -> Term {
        if let Some(name) = name {
            return Term::name(&name.text());
        }
        let known = self.things.borrow().clone().iter().position(is_it);
        let code = known.unwrap_or_else(|| {
            self.things.borrow_mut().push(thing);
            self.things.borrow().len() - 1
        });
        Term::constant(code as i64)
    }

    /// What the facts say that a name is, or else the name that they know it by.
    fn meaning(&self, name: &str, facts: &Facts) -> (Option<Result<Value, Type>>, Name) {
        self.has_unknowns.set(true);
        let term = facts.simplified(Term::name(name));
        let thing =
            term.as_constant().and_then(|code| self.things.borrow().get(code as usize).cloned());
        (
            thing,
            Name::new(&if term.as_constant().is_some() { name.into() } else { term.to_string() }),
        )
    }
}

fn equation(terms: [Term; 2], relation: Relation, sides: [String; 2]) -> Result<Assumption, Lack> {
    let difference = terms[0].minus(&terms[1]).ok_or_else(Lack::too_large)?;
    Ok(Assumption::Compare { difference, relation, sides: sides.map(Rc::from) })
}

impl Values<'_> {
    fn term(&self, value: &Value) -> Term {
        self.1.term(unknown_value(value), Ok(value.clone()), |other| {
            other.as_ref().is_ok_and(|other| self.same(other, value))
        })
    }
}

impl Domain for Values<'_> {
    type Thing = Value;

    fn facts(&self) -> &Facts {
        self.0
    }

    fn unknown(&self, name: &str) -> Value {
        let (known, name) = self.1.meaning(name, self.0);
        known.and_then(Result::ok).unwrap_or(Value::Unknown(name))
    }

    fn operate(&self, operator: &str, operands: &[Value]) -> Result<Option<Value>, Lack> {
        if let Some(name) = operands.iter().find_map(unknown_value) {
            return Err(looked_at(name));
        }
        let (nowhere, meter) =
            (Exp::new(ExpKind::Undefined, Span::default()), &mut Meter::new(&Limits::default()));
        Ok(match (operator, operands) {
            ("toBoolean", [v]) => Some(Value::Bool(v.to_boolean())),
            ("!", [v]) => Some(Value::Bool(!v.to_boolean())),
            (_, [Value::Function(_)]) => None,
            ("toNumber", [v]) => Some(Value::Number(v.to_number())),
            ("toString", [v]) => Some(Value::String(v.to_text())),
            ("-", [v]) => negate(v, &nowhere, meter).ok(),
            (_, [v1, v2]) => BinaryOp::ALL
                .iter()
                .find(|op| op.symbol() == operator)
                .and_then(|&op| Some(binary(op, v1, v2, [&nowhere; 2], meter).ok()?.1)),
            _ => None,
        })
    }

    fn compare(&self, left: &Value, relation: Relation, right: &Value) -> Result<Assumption, Lack> {
        equation([self.term(left), self.term(right)], relation, [self.show(left), self.show(right)])
    }

    fn same(&self, left: &Value, right: &Value) -> bool {
        let settled = |value: &Value| {
            unknown_value(value).map_or_else(|| value.clone(), |name| self.unknown(&name.text()))
        };
        match (&settled(left), &settled(right)) {
            (Value::Number(n1), Value::Number(n2)) => {
                n1.to_bits() == n2.to_bits() || n1.is_nan() && n2.is_nan()
            }
            (Value::Bool(b1), Value::Bool(b2)) => b1 == b2,
            (Value::String(s1), Value::String(s2)) => s1.units().eq(s2.units()),
            (Value::Undefined, Value::Undefined) => true,
            (one, other) if unknown_value(one).or(unknown_value(other)).is_some() => {
                unknown_value(one) == unknown_value(other)
            }
            (Value::Function(one), Value::Function(other)) if one.function == other.function => {
                let pair = [one.environment.clone(), other.environment.clone()];
                let key = [pair[0].address(), pair[1].address(), self.0.edition()];
                let is_known = self.1.equal.borrow().contains_key(&key);
                let is_equal =
                    is_known || deeper(|| self.first_difference(&pair[0], &pair[1]).is_none());
                if is_equal {
                    self.1.equal.borrow_mut().insert(key, pair);
                }
                is_equal
            }
            _ => false,
        }
    }

    fn show(&self, value: &Value) -> String {
        let Value::Function(closure) = value else { return shortened(value, 100) };
        if closure.is_bare {
            return shortened(&closure.function, 100);
        }
        let visible = closure.environment.visible();
        let (base, own): (Vec<_>, Vec<_>) =
            visible.iter().partition(|(name, _)| *name == impcore_proofs::unknowns::rest());
        let bindings =
            own.iter().take(10).map(|(name, value)| format!("{name} ↦ {}", shortened(value, 20)));
        let base: String = base.iter().map(|(_, name)| shortened(name, 20)).collect();
        let braces = if own.is_empty() && !base.is_empty() {
            String::new()
        } else {
            format!("{{{}}}", impcore_ast::text::joined(bindings, ", "))
        };
        format!("⟨{}, {base}{braces}⟩", shortened(&closure.function, 40))
    }
}

impl Domain for Types<'_> {
    type Thing = Type;

    fn facts(&self) -> &Facts {
        self.0
    }

    fn unknown(&self, name: &str) -> Type {
        match self.1.meaning(name, self.0) {
            (Some(Err(type_)), _) => type_,
            // It is written the same as a value and as a type.
            (Some(Ok(Value::Undefined)), _) => Type::Undefined,
            (_, name) => stand_in_type(name),
        }
    }

    fn operate(&self, _: &str, _: &[Type]) -> Result<Option<Type>, Lack> {
        Ok(None)
    }

    fn compare(&self, left: &Type, relation: Relation, right: &Type) -> Result<Assumption, Lack> {
        let term = |type_: &Type| match type_ {
            Type::Undefined => Values(self.0, self.1).term(&Value::Undefined),
            Type::Number | Type::Bool | Type::String | Type::Function(_) | Type::Unknown => {
                self.1.term(unknown_type(type_), Err(type_.clone()), |other| {
                    other.as_ref().err() == Some(type_)
                })
            }
        };
        equation([term(left), term(right)], relation, [self.show(left), self.show(right)])
    }

    fn same(&self, left: &Type, right: &Type) -> bool {
        let [left, right] = [left, right].map(|type_| {
            unknown_type(type_).map_or_else(|| type_.clone(), |name| self.unknown(&name.text()))
        });
        left == right && unknown_type(&left) == unknown_type(&right)
    }

    fn show(&self, type_: &Type) -> String {
        unknown_type(type_).map_or_else(|| shortened(type_, 100), |name| name.to_string())
    }
}
