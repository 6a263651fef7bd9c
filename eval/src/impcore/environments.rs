//! The three environments of section 2.3: ξ for globals, φ for functions, ρ for formals.

use super::{Primitive, Value};
use impcore_ast::{Ident, Name, impcore::UserFunction};
use std::{hint::cold_path, rc::Rc};

/// ⟨ξ, φ⟩: all that is remembered between top-level forms.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Environments {
    pub globals: Globals,
    pub functions: Functions,
}

/// ξ
pub type Globals = Table<Value>;

/// φ
#[derive(Clone, Default)]
pub struct Functions {
    by_name: Table<Function>,
    /// Kamin's functions are values, so they outlive their names.
    pub(crate) closures: Vec<Rc<UserFunction>>,
}

#[derive(Clone, Debug)]
pub enum Function {
    Primitive(Primitive),
    User(Rc<UserFunction>),
}

/// ρ. The formals of every unfinished call share one stack; ρ is the part from `base` up.
#[derive(Clone, Default)]
pub struct Formals {
    stack: Vec<(Name, Value)>,
    base: usize,
}

/// An environment kept as an array, indexed by the names' numbers.
#[derive(Clone)]
pub struct Table<T> {
    slots: Vec<Option<T>>,
    domain: Vec<Name>,
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { slots: vec![], domain: vec![] }
    }
}

impl<T> Table<T> {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&T> {
        self.slots.get(name.index())?.as_ref()
    }

    #[inline]
    pub fn get_mut(&mut self, name: Name) -> Option<&mut T> {
        self.slots.get_mut(name.index())?.as_mut()
    }

    /// The bindings, in the order in which their names were first bound.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Name, &T)> {
        self.domain.iter().filter_map(|&name| Some((name, self.get(name)?)))
    }

    pub fn bind(&mut self, name: Name, meaning: T) {
        if self.slots.len() <= name.index() {
            self.slots.resize_with(name.index() + 1, || None);
        }
        if self.slots[name.index()].replace(meaning).is_none() {
            self.domain.push(name);
        }
    }
}

impl Functions {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&Function> {
        self.by_name.get(name)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Name, &Function)> {
        self.by_name.iter()
    }

    pub(crate) fn bind(&mut self, name: Name, function: Function) {
        self.by_name.bind(name, function);
    }

    /// Brings back the earlier bindings. Closures stay, since values may refer to them.
    pub(super) fn restore(&mut self, earlier: Functions) {
        self.by_name = earlier.by_name;
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        match self {
            Function::Primitive(primitive) => primitive.arity(),
            Function::User(function) => function.formals.len(),
        }
    }
}

impl Formals {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&Value> {
        self.position(name).map(|at| &self.stack[at].1)
    }

    #[inline]
    pub fn get_mut(&mut self, name: Name) -> Option<&mut Value> {
        self.position(name).map(|at| &mut self.stack[at].1)
    }

    #[inline]
    fn position(&self, name: Name) -> Option<usize> {
        let mut at = self.base;
        while self.stack.get(at)?.0 != name {
            at += 1;
        }
        Some(at)
    }

    #[inline]
    pub fn bindings(&self) -> &[(Name, Value)] {
        &self.stack[self.base..]
    }

    /// How many bindings there are, with those of every caller.
    #[inline]
    pub(super) fn total(&self) -> usize {
        self.stack.len()
    }

    pub(crate) fn bind(&mut self, name: Name, value: Value) {
        match self.get_mut(name) {
            Some(slot) => *slot = value,
            None => self.stack.push((name, value)),
        }
    }

    pub(super) fn replace(&mut self, bindings: impl Iterator<Item = (Name, Value)>) {
        self.stack.truncate(self.base);
        self.stack.extend(bindings);
    }

    /// Makes ρ hold only these bindings. The result is for `pop`, which brings the old ρ back.
    #[inline]
    pub(crate) fn push(&mut self, names: &[Ident], values: &[Value]) -> usize {
        let callers_base = std::mem::replace(&mut self.base, self.stack.len());
        for (x, value) in names.iter().zip(values) {
            // To copy an integer whole, just after it was written in parts, would stall the processor.
            if let Value::Int(n) = *value {
                self.stack.push((x.name, Value::Int(n)));
            } else {
                cold_path();
                self.stack.push((x.name, *value));
            }
        }
        callers_base
    }

    #[inline]
    pub(crate) fn pop(&mut self, callers_base: usize) {
        self.stack.truncate(std::mem::replace(&mut self.base, callers_base));
    }
}
