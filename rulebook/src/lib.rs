//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It gives a meaning to a rule file. A [`Grammar`] alone is concrete syntax, and parses texts.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod grammar;

mod engine;
mod fault;

pub use fault::{Fault, Limit, Mistake};
pub use grammar::Grammar;
