//! How a value is written in a judgment, and read back from one.

use crate::impcore::{Functions, Place, Value};
use impcore_ast::{Dialect, Extension, Language, Name};
use std::rc::Rc;

impl Functions {
    /// A closure goes by the name it was defined under, with `#2` for the second of that name.
    #[doc(hidden)]
    pub fn write(&self, value: Value) -> String {
        let Value::Closure(number) = value else { return value.to_string() };
        let (function, name) =
            (&self.closures[number as usize], self.closures[number as usize].name);
        // Two definitions that are the same give the same value.
        let namesakes = self.closures.iter().filter(|other| other.name == name);
        match 1 + namesakes
            .take_while(|&other| !Rc::ptr_eq(other, function) && other != function)
            .count()
        {
            1 if !name.name.text().contains('#') => format!("CLOSURE({name})"),
            count => format!("CLOSURE({name}#{count})"),
        }
    }

    /// The value that `text` is in this dialect, if it is one.
    pub fn read(&self, text: &str, dialect: Dialect) -> Option<Value> {
        if let Ok(n) = text.parse() {
            return Some(Value::Int(n));
        }
        if let Some(inside) = text.strip_prefix("CLOSURE(").and_then(|rest| rest.strip_suffix(')'))
        {
            let (name, count) = inside.rsplit_once('#').unwrap_or((inside, "1"));
            let mut numbers =
                (0..).zip(&self.closures).filter(|(_, function)| function.name.name.is(name));
            return numbers
                .nth(count.parse::<usize>().ok()?.checked_sub(1)?)
                .map(|(number, _)| Value::Closure(number));
        }
        match text.split_once('.') {
            _ if text == "()" => (dialect.language == Language::Kamin).then_some(Value::Nil),
            Some(("ξ" | "xi", name)) if dialect.has(Extension::ByReference) => {
                Some(Value::Reference(Place::Global(Name::new(name))))
            }
            Some(("ρ" | "rho", name)) if dialect.has(Extension::ByReference) => {
                Some(Value::Reference(Place::Formal(Name::new(name))))
            }
            _ if dialect.has(Extension::Floats) && text.contains(['.', 'e', 'E']) => {
                text.parse().ok().filter(|x: &f64| x.is_finite()).map(Value::Float)
            }
            _ => None,
        }
    }
}
