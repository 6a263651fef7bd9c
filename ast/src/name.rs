//! Interned names, which compare as cheaply as integers.

use crate::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{cell::RefCell, fmt, marker::PhantomData, rc::Rc};

/// The name of a variable or a function.
///
/// Each thread has its own table, which needs no lock and is freed with the thread.
/// So a name, and any tree that holds one, stays on the thread that made it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32, PhantomData<Rc<str>>);

/// A name where it was written. Two are equal if they are spelt alike.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Default)]
struct Table {
    spellings: Vec<Rc<str>>,
    numbers: FxHashMap<Rc<str>, u32>,
    is_in_namespace: bool,
    made_apart: FxHashSet<u32>,
}

/// Names that are spelt like others and yet differ from them. Grading keeps a teacher's in one.
#[doc(hidden)]
#[derive(Default)]
pub struct Namespace(FxHashMap<Rc<str>, u32>);

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Name {
    pub fn new(spelling: &str) -> Name {
        let number = TABLE.with_borrow_mut(|table| {
            table.numbers.get(spelling).copied().unwrap_or_else(|| {
                let (spelling, number) = (Rc::<str>::from(spelling), table.spellings.len() as u32);
                table.spellings.push(spelling.clone());
                table.numbers.insert(spelling, number);
                table.made_apart.extend(table.is_in_namespace.then_some(number));
                number
            })
        });
        Name(number, PhantomData)
    }

    pub fn text(self) -> Rc<str> {
        TABLE.with_borrow(|table| table.spellings[self.index()].clone())
    }

    pub fn is(self, spelling: &str) -> bool {
        &*self.text() == spelling
    }

    /// Names are numbered from 0 with no gaps, so an environment can be an array.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether it was made in a [`Namespace`], so that no other program can write it.
    #[doc(hidden)]
    pub fn is_apart(self) -> bool {
        TABLE.with_borrow(|table| table.made_apart.contains(&self.0))
    }
}

impl Namespace {
    /// One that has all the names made so far, but for these.
    pub fn sharing_all_but(own: &[Name]) -> Namespace {
        let mut shared = TABLE.with_borrow(|table| table.numbers.clone());
        own.iter().for_each(|name| _ = shared.remove(&name.text()));
        Namespace(shared)
    }

    /// Does `work`, in which [`Name::new`] gives this namespace's names.
    pub fn enter<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let mut swap = |is_inside| {
            TABLE.with_borrow_mut(|table| {
                std::mem::swap(&mut table.numbers, &mut self.0);
                std::mem::replace(&mut table.is_in_namespace, is_inside)
            })
        };
        let was_inside = swap(true);
        let result = work();
        swap(was_inside);
        result
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.text().fmt(out)
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Ident) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for Ident {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.name.fmt(out)
    }
}
