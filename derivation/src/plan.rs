//! Fits a tree to a page, by making the widest subtrees into named derivations of their own.
//!
//! Sizes are in the cells of a monospaced font. The terminal, SVG and LaTeX all draw from a plan.

use crate::Derivation;
use crate::naming::Names;
use crate::notation::{Atom, Notation, plain};
use crate::tree::Mark;
use crate::wrapping::{widest, wrap};
use std::{collections::VecDeque, ops::Range};
use unicode_width::UnicodeWidthStr;

pub(crate) const GAP: usize = 3;
const TALLEST: usize = 30;
/// With more premises than this, a node lists only their names.
const MOST_PREMISES: usize = 8;
/// What a judgment needs besides its expression.
const ROOM_FOR_ENVIRONMENTS: usize = 44;
const NARROWEST_PAGE: usize = 30;

pub(crate) struct Plan {
    /// One for each node of the derivation.
    pub shapes: Vec<Shape>,
    /// The nodes that are drawn as roots: the real one or each case's, then D1, D2 and so on.
    pub sections: Vec<usize>,
    pub page: usize,
    pub legend: Vec<Notation>,
}

#[derive(Clone, Default)]
pub(crate) struct Shape {
    pub judgment: Notation,
    /// How many of its atoms are the question, which ends with the arrow.
    pub question: usize,
    pub conclusion: Vec<String>,
    /// The conclusion as it stands under its name, if it is drawn apart.
    pub mention: Vec<String>,
    /// The conclusion on two lines or more.
    narrow: Vec<String>,
    /// What stands above the bar. Only leaves, names and side conditions are ever put on more than one row.
    pub rows: Vec<Vec<Above>>,
    /// The numbers of the premises, if there are too many to draw.
    pub listed: Option<Range<usize>>,
    /// Whether it is drawn apart, with only its name and its conclusion where it is used.
    pub is_apart: bool,
    pub number: usize,
    pub size: Size,
    /// Where the bar is, and where the rows start.
    pub bar: Range<usize>,
    pub inset: usize,
}

#[derive(Clone)]
pub(crate) enum Above {
    Premise(usize),
    /// Side conditions, one above another, and the lines that they take.
    Conditions(Vec<Notation>, Vec<String>),
}

#[derive(Clone, Default)]
pub(crate) struct Size {
    pub width: usize,
    pub height: usize,
    /// The columns of the bottom line, which the bar below must span.
    pub foot: Range<usize>,
}

impl Plan {
    pub(crate) fn new(derivation: &Derivation, usual_page: usize) -> Plan {
        let page = derivation.width.unwrap_or(usual_page).max(NARROWEST_PAGE);
        let mut names = Names::new(
            derivation,
            page.saturating_sub(ROOM_FOR_ENVIRONMENTS).max(NARROWEST_PAGE / 2),
        );
        // Any line may come to stand above any rule's bar, and so beside its name.
        let room = page
            - derivation
                .nodes
                .iter()
                .map(|node| node.label().width() + 1)
                .max()
                .unwrap_or(0)
                .min(page / 2);
        let shapes = derivation.nodes.iter().map(|node| {
            let whole = node.conclusion();
            let (question, answer) = whole.split_at(node.question.len());
            let question = names.shorten(question);
            let answer = names.shorten(answer);
            let judgment = [&question[..], &answer].concat();
            let narrow =
                [wrap(plain(&question).trim_end(), room), wrap(&plain(&answer), room)].concat();
            let conclusion = Some(plain(&judgment))
                .filter(|whole| whole.width() <= room)
                .map_or_else(|| narrow.clone(), |whole| vec![whole]);
            let mut above: Vec<_> = node
                .premises
                .iter()
                .enumerate()
                .map(|(place, &premise)| ((place, true), Above::Premise(premise)))
                .collect();
            let conditions = if node.mark == Some(Mark::Folded) {
                vec![(0, vec![Atom::symbol("⋮")])]
            } else {
                names.conditions(node)
            };
            for (after, condition) in conditions {
                let lines = wrap(&plain(&condition), room);
                above.push(((after, false), Above::Conditions(vec![condition], lines)));
            }
            above.sort_by_key(|(place, _)| *place);
            Shape {
                judgment,
                question: question.len(),
                mention: conclusion.clone(),
                narrow,
                conclusion,
                rows: vec![above.into_iter().map(|(_, item)| item).collect()],
                ..Shape::default()
            }
        });
        let mut plan =
            Plan { shapes: shapes.collect(), sections: vec![], page, legend: names.legend() };
        for index in (usize::from(!derivation.cases.is_empty())..plan.shapes.len()).rev() {
            plan.fit(derivation, index, room);
        }
        plan.number(derivation);
        plan
    }

    /// Where it is used.
    pub(crate) fn size(&self, item: &Above) -> Size {
        let block = |lines: &[String], more| Size {
            width: widest(lines),
            height: lines.len() + more,
            foot: 0..widest(lines),
        };
        match item {
            Above::Conditions(_, lines) => block(lines, 0),
            &Above::Premise(index) if self.shapes[index].is_apart => {
                block(&self.shapes[index].mention, 1)
            }
            &Above::Premise(index) => self.shapes[index].size.clone(),
        }
    }

    pub(crate) fn row_size(&self, row: &[Above]) -> Size {
        let beside = |left: Size, right: Size| Size {
            width: left.width + GAP + right.width,
            height: left.height.max(right.height),
            foot: left.foot.start..left.width + GAP + right.foot.end,
        };
        row.iter().map(|item| self.size(item)).reduce(beside).unwrap_or_default()
    }

