//! Go to definition, references, the outline and completion.

use crate::index::{Definition, Role, Symbol};
use crate::{
    analysis::Analysis, client::Client, documents::Documents, positions::offset_in,
    positions::range,
};
use gen_lsp_types::{
    self as lsp, CompletionItemKind, Location, SymbolKind, TextDocumentPositionParams,
};
use impcore_ast::{Language, Span};
use impcore_session::keywords;
use serde_json::{Value, json};
use std::collections::HashSet;

impl Analysis {
    /// Functions are looked up at each call, so a name that is defined twice may mean either.
    pub(crate) fn definition(&self, offset: usize) -> Value {
        let symbol = self.index.mention_at(self.file, offset).map(|mention| mention.symbol);
        let spans = symbol
            .into_iter()
            .flat_map(|symbol| self.index.definitions_of(symbol))
            .map(|definition| definition.name.span);
        let found = in_order(spans.filter_map(|span| self.locate(span)).collect());
        if found.is_empty() { Value::Null } else { json!(found) }
    }

    pub(crate) fn outline(&self, client: Client) -> Value {
        let sources = &self.context.sources;
        let own = self
            .index
            .definitions
            .iter()
            .filter(|found| found.is_top_level && found.whole.file == self.file);
        let symbol = |found: &Definition| {
            let is_function = found.role == Role::Function;
            let kind = if is_function { SymbolKind::Function } else { SymbolKind::Variable };
            let name = found.name.to_string();
            if !client.nests_symbols {
                return json!({ "name": name, "kind": kind, "location": self.locate(found.whole) });
            }
            json!({
                "name": name,
                "detail": found.signature,
                "kind": kind,
                "range": range(found.whole, sources),
                "selectionRange": range(found.name.span, sources),
            })
        };
        own.map(symbol).collect()
    }

    /// Every name in scope and every keyword. Those that fit the place come first.
    pub(crate) fn completion(&self, offset: usize) -> Value {
        let is_javascripty = self.dialect.language == Language::JavaScripty;
        let is_in_word = |character: char| match is_javascripty {
            true => character.is_alphanumeric() || "_$.".contains(character),
            false => !character.is_whitespace() && !"()[]{};".contains(character),
        };
        let before = self.text()[..offset].trim_end_matches(is_in_word);
        let is_head = !is_javascripty && before.trim_end().ends_with(['(', '[']);
        let typed = range(Span::new(self.file, before.len(), offset), &self.context.sources);

        let is_in_scope = |found: &&Definition| {
            found.scope.is_none_or(|scope| scope.contains(Span::new(self.file, offset, offset)))
        };
        let defined = self.index.definitions.iter().rev().filter(is_in_scope).map(|found| {
            let kind = if found.role == Role::Function {
                CompletionItemKind::Function
            } else {
                CompletionItemKind::Variable
            };
            (
                found.name.to_string(),
                kind,
                found.signature.as_str(),
                matches!(found.symbol, Symbol::Function(_)),
            )
        });
        let predefined = self.index.predefined.iter().map(|(name, signature)| {
            (name.to_string(), CompletionItemKind::Function, signature.as_str(), true)
        });
        let keywords = keywords(self.dialect)
            .into_iter()
            .map(|word| (word.to_string(), CompletionItemKind::Keyword, "", true));
        let mut seen = HashSet::new();
        let items = defined
            .chain(predefined)
            .chain(keywords)
            .filter(|(label, _, _, goes_first)| seen.insert((label.clone(), *goes_first)));
        items
            .map(|(label, kind, detail, goes_first)| {
                json!({
                    "label": label,
                    "kind": kind,
                    "detail": detail,
                    "sortText": format!("{}{label}", u8::from(goes_first != is_head)),
                    "textEdit": { "range": typed, "newText": label },
                })
            })
            .collect()
    }
}

pub(crate) fn references(params: &lsp::ReferenceParams, documents: &Documents) -> Value {
    let mut found = vec![];
    for (_, analysis, symbol) in views(&params.text_document_position_params, documents) {
        let declarations: HashSet<Span> =
            analysis.index.definitions_of(symbol).map(|definition| definition.name.span).collect();
        let spans = analysis
            .index
            .mentions_of(symbol)
            .filter(|span| params.context.include_declaration || !declarations.contains(span));
        found.extend(spans.filter_map(|span| analysis.locate(span)));
    }
    json!(in_order(found))
}

/// The name at the cursor, as each open document sees it that holds it or a definition of it.
pub(crate) fn views<'a>(
    cursor: &TextDocumentPositionParams,
    documents: &'a Documents,
) -> Vec<(&'a lsp::Uri, Analysis, Symbol)> {
    let anchors = Analysis::at(cursor, documents)
        .and_then(|(analysis, offset)| {
            let mention = analysis.index.mention_at(analysis.file, offset)?;
            let definitions = analysis
                .index
                .definitions_of(mention.symbol)
                .map(|definition| definition.name.span);
            Some(
                [mention.span]
                    .into_iter()
                    .chain(definitions)
                    .filter_map(|span| analysis.locate(span))
                    .collect::<Vec<_>>(),
            )
        })
        .unwrap_or_default();
    let view = |uri| {
        let analysis = Analysis::of(uri, documents)?;
        let mention = anchors.iter().find_map(|anchor| {
            let (file, _) = analysis.files().find(|(_, uri)| **uri == anchor.uri)?;
            analysis.index.mention_at(
                file,
                offset_in(analysis.context.sources.file(file).text(), anchor.range.start),
            )
        })?;
        Some((uri, analysis, mention.symbol))
    };
    documents.uris().filter_map(view).collect()
}

pub(crate) fn in_order(mut locations: Vec<Location>) -> Vec<Location> {
    locations.sort_by_cached_key(|found| {
        (found.uri.0.clone(), found.range.start.line, found.range.start.character)
    });
    locations.dedup();
    locations
}
