//! A written derivation in the grammar's own symbols, for drawing.

use super::{Goal, Language};
use impcore_ast::{FileId, Span};

pub struct Transcript {
    /// One for each node of the verdict. `None` if it cannot be read.
    pub judgments: Vec<Option<String>>,
    /// Each with the node that it belongs to.
    pub conditions: Vec<(usize, Span, String)>,
    /// Each with the root of the tree that it is the `where` of, if it is.
    pub definitions: Vec<(Option<usize>, String)>,
}

impl Language {
    pub fn transcript(&self, text: &str, file: FileId, goal: Option<&Goal>) -> Transcript {
        let outline = self.outline(text, file, Goal::names(goal));
        let conditions = outline.lines.iter().enumerate().flat_map(|(node, line)| {
            line.conditions
                .iter()
                .map(move |condition| (node, condition.span, self.sorts.text(condition)))
        });
        let definitions = outline
            .definitions
            .iter()
            .map(|(name, meaning, root)| (*root, format!("{name} = {}", self.sorts.text(meaning))));
        let judgments =
            outline.lines.iter().map(|line| Some(self.sorts.text(line.judgment.as_ref()?)));
        Transcript {
            judgments: judgments.collect(),
            conditions: conditions.collect(),
            definitions: definitions.collect(),
        }
    }
}
