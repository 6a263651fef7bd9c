//! The primitives that native code works out itself.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    /// m - n × (m / n), in which only the division can go wrong.
    Remainder,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    Less,
    Greater,
    Equal,
}
