//! Takes a fingerprint of the code that runs Impcore, so that native code can tell when it is out of date.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "it runs at build time")]

use std::{fs, io, path::Path};

const SOURCES: &[&str] = &["src/impcore", "src/meter.rs"];
/// These take no part in a plain run. Any other file might, and so might a new one.
const APART: &[&str] = &[
    "calls.rs",
    "check.rs",
    "coverage.rs",
    "derive.rs",
    "equivalence.rs",
    "notation.rs",
    "profile.rs",
    "verify",
    "warnings.rs",
];

fn main() -> io::Result<()> {
    let mut code = String::new();
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
        gather(Path::new(source), &mut code)?;
    }
    // FNV-1a, because the standard library's hash may differ between releases of Rust.
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    println!(
        "cargo::rustc-env=RULES_FINGERPRINT={:016x}",
        code.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
    );
    Ok(())
}

/// Lines of comment, indentation and line endings are left out, so that notes in the margin cost nothing.
fn gather(path: &Path, code: &mut String) -> io::Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.starts_with('.') || APART.contains(&&*name) {
        return Ok(());
    } else if path.is_dir() {
        let mut inside =
            path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        inside.sort();
        return inside.iter().try_for_each(|inner| gather(inner, code));
    } else if name.ends_with(".rs") {
        let text = fs::read_to_string(path)?;
        code.extend(text.lines().map(str::trim).filter(|line| !line.starts_with("//")));
    }
    Ok(())
}
