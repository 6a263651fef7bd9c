//! What the editor says that it can show. What it does not mention, it cannot.

use serde_json::Value;

#[derive(Clone, Copy)]
pub(crate) struct Client {
    pub prefers_markdown: bool,
    pub shows_related_places: bool,
    pub nests_symbols: bool,
    pub prepares_rename: bool,
}

impl Client {
    /// From the parameters of `initialize`.
    pub(crate) fn new(params: &Value) -> Client {
        let able = &params["capabilities"]["textDocument"];
        Client {
            prefers_markdown: able["hover"]["contentFormat"][0] == "markdown",
            shows_related_places: able["publishDiagnostics"]["relatedInformation"] == true,
            nests_symbols: able["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepares_rename: able["rename"]["prepareSupport"] == true,
        }
    }
}
