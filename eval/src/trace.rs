//! The calls that were unfinished when an error happened, gathered as it leaves each one.

use impcore_ast::Span;

/// How often one call site is listed before its further calls are only counted.
const REPEATS: usize = 2;
const MOST_CALLS: usize = 16;

/// Innermost call first, with recursion folded.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    calls: Vec<Call>,
    /// Whether it began in native code, which keeps neither tail calls nor arguments.
    pub is_abridged: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    pub site: Span,
    /// The function with the values of its arguments, such as `(gcd 12 8)`.
    pub text: String,
    /// How many calls are left out between this one and the next.
    pub folded: u64,
}

impl Trace {
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// Adds the call around those so far. `text` is asked for only if the call is listed.
    pub fn record(&mut self, site: Span, text: impl FnOnce() -> String) {
        let repeats = self.calls.iter().filter(|call| call.site == site).count();
        match self.calls.last_mut() {
            Some(last) if repeats >= REPEATS => last.folded += 1,
            _ => self.calls.push(Call { site, text: text(), folded: 0 }),
        }
        // Both ends of a long chain matter, so it loses its middle.
        if self.calls.len() > MOST_CALLS {
            let dropped = self.calls.remove(MOST_CALLS / 2);
            self.calls[MOST_CALLS / 2 - 1].folded += 1 + dropped.folded;
        }
    }
}
