//! Small steps, as text, JSON or LaTeX.

use crate::javascripty::{JavaScriptySession, explained, has_judgment};
use crate::{Context, Exit, Judgment, Settings};
use impcore_ast::Dialect;
use impcore_ast::javascripty::Program;
use impcore_ast::text::{joined, shortened, visible};
use impcore_derivation::latex::{self, Typesetter};
use impcore_derivation::notation::{self, Atom, Notation};
use impcore_eval::javascripty::{Problem, Stepper};
use impcore_messages::{javascripty::stuck, limits};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const DEFAULT_STATES: usize = 10_000;
/// The text that a trace may hold: each state shows the whole program.
const MOST_BYTES: usize = 64 << 20;
/// LaTeX cannot break a line inside an underline, so a longer redex is set in bold brackets.
const LONGEST_UNDERLINE: usize = 60;
const LONGEST_BRIEF_OUTPUT: usize = 400;

/// Which states to show, and how.
pub struct View {
    pub from: usize,
    pub limit: Option<usize>,
    pub format: StepFormat,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
    pub color: bool,
    /// Whether long values are cut short, as they are on a terminal.
    pub is_brief: bool,
}

#[derive(Clone, Copy)]
pub enum StepFormat {
    Text,
    Json,
    Latex,
}

/// One line of the trace: a program, and the step that is taken from it.
pub(crate) struct State {
    pub program: Notation,
    /// Which of its atoms. Empty in the last state.
    pub redex: Range<usize>,
    pub rules: Vec<&'static str>,
    pub output: String,
}

/// Those of a JavaScripty program.
pub fn show(
    program: &Program,
    dialect: Dialect,
    view: &View,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    has_judgment(dialect, Judgment::Step, context)?;
    if !JavaScriptySession::new(dialect, settings).admits(program, context) {
        return Err(Exit::Failure);
    }
    let mut stepper = Stepper::new(program.to_exp(), &settings.limits).under(dialect);
    let next = |is_shown: bool| {
        let (term, mut output) = (stepper.term().clone(), String::new());
        let step = stepper.step(&mut output);
        let state = is_shown.then(|| {
            let reductions = step
                .as_ref()
                .map_or(&[][..], |step| step.as_ref().map_or(&[], |step| &step.reductions));
            let (program, redex) =
                term.print_state(reductions.last().map(|last| &*last.from), view.is_brief);
            let output =
                if view.is_brief { shortened(output, LONGEST_BRIEF_OUTPUT) } else { output };
            State {
                program: [&program[..redex.start], &program[redex.clone()], &program[redex.end..]]
                    .map(Atom::code)
                    .into(),
                redex: if redex.is_empty() { 0..0 } else { 1..2 },
                rules: reductions.iter().map(|one| one.rule.name).collect(),
                output,
            }
        });
        (state, step.map(|step| step.is_some()))
    };
    if let Some(error) = trace(next, view, context) {
        context.error(|sources| match matches!(error.problem, Problem::Unbound { .. }) {
            true => stuck(&error, sources),
            false => explained(&error, dialect, sources),
        });
    }
    Ok(())
}

/// `next` is told whether its state will be shown, and says whether a step was taken. Gives the error that ended the trace.
pub(crate) fn trace<E>(
    mut next: impl FnMut(bool) -> (Option<State>, Result<bool, E>),
    view: &View,
    context: &mut Context,
) -> Option<E> {
    let shown = view.from..view.from.saturating_add(view.limit.unwrap_or(DEFAULT_STATES));
    // Past a part that was asked for, stepping goes on unseen, to say how the program ends.
    let last = shown.end.saturating_add(if view.limit.is_some() { DEFAULT_STATES } else { 0 });
    let is_document = view.standalone && matches!(view.format, StepFormat::Latex);
    context.say(if is_document { latex::PREAMBLE } else { "" });
    context.say(&opening(view.format));
    let (mut number, mut bytes) = (0, 0);
    let mut typesetter = Typesetter::default();
    let ending = loop {
        if number == last || bytes > MOST_BYTES || context.has_failed() {
            break None;
        }
        let (state, step) = next(shown.contains(&number));
        if let Some(state) = state.filter(|_| shown.contains(&number)) {
            let text = state.draw(number, view, number == shown.start, &mut typesetter);
            bytes += text.len();
            context.say(&text);
        }
        number += 1;
        if !matches!(step, Ok(true)) {
            break Some(step.map(drop));
        }
    };
    context.say(closing(view.format));
    context.say(if is_document { latex::ENDING } else { "" });
    context.report_lacking(&typesetter);
    match &ending {
        None if view.limit.is_some() && bytes <= MOST_BYTES => {
            context.report(limits::trace_goes_on(number))
        }
        None if !context.has_failed() => {
            context.report(limits::trace_too_long(bytes > MOST_BYTES, shown.len()))
        }
        Some(_) if number > shown.end || number <= shown.start => {
            context.report(limits::part_of_trace(number))
        }
        _ => {}
    }
    ending?.err()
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
    fn draw(
        &self,
        number: usize,
        view: &View,
        is_first: bool,
        typesetter: &mut Typesetter,
    ) -> String {
        let parts = [
            &self.program[..self.redex.start],
            &self.program[self.redex.clone()],
            &self.program[self.redex.end..],
        ];
        match view.format {
            StepFormat::Text => self.text(number, parts.map(notation::text), view.color),
            StepFormat::Latex => self.latex(number, parts, typesetter),
            StepFormat::Json => {
                let [start, length, _] = parts.map(|part| notation::text(part).chars().count());
                let redex = (length > 0)
                    .then(|| serde_json::json!({ "start": start, "end": start + length }));
                let state = serde_json::json!({ "step": number, "program": notation::text(&self.program), "redex": redex, "rules": self.rules, "output": self.output });
                format!("{}{state}", if is_first { "" } else { ",\n" })
            }
        }
    }

    fn text(&self, number: usize, parts: [String; 3], color: bool) -> String {
        let (number, [before, redex, after]) =
            (format!("{number:>3}  "), parts.each_ref().map(|part| visible(part)));
        if redex.is_empty() {
            return format!("{number}{before}{after}\n");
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

    fn latex(&self, number: usize, parts: [&[Atom]; 3], typesetter: &mut Typesetter) -> String {
        let length = notation::text(parts[1]).width();
        let [before, redex, after] = parts.map(|part| typesetter.running(&[Atom::term(part)]));
        let marked = match length {
            0 => redex,
            1..=LONGEST_UNDERLINE => format!("\\impRedex{{{redex}}}"),
            _ => format!("\\textbf{{[}}{redex}\\textbf{{]}}"),
        };
        let rules = joined(self.rules.iter().map(|rule| typesetter.rule_name(rule)), ",\n");
        let printed = |line| format!(" \\quad prints {}", typesetter.code(line));
        let output: String = self.output.lines().map(printed).collect();
        let fallbacks = typesetter.fallbacks();
        format!(
            "{fallbacks}\\makebox[3em][r]{{{number}}}\\quad {before}{marked}{after}\n\\quad {rules}{output}\\par\n"
        )
    }
}
