//! Finds JavaScripty's small steps among the lines of a file, and reads a trace: as a student writes it, or as `step` prints it.

use super::actions::Actions;
use super::steps::{self, arrows, begins_with_arrow, is_big_step, is_prose, is_step, numbered};
use super::{Problem, SyntaxError, looks};
use crate::ERRORS_PER_FORM;
use crate::javascripty::awaits_operand;
use impcore_ast::proof::{Arrow, Printed, Trace, TraceState, TraceStep, letter};
use impcore_proofs::read::{Lines, is_comment};

const MOST_LINES_IN_A_STEP: usize = 200;

pub(super) struct Tracer<'r, 'a> {
    pub lines: &'r mut Lines<'a>,
    pub actions: &'r Actions<'r>,
    pub searched: &'r mut Searched,
}

/// No program that starts before these leads to a step on its last line, or to a trace. They spare looking again.
#[derive(Default)]
pub(super) struct Searched {
    for_step: usize,
    for_trace: usize,
}

impl<'a> Tracer<'_, 'a> {
    /// Reads the trace that begins with this line, if one does. One that has no program is `Some(None)`.
    pub(super) fn trace(&mut self, line: &'a str) -> Option<Option<Trace>> {
        let resume = self.lines.position;
        if begins_with_arrow(line) {
            self.error(Problem::StepOfNothing, line);
            // The steps after it are no news.
            while let Some((next, _)) =
                self.next_content().filter(|(next, _)| begins_with_arrow(next))
            {
                self.pass(next);
            }
            return Some(None);
        } else if numbered(line).is_some_and(steps::has_rules) && !is_step(line) {
            return Some(Some(self.printed_trace(line)));
        }
        let Some((program, steps)) = self.program(line) else {
            self.lines.position = resume;
            return None;
        };
        Some(Some(self.with_its_steps(program, steps)))
    }

    /// The whole of the step whose program begins on this line, if there is one.
    pub(super) fn step_text(&mut self, first: &'a str) -> Option<&'a str> {
        let (resume, mut line, mut open) = (self.lines.position, first, 0);
        while self.actions.span_of(line).start() >= self.searched.for_step {
            if is_step(line) && !begins_with_arrow(line) {
                let last = self.whole_step(line, usize::MAX);
                return Some(self.lines.text.between(first, last));
            }
            let is_inside = open > 0;
            open += steps::brackets_opened(line);
            let goes_on = open > 0
                || is_inside
                || line.trim_end().ends_with(';')
                || ["const ", "function "].iter().any(|start| line.starts_with(start));
            if !goes_on || is_prose(first) || is_big_step(line) || self.lines.is_at_end() {
                self.searched.for_step = self.actions.span_of(line).start();
                break;
            }
            line = self.lines.next_line().0;
        }
        self.lines.position = resume;
        None
    }

    /// With the lines that carry it on: while a bracket is open or more is due, those that are further in than `indent`, and its rule.
    fn whole_step(&mut self, first: &'a str, indent: usize) -> &'a str {
        let (mut last, mut open) = (first, steps::brackets_opened(first));
        for _ in 0..MOST_LINES_IN_A_STEP {
            let (before, (next, inset)) = (self.lines.position, self.lines.next_line());
            let ends_at_arrow =
                arrows(last).last().is_some_and(|(at, _)| last[at.end..].trim().is_empty());
            let is_due = open > 0 || awaits_operand(last) && !last.trim_end().ends_with('?');
            let may_follow = (last.trim_end().ends_with(';') || inset > indent)
                && !is_prose(next)
                && !is_comment(next)
                && looks::printed(next).is_none()
                && !is_big_step(next)
                && steps::parted(last).1.is_none();
            let closes_it = open > 0 && open + steps::brackets_opened(next) <= 0;
            let carries_on = next.starts_with("by ")
                || ends_at_arrow
                || (is_due || may_follow) && (closes_it || !is_step(next));
            if next.is_empty() || begins_with_arrow(next) || !carries_on {
                self.lines.position = before;
                break;
            }
            (last, open) = (next, open + steps::brackets_opened(next));
        }
        self.lines.text.between(first, last)
    }

    /// The program of a trace, and any steps that are on its line.
    fn program(&mut self, first: &'a str) -> Option<(&'a str, &'a str)> {
        let goes_on = |reader: &mut Self| {
            reader.next_content().is_some_and(|(next, _)| begins_with_arrow(next))
        };
        if let Some(text) = self.step_text(first) {
            let found = arrows(text);
            return found
                .first()
                .filter(|_| found.len() > 1 || goes_on(self))
                .map(|(at, _)| text.split_at(at.start));
        } else if steps::is_label(first) && !goes_on(self) {
            return None;
        }
        let is_program = |line: &str| !is_big_step(line) && !is_step(line);
        let defines = first.split_once('=').is_some_and(|(name, _)| {
            letter(name.trim()).is_some()
                && !first[name.len()..].starts_with("==")
                && !first[name.len()..].starts_with("=>")
        });
        (!is_prose(first) && !defines && is_program(first)).then_some(())?;
        let (mut last, mut open) = (first, steps::brackets_opened(first));
        while self.lines.position >= self.searched.for_trace
            && let Some((next, is_apart)) = self.next_content()
        {
            if begins_with_arrow(next) {
                return Some((self.lines.text.between(first, last), ""));
            } else if is_apart && open <= 0 && !last.trim_end().ends_with([';', '}'])
                || !is_program(next)
            {
                break;
            }
            (last, open) = (self.pass(next), open + steps::brackets_opened(next));
        }
        self.searched.for_trace = self.searched.for_trace.max(self.lines.position);
        None
    }

    fn with_its_steps(&mut self, program: &'a str, mut text: &'a str) -> Trace {
        let mut trace =
            Trace { start: steps::state(program, self.actions), steps: vec![], output: vec![] };
        let mut indent = usize::MAX;
        while !self.has_seen_enough() {
            let found = arrows(text);
            let ends = found.iter().skip(1).map(|(at, _)| at.start).chain([text.len()]);
            trace.steps.extend(
                found
                    .iter()
                    .zip(ends)
                    .map(|((at, arrow), end)| self.step(*arrow, &text[at.end..end])),
            );
            let Some((next, is_apart)) = self.next_content() else { break };
            let (above, inset) =
                (indent, self.lines.text.indentation_at(self.actions.span_of(next).start()));
            if self.take_output(next, &mut trace) {
                text = "";
                continue;
            } else if begins_with_arrow(next) {
                let line = self.pass(next);
                (text, indent) = (self.whole_step(line, inset), inset);
                continue;
            } else if !is_apart && inset > above && is_step(next) {
                self.error(Problem::PremiseInTrace, next);
                text = &self.pass(next)[..0];
                continue;
            } else if is_apart || is_prose(next) || is_step(next) || is_big_step(next) {
                break;
            }
            // It would be taken for a heading, or for the program of another trace, and go unchecked.
            let line = self.pass(next);
            self.error(Problem::NoArrow, line);
            trace.steps.push(TraceStep {
                to: TraceState { exp: None, is_open: false, span: self.actions.span_of(line) },
                arrow: Arrow::One,
                rules: vec![],
            });
            text = "";
        }
        trace
    }

    /// There the rules of a step stand with the state that it starts from.
    fn printed_trace(&mut self, first: &'a str) -> Trace {
        let (program, mut rules) =
            steps::with_rules(numbered(first).unwrap_or(first), self.actions);
        let mut trace =
            Trace { start: steps::state(program, self.actions), steps: vec![], output: vec![] };
        while let Some((next, false)) = self.next_content().filter(|_| !self.has_seen_enough()) {
            if self.take_output(next, &mut trace) {
                continue;
            } else if let Some(text) = numbered(next).filter(|_| !rules.is_empty()) {
                let mut step = self.step(Arrow::One, text);
                std::mem::swap(&mut step.rules, &mut rules);
                trace.steps.push(step);
            } else if numbered(next).is_some() || begins_with_arrow(next) {
                self.error(Problem::StepOfNothing, next);
            } else if !next.trim_matches(['^', ' ']).is_empty() {
                break;
            }
            self.pass(next);
        }
        trace
    }

    fn step(&self, arrow: Arrow, text: &str) -> TraceStep {
        let (program, rules) = steps::with_rules(text, self.actions);
        TraceStep { arrow, to: steps::state(program, self.actions), rules }
    }

    /// Looks at the next line that is no comment, and says whether a blank one comes first.
    fn next_content(&mut self) -> Option<(&'a str, bool)> {
        let (resume, mut is_apart) = (self.lines.position, false);
        let mut lines =
            std::iter::from_fn(|| (!self.lines.is_at_end()).then(|| self.lines.next_line().0));
        let found = lines.find(|line| {
            is_apart |= line.is_empty();
            !line.is_empty() && !is_comment(line)
        });
        self.lines.position = resume;
        Some((steps::without_label(found?), is_apart))
    }

    fn pass(&mut self, line: &'a str) -> &'a str {
        self.lines.pass(line);
        line
    }

    /// Takes the line if it says what is printed.
    fn take_output(&mut self, line: &'a str, trace: &mut Trace) -> bool {
        let span = self.actions.span_of(line);
        let written = self.lines.text.written.get(span.range()).unwrap_or(line);
        let Some(printed) = looks::printed(written) else { return false };
        trace.output.push(Printed { line: printed.into(), after: trace.steps.len(), span });
        self.pass(line);
        true
    }

    fn error(&self, problem: Problem, part: &str) {
        self.actions
            .errors
            .borrow_mut()
            .push(SyntaxError { problem, span: self.actions.span_of(part) });
    }

    fn has_seen_enough(&self) -> bool {
        self.actions.errors.borrow().len() > ERRORS_PER_FORM
    }
}
