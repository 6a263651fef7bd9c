//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It is the language server, which parses and checks, and never runs a program.
//! It keeps the text of the open documents, and each answer comes from a fresh `Analysis`.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod analysis;
mod client;
mod documents;
mod edits;
mod hover;
mod index;
mod navigation;
mod overlay;
mod positions;
mod rename;
mod server;
mod transport;
mod uri;

pub use server::serve;
