//! The limits on source text. Those on running are in the evaluator's `Limits`.

/// Bytes in one source file.
pub const SOURCE_BYTES: usize = 64 << 20;

/// Brackets open at one time.
pub const NESTING: usize = 10_000;

/// Words in one Impcore form or JavaScripty program, so that its tree fits in 1 GiB.
pub const WORDS: usize = 4_000_000;
