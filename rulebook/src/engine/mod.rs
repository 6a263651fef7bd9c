//! Inference rules as data.

pub(crate) mod names;
