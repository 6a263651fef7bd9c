//! A directed graph with labels, as SVG and as DOT. Each node stands in the row of its distance from the first.

use crate::svg::{self, HIGH, MARGIN, WIDE};
use impcore_ast::text::{shortened, visible};
use unicode_width::UnicodeWidthStr;

/// In characters. The whole of a longer label shows when the pointer rests on it.
const LONGEST_LABEL: usize = 100;
/// In pixels.
const GAP: usize = 40;
const PADDING: usize = 8;
const BOX_HEIGHT: usize = HIGH + PADDING;
const ROW_HEIGHT: usize = 100;
const LOOP_HEIGHT: usize = 30;
const STYLE: &str = "<style>rect.node{fill:white;stroke:#5c6470}rect.end{fill:#e3f4e8;stroke:#22663a;stroke-width:2}\
    rect.fault{fill:#ffdcdc;stroke:#c01c28;stroke-width:2}rect.open{fill:white;stroke:#5c6470;stroke-dasharray:4}\
    path.edge{fill:none;stroke:#5c6470;marker-end:url(#head)}\
    text.rule{font-size:12px;paint-order:stroke;stroke:white;stroke-width:4px}</style>\n\
    <marker id=\"head\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
    <path d=\"M0 0L8 4L0 8z\" fill=\"#5c6470\"/></marker>\n";

/// Each node but the first has an edge from an earlier one.
pub struct Graph {
    pub nodes: Vec<(String, Look)>,
    pub edges: Vec<(usize, usize, String)>,
}

#[derive(Clone, Copy)]
pub enum Look {
    Plain,
    End,
    /// An end that is a bad one.
    Fault,
    /// Some of its edges are left out.
    Open,
}

/// The middle of a node's box, and its width.
#[derive(Clone, Copy, Default)]
struct Place {
    x: usize,
    y: usize,
    width: usize,
}

impl Graph {
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph reductions {\n  node [shape=box];\n");
        for (number, (label, look)) in self.nodes.iter().enumerate() {
            let look = ["", ", peripheries=2", ", peripheries=2, color=red", ", style=dashed"]
                [*look as usize];
            dot += &format!("  n{number} [label=\"{}\"{look}];\n", dot_label(label));
        }
        for (from, to, label) in &self.edges {
            dot += &format!("  n{from} -> n{to} [label=\"{}\"];\n", dot_label(label));
        }
        dot + "}\n"
    }

    pub fn to_svg(&self) -> String {
        let labels: Vec<String> =
            self.nodes.iter().map(|(label, _)| shortened(visible(label), LONGEST_LABEL)).collect();
        let (places, width) = self.places(&labels);
        let (mut lines, mut words) = (String::from(STYLE), String::new());
        for (from, to, label) in &self.edges {
            let (path, (x, y)) = curve(places[*from], places[*to]);
            lines += &format!("<path class=\"edge\" d=\"{path}\"/>\n");
            words += &format!(
                "<text class=\"rule\" x=\"{x}\" y=\"{y}\" text-anchor=\"middle\">{}</text>\n",
                svg::escaped(&visible(label))
            );
        }
        for (((whole, look), label), Place { x, y, width }) in
            self.nodes.iter().zip(&labels).zip(&places)
        {
            let (class, left, top) = (
                ["node", "end", "fault", "open"][*look as usize],
                x - width / 2,
                y - BOX_HEIGHT / 2,
            );
            let (title, text, length) =
                (svg::escaped(&visible(whole)), svg::escaped(label), width - 2 * PADDING);
            lines += &format!(
                "<g><title>{title}</title><rect class=\"{class}\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{BOX_HEIGHT}\" rx=\"4\"/>\
                 <text x=\"{}\" y=\"{}\" textLength=\"{length}\">{text}</text></g>\n",
                left + PADDING,
                y + 5
            );
        }
        let bottom = places.iter().map(|place| place.y).max().unwrap_or(0);
        svg::document(width, bottom + LOOP_HEIGHT + HIGH, &(lines + &words))
    }

    /// With the width of the widest row. Each row is centred.
    fn places(&self, labels: &[String]) -> (Vec<Place>, usize) {
        let rows = self.rows();
        let mut widths = vec![0; rows.iter().max().map_or(0, |last| last + 1)];
        let mut places = vec![];
        for (label, &row) in labels.iter().zip(&rows) {
            let width = label.width().max(1) * WIDE + 2 * PADDING;
            places.push(Place {
                x: widths[row] + (width + GAP) / 2,
                y: MARGIN + BOX_HEIGHT / 2 + row * ROW_HEIGHT,
                width,
            });
            widths[row] += width + GAP;
        }
        // An edge that goes back up needs room at the side.
        let widest = widths.iter().max().copied().unwrap_or(0) + 4 * GAP;
        for (place, row) in places.iter_mut().zip(rows) {
            place.x += MARGIN + (widest - widths[row]) / 2;
        }
        (places, widest)
    }

    /// The length of the shortest path to each node.
    fn rows(&self) -> Vec<usize> {
        let mut rows = vec![usize::MAX; self.nodes.len()];
        rows[0] = 0;
        for &(from, to, _) in &self.edges {
            rows[to] = rows[to].min(rows[from].saturating_add(1));
        }
        rows
    }
}

/// An edge as a path, and the place for its label.
fn curve(from: Place, to: Place) -> (String, (usize, usize)) {
    let half = BOX_HEIGHT / 2;
    let (below, under) = (from.y + half, from.y + half + LOOP_HEIGHT);
    if to.y > from.y {
        let label = ((from.x + to.x) / 2, (from.y + to.y) / 2 + 4);
        (format!("M{} {below}L{} {}", from.x, to.x, to.y - half), label)
    } else if to.y == from.y {
        // To its own row, or to itself, it hangs below.
        let (start, end) = (from.x + PADDING, to.x - PADDING);
        (
            format!("M{start} {below}C{start} {under} {end} {under} {end} {below}"),
            ((start + end) / 2, under + 4),
        )
    } else {
        let (start, end) = (from.x + from.width / 2, to.x + to.width / 2);
        let side = start.max(end) + 2 * GAP;
        let path = format!("M{start} {0}C{side} {0} {side} {1} {end} {1}", from.y, to.y);
        (path, ((start + end + 6 * side) / 8, (from.y + to.y) / 2))
    }
}

/// Graphviz reads backslashes and character entities in a label.
pub fn dot_label(text: &str) -> String {
    visible(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}
