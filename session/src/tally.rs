//! Counts errors and warnings, and decides when too many have been shown.

use impcore_messages::MOST_DIAGNOSTICS;
use std::cmp::Ordering;

/// Failed tests have room of their own, so that junk elsewhere cannot hide a test's result.
pub const MOST_FAILED_TESTS: usize = 1000;

#[derive(Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
    shown: usize,
    failed_tests: usize,
    occasion: usize,
}

pub(crate) enum Room {
    Left,
    /// This is the first diagnostic too many, which is the time to say so.
    JustFilled,
    Full,
}

impl Tally {
    /// Starts counting shown diagnostics again, for a new file or a new line from a person.
    pub fn make_room(&mut self) {
        (self.shown, self.failed_tests) = (0, 0);
        self.occasion += 1;
    }

    /// It changes whenever room is made.
    pub(crate) fn occasion(&self) -> usize {
        self.occasion
    }

    /// Whether a diagnostic would only be counted.
    pub(crate) fn is_full(&self) -> bool {
        self.shown > MOST_DIAGNOSTICS
    }

    pub(crate) fn has_room_for_test(&self) -> bool {
        self.failed_tests < MOST_FAILED_TESTS
    }

    pub(crate) fn take_room(&mut self) -> Room {
        self.shown += 1;
        match self.shown.cmp(&(MOST_DIAGNOSTICS + 1)) {
            Ordering::Less => Room::Left,
            Ordering::Equal => Room::JustFilled,
            Ordering::Greater => Room::Full,
        }
    }

    pub(crate) fn take_room_for_test(&mut self) -> bool {
        self.failed_tests += 1;
        self.failed_tests <= MOST_FAILED_TESTS
    }
}
