//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It carries out one run, check, derivation or verdict. It touches no file, stream or clock itself:
//! a `Context` is handed a world, and everything goes through that.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod calls;
pub mod claims;
pub mod encode;
pub mod format;
pub mod impcore;
pub mod javascripty;
pub mod profile;
pub mod programs;
pub mod rulebook;
pub mod rules;
pub mod steps;
pub mod syntax_tree;
pub mod verify;

mod choice;
mod context;
mod decode;
mod given;
mod input;
mod languages;
mod loader;
mod recording;
mod session;
mod settings;
mod tally;
mod world;

pub use choice::{Choice, Preference, by_ending, is_named_for_impcore};
pub use context::{Context, Exit, STANDARD_INPUT};
pub use decode::is_text;
pub use languages::{check, keywords, start};
pub use loader::{Loader, Search};
pub use recording::{Recorded, Recording};
pub use session::{
    Derived, Judgment, MOST_NODES, PROMPT, Prompts, Request, Session, continuation_prompt,
};
pub use settings::{Engine, Settings};
pub use tally::{MOST_FAILED_TESTS, Tally};
pub use world::{Arrival, Files, Kind, Streams};
