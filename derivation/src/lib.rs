//! Inference rules, proof trees, parse trees and their drawings. This crate knows no language.

#![forbid(unsafe_code)]

pub mod latex;
#[doc(hidden)]
pub mod written;

mod cases;
mod html;
mod json;
mod layout;
mod naming;
mod outline;
mod picture;
mod plan;
mod recorder;
mod rule;
mod svg;
mod terminal;
mod tree;

pub use recorder::{Full, Recorder};
pub use rule::Rule;
pub use tree::{Derivation, Piece};
#[doc(hidden)]
pub use {picture::Picture, recorder::Bookmark};
