//! Rename. It is tried on a copy first, and refused unless every name still means what it did.

use crate::index::{Index, Symbol};
use crate::navigation::{in_order, views};
use crate::{analysis::Analysis, documents::Documents, positions::range};
use gen_lsp_types::{RenameParams, TextEdit};
use impcore_messages::words::quoted;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};

impl Analysis {
    /// The whole name, since an editor's idea of a word stops at `-` and `?`.
    pub(crate) fn prepare_rename(&self, offset: usize) -> Value {
        json!(
            self.index
                .mention_at(self.file, offset)
                .map(|mention| range(mention.span, &self.context.sources))
        )
    }

    /// The documents as they would be afterwards.
    fn renamed(&self, symbol: Symbol, new_name: &str, documents: &Documents) -> Documents {
        let mut documents = documents.clone();
        for (file, uri) in self.files() {
            let (old, mut text, mut copied) =
                (self.context.sources.file(file).text(), String::new(), 0);
            for span in self.index.mentions_of(symbol).filter(|span| span.file == file) {
                text.extend([&old[copied..span.start()], new_name]);
                copied = span.end();
            }
            documents.suppose(uri.clone(), text + &old[copied..]);
        }
        documents
    }
}

pub(crate) fn rename(params: &RenameParams, documents: &Documents) -> Result<Value, String> {
    let (new_name, mut places) = (&params.new_name, vec![]);
    let views = views(&params.text_document_position_params, documents);
    // Every top-level expression sets `it`, though none mentions it.
    if views.iter().any(
        |(_, _, symbol)| matches!(symbol, Symbol::Global(old) if old.is("it") || new_name == "it"),
    ) {
        return Err("`it` cannot be renamed, or be a global's new name".into());
    }
    if views
        .iter()
        .all(|(_, analysis, symbol)| analysis.index.definitions_of(*symbol).next().is_none())
    {
        return Err("there is nothing here that this program defines".into());
    }
    for (uri, before, symbol) in views {
        if before.index.has_syntax_errors {
            return Err("mend the syntax errors first: they may hide a use of this name".into());
        }
        let is_the_same = |after: Analysis| {
            let is_one_word =
                after.index.mentions.iter().zip(&before.index.mentions).all(|(new, old)| {
                    old.symbol != symbol || after.context.sources.text(new.span) == new_name
                });
            !after.index.has_syntax_errors
                && is_one_word
                && meanings(&after.index) == meanings(&before.index)
        };
        if !Analysis::of(uri, &before.renamed(symbol, new_name, documents)).is_some_and(is_the_same)
        {
            return Err(format!(
                "renaming this to {} would change what the program means",
                quoted(new_name)
            ));
        }
        places.extend(before.index.mentions_of(symbol).filter_map(|span| before.locate(span)));
    }
    let mut changes: BTreeMap<String, Vec<TextEdit>> = BTreeMap::new();
    for place in in_order(places) {
        changes
            .entry(place.uri.0)
            .or_default()
            .push(TextEdit { range: place.range, new_text: new_name.clone() });
    }
    Ok(json!({ "changes": changes }))
}

/// For each mention, the first one of the same thing, and its place in the initial basis.
fn meanings(index: &Index) -> Vec<(usize, Option<&str>)> {
    let mut first = HashMap::new();
    index
        .mentions
        .iter()
        .enumerate()
        .map(|(place, mention)| {
            (*first.entry(mention.symbol).or_insert(place), index.predefined(mention.symbol))
        })
        .collect()
}
