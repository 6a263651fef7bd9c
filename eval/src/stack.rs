//! The evaluators recurse as the rules do. This gives them stack as they need it, up to a budget.

use crate::{Limits, Stop};
use impcore_ast::limits::has_memory_for;
use std::sync::OnceLock;

const RED_ZONE: usize = 256 << 10;
/// A browser keeps a second stack, out of sight and far smaller, which each segment must not outgrow.
const IS_IN_A_BROWSER: bool = cfg!(target_arch = "wasm32");
const SEGMENT: usize = if IS_IN_A_BROWSER { RED_ZONE + (96 << 10) } else { 32 << 20 };
/// Left free for reporting the error when memory is what runs out.
const HEADROOM: usize = 96 << 20;
const BYTES_PER_CALL: u64 = 8 << 10;
const BUDGET: std::ops::RangeInclusive<u64> =
    if IS_IN_A_BROWSER { 400 << 20..=400 << 20 } else { 800 << 20..=4 << 30 };

/// How to do some work on a new stack of the browser's.
#[doc(hidden)]
pub static ON_A_BROWSERS_STACK: OnceLock<fn(&mut dyn FnMut())> = OnceLock::new();

#[derive(Clone, Copy)]
pub(crate) struct Stack {
    /// The address below which the current segment counts as full.
    floor: usize,
    segments_left: u64,
}

impl Stack {
    pub(crate) fn new(limits: &Limits) -> Stack {
        let bytes =
            limits.depth.saturating_mul(BYTES_PER_CALL).clamp(*BUDGET.start(), *BUDGET.end());
        Stack { floor: floor(), segments_left: bytes / SEGMENT as u64 }
    }

    /// One comparison, because the evaluators ask at every form.
    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        here() < self.floor
    }

    /// Goes on with `rest` on a new segment, which it must put in place of this one while it runs.
    #[cold]
    pub(crate) fn grow<T>(self, rest: impl FnOnce(Stack) -> T) -> Result<T, Stop> {
        let segments_left = self.segments_left.checked_sub(1).ok_or(Stop::Stack)?;
        // `stacker` panics if the system refuses it memory.
        if !has_memory_for(SEGMENT + HEADROOM) {
            return Err(Stop::Stack);
        }
        let work = || stacker::grow(SEGMENT, || rest(Stack { floor: floor(), segments_left }));
        let Some(switch) = ON_A_BROWSERS_STACK.get().filter(|_| IS_IN_A_BROWSER) else {
            return Ok(work());
        };
        let (mut work, mut result) = (Some(work), None);
        switch(&mut || result = work.take().map(|work| work()));
        result.ok_or(Stop::Stack)
    }
}

fn floor() -> usize {
    // If the size is unknown this is above `here()`, so the first form moves to a known segment.
    let room = stacker::remaining_stack().unwrap_or(0);
    here().saturating_sub(if IS_IN_A_BROWSER { room.min(SEGMENT) } else { room }) + RED_ZONE
}

#[inline(always)]
fn here() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}
