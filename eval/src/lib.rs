//! The meaning of each language: environments, rules and static checks.
//!
//! Nothing here touches a file or the terminal. A program's effects go to a [`Host`].

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod calls;
pub mod impcore;
pub mod javascripty;
pub mod verify;

mod host;
mod kamin;
mod meter;
mod side_conditions;
mod stack;
mod trace;

pub use host::{Host, OutputFailed, Silent};
#[doc(hidden)]
pub use impcore_proofs::unknowns::Unknown;
pub use meter::{Interrupt, Limits, Meter, Stop};
#[doc(hidden)]
pub use stack::ON_A_BROWSERS_STACK;
pub use trace::{Call, Trace};
