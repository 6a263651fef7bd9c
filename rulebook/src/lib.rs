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

pub use engine::{DEEPEST, MOST_PREMISES};
pub use fault::{Fault, Limit, Mistake};
pub use grammar::Grammar;
pub use impcore::Changes;
pub use language::Language;

use impcore_ast::rule_file::RuleFile;

/// A derivation may cite a rule in any case, and with any hyphens, so those do not tell two apart.
fn repeated_names(file: &RuleFile) -> Vec<Mistake> {
    let mut seen = rustc_hash::FxHashMap::default();
    let repeated = |name: impcore_ast::Ident| {
        let first = seen.insert(
            name.to_string().replace(['-', '_', ' '], "").to_ascii_lowercase(),
            name.span,
        )?;
        Some(Mistake::new(Fault::NamedTwice { first: Some(first) }, name.span))
    };
    file.rules.iter().map(|rule| rule.name).filter_map(repeated).collect()
}
