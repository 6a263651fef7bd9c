//! A unit's machine code, and the memory that it works in. Both are freed when it is dropped.

use crate::compiler::{exits::Exit, unit::Unit};
use cranelift_jit::JITModule;
use impcore_eval::impcore::{Place, Value, native::State};
use std::cell::Cell;

pub(crate) struct Code {
    pub unit: Unit,
    pub exits: Vec<Exit>,
    /// The machine code holds its addresses, so it lives as long as that does.
    pub shared: Shared,
    /// How many calls deeper the code can be than the depth that it reports at an exit.
    pub deepest_level: i64,
    /// The inputs that it takes for granted are not negative.
    pub natural: Vec<Place>,
    pub largest_frame: usize,
    pub entry: *const u8,
    pub _memory: Memory,
}

/// Frees the code, which a `JITModule` alone would leak.
pub(crate) struct Memory(pub Option<JITModule>);

/// The memory that native code reads and writes.
pub(crate) struct Shared {
    /// The unit's cells, and then the arguments of its first function.
    pub slots: Box<[Cell<i32>]>,
    pub registers: Box<Registers>,
}

#[derive(Default)]
pub(crate) struct Registers {
    /// Negative once the run has gone wrong.
    pub fuel: Cell<i64>,
    pub depth_left: Cell<i64>,
    /// The number of the exit that is being taken, and the operands there.
    pub exit: Cell<u32>,
    pub operands: [Cell<i32>; 2],
    /// The address of the current `runtime::Run`.
    pub run: Cell<usize>,
}

impl Code {
    /// Whether it is right for the values that it would be entered with.
    pub(crate) fn expects(&self, state: &State) -> bool {
        self.natural.iter().all(|&place| is_natural(place, state))
    }
}

pub(crate) fn is_natural(place: Place, state: &State) -> bool {
    integer_in(place, state).is_some_and(|n| n >= 0)
}

pub(crate) fn integer_in(place: Place, state: &State) -> Option<i32> {
    let value = match place {
        Place::Global(name) => state.globals.get(name)?,
        Place::Formal(name) => state.formals.get(name)?,
    };
    if let Value::Int(n) = *value { Some(n) } else { None }
}

impl Drop for Memory {
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the only pointer into this memory is `Code::entry`, which goes with it. No code in
            // it is running, because `runtime::run` borrows the `Code` for as long as any is.
            unsafe { module.free_memory() };
        }
    }
}
