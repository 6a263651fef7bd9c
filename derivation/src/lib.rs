//! Inference rules, proof trees, parse trees and their drawings. This crate knows no language.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod from_text;
#[doc(hidden)]
pub mod graph;
pub mod latex;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod written;

mod cases;
mod condition;
mod html;
mod json;
mod layout;
mod naming;
mod outline;
mod picture;
mod piece;
mod plan;
mod recorder;
mod remark;
mod rule;
mod svg;
mod terminal;
mod tree;
mod wrapping;

pub use piece::Piece;
pub use recorder::{Full, Recorder};
pub use rule::Rule;
pub use tree::Derivation;
#[doc(hidden)]
pub use {
    condition::{About, SideCondition},
    picture::Picture,
    recorder::Bookmark,
};
