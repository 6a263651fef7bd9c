//! A document as it was written, right or wrong, ready to draw.

use crate::document::{Document, Fact, Judgment, Part, Tree};
use impcore_ast::{Name, SourceMap, Span, notation::By, text::single_spaced};
use impcore_derivation::Piece;
use impcore_derivation::written::{Inference, Remark, Standing, Written};
use rustc_hash::FxHashSet;

/// What stands beside the bar of a node that names no rule, and of one that cannot be read.
pub const UNNAMED: &str = "";
pub const UNREAD: &str = "unread";

pub struct Scribe<'s, J, F> {
    pub sources: &'s SourceMap,
    /// The judgment up to and including its arrow, and the rest of it.
    pub judgment: &'s dyn Fn(&Judgment<J>) -> [Vec<Piece>; 2],
    pub fact: &'s dyn Fn(&Fact<F>) -> Piece,
}

impl<J, F> Scribe<'_, J, F> {
    pub fn transcribe<D>(&self, document: &Document<J, F, D>) -> Written {
        let mut written = Written::default();
        // Two trees may give one name two meanings, and then each definition goes above its own bar.
        let (is_alone, are_distinct) = (document.trees().count() == 1, are_distinct(document));
        let (mut case, mut above_next) = (None, vec![]);
        for part in &document.parts {
            match part {
                Part::Given(facts, _) => written.legend.extend(facts.iter().map(self.fact)),
                Part::Case(facts, _) => {
                    let pieces =
                        facts.iter().flat_map(|fact| [Piece::Notation(", "), (self.fact)(fact)]);
                    case = Some(pieces.skip(1).collect());
                }
                Part::Fact(fact) if are_distinct => written.legend.push((self.fact)(fact)),
                Part::Fact(fact) => above_next.push((self.fact)(fact)),
                Part::Tree(tree) => {
                    let mut inferences = self.tree(tree);
                    let root = &mut inferences[0];
                    root.case = case.take();
                    root.conditions.splice(..0, above_next.drain(..).map(|fact| (0, fact)));
                    let own = tree.inner.iter().chain(&tree.wheres).map(self.fact);
                    if is_alone {
                        written.legend.extend(own);
                    } else {
                        root.conditions.extend(own.map(|fact| (usize::MAX, fact)));
                    }
                    written.inferences.extend(inferences);
                }
                Part::Declaration(_) | Part::Aside(_) => {}
            }
        }
        written.legend.extend(above_next);
        written
    }

    fn tree(&self, tree: &Tree<J, F>) -> Vec<Inference> {
        let mut inferences = vec![];
        for node in &tree.nodes {
            let (sides, rule) = match node.judgment.as_ref().filter(|_| !node.is_mended) {
                Some(judgment) => {
                    ((self.judgment)(judgment), node.by.map_or(UNNAMED.into(), rule_name))
                }
                None => ([vec![as_typed(node.span, self.sources)], vec![]], UNREAD.into()),
            };
            let condition = |fact: &Fact<F>| {
                let after = node
                    .premises
                    .partition_point(|&premise| tree.nodes[premise].position < fact.position);
                (after, (self.fact)(fact))
            };
            let conditions = node.conditions.iter().map(condition).collect();
            inferences.push(Inference {
                depth: node.depth,
                conditions,
                ..inference(sides, rule, node.span, self.sources)
            });
        }
        inferences
    }
}

/// A tree of one node, which has not been checked.
pub fn inference(
    [question, answer]: [Vec<Piece>; 2],
    rule: String,
    span: Span,
    sources: &SourceMap,
) -> Inference {
    let remark = Remark {
        standing: Standing::Unchecked,
        line: sources.file(span.file).line_of(span.start()),
    };
    Inference { depth: 0, question, answer, rule, conditions: vec![], case: None, span, remark }
}

pub fn rule_name(by: By) -> String {
    match by {
        By::Rule(name) => name.to_string(),
        By::Hole(_) => "?".into(),
    }
}

pub fn as_typed(span: Span, sources: &SourceMap) -> Piece {
    Piece::code(single_spaced(sources.text(span)))
}

/// Whether no name is defined twice outside the trees.
fn are_distinct<J, F, D>(document: &Document<J, F, D>) -> bool {
    let mut seen = FxHashSet::<Name>::default();
    let defined =
        |part: &Part<J, F, D>| if let Part::Fact(fact) = part { fact.left_name() } else { None };
    document.parts.iter().filter_map(defined).all(|name| seen.insert(name.name))
}
