//! Turns a plan into text and bars on a grid of cells.

use crate::Derivation;
use crate::naming::plain;
use crate::plan::{GAP, Plan, wrap};
use unicode_width::UnicodeWidthStr;

#[derive(Default)]
pub(crate) struct Sheet {
    pub items: Vec<Item>,
    pub width: usize,
    pub height: usize,
}

pub(crate) struct Item {
    pub x: usize,
    pub y: usize,
    pub text: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Judgment,
    Condition,
    /// The name of a derivation that stands apart.
    Name,
    /// A bar of this width. The text is the rule's name.
    Bar {
        width: usize,
        is_failure: bool,
    },
}

impl Sheet {
    pub(crate) fn new(derivation: &Derivation, page: usize) -> Sheet {
        let plan = Plan::new(derivation, page);
        let mut sheet = Sheet::default();
        for (number, &root) in plan.sections.iter().enumerate() {
            if number > 0 {
                sheet.heading(format!("D{number}:"));
            }
            sheet.tree(derivation, &plan, root, 0, sheet.height);
            sheet.height += plan.shapes[root].height;
        }
        if !plan.legend.is_empty() {
            sheet.heading("where".into());
        }
        for entry in &plan.legend {
            for (index, line) in wrap(&plain(entry), page - 6).into_iter().enumerate() {
                sheet.put(if index == 0 { 2 } else { 6 }, sheet.height, line, Kind::Judgment);
                sheet.height += 1;
            }
        }
        sheet
    }

    fn heading(&mut self, text: String) {
        self.put(0, self.height + 1, text, Kind::Name);
        self.height += 2;
    }

    /// Draws a node with its top left corner at `x`, `y`. A plan's trees are short, so this may recurse.
    fn tree(&mut self, derivation: &Derivation, plan: &Plan, index: usize, x: usize, mut y: usize) {
        let (node, shape) = (&derivation.nodes[index], &plan.shapes[index]);
        for (number, row) in shape.rows.iter().enumerate() {
            let (width, height) = plan.row_size(row);
            let mut left = x + (shape.width - width) / 2;
            y += usize::from(number > 0) + height;
            for &premise in row {
                let ((width, height), inner) = (plan.size(premise), &plan.shapes[premise]);
                if inner.is_apart {
                    self.centred(
                        left,
                        width,
                        y - height,
                        &[format!("D{}", inner.number)],
                        Kind::Name,
                    );
                    self.centred(left, width, y - height + 1, &inner.conclusion, Kind::Judgment);
                } else {
                    self.tree(derivation, plan, premise, left, y - height);
                }
                left += width + GAP;
            }
        }
        if let Some(listed) = &shape.listed {
            y = self.centred(
                x,
                shape.width,
                y,
                &[format!("D{} ⋯ D{}", listed.start, listed.end - 1)],
                Kind::Name,
            );
        }
        y = self.centred(x, shape.width, y, &shape.conditions, Kind::Condition);
        self.put(
            x,
            y,
            node.label().into(),
            Kind::Bar { width: shape.width, is_failure: node.is_failure() },
        );
        self.width = self.width.max(x + shape.width);
        self.centred(x, shape.width, y + 1, &shape.conclusion, Kind::Judgment);
    }

    /// Gives the row after the last line.
    fn centred(&mut self, x: usize, width: usize, y: usize, lines: &[String], kind: Kind) -> usize {
        for (line, y) in lines.iter().zip(y..) {
            self.put(x + width.saturating_sub(line.width()) / 2, y, line.clone(), kind);
        }
        y + lines.len()
    }

    fn put(&mut self, x: usize, y: usize, text: String, kind: Kind) {
        self.width = self.width.max(x + text.width());
        self.items.push(Item { x, y, text, kind });
    }
}
