//! A parse tree with its root at the top, each node above the middle of its children.

use crate::latex::{self, Typesetter};
use crate::notation::Atom;
use crate::svg::{self, HIGH, MARGIN, WIDE};
use impcore_ast::text::visible;
use unicode_width::UnicodeWidthStr;

/// Between neighbours, and between trees that stand side by side, in cells.
const GAP: usize = 2;
const GAP_BETWEEN_TREES: usize = 6;

pub struct Picture {
    nodes: Vec<Node>,
    pub width: usize,
    levels: usize,
}

struct Node {
    atom: Atom,
    label: String,
    depth: usize,
    children: Vec<usize>,
    /// The column of the label's middle.
    middle: usize,
}

impl Picture {
    /// Each label comes with its depth, and before its children. Several trees stand side by side.
    pub fn new(labels: impl IntoIterator<Item = (usize, Atom)>) -> Picture {
        let (mut nodes, mut ancestors) = (Vec::<Node>::new(), Vec::<usize>::new());
        for (index, (depth, atom)) in labels.into_iter().enumerate() {
            ancestors.truncate(depth);
            ancestors.last().into_iter().for_each(|&parent| nodes[parent].children.push(index));
            ancestors.push(index);
            nodes.push(Node {
                label: visible(&atom.spelling()).into(),
                atom,
                depth,
                children: vec![],
                middle: 0,
            });
        }
        // Going up, each subtree is measured from its own left edge. `inset` is where its first child starts.
        let (mut widths, mut insets) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for index in (0..nodes.len()).rev() {
            let (mut left, mut middles) = (0, vec![]);
            for &child in &nodes[index].children {
                middles.push(left + nodes[child].middle);
                left += widths[child] + GAP;
            }
            let own = nodes[index].label.width().max(1);
            let middle = middles
                .get(middles.len() / 2)
                .map_or(0, |upper| (upper + middles[(middles.len() - 1) / 2]) / 2);
            insets[index] = (own / 2).saturating_sub(middle);
            nodes[index].middle = insets[index] + middle;
            widths[index] =
                (insets[index] + left.saturating_sub(GAP)).max(nodes[index].middle - own / 2 + own);
        }
        let (mut edges, mut width) = (vec![0; nodes.len()], 0);
        for index in 0..nodes.len() {
            if nodes[index].depth == 0 {
                edges[index] = if index == 0 { 0 } else { width + GAP_BETWEEN_TREES };
                width = edges[index] + widths[index];
            }
            nodes[index].middle += edges[index];
            let mut left = edges[index] + insets[index];
            for &child in &nodes[index].children {
                (edges[child], left) = (left, left + widths[child] + GAP);
            }
        }
        let levels = nodes.iter().map(|node| node.depth + 1).max().unwrap_or(0);
        Picture { nodes, width, levels }
    }

    pub fn to_text(&self) -> String {
        let mut rows = vec![(String::new(), 0); 2 * self.levels];
        let mut put = |row: usize, column: usize, text: &str| {
            let (line, used) = &mut rows[row];
            *line += &(" ".repeat(column.saturating_sub(*used)) + text);
            *used = column + text.width();
        };
        for node in &self.nodes {
            put(2 * node.depth, node.middle - node.label.width() / 2, &node.label);
            let feet: Vec<usize> =
                node.children.iter().map(|&child| self.nodes[child].middle).collect();
            let (Some(&first), Some(&last)) = (feet.first(), feet.last()) else { continue };
            let stroke = |column| match (column == node.middle, feet.binary_search(&column).is_ok())
            {
                _ if first == last => '│',
                _ if column == first => '┌',
                _ if column == last => '┐',
                (true, true) => '┼',
                (true, false) => '┴',
                (false, true) => '┬',
                (false, false) => '─',
            };
            put(2 * node.depth + 1, first, &(first..=last).map(stroke).collect::<String>());
        }
        rows.pop();
        rows.into_iter().map(|(line, _)| line + "\n").collect()
    }

    pub fn to_svg(&self) -> String {
        let place = |node: &Node| {
            (
                MARGIN + (2 * node.middle + 1) * WIDE * 3 / 4,
                MARGIN + HIGH / 2 + node.depth * HIGH * 5 / 2,
            )
        };
        let mut body = String::new();
        for node in &self.nodes {
            let ((x, y), class) =
                (place(node), if node.children.is_empty() { "judgment" } else { "rule" });
            let text = svg::escaped(&node.label);
            body += &format!(
                "<text class=\"{class}\" x=\"{x}\" y=\"{}\" text-anchor=\"middle\">{text}</text>\n",
                y + 5
            );
            for (x2, y2) in node.children.iter().map(|&child| place(&self.nodes[child])) {
                body += &format!(
                    "<line x1=\"{x}\" y1=\"{}\" x2=\"{x2}\" y2=\"{}\"/>\n",
                    y + HIGH / 2,
                    y2 - HIGH / 2
                );
            }
        }
        svg::document(
            self.width * WIDE * 3 / 2,
            (5 * self.levels).saturating_sub(3) * HIGH / 2,
            &body,
        )
    }

    /// It goes after [`Typesetter::definitions`].
    pub fn to_latex(&self, typesetter: &mut Typesetter) -> String {
        latex::fitted(&self.lines_and_labels(typesetter))
    }

    /// Cropped to the drawing.
    pub fn to_latex_document(&self, typesetter: &mut Typesetter) -> String {
        latex::cropped(&self.lines_and_labels(typesetter))
    }

    /// It needs no package. Lengths are in points, and a tree that TeX could not hold is shrunk.
    fn lines_and_labels(&self, typesetter: &mut Typesetter) -> String {
        const HALF_CELL: usize = 4;
        const LEVEL: usize = 28;
        const LARGEST: usize = 4_000;
        let (width, height) = (2 * HALF_CELL * self.width, LEVEL * self.levels);
        let place = |node: &Node| {
            (HALF_CELL * (2 * node.middle + 1), height - LEVEL * node.depth - LEVEL / 2)
        };
        let unit = (LARGEST as f64 / width.max(height) as f64).min(1.0);
        let mut text = format!(
            "{{\\setlength{{\\unitlength}}{{{unit:.4}pt}}\\begin{{picture}}({width},{height})\n"
        );
        for node in &self.nodes {
            let (x, y) = place(node);
            let label = format!("${}$", typesetter.formula(std::slice::from_ref(&node.atom)));
            text += &format!("\\put({x},{y}){{\\makebox(0,0){{{label}}}}}\n");
            for (x2, y2) in node.children.iter().map(|&child| place(&self.nodes[child])) {
                let (y, y2) = (y - 7, y2 + 7);
                let (half_x, half_y) = ((x + x2) as f64 / 2.0, (y + y2) / 2);
                text += &format!("\\qbezier({x},{y})({half_x},{half_y})({x2},{y2})\n");
            }
        }
        text + "\\end{picture}}"
    }
}
