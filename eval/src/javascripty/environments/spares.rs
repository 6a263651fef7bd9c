//! Spares a call from allocating its bindings. This does not change what E means.

use super::{Binding, Environment};
use crate::javascripty::Value;
use impcore_ast::Name;
use std::mem;
use std::rc::Rc;

const MOST_SPARES: usize = 64;

/// Emptied bindings, which finished calls have left for later ones.
#[derive(Default)]
pub(crate) struct Spares(Vec<Rc<Binding<Value>>>);

impl Spares {
    /// E[x ↦ v]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn extend(
        &mut self,
        mut rest: Environment<Value>,
        x: Name,
        v: Value,
    ) -> Environment<Value> {
        let Some(binding) = self.0.last_mut().and_then(Rc::get_mut) else {
            return rest.extend(x, v);
        };
        (binding.name, binding.length) = (x, rest.length() + 1);
        binding.meaning = v;
        mem::swap(&mut binding.rest, &mut rest);
        rest.0 = self.0.pop();
        rest
    }

    /// Drops an environment, but for the bindings that nothing else has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_back(&mut self, mut environment: Environment<Value>) {
        while let Some(binding) = environment.0.as_mut().and_then(Rc::get_mut)
            && binding.index.get().is_none()
            && self.0.len() < MOST_SPARES
        {
            binding.meaning = Value::Undefined;
            let rest = binding.rest.0.take();
            if let Some(spare) = mem::replace(&mut environment.0, rest) {
                self.0.push(spare);
            }
        }
    }
}
