//! A derivation as somebody wrote it, right or wrong, so that it can be drawn like any other.

use crate::tree::{Condition, Node};
use crate::{Derivation, Piece};
use impcore_ast::Span;

#[derive(Default)]
pub struct Written {
    /// Each before its premises. There may be several roots.
    pub inferences: Vec<Inference>,
    /// What is assumed, and what the writer's names stand for.
    pub legend: Vec<String>,
}

pub struct Inference {
    pub depth: usize,
    /// The judgment up to and including its arrow, and the rest of it.
    pub question: Vec<Piece>,
    pub answer: Vec<Piece>,
    pub rule: String,
    /// Each with the number of premises before it.
    pub conditions: Vec<(usize, String)>,
    /// What is assumed from this root on.
    pub case: Option<String>,
    pub span: Span,
    pub remark: Remark,
}

/// What a checker made of one inference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Remark {
    pub standing: Standing,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It has no fault of its own.
    Right,
    Wrong,
    Hole,
    /// It could be shown neither right nor wrong.
    Unchecked,
}

impl Standing {
    pub fn name(self) -> &'static str {
        ["right", "wrong", "hole", "unchecked"][self as usize]
    }

    /// For those who cannot tell the colours apart.
    fn sign(self) -> &'static str {
        ["✓", "✗", "?", "○"][self as usize]
    }
}

impl Written {
    pub fn to_derivation(&self, has_remarks: bool) -> Derivation {
        let mut whole = Derivation { legend: self.legend.clone(), ..Derivation::default() };
        let Some(first) = self.inferences.first() else { return whole };
        whole.nodes.push(Node::new(vec![], 0, first.span));
        let mut ancestors = vec![0];
        for inference in &self.inferences {
            ancestors.truncate(inference.depth + 1);
            if let [_] = ancestors[..] {
                whole.cases.push(inference.case.clone().unwrap_or_default());
            }
            let (index, remark) = (whole.nodes.len(), has_remarks.then_some(inference.remark));
            let sign =
                remark.map(|remark| remark.standing.sign()).filter(|&sign| sign != inference.rule);
            let label =
                sign.map_or(inference.rule.clone(), |sign| format!("{} {sign}", inference.rule));
            let condition = |(after, text): &(usize, String)| Condition {
                pieces: vec![Piece::Mathematics(text.as_str().into())],
                ..Condition::new(text.clone(), *after)
            };
            whole.nodes[ancestors[ancestors.len() - 1]].premises.push(index);
            whole.nodes.push(Node {
                answer: Some(inference.answer.clone()),
                conditions: inference.conditions.iter().map(condition).collect(),
                written: Some(label.into()),
                remark,
                ..Node::new(inference.question.clone(), ancestors.len(), inference.span)
            });
            ancestors.push(index);
        }
        whole
    }
}
