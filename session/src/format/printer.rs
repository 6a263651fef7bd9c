//! Writes a tree out. A body is indented by two, and other parts stand under the first.

use super::tree::{Node, Tree};
use impcore_ast::stack::deeper;
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 80;
const BODY_INDENT: usize = 2;
/// Further in than this, parts no longer stand under the first; and nothing is indented past the last.
const DEEPEST_ALIGNMENT: usize = 40;
const DEEPEST_INDENT: usize = 60;
const MOST_BLANK_LINES: usize = 2;

struct Printer<'t, 'a> {
    nodes: &'t [Node<'a>],
    text: String,
    column: usize,
}

pub(super) fn print(tree: &Tree) -> String {
    let mut printer = Printer { nodes: &tree.nodes, text: String::new(), column: 0 };
    for (place, &form) in tree.nodes[0].parts.iter().enumerate() {
        let node = &tree.nodes[form];
        let breaks = match place {
            // What would mean something on the first line must not move up to it.
            0 => usize::from(
                node.breaks > 0 && (node.text.contains("lang:") || node.text.starts_with("#!")),
            ),
            _ if !node.is_comment
                && (!node.is_flat || printer.column + 1 + node.width > COLUMNS) =>
            {
                node.breaks.clamp(1, MOST_BLANK_LINES + 1)
            }
            _ => node.breaks.min(MOST_BLANK_LINES + 1),
        };
        printer.separate(node, breaks, 0, place > 0);
        printer.node(node, 0);
    }
    let end = if printer.text.is_empty() { "" } else { "\n" };
    printer.text + end
}

impl Printer<'_, '_> {
    /// So many `closers` will follow it on its last line.
    fn node(&mut self, node: &Node, closers: usize) {
        let (Some(closer), start) = (node.closer, self.column) else {
            return self.write(if node.text.starts_with(";#") {
                node.text
            } else {
                // What reads as a no-break space may be a letter in another code page.
                node.text.trim_ascii_end()
            });
        };
        self.write(node.text);
        let nodes = self.nodes;
        let parts: Vec<&Node> = node.parts.iter().map(|&part| &nodes[part]).collect();
        let head = parts
            .first()
            .filter(|head| head.closer.is_none() && !head.is_comment)
            .map(|head| head.text);
        // How many parts stay on the first line, and whether the rest are a body.
        let (header, has_body) = match head {
            Some("define") => (3, true),
            Some("val" | "set" | "while") => (2, true),
            Some("for") => (4, true),
            Some("begin") => (1, false),
            Some(_) => (2, false),
            None => (1, false),
        };
        let (mut indent, mut is_broken) =
            (start + if head.is_some() { BODY_INDENT } else { 1 }, false);
        for (place, part) in parts.iter().enumerate() {
            let after = |place: usize| if place + 1 == parts.len() { closers + 1 } else { 0 };
            if !is_broken && (place == 0 || part.breaks > 0 || !parts[place - 1].is_flat) {
                let column = if part.breaks > 0 {
                    indent.min(DEEPEST_INDENT)
                } else {
                    self.column + usize::from(place > 0)
                };
                let is_shared = parts
                    .get(place + 1)
                    .is_some_and(|next| part.is_flat && next.breaks == 0 && !next.is_comment)
                    || part.breaks == 0;
                is_broken =
                    is_shared && column + line_width(&parts[place..], closers + 1) > COLUMNS;
            }
            let is_crowded =
                self.column + 1 + part.width + if part.is_flat { after(place) } else { 0 }
                    > COLUMNS;
            let is_deep = self.column + 1 > DEEPEST_ALIGNMENT || part.closer.is_none();
            let must_break = place > 0
                && !part.is_comment
                && (is_broken && place >= header || is_crowded && is_deep);
            let breaks = part.breaks.clamp(must_break.into(), 2);
            self.separate(part, breaks, indent.min(DEEPEST_INDENT), place > 0 || part.is_comment);
            if place == 1
                && breaks == 0
                && head.is_some()
                && !has_body
                && !part.is_comment
                && self.column <= DEEPEST_ALIGNMENT
            {
                indent = self.column;
            }
            deeper(|| self.node(part, after(place)));
        }
        self.write(closer);
    }

    fn separate(&mut self, next: &Node, breaks: usize, indent: usize, has_neighbour: bool) {
        // At the margin, and only there, the 2022 interpreter copies such a comment to its output.
        let is_at_margin = next.gap.ends_with('\n') || next.gap.is_empty() && self.text.is_empty();
        let indent = match (next.text.starts_with(";#"), is_at_margin) {
            (true, true) => 0,
            (true, false) => indent.max(1),
            (false, _) => indent,
        };
        if breaks > 0 || self.text.is_empty() {
            self.text.extend(std::iter::repeat_n('\n', breaks));
            self.column = 0;
            self.write(&" ".repeat(indent));
        } else if next.is_comment && next.gap.len() > 1 && next.gap.trim_matches(' ').is_empty() {
            self.write(next.gap);
        } else if has_neighbour {
            self.write(" ");
        }
    }

    fn write(&mut self, text: &str) {
        self.text += text;
        self.column += text.width();
    }
}

/// Of the parts that the student put on one line, from the first of these.
fn line_width(parts: &[&Node], closers: usize) -> usize {
    let mut width = 0;
    for (place, part) in parts.iter().enumerate() {
        if place > 0 && part.breaks > 0 || part.is_comment {
            return width;
        }
        width += usize::from(place > 0) + part.width;
        if !part.is_flat {
            return width;
        }
    }
    width + closers
}
