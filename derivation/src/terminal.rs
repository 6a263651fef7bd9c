//! Premises over a bar, root at the bottom.

use crate::layout::{Kind, Sheet};
use crate::plan::GAP;
use crate::wrapping::widest;
use crate::{Derivation, Rule};
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 80;

impl Derivation {
    pub fn to_tree(&self, color: bool) -> String {
        let mut sheet = Sheet::new(self, COLUMNS);
        sheet.items.sort_by_key(|item| (item.y, item.x));
        let paint = |style: &str, text: &str| {
            if color { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() }
        };
        let (mut text, mut x, mut y) = (String::new(), 0, 0);
        for item in &sheet.items {
            if item.y > y {
                text += &"\n".repeat(item.y - y);
                (x, y) = (0, item.y);
            }
            let (drawn, width) = match item.kind {
                Kind::Judgment => (item.text.clone(), item.text.width()),
                Kind::Condition => (paint("32", &item.text), item.text.width()),
                Kind::Name => (paint("1", &item.text), item.text.width()),
                Kind::Bar { width, is_failure } => {
                    let label = paint(if is_failure { "1;31" } else { "36" }, &item.text);
                    (format!("{} {label}", "─".repeat(width)), width + 1 + item.text.width())
                }
            };
            text += &(" ".repeat(item.x.saturating_sub(x)) + &drawn);
            x = item.x + width;
        }
        text + "\n"
    }
}

impl Rule {
    /// The rule as lines of text, drawn like a node of a tree.
    pub fn to_text(&self) -> String {
        let mut lines: Vec<String> = vec![];
        for premise in self.premises {
            match lines.last_mut() {
                Some(line)
                    if line.width() + GAP + premise.width()
                        < COLUMNS.saturating_sub(self.name.width().max(10)) =>
                {
                    *line += &(" ".repeat(GAP) + premise)
                }
                _ => lines.push(premise.to_string()),
            }
        }
        let width = widest(&lines).max(self.conclusion.width());
        let centred = |line: &str| format!("{}{line}\n", " ".repeat((width - line.width()) / 2));
        let bar = format!("{} {}\n", "─".repeat(width), self.name);
        let above: String = lines.iter().map(|line| centred(line)).collect();
        impcore_ast::text::visible(&(above + &bar + &centred(self.conclusion))).into()
    }
}
