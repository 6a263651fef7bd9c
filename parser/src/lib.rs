//! Source text to syntax trees. A parse gives a tree and a list of errors.
//!
//! The parsers are generated from the `impcore-grammar` crate. LALRPOP's types stay in here.

#![forbid(unsafe_code)]

pub mod impcore;
pub mod javascripty;
pub mod notation;
#[doc(hidden)]
pub mod rules;

mod kamin;
mod memory;

/// Errors looked for in one form. Each costs a pass over it, so a form of junk must stop early.
const ERRORS_PER_FORM: usize = 100;

/// Includes the parser generated from one grammar, which is not ours to lint.
macro_rules! generated {
    ($file:literal) => {
        #[allow(
            clippy::all,
            clippy::pedantic,
            clippy::wildcard_enum_match_arm,
            unreachable_pub,
            unused
        )]
        pub(crate) mod grammar {
            include!(concat!(env!("OUT_DIR"), $file));
        }
    };
}
use generated;
