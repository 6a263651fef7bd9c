//! Turns a plan into text and bars on a grid of cells.

use crate::Derivation;
use crate::notation::plain;
use crate::plan::{Above, GAP, Plan};
use crate::wrapping::wrap;
use crate::{remark::Remark, tree::Mark};
use impcore_ast::text::visible;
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
    pub remark: Option<Remark>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Judgment,
    Condition,
    /// The name of a derivation that stands apart.
    Name,
    /// A bar of this width. The text is the rule's name, which stands after it.
    Bar {
        width: usize,
        is_failure: bool,
    },
}

impl Sheet {
    pub(crate) fn new(derivation: &Derivation, page: usize) -> Sheet {
        let plan = Plan::new(derivation, page);
        let mut sheet = Sheet::default();
        for (place, &root) in plan.sections.iter().enumerate() {
            match (derivation.cases.get(place), plan.shapes[root].number) {
                (Some(case), _) if case.is_empty() => sheet.heading(vec![]),
                (Some(case), _) => sheet.heading(wrap(&format!("case {}", plain(case)), plan.page)),
                (None, 0) => {}
                (None, number) => sheet.heading(vec![format!("D{number}:")]),
            }
            sheet.tree(derivation, &plan, root, 0, sheet.height);
            sheet.height += plan.shapes[root].size.height;
        }
        if !plan.legend.is_empty() {
            sheet.heading(vec!["where".into()]);
        }
        for entry in &plan.legend {
            for (index, line) in wrap(&plain(entry), plan.page - 6).into_iter().enumerate() {
                sheet.put(if index == 0 { 2 } else { 6 }, sheet.height, line, Kind::Judgment);
                sheet.height += 1;
            }
        }
        sheet
    }

    fn heading(&mut self, lines: Vec<String>) {
        self.height += usize::from(self.height > 0);
        for line in lines {
            self.put(0, self.height, line, Kind::Name);
            self.height += 1;
        }
    }

    /// Draws a node with its top left corner at `x`, `y`. A plan's trees are short, so this may recurse.
    fn tree(&mut self, derivation: &Derivation, plan: &Plan, index: usize, x: usize, mut y: usize) {
        let (node, shape) = (&derivation.nodes[index], &plan.shapes[index]);
        if node.mark == Some(Mark::Brief) {
            self.centred(x, shape.size.width, y, &shape.conclusion, Kind::Judgment);
            return;
        }
        let (bar, length) = (x + shape.bar.start, shape.bar.len());
        let widest = shape.rows.iter().map(|row| plan.row_size(row).width).max().unwrap_or(0);
        for (number, row) in shape.rows.iter().enumerate() {
            let mut left = x + shape.inset + (widest - plan.row_size(row).width) / 2;
            y += usize::from(number > 0) + plan.row_size(row).height;
            for item in row {
                let (size, top) = (plan.size(item), y - plan.size(item).height);
                match item {
                    Above::Conditions(_, lines) => {
                        _ = self.centred(left, size.width, top, lines, Kind::Condition)
                    }
                    &Above::Premise(premise) if plan.shapes[premise].is_apart => {
                        self.centred(
                            left,
                            size.width,
                            top,
                            &[format!("D{}", plan.shapes[premise].number)],
                            Kind::Name,
                        );
                        self.centred(
                            left,
                            size.width,
                            top + 1,
                            &plan.shapes[premise].mention,
                            Kind::Judgment,
                        );
                    }
                    &Above::Premise(premise) => self.tree(derivation, plan, premise, left, top),
                }
                left += size.width + GAP;
            }
        }
        if let Some(listed) = &shape.listed {
            y = self.centred(
                bar,
                length,
                y,
                &[format!("D{} ⋯ D{}", listed.start, listed.end - 1)],
                Kind::Name,
            );
        }
        let own = self.items.len();
        self.put(
            bar,
            y,
            visible(node.label()).into(),
            Kind::Bar { width: length, is_failure: node.is_failure() },
        );
        self.width = self.width.max(x + shape.size.width);
        self.centred(bar, length, y + 1, &shape.conclusion, Kind::Judgment);
        self.items[own..].iter_mut().for_each(|item| item.remark = node.remark);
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
        self.items.push(Item { x, y, text, kind, remark: None });
    }
}
