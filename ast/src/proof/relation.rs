//! How two values compare.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        ["=", "≠", "<", "≤", ">", "≥"][self as usize]
    }

    #[must_use]
    pub fn opposite(self) -> Relation {
        use Relation::*;
        [Unequal, Equal, AtLeast, Greater, AtMost, Less][self as usize]
    }

    pub fn holds_of<T: PartialOrd>(self, left: &T, right: &T) -> bool {
        [left == right, left != right, left < right, left <= right, left > right, left >= right]
            [self as usize]
    }
}
