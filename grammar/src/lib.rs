//! The LALRPOP grammars. The parser's build script turns them into Rust.
//!
//! They are a crate of their own so that `cargo package` carries them to that script.

#![forbid(unsafe_code)]

use std::path::{Path, PathBuf};

/// The folder that holds the `.lalrpop` files.
pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}
