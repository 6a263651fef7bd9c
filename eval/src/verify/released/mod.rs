//! The edge: the released way in, whose types cannot grow. It converts `lines` on the way in, and each `finding` on the way out.

pub(super) mod finding;
pub(super) mod lines;
