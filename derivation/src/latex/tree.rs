//! One tree of a derivation. It is written once, and TeX sets it in the first of three layouts that fits the line.

use super::breaks::{Breaker, Breaks, cut};
use super::listing::inference;
use super::typesetter::Typesetter;
use crate::Derivation;
use crate::notation::Notation;
use crate::plan::{Above, Plan};
use crate::tree::Mark;
use crate::wrapping::wrap_atoms;
use unicode_width::UnicodeWidthStr;

/// `\impChoose` measures `\impTree`, and narrows it while it is wider than the line.
///
/// | Layout | Begins a line at | Rules' names |
/// | --- | --- | --- |
/// | Wide | Nothing | Beside the bar |
/// | `\impNarrow` | `\impBreak` after an arrow, and `\impAnd` between side conditions | Smaller |
/// | `\impNarrowest` | `\impSplit` too | A leaf's is `\impAbove` it, and not `\impBeside` it |
pub(super) const LAYOUT: &str = r"\def\impLines{\array[b]{@{}c@{}}}\def\endimpLines{\endarray}
\def\impBreak{}\def\impSplit{}\def\impAnd{\qquad}\def\impGap{\qquad}\def\impNameSize{}
\def\impBeside{\csname @firstofone\endcsname}\def\impAbove{\csname @gobble\endcsname}
\def\impNarrow{\def\impBreak{\tabularnewline{}}\let\impAnd\impBreak\def\impGap{\quad}\def\impNameSize{\scriptsize}}
\def\impNarrowest{\let\impSplit\impBreak\let\impSwap\impAbove\let\impAbove\impBeside\let\impBeside\impSwap}
\providecommand{\impChoose}{\sbox0{\impTree}\ifdim\wd0>\linewidth\impNarrow\sbox0{\impTree}\ifdim\wd0>\linewidth\impNarrowest\fi\fi}
";

/// The package would take a `\\` for its own. The braces keep a `[` that follows from being an option.
const NEW_LINE: &str = "\\tabularnewline\n{}";

struct Section<'a> {
    derivation: &'a Derivation,
    plan: &'a Plan,
    typesetter: &'a mut Typesetter,
    root: usize,
    narrow: Breaks,
    narrowest: Breaks,
}

/// For use inside mathematics.
pub(super) fn set(
    derivation: &Derivation,
    plan: &Plan,
    root: usize,
    typesetter: &mut Typesetter,
) -> String {
    let [narrow, narrowest] =
        [false, true].map(|splits_questions| Breaker { plan, splits_questions }.breaks(root));
    Section { derivation, plan, typesetter, root, narrow, narrowest }.tree(root, false)
}

impl<'a> Section<'a> {
    /// The name of a tree that `ends_row` hangs out over the name of the rule below, which leaves room for it.
    fn tree(&mut self, index: usize, ends_row: bool) -> String {
        let (node, shape) = (&self.derivation.nodes[index], &self.plan.shapes[index]);
        let conclusion = self.judgment(index, &shape.conclusion);
        if node.mark == Some(Mark::Brief) {
            return conclusion;
        }
        let mut rows: Vec<String> = shape.rows.iter().map(|row| self.row(row)).collect();
        rows.extend(shape.listed.as_ref().map(|listed| {
            format!("\\impPart{{{}}} \\cdots \\impPart{{{}}}", listed.start, listed.end - 1)
        }));
        let name = self.typesetter.rule_name(node.label());
        let mut above = stacked(rows, "\\tabularnewline[2ex]\n{}");
        let mut label = format!("\\impNameSize{name}");
        let longest = self.longest_name(index);
        if node.premises.is_empty() && index != self.root {
            let heading = format!("\\mbox{{{label}}}");
            above = match above.is_empty() {
                true => format!("\\impAbove{{{heading}}}"),
                false => lines(&format!("\\impAbove{{{heading}}}\\impSplit {above}")),
            };
            label = format!("\\impBeside{{{label}}}");
        } else if !ends_row && longest != node.label() {
            let room = self.typesetter.rule_name(longest);
            label = format!("\\impNameSize\\rlap{{{name}}}\\hphantom{{{room}}}");
        }
        let side = if ends_row { "Right" } else { "right" };
        inference(&format!("{side}={label}"), &above, &conclusion)
    }

    /// Of a tree's own name, and those that hang out over it.
    fn longest_name(&self, index: usize) -> &'a str {
        let mut longest = self.derivation.nodes[index].label();
        for row in &self.plan.shapes[index].rows {
            if let Some(&Above::Premise(last)) = row.last()
                && !self.plan.shapes[last].is_apart
                && self.derivation.nodes[last].mark != Some(Mark::Brief)
            {
                longest =
                    std::cmp::max_by_key(self.longest_name(last), longest, |name| name.width());
            }
        }
        longest
    }

    /// The package would break the line wherever it liked, so a row is one premise to it.
    fn row(&mut self, row: &[Above]) -> String {
        let set = |(place, item): (usize, &Above)| match item {
            Above::Conditions(conditions, _) => self.conditions(conditions),
            &Above::Premise(premise) if self.plan.shapes[premise].is_apart => {
                let shape = &self.plan.shapes[premise];
                let name = format!("\\impPart{{{}}}", shape.number);
                stacked(vec![name, self.judgment(premise, &shape.mention)], NEW_LINE)
            }
            &Above::Premise(premise) => self.tree(premise, place + 1 == row.len()),
        };
        let items: Vec<String> = row.iter().enumerate().map(set).collect();
        match row.iter().all(|item| matches!(item, Above::Conditions(..))) {
            true => stacked(items, "\\impAnd "),
            false => items.join("\n\\impGap "),
        }
    }

    fn conditions(&mut self, conditions: &[Notation]) -> String {
        let lines = conditions.iter().flat_map(|condition| wrap_atoms(condition, self.plan.page));
        stacked(lines.map(|line| self.typesetter.formula(&line)).collect(), NEW_LINE)
    }

    /// `planned` are the lines that it has in the plan, which may have broken it already.
    fn judgment(&mut self, index: usize, planned: &[String]) -> String {
        let shape = &self.plan.shapes[index];
        let has =
            |breaks: &Breaks, place| breaks.get(&index).is_some_and(|own| own.contains(&place));
        let line_break = |place: usize| match place {
            _ if place == shape.question && planned.len() > 1 => Some((place, NEW_LINE)),
            _ if has(&self.narrow, place) => Some((place, "\\impBreak ")),
            _ if has(&self.narrowest, place) => Some((place, "\\impSplit ")),
            _ => None,
        };
        let (places, breaks): (Vec<usize>, Vec<&str>) =
            (1..shape.judgment.len()).filter_map(line_break).unzip();
        let mut latex = String::new();
        for (line, end) in cut(&shape.judgment, &places).zip(breaks.into_iter().chain([""])) {
            latex += &self.typesetter.formula(line);
            latex += end;
        }
        if places.is_empty() { latex } else { lines(&latex) }
    }
}

fn stacked(mut items: Vec<String>, between: &str) -> String {
    if items.len() < 2 { items.pop().unwrap_or_default() } else { lines(&items.join(between)) }
}

/// Centred one above another, on the baseline of the last.
fn lines(latex: &str) -> String {
    format!("{{\\begin{{impLines}}{latex}\\end{{impLines}}}}")
}
