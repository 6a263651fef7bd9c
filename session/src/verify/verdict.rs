//! The verdict on a file, as text or as JSON.

use impcore_ast::text::single_spaced;
use impcore_ast::{Dialect, FileId, SourceMap, Span, notation::By};
use impcore_derivation::written::Written;
use impcore_messages::{one_line, words::counted};
use impcore_proofs::check::Checked;
use serde_json::{Value, json};

/// The name of a language that a rule file defines.
const OWN: &str = "the rule file";

pub struct Summary {
    pub file: FileId,
    pub holds: bool,
    pub nodes: Vec<Checked>,
    /// `None` in a language of the user's own.
    pub dialect: Option<Dialect>,
    /// Under a goal, from 0 to 1.
    pub mark: Option<f64>,
    pub(super) conclusion: Option<Span>,
    pub(super) transcribe: Box<dyn Fn(&SourceMap) -> Written>,
}

impl Summary {
    /// It names what a marker may not allow: claims, and a language that the file chose.
    pub(super) fn to_text(&self, sources: &SourceMap) -> String {
        let dialect = self.dialect.filter(|&dialect| dialect != Dialect::default());
        let language = dialect.map(|dialect| format!(" of {dialect}")).unwrap_or_default();
        let claims = Some(self.claims())
            .filter(|&claims| claims > 0)
            .map(|claims| format!(", {claims} only claimed"));
        let (name, judgments) =
            (one_line(sources.file(self.file).name()), counted(self.nodes.len(), "judgment"));
        format!("{name}: verified, {judgments}{language}{}\n", claims.unwrap_or_default())
    }

    pub(super) fn to_json(&self, sources: &SourceMap) -> Value {
        let name = one_line(sources.file(self.file).name());
        let language = self.dialect.map_or(OWN.into(), |dialect| dialect.to_string());
        json!({ "file": name, "ok": self.holds, "language": language, "judgments": self.nodes.len(), "claims": self.claims() })
    }

    /// For an answer to a goal. Gives the mark too, as it is rounded.
    pub(super) fn marked(&self, sources: &SourceMap) -> (f64, Value) {
        let (mark, mut summary) =
            ((self.mark.unwrap_or(0.0) * 1e4).round() / 1e4, self.to_json(sources));
        let source = |span: Span| one_line(&single_spaced(sources.text(span)));
        let describe = |node: &Checked| {
            let rule =
                if let Some(By::Rule(name)) = node.by { Some(name.to_string()) } else { None };
            let line = sources.file(self.file).line_of(node.span.start());
            json!({ "line": line, "depth": node.depth, "judgment": source(node.span), "rule": rule, "ok": node.is_right })
        };
        summary["mark"] = if mark.fract() == 0.0 { json!(mark as u8) } else { json!(mark) };
        summary["conclusion"] =
            self.conclusion.or(self.nodes.first().map(|node| node.span)).map(source).into();
        summary["nodes"] = self.nodes.iter().map(describe).collect();
        (mark, summary)
    }

    pub fn claims(&self) -> usize {
        self.nodes.iter().filter(|node| node.is_claim).count()
    }
}
