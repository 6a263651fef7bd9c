//! The limits on source text. Those on running are in the evaluator's `Limits`.

/// Bytes in one source file.
pub const SOURCE_BYTES: usize = 64 << 20;

/// Brackets open at one time.
pub const NESTING: usize = 10_000;

/// Words in one Impcore form or JavaScripty program, so that its tree fits in 1 GiB.
pub const WORDS: usize = 4_000_000;

/// Whether the process could have this much more memory. A failed allocation aborts, so ask first.
pub fn has_memory_for(bytes: usize) -> bool {
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}
