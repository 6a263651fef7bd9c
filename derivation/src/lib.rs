//! Inference rules, proof trees and their drawings. This crate knows no language.

#![forbid(unsafe_code)]

mod rule;

pub use rule::Rule;
