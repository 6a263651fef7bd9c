//! What the look of a line says, before it is parsed: its depth, and whether it runs on.

use super::Problem;

pub(super) const ARROWS: &[&str] = &["⇓", "==>", "=>", "⇒", "→", "⟶", "-->", "->", "⊢", "|-"];

/// The indentation of the judgments so far.
#[derive(Default)]
pub struct Indentation {
    /// That of the first judgment, and so of every conclusion.
    margin: Option<usize>,
    /// From the margin: that of the last judgment and of those which it supports, root first.
    open: Vec<usize>,
}

impl Indentation {
    /// One in which no conclusion may be indented.
    pub fn flush() -> Indentation {
        Indentation { margin: Some(0), open: vec![] }
    }

    /// Takes the next judgment, and gives its depth.
    pub fn enter(&mut self, indent: usize) -> Result<usize, Problem> {
        let inset = indent.saturating_sub(*self.margin.get_or_insert(indent));
        let is_dedent = self.open.last().is_some_and(|&last| inset < last);
        let is_aligned = !is_dedent || self.open.binary_search(&inset).is_ok();
        let depth = self.depth(indent);
        self.open.truncate(depth);
        self.open.push(inset);
        match depth {
            _ if !is_aligned => Err(Problem::UnevenIndentation),
            0 if inset > 0 => Err(Problem::PremiseOfNothing),
            _ => Ok(depth),
        }
    }

    /// How many of the open judgments a line stands under.
    pub(super) fn depth(&self, indent: usize) -> usize {
        let inset = indent.saturating_sub(self.margin.unwrap_or(indent));
        self.open.partition_point(|&other| other < inset)
    }

    pub(super) fn is_outside_margin(&self, indent: usize) -> bool {
        self.margin.is_some_and(|margin| indent < margin)
    }

    pub(super) fn is_above_trees(&self) -> bool {
        self.margin.is_none()
    }
}

pub fn is_comment(line: &str) -> bool {
    [";", "//", "#!"].iter().any(|mark| line.starts_with(mark))
}

pub fn has_turnstile(line: &str) -> bool {
    line.contains(['⊢', '⊦', '├'])
        || line.contains(r"\vdash")
        || line.match_indices("|-").any(|(at, _)| !line[at..].starts_with("|->"))
}

/// For the bar of an inference, the name beside it, which may be empty.
pub(super) fn bar(line: &str) -> Option<&str> {
    let is_stroke = |next: char| "-─—―━_=".contains(next);
    let is_bar = ["---", "──", "——", "――", "━━", "___", "==="].iter().any(|run| line.contains(run))
        && line.chars().filter(|&next| is_stroke(next)).count() >= 3
        && (line.starts_with(is_stroke) || line.ends_with(is_stroke));
    let name = line.trim_matches(|next: char| is_stroke(next) || next.is_whitespace());
    let is_name = name
        .chars()
        .all(|next| next.is_alphanumeric() || is_stroke(next) || " ()[]".contains(next));
    (is_bar && is_name).then_some(name)
}

/// Whether `next` carries on `line`, though no bracket is open.
pub(super) fn runs_on(line: &str, next: &str) -> bool {
    let awaits_more = ends_at_an_arrow(line) || line.ends_with(',') || line.ends_with(" by");
    awaits_more && !next.contains('⇓') && !has_turnstile(next)
        || next.starts_with("by ")
        || starts_at_an_arrow(next)
}

pub(super) fn ends_at_an_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.trim_end().ends_with(arrow))
}

pub(super) fn starts_at_an_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.trim_start().starts_with(arrow))
}

/// If the file is a PDF or is typeset with LaTeX: which, and the line that shows it.
pub(super) fn other_format(text: &str) -> Option<(Problem, &str)> {
    const COMMANDS: &[&str] =
        &[r"\documentclass", r"\begin{", r"\infer", r"\AxiomC", r"\frac{", r"\dfrac{"];
    if text.starts_with("%PDF-") {
        return Some((Problem::Pdf, text.lines().next()?));
    }
    let is_latex =
        |line: &&str| !is_comment(line) && COMMANDS.iter().any(|command| line.contains(command));
    Some((Problem::Latex, text.lines().map(str::trim).find(is_latex)?))
}
