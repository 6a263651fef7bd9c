//! The end-to-end tests, as one program so that they are linked once.
//!
//! An ignored test is slow, or needs a tool beyond Rust. `.ci/run` installs those and runs it.

mod architecture;
mod book_notation;
mod calls;
mod changes;
mod classes;
mod command_line;
mod comparison;
mod derivations;
mod drawings;
mod editor_protocol;
mod encodings;
mod engines;
mod equivalence;
mod formatting;
mod goals;
mod grading;
mod grammars;
mod idle_options;
mod javascripty;
mod language_server;
mod languages;
mod laws;
mod messages;
mod own_languages;
mod playground;
mod printed_rules;
mod problems;
mod profile;
mod programs;
mod proofs;
mod repairs;
mod rewriting;
mod small_steps;
mod syntax;
mod unknowns;
mod variants;
mod verification;

#[cfg(unix)]
mod file_attributes;
#[cfg(unix)]
mod lessons;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod repl;

use std::path::PathBuf;

/// The files below one of the repository's folders that have one of these endings.
fn files_below(folder: &str, endings: &[&str]) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(impcore_tests::root().join(folder)).sort_by_file_name();
    let paths = entries.into_iter().map(|entry| entry.unwrap().into_path());
    let found: Vec<_> = paths
        .filter(|path| {
            path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending == *wanted))
        })
        .collect();
    assert!(!found.is_empty(), "nothing below {folder}");
    found
}
