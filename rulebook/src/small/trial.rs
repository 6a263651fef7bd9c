//! How one trial of a search ends, and the work that is left for more.

/// The work that a search may still do, in units of about one call of a function.
pub struct Effort {
    left: u64,
    whole: u64,
}

pub enum Trial<T> {
    Holds,
    /// The claim is not about it.
    Void,
    /// It reached a limit.
    CutShort,
    Fails(T),
}

impl<T> Trial<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Trial<U> {
        match self {
            Trial::Holds => Trial::Holds,
            Trial::Void => Trial::Void,
            Trial::CutShort => Trial::CutShort,
            Trial::Fails(how) => Trial::Fails(change(how)),
        }
    }
}

impl Effort {
    /// Enough to shrink a counterexample, or to run one again.
    pub fn ample() -> Effort {
        Effort::new(5_000_000)
    }

    pub(super) fn new(whole: u64) -> Effort {
        Effort { left: whole, whole }
    }

    pub fn spend(&mut self, amount: usize) {
        self.left = self.left.saturating_sub(amount as u64);
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// What long trials may use. The other half is kept for short ones, so that an endless loop cannot take it all.
    pub(crate) fn spare(&self) -> u64 {
        self.left.saturating_sub(self.whole / 2)
    }
}
