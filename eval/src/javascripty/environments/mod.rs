//! E and Γ: `·`, or an environment extended with one binding. Extending one never changes it.

pub(super) mod remembered;
pub(super) mod spares;

use super::memory::Counted;
use impcore_ast::{Name, stack::release};
use rpds::RedBlackTreeMap;
use std::{cell::OnceCell, rc::Rc};

/// Every so many bindings, one can hold an index of all those below it.
/// Without that, a long program whose last lines use its first would take quadratic time.
const INDEX_EVERY: u32 = 64;

pub struct Environment<T: 'static>(Option<Rc<Binding<T>>>);

struct Binding<T: 'static> {
    name: Name,
    meaning: T,
    rest: Environment<T>,
    length: u32,
    index: OnceCell<Box<RedBlackTreeMap<Name, T>>>,
    _counted: Counted<80>,
}

impl<T: Clone> Environment<T> {
    /// E[x ↦ v]
    #[must_use]
    #[inline]
    pub fn extend(self, name: Name, meaning: T) -> Environment<T> {
        let length = self.length() + 1;
        Environment(Some(Rc::new(Binding {
            name,
            meaning,
            rest: self,
            length,
            index: OnceCell::new(),
            _counted: Counted::new(),
        })))
    }

    /// E(x)
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, name: Name) -> Option<&T> {
        for (passed, binding) in (0..).zip(self.bindings()) {
            if binding.name == name {
                return Some(&binding.meaning);
            }
            // The newest bindings come and go with each call, so they are not worth an index.
            if passed >= INDEX_EVERY && binding.length % INDEX_EVERY == 0 {
                return binding.index().get(&name);
            }
        }
        None
    }

    /// The bindings that are not hidden, oldest first.
    pub fn visible(&self) -> Vec<(Name, &T)> {
        let mut seen = rustc_hash::FxHashSet::default();
        let newest_first = self.bindings().filter(|binding| seen.insert(binding.name));
        let mut visible: Vec<_> =
            newest_first.map(|binding| (binding.name, &binding.meaning)).collect();
        visible.reverse();
        visible
    }

    /// The same for clones of one environment, and different for any other that is alive.
    pub(crate) fn address(&self) -> usize {
        self.0.as_ref().map_or(0, |binding| Rc::as_ptr(binding).addr())
    }

    fn length(&self) -> u32 {
        self.0.as_ref().map_or(0, |last| last.length)
    }

    fn bindings(&self) -> impl Iterator<Item = &Binding<T>> {
        std::iter::successors(self.0.as_deref(), |binding| binding.rest.0.as_deref())
    }
}

impl<T: Clone> Binding<T> {
    #[cold]
    fn index(&self) -> &RedBlackTreeMap<Name, T> {
        self.index.get_or_init(|| {
            let unindexed: Vec<_> =
                self.rest.bindings().take_while(|binding| binding.index.get().is_none()).collect();
            let below = unindexed.last().map_or(&self.rest, |oldest| &oldest.rest).0.as_ref();
            let mut index =
                below.and_then(|binding| binding.index.get()).cloned().unwrap_or_default();
            for binding in unindexed.into_iter().rev() {
                index.insert_mut(binding.name, binding.meaning.clone());
                if binding.length % INDEX_EVERY == 0 {
                    binding.index.get_or_init(|| index.clone());
                }
            }
            index.insert_mut(self.name, self.meaning.clone());
            index
        })
    }
}

impl<T> Default for Environment<T> {
    fn default() -> Self {
        Environment(None)
    }
}

impl<T> Clone for Environment<T> {
    fn clone(&self) -> Self {
        Environment(self.0.clone())
    }
}

impl<T> Drop for Environment<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(last_use) = self.0.take_if(|binding| Rc::strong_count(binding) == 1) {
            release(last_use);
        }
    }
}
