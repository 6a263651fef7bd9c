//! A derivation as somebody wrote it, right or wrong, so that it can be drawn like any other.

pub use crate::remark::{Remark, Standing};

use crate::condition::SideCondition;
use crate::from_text::PieceReader;
use crate::tree::{Condition, Node};
use crate::{Derivation, Piece};
use impcore_ast::Span;

#[derive(Default)]
pub struct Written {
    /// Each before its premises. There may be several roots.
    pub inferences: Vec<Inference>,
    /// What is assumed, and what the writer's names stand for.
    pub legend: Vec<Piece>,
}

pub struct Inference {
    pub depth: usize,
    /// The judgment up to and including its arrow, and the rest of it.
    pub question: Vec<Piece>,
    pub answer: Vec<Piece>,
    pub rule: String,
    /// Each with the number of premises before it.
    pub conditions: Vec<(usize, Piece)>,
    /// What is assumed from this root on.
    pub case: Option<Vec<Piece>>,
    pub span: Span,
    pub remark: Remark,
}

impl Written {
    pub fn to_derivation(&self, has_remarks: bool) -> Derivation {
        let mut reader = PieceReader::default();
        let legend = self.legend.iter().map(|entry| reader.read(vec![entry.clone()])).collect();
        let mut whole = Derivation { legend, ..Derivation::default() };
        let Some(first) = self.inferences.first() else { return whole };
        whole.nodes.push(Node::new(vec![], 0, first.span));
        let mut ancestors = vec![0];
        for inference in &self.inferences {
            ancestors.truncate(inference.depth + 1);
            if let [_] = ancestors[..] {
                whole.cases.push(reader.read(inference.case.clone().unwrap_or_default()));
            }
            let (index, remark) = (whole.nodes.len(), has_remarks.then_some(inference.remark));
            let sign =
                remark.map(|remark| remark.standing.sign()).filter(|&sign| sign != inference.rule);
            let label =
                sign.map_or(inference.rule.clone(), |sign| format!("{} {sign}", inference.rule));
            let condition = |(after, says): &(usize, Piece)| Condition {
                says: SideCondition::new(reader.read(vec![says.clone()])),
                after: *after,
            };
            let conditions = inference.conditions.iter().map(condition).collect();
            whole.nodes[ancestors[ancestors.len() - 1]].premises.push(index);
            whole.nodes.push(Node {
                answer: Some(reader.read(inference.answer.clone())),
                conditions,
                written: Some(label.into()),
                remark,
                ..Node::new(
                    reader.read(inference.question.clone()),
                    ancestors.len(),
                    inference.span,
                )
            });
            ancestors.push(index);
        }
        whole
    }
}
