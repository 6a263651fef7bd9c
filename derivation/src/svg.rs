//! A derivation as a picture.

use crate::Derivation;
use crate::layout::{Kind, Sheet};
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 190;
/// The size of a cell, and of the margin, in pixels.
const WIDE: usize = 9;
const HIGH: usize = 20;
const MARGIN: usize = 20;

const STYLE: &str = "text{font:15px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b1f24;white-space:pre}\
    .condition{fill:#22663a}.name{font-weight:bold}.rule{fill:#1c56a8}.failure{fill:#c01c28;font-weight:bold}\
    line{stroke:#1b1f24}";

impl Derivation {
    pub fn to_svg(&self) -> String {
        let sheet = Sheet::new(self, COLUMNS);
        let (width, height) = (sheet.width * WIDE + 2 * MARGIN, sheet.height * HIGH + 2 * MARGIN);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             xml:space=\"preserve\">\n<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        for item in &sheet.items {
            let (mut x, y) = (MARGIN + item.x * WIDE, MARGIN + item.y * HIGH + HIGH / 2);
            let class = match item.kind {
                Kind::Judgment => "judgment",
                Kind::Condition => "condition",
                Kind::Name => "name",
                Kind::Bar { width, is_failure } => {
                    let end = x + width * WIDE;
                    svg += &format!("<line x1=\"{x}\" y1=\"{y}\" x2=\"{end}\" y2=\"{y}\"/>\n");
                    x = end + WIDE;
                    if is_failure { "failure" } else { "rule" }
                }
            };
            // A stated length keeps the columns true whatever font the viewer has.
            let (length, text) = (
                item.text.width() * WIDE,
                item.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
            );
            svg += &format!(
                "<text class=\"{class}\" x=\"{x}\" y=\"{}\" textLength=\"{length}\">{text}</text>\n",
                y + 5
            );
        }
        svg + "</svg>\n"
    }
}
