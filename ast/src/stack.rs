//! Recursion over trees of any depth.

use crate::limits::has_memory_for;
use std::any::Any;
use std::cell::{Cell, RefCell};

const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs one level of a recursive walk, on a new piece of stack if this one is nearly full.
pub fn deeper<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, walk)
}

/// Runs `work` on a stack that holds most recursions whole, unless address space is short.
///
/// A piece that is added on demand is given back each time, so repeated deep recursion is slow on those.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    const ROOM: usize = 256 << 20;
    const PLENTY: usize = 2000 << 20;
    // Windows would commit all of it at once, in every process.
    if !cfg!(windows) && has_memory_for(PLENTY) { stacker::grow(ROOM, work) } else { work() }
}

/// Levels of a structure that are dropped by recursion before the rest is put off.
const DROP_DEPTH: u32 = 100;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static IS_ANY_PUT_OFF: Cell<bool> = const { Cell::new(false) };
    static PUT_OFF: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops the children of a node, in bounded stack however long the chain below them is.
#[inline]
pub fn release<T: 'static>(children: T) {
    let depth = DEPTH.get();
    if depth >= DROP_DEPTH {
        return put_off(children);
    }
    DEPTH.set(depth + 1);
    drop(children);
    if depth == 0 && IS_ANY_PUT_OFF.get() {
        drop_what_was_put_off();
    }
    DEPTH.set(depth);
}

#[cold]
fn put_off<T: 'static>(children: T) {
    PUT_OFF.with_borrow_mut(|later| later.push(Box::new(children)));
    IS_ANY_PUT_OFF.set(true);
}

#[cold]
fn drop_what_was_put_off() {
    while let Some(rest) = PUT_OFF.with_borrow_mut(Vec::pop) {
        drop(rest);
    }
    IS_ANY_PUT_OFF.set(false);
}
