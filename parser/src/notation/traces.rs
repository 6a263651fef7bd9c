//! Finds JavaScripty's small steps among the lines of a file, and reads a trace: as a student writes it, or as `step` prints it.

use super::reader::{MOST_LINES_IN_A_JUDGMENT, Reader, is_comment};
use super::steps::{self, arrows, begins_with_arrow, is_big_step, is_prose, is_step, numbered};
use super::{Problem, SyntaxError};
use crate::ERRORS_PER_FORM;
use crate::javascripty::awaits_operand;
use impcore_ast::proof::{Arrow, Trace, TraceState, TraceStep, letter};

impl<'a> Reader<'a> {
    /// Reads the trace that begins with this line, if one does.
    pub(super) fn trace(&mut self, line: &'a str) -> bool {
        let resume = self.position;
        let trace = if begins_with_arrow(line) {
            self.fail(Problem::StepOfNothing, self.actions.span_of(line));
            // The steps after it are no news.
            while let Some((next, _)) =
                self.next_content().filter(|(next, _)| begins_with_arrow(next))
            {
                self.pass(next);
            }
            return true;
        } else if numbered(line).is_some_and(steps::has_rules) && !is_step(line) {
            Some(self.printed_trace(line))
        } else {
            self.program(line).map(|(program, steps)| self.with_its_steps(program, steps))
        };
        let Some(trace) = trace else {
            self.position = resume;
            return false;
        };
        self.errors.extend(self.actions.errors.take());
        self.proof.traces.push(trace);
        true
    }

