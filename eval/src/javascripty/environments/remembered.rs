//! Lets the calls of one recursion share an environment. This does not change what E means.

use super::{Binding, Environment};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// An environment that can be had again for as long as something else keeps it alive.
pub(crate) struct Remembered<T: 'static>(RefCell<Weak<Binding<T>>>);

impl<T> Remembered<T> {
    #[inline]
    pub(crate) fn get(&self) -> Option<Environment<T>> {
        self.0.borrow().upgrade().map(|binding| Environment(Some(binding)))
    }

    pub(crate) fn set(&self, environment: &Environment<T>) {
        self.0.replace(environment.0.as_ref().map(Rc::downgrade).unwrap_or_default());
    }
}

impl<T> Default for Remembered<T> {
    fn default() -> Self {
        Remembered(RefCell::default())
    }
}
