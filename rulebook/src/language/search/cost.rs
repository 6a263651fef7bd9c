//! How far a piece of work is from what was asked, by each of the agenda's two measures.

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// How deep it is in a derivation.
    pub level: usize,
    /// The same, plus the rank of each answer that it has used.
    pub weight: usize,
}

impl Cost {
    pub(super) fn deeper(self, levels: usize) -> Cost {
        Cost { level: self.level + levels, weight: self.weight + levels }
    }

    /// That of an attempt, once it has used an answer.
    pub(super) fn using(self, answer: Cost) -> Cost {
        Cost { level: self.level.max(answer.level), weight: self.weight + answer.weight }
    }
}
