//! What a page may ask.

use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Request {
    pub action: Action,
    /// The language that the menu shows. A document's own first line overrules it.
    pub language: String,
    pub extensions: Vec<String>,
    /// By their keys: those below, and `file:NAME` for each that `use` can reach.
    pub documents: BTreeMap<String, Document>,
    /// The key of the one in the editor.
    pub current: String,
    /// The room for a drawing, in characters.
    pub columns: usize,
    pub echo: bool,
    pub seed: u64,
    pub most_steps: u64,
    pub most_depth: u64,
}

pub(crate) const SOURCE: &str = "source";
pub(crate) const PROOF: &str = "proof";
pub(crate) const GOAL: &str = "goal";
pub(crate) const RULES: &str = "rules";
pub(crate) const INPUT: &str = "input";
pub(crate) const FILE: &str = "file:";
/// In place of a language, it puts the rule file in force.
pub(crate) const BY_RULES: &str = "rules";

#[derive(Deserialize)]
pub(crate) struct Document {
    pub name: String,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Action {
    Describe,
    Lesson { code: String },
    Decode { name: String, bytes: Vec<u8> },
    Check,
    Output,
    Calls,
    Steps,
    Type,
    Derivation(Deriving),
    Tree,
    Rules,
    Verdict,
}

/// The options of `impcore derive`. A blank one is not given.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Deriving {
    pub expression: String,
    pub rho: String,
    pub given: String,
    pub judgment: String,
    pub is_abstract: bool,
    pub folds_leaves: bool,
}

impl Request {
    pub(crate) fn text(&self, key: &str) -> &str {
        self.documents.get(key).map_or("", |document| &document.text)
    }

    pub(crate) fn is_blank(&self, key: &str) -> bool {
        self.text(key).trim().is_empty()
    }
}
