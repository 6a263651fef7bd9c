//! Refuses a source whose trees would not fit, in a process whose memory is capped.

use impcore_ast::limits::has_memory_for;
use std::cell::Cell;

/// The most that a word takes while its form is being parsed.
const BYTES_PER_WORD: usize = 140;
const WORDS_BETWEEN_PROBES: usize = 100_000;
/// Left for the words up to the next probe.
const LEAST_HEADROOM: usize = 16 << 20;
/// Left for the tables of names, which double as they grow.
const HEADROOM_PER_WORD: usize = 30;
const MOST_HEADROOM: usize = 256 << 20;

thread_local!(static WORDS_SO_FAR: Cell<usize> = const { Cell::new(0) });

/// Whether there is room to parse this many more `words`, and still to have `spare` bytes.
pub(crate) fn has_room(words: usize, spare: usize) -> bool {
    let before = WORDS_SO_FAR.replace(WORDS_SO_FAR.get().saturating_add(words));
    let headroom = before.saturating_mul(HEADROOM_PER_WORD).clamp(LEAST_HEADROOM, MOST_HEADROOM);
    before % WORDS_BETWEEN_PROBES + words < WORDS_BETWEEN_PROBES
        || has_memory_for(words * BYTES_PER_WORD + spare + headroom)
}
