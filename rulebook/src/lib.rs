//! No promise: this crate serves only its neighbours, and may change in any release.
//!
//! It gives a meaning to a rule file. A [`Grammar`] alone is concrete syntax, and parses texts.
//! With judgments and rules it is a [`Language`], and a file that extends Impcore gives [`Changes`].
//! One `engine` applies the rules of both. To test a claim, `small` searches for a counterexample, and `trial` runs each.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod grammar;
pub mod impcore;
pub mod language;
pub mod small;
pub mod trial;

mod engine;
mod failure;
mod fault;
mod flaw;

pub use engine::{DEEPEST, MOST_PREMISES};
pub use fault::{Fault, Limit, Mistake};
pub use flaw::{Flaw, Lint};
pub use grammar::Grammar;
pub use impcore::Changes;
pub use language::Language;

use impcore_ast::{Ident, rule_file::RuleFile};

/// A derivation may cite a rule in any case, and with any hyphens or primes, so their spelling does not tell two apart.
pub fn rule_key(name: Ident) -> String {
    let text = name.to_string().replace(['-', '_', ' '], "").to_ascii_lowercase();
    text.replace(['′', '’'], "'").replace('″', "''")
}

fn repeated_names(file: &RuleFile) -> Vec<Mistake> {
    let mut seen = rustc_hash::FxHashMap::default();
    let repeated = |name: Ident| {
        let first = seen.insert(rule_key(name), name.span)?;
        Some(Mistake::new(Fault::NamedTwice { first: Some(first) }, name.span))
    };
    file.rules.iter().map(|rule| rule.name).filter_map(repeated).collect()
}
