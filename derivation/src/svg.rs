//! A derivation as a picture.

use crate::Derivation;
use crate::layout::{Kind, Sheet};
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 190;
/// The size of a cell, and of the margin, in pixels.
pub(crate) const WIDE: usize = 9;
pub(crate) const HIGH: usize = 20;
pub(crate) const MARGIN: usize = 20;

const STYLE: &str = "text{font:15px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b1f24;white-space:pre}\
    .condition{fill:#22663a}.name{font-weight:bold}.rule{fill:#1c56a8}.failure{fill:#c01c28;font-weight:bold}\
    line{stroke:#1b1f24}";

impl Derivation {
    pub fn to_svg(&self) -> String {
        let sheet = Sheet::new(self, COLUMNS);
        let mut svg = String::new();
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
            let (length, text) = (item.text.width() * WIDE, escaped(&item.text));
            svg += &format!(
                "<text class=\"{class}\" x=\"{x}\" y=\"{}\" textLength=\"{length}\">{text}</text>\n",
                y + 5
            );
        }
        document(sheet.width * WIDE, sheet.height * HIGH, &svg)
    }
}

/// The size is without the margin.
pub(crate) fn document(width: usize, height: usize, body: &str) -> String {
    let (width, height) = (width + 2 * MARGIN, height + 2 * MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         xml:space=\"preserve\">\n<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
