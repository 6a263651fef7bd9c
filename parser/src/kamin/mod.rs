//! Kamin's basic language: a grammar of its own, behind Impcore's reader and lexer.

mod actions;

crate::generated!("/kamin.rs");
