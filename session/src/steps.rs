//! A JavaScripty program's small steps, as text, JSON or LaTeX.

use crate::javascripty::JavaScriptySession;
use crate::{Context, Exit, Settings};
use impcore_ast::javascripty::Program;
use impcore_ast::text::{joined, visible};
use impcore_derivation::latex;
use impcore_eval::javascripty::{Error, Problem, Stepper};
use impcore_messages::{javascripty::runtime_error, limits};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const DEFAULT_STATES: usize = 10_000;
/// The text that a trace may hold: each state shows the whole program.
const MOST_BYTES: usize = 64 << 20;
/// LaTeX cannot break a line inside an underline, so a longer redex is set in bold brackets.
const LONGEST_UNDERLINE: usize = 60;

/// Which states to show, and how.
pub struct View {
    pub from: usize,
    pub limit: Option<usize>,
    pub format: StepFormat,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
    pub color: bool,
}

#[derive(Clone, Copy)]
pub enum StepFormat {
    Text,
    Json,
    Latex,
}

/// One line of the trace: a program, and the step that is taken from it.
struct State {
    number: usize,
    program: String,
    /// Empty in the last state.
    redex: Range<usize>,
    rules: Vec<&'static str>,
    output: String,
}

pub fn show(
    program: &Program,
    view: &View,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    if !JavaScriptySession::new(settings).admits(program, context) {
        return Err(Exit::Failure);
    }
    let mut stepper = Stepper::new(program.to_exp(), &settings.limits);
    let shown = view.from..view.from.saturating_add(view.limit.unwrap_or(DEFAULT_STATES));
    // Past a part that was asked for, stepping goes on unseen, to say how the program ends.
    let last = shown.end.saturating_add(if view.limit.is_some() { DEFAULT_STATES } else { 0 });
    let is_document = view.standalone && matches!(view.format, StepFormat::Latex);
    context.say(if is_document { latex::PREAMBLE } else { "" });
    context.say(&opening(view.format));
    let (mut number, mut bytes) = (0, 0);
    let ending = loop {
        if number == last || bytes > MOST_BYTES || context.has_failed() {
            break None;
        }
        let (term, mut printed) = (stepper.term().clone(), String::new());
        let step = stepper.step(&mut printed);
        if shown.contains(&number) {
            let reductions = step
                .as_ref()
                .map_or(&[][..], |step| step.as_ref().map_or(&[], |step| &step.reductions));
            let (program, redex) = reductions
                .last()
                .map_or_else(|| (term.to_string(), 0..0), |last| term.print_marking(&last.from));
            let state = State {
                number,
                program,
                redex,
                rules: reductions.iter().map(|one| one.rule.name).collect(),
                output: printed,
            };
            let text = state.draw(view.format, view.color, number == shown.start);
            bytes += text.len();
            context.say(&text);
        }
        number += 1;
        if !matches!(step, Ok(Some(_))) {
            break Some(step.map(drop));
        }
    };
    context.say(closing(view.format));
    context.say(if is_document { latex::ENDING } else { "" });
    match &ending {
        None if !context.has_failed() => {
            context.report(limits::trace_too_long(bytes > MOST_BYTES, shown.len()))
        }
        Some(_) if number > shown.end || number <= shown.start => {
            context.report(limits::part_of_trace(number))
        }
        _ => {}
    }
    if let Some(Err(error)) = ending {
        report(&error, context);
    }
    Ok(())
}

fn report(error: &Error, context: &mut Context) {
    let mut diagnostic = runtime_error(error, &context.sources);
    if matches!(error.problem, Problem::Unbound { .. }) {
        diagnostic.message = format!("stuck: {}", diagnostic.message);
    }
    context.report(diagnostic);
}

fn opening(format: StepFormat) -> String {
    match format {
        StepFormat::Text => String::new(),
        StepFormat::Json => "[".into(),
        StepFormat::Latex => format!("{}\\begin{{flushleft}}\n", latex::MACROS),
    }
}

fn closing(format: StepFormat) -> &'static str {
    match format {
        StepFormat::Text => "",
        StepFormat::Json => "]\n",
        StepFormat::Latex => "\\end{flushleft}\n",
    }
}

impl State {
    fn draw(&self, format: StepFormat, color: bool, is_first: bool) -> String {
        let parts = [
            &self.program[..self.redex.start],
            &self.program[self.redex.clone()],
            &self.program[self.redex.end..],
        ];
        match format {
            StepFormat::Text => self.text(parts, color),
            StepFormat::Latex => self.latex(parts),
            StepFormat::Json => {
                let [start, length, _] = parts.map(|part| part.chars().count());
                let redex = (length > 0)
                    .then(|| serde_json::json!({ "start": start, "end": start + length }));
                let state = serde_json::json!({ "step": self.number, "program": self.program, "redex": redex, "rules": self.rules, "output": self.output });
                format!("{}{state}", if is_first { "" } else { ",\n" })
            }
        }
    }

    fn text(&self, [before, redex, after]: [&str; 3], color: bool) -> String {
        let number = format!("{:>3}  ", self.number);
        if redex.is_empty() {
            return format!("{number}{}\n", self.program);
        }
        let (on, off) = if color { ("\x1b[1;33m", "\x1b[0m") } else { ("", "") };
        let mut text =
            format!("{number}{before}{on}{redex}{off}{after}    [{}]\n", self.rules.join(", "));
        text += &format!(
            "{}{on}{}{off}\n",
            " ".repeat(number.len() + before.width()),
            "^".repeat(redex.width())
        );
        for line in self.output.lines() {
            text += &format!("{}prints {}\n", " ".repeat(number.len()), visible(line));
        }
        text
    }

    fn latex(&self, [before, redex, after]: [&str; 3]) -> String {
        let marked = match redex.len() {
            0 => String::new(),
            1..=LONGEST_UNDERLINE => format!("\\impRedex{{{}}}", latex::code(redex)),
            _ => format!("\\textbf{{[}}{}\\textbf{{]}}", latex::code(redex)),
        };
        let rules = joined(self.rules.iter().map(|rule| format!("\\impRuleName{{{rule}}}")), ",\n");
        let output: String = self
            .output
            .lines()
            .map(|line| format!(" \\quad prints {}", latex::code(line)))
            .collect();
        let (before, after) = (latex::code(before), latex::code(after));
        format!(
            "\\makebox[3em][r]{{{}}}\\quad {before}{marked}{after}\n\\quad {rules}{output}\\par\n",
            self.number
        )
    }
}
