//! Fits a tree to a page, by making the widest subtrees into named derivations of their own.
//!
//! Sizes are in the cells of a monospaced font. The terminal, SVG and LaTeX all draw from a plan.

use crate::Derivation;
use crate::naming::{Names, Shown, plain};
use crate::tree::Mark;
use impcore_ast::text::visible;
use std::{collections::VecDeque, ops::Range};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) const GAP: usize = 3;
/// Around a rule's name in its bar.
pub(crate) const LABEL_ROOM: usize = 5;
const TALLEST: usize = 30;
/// With more premises than this, a node lists only their names.
const MOST_PREMISES: usize = 8;
/// What a judgment needs besides its expression.
const ROOM_FOR_ENVIRONMENTS: usize = 36;

pub(crate) struct Plan {
    /// One for each node of the derivation.
    pub shapes: Vec<Shape>,
    /// The nodes that are drawn as roots: the real one, then D1, D2 and so on.
    pub sections: Vec<usize>,
    pub legend: Vec<Vec<Shown>>,
}

#[derive(Default)]
pub(crate) struct Shape {
    pub judgment: Vec<Shown>,
    pub conclusion: Vec<String>,
    /// The lines between the premises and the bar.
    pub conditions: Vec<String>,
    /// The premises. Only leaves and names are ever put on more than one row.
    pub rows: Vec<Vec<usize>>,
    /// The numbers of the premises, if there are too many to draw.
    pub listed: Option<Range<usize>>,
    /// Whether it is drawn apart, with only its name and its conclusion where it is used.
    pub is_apart: bool,
    pub number: usize,
    pub width: usize,
    pub height: usize,
}

impl Plan {
    pub(crate) fn new(derivation: &Derivation, page: usize) -> Plan {
        let mut names = Names::new(derivation, page - ROOM_FOR_ENVIRONMENTS);
        let shapes = derivation.nodes.iter().map(|node| {
            let judgment = names.shorten(&node.conclusion());
            let (question, answer) = judgment.split_at(node.question.len());
            let conclusion = match plain(&judgment) {
                whole if whole.width() <= page => vec![whole],
                _ => [wrap(plain(question).trim_end(), page), wrap(&plain(answer), page)].concat(),
            };
            let conditions = match node.mark {
                Some(Mark::Folded) => vec!["⋮".into()],
                _ => wrap(&visible(&node.conditions.join(&" ".repeat(GAP))), page),
            };
            Shape { judgment, conclusion, conditions, ..Shape::default() }
        });
        let mut plan = Plan { shapes: shapes.collect(), sections: vec![], legend: names.legend() };
        for index in (0..plan.shapes.len()).rev() {
            plan.fit(derivation, index, page);
        }
        plan.number(derivation);
        plan
    }

    /// The width and height of a premise where it is used.
    pub(crate) fn size(&self, index: usize) -> (usize, usize) {
        match &self.shapes[index] {
            shape if shape.is_apart => (widest(&shape.conclusion), shape.conclusion.len() + 1),
            shape => (shape.width, shape.height),
        }
    }

    pub(crate) fn row_size(&self, row: &[usize]) -> (usize, usize) {
        let sizes = row.iter().map(|&premise| self.size(premise));
        (
            sizes.clone().map(|size| size.0 + GAP).sum::<usize>().saturating_sub(GAP),
            sizes.map(|size| size.1).max().unwrap_or(0),
        )
    }

    /// Arranges a node's premises, whose own sizes are known.
    fn fit(&mut self, derivation: &Derivation, index: usize, page: usize) {
        let node = &derivation.nodes[index];
        let is_listed = node.premises.len() > MOST_PREMISES;
        for &premise in &node.premises {
            self.shapes[premise].is_apart = is_listed || self.shapes[premise].height > TALLEST;
        }
        let mut rows: Vec<Vec<usize>> = vec![];
        if !is_listed {
            while self.row_size(&node.premises).0 > page {
                let trees = node.premises.iter().filter(|&&premise| {
                    !self.shapes[premise].is_apart && !derivation.nodes[premise].premises.is_empty()
                });
                let Some(&widest) = trees.max_by_key(|&&premise| self.shapes[premise].width) else {
                    break;
                };
                self.shapes[widest].is_apart = true;
            }
            for &premise in &node.premises {
                match rows.last_mut() {
                    Some(row) if self.row_size(row).0 + GAP + self.size(premise).0 <= page => {
                        row.push(premise)
                    }
                    _ => rows.push(vec![premise]),
                }
            }
        }
        let sizes: Vec<_> = rows.iter().map(|row| self.row_size(row)).collect();
        let shape = &mut self.shapes[index];
        let own =
            [widest(&shape.conclusion), widest(&shape.conditions), node.label().len() + LABEL_ROOM];
        shape.width = sizes.iter().map(|size| size.0).chain(own).max().unwrap_or(0);
        let premises = sizes.iter().map(|size| size.1 + 1).sum::<usize>().saturating_sub(1)
            + usize::from(is_listed);
        shape.height = premises + shape.conditions.len() + 1 + shape.conclusion.len();
        shape.listed = is_listed.then_some(0..0);
        shape.rows = rows;
    }

    /// Numbers the derivations that stand apart, in the order in which a reader meets their names.
    fn number(&mut self, derivation: &Derivation) {
        self.sections.extend((!self.shapes.is_empty()).then_some(0));
        let mut next = 0;
        while let Some(&root) = self.sections.get(next) {
            let mut pending = VecDeque::from([root]);
            while let Some(index) = pending.pop_front() {
                let first = self.sections.len();
                for &premise in &derivation.nodes[index].premises {
                    if self.shapes[premise].is_apart {
                        self.shapes[premise].number = self.sections.len();
                        self.sections.push(premise);
                    } else {
                        pending.push_back(premise);
                    }
                }
                if let Some(listed) = &mut self.shapes[index].listed {
                    *listed = first..self.sections.len();
                }
            }
            next += 1;
        }
    }
}

pub(crate) fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}

/// Lines of at most `width` cells, broken at spaces where there are any.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![];
    let mut rest = text;
    while !rest.is_empty() {
        let mut used = 0;
        let overflow = rest.char_indices().find(|(_, character)| {
            used += character.width().unwrap_or(1);
            used > width
        });
        let end = overflow.map_or(rest.len(), |(at, _)| {
            rest[..at].rfind(' ').filter(|&space| space > at / 4).unwrap_or(at)
        });
        lines.push(rest[..end].trim_end().into());
        rest = rest[end..].trim_start_matches(' ');
    }
    lines
}