    /// The whole of the step whose program begins on this line, if there is one.
    pub(super) fn step_text(&mut self, first: &'a str) -> Option<&'a str> {
        let (resume, mut line, mut open) = (self.position, first, 0);
        while self.actions.span_of(line).start() >= self.searched_for_step {
            if is_step(line) && !begins_with_arrow(line) {
                let last = self.whole_step(line, usize::MAX);
                return Some(self.between(first, last));
            }
            let is_inside = open > 0;
            open += steps::brackets_opened(line);
            let goes_on = open > 0
                || is_inside
                || line.trim_end().ends_with(';')
                || ["const ", "function "].iter().any(|start| line.starts_with(start));
            if !goes_on
                || is_prose(first)
                || is_big_step(line)
                || self.position >= self.actions.text.len()
            {
                self.searched_for_step = self.actions.span_of(line).start();
                break;
            }
            line = self.next_line().0;
        }
        self.position = resume;
        None
    }

    /// With the lines that carry it on: while a bracket is open or more is due, those that are further in than `indent`, and its rule.
    fn whole_step(&mut self, first: &'a str, indent: usize) -> &'a str {
        let (mut last, mut open) = (first, steps::brackets_opened(first));
        for _ in 0..MOST_LINES_IN_A_JUDGMENT {
            let (before, (next, inset)) = (self.position, self.next_line());
            let ends_at_arrow =
                arrows(last).last().is_some_and(|(at, _)| last[at.end..].trim().is_empty());
            let is_due = open > 0 || awaits_operand(last) && !last.trim_end().ends_with('?');
            let may_follow = (last.trim_end().ends_with(';') || inset > indent)
                && !is_prose(next)
                && !is_comment(next)
                && !is_big_step(next)
                && steps::parted(last).1.is_none();
            let closes_it = open > 0 && open + steps::brackets_opened(next) <= 0;
            let carries_on = next.starts_with("by ")
                || ends_at_arrow
                || (is_due || may_follow) && (closes_it || !is_step(next));
            if next.is_empty() || begins_with_arrow(next) || !carries_on {
                self.position = before;
                break;
            }
            (last, open) = (next, open + steps::brackets_opened(next));
        }
        self.between(first, last)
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
        while self.position >= self.searched_for_trace
            && let Some((next, is_apart)) = self.next_content()
        {
            if begins_with_arrow(next) {
                return Some((self.between(first, last), ""));
            } else if is_apart && open <= 0 && !last.trim_end().ends_with([';', '}'])
                || !is_program(next)
            {
                break;
            }
            (last, open) = (self.pass(next), open + steps::brackets_opened(next));
        }
        self.searched_for_trace = self.searched_for_trace.max(self.position);
        None
    }

    fn with_its_steps(&mut self, program: &'a str, mut text: &'a str) -> Trace {
        let mut trace = Trace { start: steps::state(program, &self.actions), steps: vec![] };
        let mut indent = usize::MAX;
        while self.errors.len() + self.actions.errors.borrow().len() <= ERRORS_PER_FORM {
            let found = arrows(text);
            let ends = found.iter().skip(1).map(|(at, _)| at.start).chain([text.len()]);
            trace.steps.extend(
                found
                    .iter()
                    .zip(ends)
                    .map(|((at, arrow), end)| self.step(*arrow, &text[at.end..end])),
            );
            let Some((next, is_apart)) = self.next_content() else { break };
            let (above, inset) = (indent, impcore_ast::text::indentation(self.whole_line(next)));
            if begins_with_arrow(next) {
                let line = self.pass(next);
                (text, indent) = (self.whole_step(line, inset), inset);
                continue;
            } else if !is_apart && inset > above && is_step(next) {
                let span = self.actions.span_of(next.trim_end());
                self.errors.push(SyntaxError { problem: Problem::PremiseInTrace, span });
                text = &self.pass(next)[..0];
                continue;
            } else if is_apart || is_prose(next) || is_step(next) || is_big_step(next) {
                break;
            }
            // It would be taken for a heading, or for the program of another trace, and go unchecked.
            let (line, problem) = (self.pass(next), Problem::NoArrow);
            self.errors.push(SyntaxError { problem, span: self.actions.span_of(line.trim_end()) });
            trace.steps.push(TraceStep {
                to: TraceState { exp: None, is_open: false, span: self.actions.span_of(line) },
                arrow: Arrow::One,
                rules: vec![],
                output: vec![],
            });
            text = "";
        }
        trace
    }

    /// There the rules and the output of a step stand with the state that it starts from.
    fn printed_trace(&mut self, first: &'a str) -> Trace {
        let (program, mut rules) =
            steps::with_rules(numbered(first).unwrap_or(first), &self.actions);
        let (mut trace, mut output) =
            (Trace { start: steps::state(program, &self.actions), steps: vec![] }, vec![]);
        while let Some((next, false)) =
            self.next_content().filter(|_| self.actions.errors.borrow().len() <= ERRORS_PER_FORM)
        {
            let span = self.actions.span_of(next);
            let written = self.actions.written.get(span.range()).unwrap_or(next);
            if let Some(printed) = written.strip_prefix("prints") {
                output.push((printed.trim().into(), span));
            } else if let Some(text) = numbered(next).filter(|_| !rules.is_empty()) {
                let mut step = self.step(Arrow::One, text);
                std::mem::swap(&mut step.rules, &mut rules);
                trace.steps.push(TraceStep { output: std::mem::take(&mut output), ..step });
            } else if !next.trim_matches(['^', ' ', '\r']).is_empty() {
                break;
            }
            self.pass(next);
        }
        trace
    }

    fn step(&self, arrow: Arrow, text: &str) -> TraceStep {
        let (program, rules) = steps::with_rules(text, &self.actions);
        TraceStep { arrow, to: steps::state(program, &self.actions), rules, output: vec![] }
    }

    /// Looks at the next line that is no comment, and says whether a blank one comes first.
    fn next_content(&mut self) -> Option<(&'a str, bool)> {
        let (resume, mut is_apart) = (self.position, false);
        let mut lines = std::iter::from_fn(|| {
            (self.position < self.actions.text.len()).then(|| self.next_line().0)
        });
        let found = lines.find(|line| {
            is_apart |= line.is_empty();
            !line.is_empty() && !is_comment(line)
        });
        self.position = resume;
        Some((steps::without_label(found?), is_apart))
    }

    fn pass(&mut self, line: &'a str) -> &'a str {
        self.position = self.actions.span_of(line).end() + 1;
        line
    }

    fn whole_line(&self, content: &str) -> &'a str {
        let span = self.actions.span_of(content);
        &self.actions.text
            [self.actions.text[..span.start()].rfind('\n').map_or(0, |at| at + 1)..span.end()]
    }

    fn between(&self, first: &str, last: &str) -> &'a str {
        &self.actions.text[self.actions.span_of(first).to(self.actions.span_of(last)).range()]
    }
}
