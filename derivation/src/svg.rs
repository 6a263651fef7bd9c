//! A derivation as a picture.

use crate::Derivation;
use crate::layout::{Kind, Sheet};
use crate::remark::Remark;
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 190;
/// The size of a cell, and of the margin, in pixels.
pub(crate) const WIDE: usize = 9;
pub(crate) const HIGH: usize = 20;
pub(crate) const MARGIN: usize = 20;

const STYLE: &str = "text{font:15px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1b1f24;white-space:pre}\
    .condition{fill:#22663a}.name{font-weight:bold}.rule{fill:#1c56a8}.failure{fill:#c01c28;font-weight:bold}\
    line{stroke:#1b1f24}";
const REMARK_STYLE: &str = "<style>g rect{fill:none}.wrong rect{fill:#ffdcdc}.hole rect{fill:#ffeeb8}\
    .right .rule{fill:#22663a}.wrong .rule{fill:#c01c28}.hole .rule{fill:#8a5a00}.unchecked .rule{fill:#5c6470}</style>\n";

impl Derivation {
    pub fn to_svg(&self) -> String {
        let sheet = Sheet::new(self, COLUMNS);
        let has_remarks = sheet.items.iter().any(|item| item.remark.is_some());
        let mut svg = String::from(if has_remarks { REMARK_STYLE } else { "" });
        for item in &sheet.items {
            let (mut x, y) = (MARGIN + item.x * WIDE, MARGIN + item.y * HIGH + HIGH / 2);
            if let Some(Remark { standing, line }) = item.remark {
                svg += &format!("<g class=\"{}\" data-line=\"{line}\">\n", standing.name());
                if item.kind == Kind::Judgment {
                    let (x, y, width) = (x - 3, y - HIGH / 2, item.text.width() * WIDE + 6);
                    svg += &format!(
                        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{HIGH}\" rx=\"4\"/>\n"
                    );
                }
            }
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
            svg += if item.remark.is_some() { "</g>\n" } else { "" };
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