    /// Arranges what stands above a node's bar, whose own sizes are known.
    fn fit(&mut self, derivation: &Derivation, index: usize, room: usize) {
        let node = &derivation.nodes[index];
        let is_listed = node.premises.len() > MOST_PREMISES;

        for &premise in &node.premises {
            self.shapes[premise].is_apart = is_listed || self.shapes[premise].size.height > TALLEST;
        }
        let mut above = self.shapes[index].rows.concat();
        above.retain(|item| !is_listed || matches!(item, Above::Conditions(..)));
        self.shapes[index].listed = is_listed.then_some(0..0);
        loop {
            self.arrange(derivation, index, vec![above.clone()]);
            let trees = node.premises.iter().filter(|&&premise| {
                !self.shapes[premise].is_apart && !derivation.nodes[premise].premises.is_empty()
            });
            match trees.max_by_key(|&&premise| self.shapes[premise].size.width) {
                _ if self.shapes[index].size.width <= self.page => return,
                Some(&widest) => self.shapes[widest].is_apart = true,
                None => break,
            }
        }
        // Premises that are one above another look like a chain, so first they are made narrow.
        let wide: Vec<_> = node
            .premises
            .iter()
            .filter(|_| !is_listed)
            .map(|&premise| (premise, self.shapes[premise].clone()))
            .collect();
        for &(premise, _) in &wide {
            self.make_narrow(derivation, premise);
        }
        self.arrange(derivation, index, vec![above.clone()]);
        if self.shapes[index].size.width <= self.page {
            return;
        }
        wide.into_iter().for_each(|(premise, shape)| self.shapes[premise] = shape);
        let mut rows: Vec<Vec<Above>> = vec![];
        for item in above {
            if let Above::Premise(leaf) = item {
                self.shapes[leaf].is_apart |= self.shapes[leaf].size.width > room;
            }
            match rows.last_mut() {
                Some(row) if self.row_size(row).width + GAP + self.size(&item).width <= room => {
                    row.push(item)
                }
                _ => rows.push(vec![item]),
            }
        }
        self.arrange(derivation, index, rows);
    }

    /// For a leaf, or a premise that is drawn apart.
    fn make_narrow(&mut self, derivation: &Derivation, index: usize) {
        let shape = &mut self.shapes[index];
        shape.mention.clone_from(&shape.narrow);
        if !shape.is_apart && derivation.nodes[index].mark != Some(Mark::Brief) {
            shape.conclusion.clone_from(&shape.narrow);
            let (mut conditions, mut lines) = (vec![], vec![]);
            for item in shape.rows.concat() {
                if let Above::Conditions(own, own_lines) = item {
                    conditions.extend(own);
                    lines.extend(own_lines);
                }
            }
            let row = (!lines.is_empty()).then_some(Above::Conditions(conditions, lines));
            self.arrange(derivation, index, vec![row.into_iter().collect()]);
        }
    }

    /// The bar spans the conclusion, and the bottom line of what is above. The rule's name stands beyond it.
    fn arrange(&mut self, derivation: &Derivation, index: usize, mut rows: Vec<Vec<Above>>) {
        rows.retain(|row| !row.is_empty());
        let (node, sizes) = (
            &derivation.nodes[index],
            rows.iter().map(|row| self.row_size(row)).collect::<Vec<_>>(),
        );
        let shape = &mut self.shapes[index];
        let (own, width) =
            (widest(&shape.conclusion), sizes.iter().map(|size| size.width).max().unwrap_or(0));
        let spanned = if let [only] = &sizes[..] { only.foot.clone() } else { 0..width };
        let length = own.max(spanned.len()).max(if shape.listed.is_some() {
            "D9999 ⋯ D9999".width()
        } else {
            0
        });
        let overhang = (length - spanned.len()) / 2;
        shape.inset = overhang.saturating_sub(spanned.start);
        let start = shape.inset + spanned.start - overhang;
        shape.bar = start..start + length;
        let above = sizes.iter().map(|size| size.height + 1).sum::<usize>().saturating_sub(1)
            + usize::from(shape.listed.is_some());
        let foot = start + (length - own) / 2;
        shape.size = match node.mark {
            Some(Mark::Brief) => Size { width: own, height: shape.conclusion.len(), foot: 0..own },
            _ => Size {
                width: (shape.inset + width).max(shape.bar.end + 1 + node.label().width()),
                height: above + 1 + shape.conclusion.len(),
                foot: foot..foot + own,
            },
        };
        shape.rows = rows;
    }

    /// Numbers the derivations that stand apart, in the order in which a reader meets their names.
    fn number(&mut self, derivation: &Derivation) {
        match derivation.nodes.first() {
            Some(root) if !derivation.cases.is_empty() => self.sections.clone_from(&root.premises),
            root => self.sections.extend(root.map(|_| 0)),
        }
        let (roots, mut next) = (self.sections.len(), 0);
        while let Some(&root) = self.sections.get(next) {
            let mut pending = VecDeque::from([root]);
            while let Some(index) = pending.pop_front() {
                let first = self.sections.len() + 1 - roots;
                for &premise in &derivation.nodes[index].premises {
                    if self.shapes[premise].is_apart {
                        self.sections.push(premise);
                        self.shapes[premise].number = self.sections.len() - roots;
                    } else {
                        pending.push_back(premise);
                    }
                }
                if let Some(listed) = &mut self.shapes[index].listed {
                    *listed = first..self.sections.len() + 1 - roots;
                }
            }
            next += 1;
        }
    }
}
