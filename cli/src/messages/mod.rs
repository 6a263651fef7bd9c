//! The wording of every diagnostic. The other crates give errors as data.
//!
//! Name the construct, say what was expected and then what was found, and use the course's words.
//! State facts; word a guess as a guess. Teaching belongs in `explain/`.

pub(crate) mod brackets;
pub(crate) mod grading;
pub(crate) mod impcore;
pub(crate) mod input;
pub(crate) mod javascripty;
pub(crate) mod limits;
pub(crate) mod lookalikes;
pub(crate) mod proofs;
pub(crate) mod words;
