//! The ways in which the machine gets stuck.

use super::{Function, Primitive, Value, amendments::NoRule};
use crate::{Stop, Trace};
use impcore_ast::{
    Ident, Name,
    impcore::{AddedForm, Exp, ExpKind},
};
use std::rc::Rc;

/// A value, or the reason why no rule applies.
pub(crate) type Outcome<T = Value> = Result<T, Box<Error>>;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    pub problem: Problem,
    /// The expression for which there is no rule.
    pub culprit: Exp,
    /// dom ρ at that point.
    pub formals: Vec<Name>,
    pub trace: Trace,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    UnboundVariable(Ident),
    SetUnbound(Ident),
    UndefinedFunction(Ident),
    ArgumentCount {
        function: Function,
        found: usize,
    },
    DivisionByZero {
        dividend: Value,
    },
    Overflow {
        operator: &'static str,
        operands: Vec<Value>,
    },
    NotACodePoint(Value),
    /// `(read)` met this word, or the end of input.
    BadInput(Option<String>),
    NotANumber(Value),
    NotAFunction(Value),
    Stopped(Stop),
    /// The last two arise only under a rule file.
    #[doc(hidden)]
    NoRule(Rc<NoRule>),
    /// A form that it adds has the wrong parts.
    #[doc(hidden)]
    Misshapen {
        forms: Vec<String>,
    },
}

impl Error {
    pub fn new(problem: Problem, culprit: &Exp, formals: Vec<Name>) -> Box<Error> {
        Box::new(Error { problem, culprit: culprit.clone(), formals, trace: Trace::default() })
    }

    /// Whether the run was cut short from outside, so that nothing more should be tried.
    pub fn is_fatal(&self) -> bool {
        matches!(self.problem, Problem::Stopped(stop) if !stop.is_limit())
    }
}

impl Problem {
    /// If an expression has the keyword of one of these forms, and the parts of none.
    #[doc(hidden)]
    pub fn misshapen(exp: &Exp, forms: &[AddedForm]) -> Option<Problem> {
        let ExpKind::Apply(head, _) = exp.kind else { return None };
        let meant = forms
            .iter()
            .filter(|form| head.name.is(form.keyword) && AddedForm::of(exp, forms).is_none());
        let forms: Vec<String> = meant.map(AddedForm::to_string).collect();
        (!forms.is_empty()).then_some(Problem::Misshapen { forms })
    }
}

impl Primitive {
    /// Why arithmetic on the right number of operands has no result.
    pub fn problem(self, operands: Vec<Value>) -> Problem {
        let not_a_number =
            operands.iter().find(|value| !matches!(value, Value::Int(_) | Value::Float(_)));
        match (self, not_a_number, &operands[..]) {
            (_, Some(&value), _) => Problem::NotANumber(value),
            (Primitive::Div, _, &[dividend, divisor]) if !divisor.is_true() => {
                Problem::DivisionByZero { dividend }
            }
            _ => Problem::Overflow { operator: self.name(), operands },
        }
    }
}
