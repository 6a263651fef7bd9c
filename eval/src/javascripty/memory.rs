//! Counts the memory held by closures, bindings and strings, which the step limit alone does not bound.

use std::cell::Cell;

/// What a program's live values may take.
pub const MOST_BYTES: usize = 400 << 20;

/// The length of one string.
pub const MOST_CODE_UNITS: usize = 64 << 20;

thread_local!(static LIVE_BYTES: Cell<usize> = const { Cell::new(0) });

/// A field of no size that counts its owner's `BYTES` for as long as that lives.
#[derive(Debug)]
pub(super) struct Counted<const BYTES: usize>(());

impl<const BYTES: usize> Counted<BYTES> {
    #[inline]
    pub(super) fn new() -> Self {
        LIVE_BYTES.set(LIVE_BYTES.get() + BYTES);
        Counted(())
    }
}

impl<const BYTES: usize> Drop for Counted<BYTES> {
    #[inline]
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - BYTES);
    }
}

#[inline]
pub(super) fn is_exhausted() -> bool {
    LIVE_BYTES.get() > MOST_BYTES
}
