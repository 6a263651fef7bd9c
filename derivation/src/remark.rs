//! How an inference that somebody wrote has been judged.

/// What a checker made of one inference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Remark {
    pub standing: Standing,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It has no fault of its own.
    Right,
    Wrong,
    Hole,
    /// It could be shown neither right nor wrong.
    Unchecked,
}

impl Standing {
    pub fn name(self) -> &'static str {
        ["right", "wrong", "hole", "unchecked"][self as usize]
    }

    /// For those who cannot tell the colours apart.
    pub(crate) fn sign(self) -> &'static str {
        ["✓", "✗", "?", "○"][self as usize]
    }
}
