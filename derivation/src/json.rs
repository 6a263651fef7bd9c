//! A derivation as nested JSON objects.

use crate::Derivation;
use crate::tree::Mark;
use serde_json::json;

impl Derivation {
    /// A closure's own environment is left out: written in full, they can double at every level.
    pub fn to_json(&self) -> String {
        let mut text = String::new();
        let mut open = 0;
        for node in &self.nodes {
            let mark = node.mark.map(|mark| match mark {
                Mark::Stuck => "stuck here",
                Mark::CutOff => "cut off here",
                Mark::Folded => "premises not shown",
                Mark::Brief => "environments not shown",
            });
            let conditions: Vec<String> = node
                .conditions
                .iter()
                .map(|condition| self.written_out(&condition.says.notation, 1))
                .chain(mark.map(String::from))
                .collect();
            let rule = json!(if node.is_failure() { "?" } else { node.label() });
            text += &"]}".repeat(open - node.depth);
            text += if open > node.depth { "," } else { "" };
            text += if self.width.is_some() && node.depth > 0 { "\n" } else { "" };
            let conclusion = json!(self.written_out(&node.conclusion(), 1));
            text += &format!(
                r#"{{"rule":{rule},"conclusion":{conclusion},"conditions":{},"premises":["#,
                json!(conditions)
            );
            open = node.depth + 1;
        }
        text + &"]}".repeat(open) + "\n"
    }
}
