//! Counts steps and call depth, so that every run ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// How far one top-level form or test may go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Calls of defined functions and loop iterations. `None` lifts the limit.
    pub steps: Option<u64>,
    pub depth: u64,
    pub interrupt: Interrupt,
}

/// Why a program was stopped though it had done nothing against the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    Steps(u64),
    Depth(u64),
    /// The unfinished calls filled the memory set aside for them before reaching the depth limit.
    Stack,
    Interrupted,
    OutputFailed,
    /// The derivation being recorded has as many nodes as it may.
    Nodes(usize),
    /// JavaScripty's closures and strings took all the memory allowed them.
    Memory,
    StringLength,
    /// A term grew too large under substitution.
    TermSize,
    /// The expressions that a rule file's rules put together grew too large.
    #[doc(hidden)]
    Construction,
}

/// A switch that stops a run from another thread.
///
/// It holds the number that the steps left must not fall below: 0, or the largest there is once
/// raised. So one comparison serves both the step limit and Ctrl-C.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicI64>);

/// What is left of the limits during one run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Meter {
    pub limits: Limits,
    pub steps_left: i64,
    pub depth_left: i64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: Some(100_000_000), depth: 100_000, interrupt: Interrupt::default() }
    }
}

impl Stop {
    /// Whether the program is to blame, so that `check-error` may accept this.
    pub fn is_limit(self) -> bool {
        matches!(self, Stop::Steps(_) | Stop::Depth(_) | Stop::Stack | Stop::Construction)
    }
}

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(i64::MAX, Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(0, Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.floor().load(Relaxed) != 0
    }

    /// The number that the steps left are compared with.
    #[inline]
    pub fn floor(&self) -> &AtomicI64 {
        &self.0
    }
}

impl Meter {
    /// What a print costs, so that a runaway loop cannot fill a disk.
    pub const PRINT_STEPS: i64 = 16;

    pub(crate) fn new(limits: &Limits) -> Meter {
        let (steps_left, depth_left) =
            (budget(limits.steps.unwrap_or(u64::MAX)), budget(limits.depth));
        Meter { limits: limits.clone(), steps_left, depth_left }
    }

    #[inline]
    pub fn spend(&mut self, steps: i64) -> Result<(), Stop> {
        self.steps_left -= steps;
        if self.steps_left < self.limits.interrupt.floor().load(Relaxed) {
            return Err(self.why_stopped());
        }
        Ok(())
    }

    /// How many calls are unfinished.
    #[inline]
    pub fn depth(&self) -> u64 {
        budget(self.limits.depth).abs_diff(self.depth_left)
    }

    /// The start of a call: one step, and one level deeper.
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<(), Stop> {
        self.spend(1)?;
        if self.depth_left == 0 {
            return Err(Stop::Depth(self.limits.depth));
        }
        self.depth_left -= 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.depth_left += 1;
    }

    #[cold]
    fn why_stopped(&self) -> Stop {
        match self.limits.steps {
            Some(most) if self.steps_left < 0 => Stop::Steps(most),
            _ => Stop::Interrupted,
        }
    }
}

fn budget(most: u64) -> i64 {
    most.min(1 << 62) as i64
}
