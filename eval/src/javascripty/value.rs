//! Values, and the conversions of figure 3.3.

use super::{Environment, Text, environments::remembered::Remembered, memory::Counted};
use impcore_ast::javascripty::{Exp, ExpKind, Function, Quoted, number_to_string, parse_unsigned};
use impcore_ast::{Name, Span};
use std::{fmt, rc::Rc};

#[non_exhaustive]
// A whole word for the tag lets a value be copied as two words, which is much quicker.
#[repr(u64)]
pub enum Value {
    Number(f64),
    Bool(bool),
    String(Text),
    Undefined,
    Function(Rc<Closure>),
    /// Any value, in a derivation. A rule may pass it on, and is kept from looking at it.
    #[doc(hidden)]
    Unknown(Name),
}

/// A function with the environment that it was written in.
pub struct Closure {
    pub function: Rc<Function>,
    pub(super) environment: Environment<Value>,
    /// Under dynamic scope it keeps none, and is shown as the function alone.
    pub(super) is_bare: bool,
    with_itself: Remembered<Value>,
    _counted: Counted<56>,
}

impl Closure {
    /// E′[f ↦ v], or E′ if the function has no name. The calls of one recursion share it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn environment_with_itself(self: &Rc<Self>) -> Environment<Value> {
        self.with_itself.get().unwrap_or_else(|| self.bind_itself())
    }

    fn bind_itself(self: &Rc<Self>) -> Environment<Value> {
        let Some(f) = self.function.name else { return self.environment.clone() };
        let extended = self.environment.clone().extend(f.name, Value::Function(self.clone()));
        self.with_itself.set(&extended);
        extended
    }
}

impl Value {
    /// The value that an expression is, if it is one. A function keeps `environment`.
    #[inline]
    pub(super) fn of(exp: &Exp, environment: &Environment<Value>) -> Option<Value> {
        Some(match &exp.kind {
            ExpKind::Number(n) => Value::Number(*n),
            ExpKind::Bool(b) => Value::Bool(*b),
            ExpKind::String(units) => Value::String(Text::new(units.clone())),
            ExpKind::Undefined => Value::Undefined,
            ExpKind::Function(function) => Value::function(function, Some(environment)),
            ExpKind::Var(_) | ExpKind::Unary(..) | ExpKind::Binary(..) | ExpKind::If(..) => {
                return None;
            }
            ExpKind::Const(..) | ExpKind::Print(_) | ExpKind::Call(..) | ExpKind::TypeError => {
                return None;
            }
        })
    }

    #[inline]
    pub(super) fn function(function: &Rc<Function>, kept: Option<&Environment<Value>>) -> Value {
        Value::Function(Rc::new(Closure {
            function: function.clone(),
            environment: kept.cloned().unwrap_or_default(),
            is_bare: kept.is_none(),
            with_itself: Remembered::default(),
            _counted: Counted::new(),
        }))
    }

    /// The value as an expression. A function leaves its environment behind.
    #[doc(hidden)]
    pub fn to_exp(&self, span: Span) -> Rc<Exp> {
        let kind = match self {
            Value::Number(n) => ExpKind::Number(*n),
            Value::Bool(b) => ExpKind::Bool(*b),
            Value::String(text) => ExpKind::String(text.units().collect()),
            Value::Undefined => ExpKind::Undefined,
            Value::Function(closure) => ExpKind::Function(closure.function.clone()),
            Value::Unknown(name) => ExpKind::Var(*name),
        };
        Exp::new(kind, span)
    }

    #[inline]
    pub(super) fn to_boolean(&self) -> bool {
        match self {
            Value::Number(n) => *n != 0.0 && !n.is_nan(),
            Value::Bool(b) => *b,
            Value::String(text) => text.length() > 0,
            Value::Undefined => false,
            Value::Function(_) | Value::Unknown(_) => true,
        }
    }

    /// The rules refuse a function before they get here.
    #[inline]
    pub(super) fn to_number(&self) -> f64 {
        match self {
            Value::Number(n) => *n,
            Value::Bool(b) => f64::from(*b),
            Value::String(text) => string_to_number(&text.to_utf8()),
            Value::Undefined | Value::Function(_) | Value::Unknown(_) => f64::NAN,
        }
    }

    pub(super) fn to_text(&self) -> Text {
        match self {
            Value::String(text) => text.clone(),
            Value::Number(n) => Text::from(&*number_to_string(*n)),
            Value::Bool(_) | Value::Undefined | Value::Function(_) | Value::Unknown(_) => {
                Text::from(&*self.to_string())
            }
        }
    }

    /// The length of a string, and 0 for anything else.
    pub(super) fn length(&self) -> usize {
        if let Value::String(text) = self { text.length() } else { 0 }
    }

    /// What `console.log` writes: a string has no quotes.
    pub fn to_output(&self) -> String {
        if let Value::String(text) = self { text.to_utf8() } else { self.to_string() }
    }
}

fn string_to_number(text: &str) -> f64 {
    let text = text.trim_matches(|character: char| {
        character.is_whitespace() && character != '\u{85}' || character == '\u{FEFF}'
    });
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    match unsigned {
        _ if text.is_empty() => 0.0,
        "Infinity" => sign * f64::INFINITY,
        // Only a decimal numeral may have a sign.
        _ if unsigned != text && unsigned.contains(['x', 'X', 'o', 'O', 'b', 'B']) => f64::NAN,
        _ => sign * parse_unsigned(unsigned).unwrap_or(f64::NAN),
    }
}

// A derived one is not inlined, and every use of a variable makes a clone.
impl Clone for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Value {
        match self {
            Value::Number(n) => Value::Number(*n),
            Value::Function(closure) => Value::Function(closure.clone()),
            Value::Bool(b) => Value::Bool(*b),
            Value::String(text) => Value::String(text.clone()),
            Value::Undefined => Value::Undefined,
            Value::Unknown(name) => Value::Unknown(*name),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(n) if *n == 0.0 && n.is_sign_negative() => out.write_str("-0"),
            Value::Number(n) => out.write_str(&number_to_string(*n)),
            Value::Bool(b) => b.fmt(out),
            Value::String(text) => Quoted(text.units()).fmt(out),
            Value::Undefined => out.write_str("undefined"),
            Value::Unknown(name) => name.fmt(out),
            Value::Function(closure) => match closure.function.label {
                Some(name) => write!(out, "[Function: {name}]"),
                None => out.write_str("[Function (anonymous)]"),
            },
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
