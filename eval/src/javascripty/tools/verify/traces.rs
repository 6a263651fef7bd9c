//! Checks each step of a trace from the line before it, and marks a trace against a goal `e →* e′`.

use super::Rules;
use super::output::misprinted;
use super::sides::{Answer, difference, differing_parts, is_spelling_of};
use super::steps::{cause, takes_a_step};
use crate::Silent;
use crate::javascripty::{Step, tools::lab_names::lab_rule};
use crate::verify::{Obstacle, formulas::Read};
use impcore_ast::javascripty::Exp;
use impcore_ast::proof::{Arrow, Fact, Judgment, JudgmentKind, Trace, TraceStep};
use impcore_ast::{Span, impcore::Def, notation::By, text::shortened};
use impcore_derivation::Rule;
use impcore_proofs::check::Checked;
use impcore_proofs::{Fault, Finding, Language};
use std::rc::Rc;

type Document = impcore_proofs::document::Document<Judgment, Fact, Def>;
type Verdict = impcore_proofs::check::Verdict<Obstacle>;

/// How far a line is looked for, among the states that are still to come.
const MOST_SKIPPED: usize = 100;
/// A longer trace is marked out of this many.
const MOST_NEEDED: usize = 10_000;

/// A step that is right, with the state that it starts from.
struct Taken {
    from: Rc<Exp>,
    rules: Vec<&'static Rule>,
    output: String,
}

impl Taken {
    /// Whether it is that step, but for one wrong value.
    fn has_one_slip_from(&self, right: &Taken) -> bool {
        differing_parts(&self.from, &right.from).iter().all(|part| part.is_value())
    }
}

impl Rules {
    /// `trees` checks the rest of the file, against the goal that it is given.
    pub(crate) fn with_traces(
        mut self,
        traces: &[Trace],
        goal: Option<&Document>,
        trees: impl FnOnce(Rules, Option<&Document>) -> Verdict,
    ) -> Verdict {
        let (mut own, written) = (Verdict::default(), goal.and_then(many_steps));
        let checked: Vec<_> =
            traces.iter().map(|trace| self.check(trace, goal.is_some(), &mut own)).collect();
        let starts_at = |trace: &Trace, exp: &Exp| {
            trace.start.exp.as_ref().is_some_and(|start| is_spelling_of(start, exp, false))
        };
        let mut attempts = traces.iter().zip(&checked);
        let attempt =
            written.and_then(|(_, from, _)| attempts.find(|(trace, _)| starts_at(trace, from)));
        if let Some((attempt, goal)) = attempt.zip(written) {
            self.mark(attempt.0, attempt.1, goal, &mut own);
        }
        self.open_goal = written.filter(|(.., target)| target.is_none()).map(|(span, ..)| span);
        let mut verdict = trees(self, goal.filter(|_| attempt.is_none()));
        // That nothing concludes the goal is better said at a trace of something else.
        for finding in &mut verdict.findings {
            if let (Fault::OtherGoal { goal, .. }, Some(trace)) = (&finding.fault, traces.first())
                && *goal == finding.span
            {
                finding.span = trace.start.span;
            }
        }
        verdict.findings.append(&mut own.findings);
        verdict.findings.sort_by_key(|finding| finding.span);
        verdict.nodes.append(&mut own.nodes);
        verdict.nodes.sort_by_key(|node| node.span);
        verdict.conclusions.append(&mut own.conclusions);
        Verdict { right: verdict.right + own.right, needed: verdict.needed + own.needed, ..verdict }
    }

    fn check(&self, trace: &Trace, has_goal: bool, verdict: &mut Verdict) -> Vec<Option<Taken>> {
        let refusal = self.has_small_steps(trace.start.span).err().or_else(|| {
            trace.start.is_open.then(|| Finding::expected("a program", trace.start.span))
        });
        let first_node = verdict.nodes.len();
        verdict.nodes.extend(trace.steps.iter().map(|step| Checked {
            span: step.to.span,
            depth: 0,
            by: step.rules.last().copied(),
            is_claim: step.arrow == Arrow::Many,
            is_right: None,
        }));
        if let Some(finding) = refusal {
            verdict.findings.push(*finding);
            return vec![];
        }
        // After a slip, a line may follow from the slip or from what should have been written.
        let (mut starts, mut taken): (Vec<Rc<Exp>>, _) =
            (trace.start.exp.iter().cloned().collect(), vec![]);
        let mut is_after_unread = false;
        for (index, step) in trace.steps.iter().enumerate() {
            let mut tried: Vec<_> = starts
                .iter()
                .map(|from| (from, self.follows(from, step, trace.steps.get(index + 1), has_goal)))
                .collect();
            let right = tried.iter().position(|(_, (_, outcome))| outcome.is_ok());
            let truths: Vec<_> = match right {
                Some(right) => tried[right].1.0.iter().cloned().collect(),
                None => step
                    .to
                    .exp
                    .iter()
                    .chain(tried.iter().filter_map(|(_, (truth, _))| truth.as_ref()))
                    .take(3)
                    .cloned()
                    .collect(),
            };
            let is_read = step.to.exp.is_some() || step.to.is_open;
            // A line that cannot be read might have been anything, so the next can be right but not wrong.
            let outcome = (!tried.is_empty() && is_read && (right.is_some() || !is_after_unread))
                .then(|| tried.swap_remove(right.unwrap_or(0)));
            verdict.nodes[first_node + index].is_right = outcome.as_ref().map(|_| right.is_some());
            taken.push(outcome.and_then(|(_, (_, outcome))| {
                outcome.map_err(|finding| verdict.findings.push(*finding)).ok()
            }));
            is_after_unread = !is_read || is_after_unread && step.to.is_open;
            starts = truths;
        }
        let outputs: Vec<_> =
            taken.iter().map(|step: &Option<Taken>| Some(&*step.as_ref()?.output)).collect();
        verdict.findings.extend(misprinted(&trace.output, &outputs));
        taken
    }

    /// The state that a line should have, if there is one, and the step that gives it, or what is wrong.
    fn follows(
        &self,
        from: &Rc<Exp>,
        step: &TraceStep,
        next: Option<&TraceStep>,
        has_goal: bool,
    ) -> (Option<Rc<Exp>>, Read<Taken>) {
        let wrong = |fault| Err(Finding::at(fault, step.to.span));
        let mut output = String::new();
        if step.arrow == Arrow::Many {
            return match (self.last_state(from, step.to.exp.as_deref(), &mut output), &step.to.exp)
            {
                (Err(cause), _) => (None, wrong(Fault::NoAnswer(cause))),
                (Ok(Answer::State(last, _)), Some(to)) if !is_spelling_of(to, &last, false) => {
                    (None, wrong(Fault::FalseClaim(difference(to, step.to.span, &last))))
                }
                (_, None) => (None, wrong(Fault::Hole)),
                (_, to) if has_goal || !step.rules.is_empty() => (to.clone(), wrong(Fault::Claim)),
                (_, to) => (to.clone(), Ok(Taken { from: from.clone(), rules: vec![], output })),
            };
        }
        let mut stepper = self.stepper(from);
        let taken = takes_a_step(from).and_then(|_| stepper.step(&mut output).map_err(cause));
        let (derivation, truth) = match taken {
            Ok(derivation) => {
                (derivation.unwrap_or(Step { reductions: vec![] }), stepper.term().clone())
            }
            Err(cause) => return (None, wrong(Fault::NoAnswer(cause))),
        };
        let Some(to) = &step.to.exp else { return (Some(truth), wrong(Fault::Hole)) };
        let mut later =
            std::iter::from_fn(|| stepper.step(&mut Silent).ok()?.map(|_| stepper.term().clone()))
                .take(MOST_SKIPPED)
                .peekable();
        let rule = derivation.reductions.last().map(|redex| redex.rule);
        // `-3` may be the notes' negation, if the next line goes on to take that step.
        let is_right = is_spelling_of(to, &truth, false)
            || is_spelling_of(to, &truth, true)
                && next
                    .and_then(|next| next.to.exp.as_ref())
                    .zip(later.peek())
                    .is_some_and(|(written, right)| is_spelling_of(written, right, false));
        let fault = match is_right {
            true => self.misnamed(step, &derivation),
            false
                if let Some(passed) = later.position(|state| is_spelling_of(to, &state, false)) =>
            {
                Some((
                    Fault::Language(Obstacle::SeveralSteps {
                        count: passed + 2,
                        next: shortened(&truth, 90),
                    }),
                    step.to.span,
                ))
            }
            false => {
                let difference = difference(to, step.to.span, &truth);
                let span = difference.span;
                Some((Fault::WrongConclusion(difference), span))
            }
        };
        let rules = derivation.reductions.iter().map(|one| one.rule).collect();
        (
            Some(truth),
            fault.map_or(Ok(Taken { from: from.clone(), rules, output }), |(fault, span)| {
                Err(Box::new(Finding { fault, span, node: step.to.span, rule }))
            }),
        )
    }

    fn misnamed(&self, step: &TraceStep, derivation: &Step) -> Option<(Fault<Obstacle>, Span)> {
        let redex = derivation.reductions.last()?;
        step.rules.iter().find_map(|by| {
            let written = match by {
                By::Rule(written) => written,
                By::Hole(span) => return Some((Fault::Hole, *span)),
            };
            let text = written.name.text();
            let name = lab_rule(&text, &redex.from).map_or(&*text, |(_, own)| own);
            if derivation.reductions.iter().rev().any(|one| one.rule.is_called(name)) {
                None
            } else if self.rules().iter().any(|rule| rule.is_called(name)) {
                Some((
                    Fault::Language(Obstacle::OtherRule { redex: shortened(&redex.from, 60) }),
                    written.span,
                ))
            } else {
                Some((
                    Fault::UnknownRule { fitting: Some(redex.rule), known: vec![] },
                    written.span,
                ))
            }
        })
    }

    /// A right step earns if the true trace takes it too, or if it carries one wrong value on by the same rules.
    fn mark(
        &self,
        trace: &Trace,
        taken: &[Option<Taken>],
        (goal, from, target): Goal,
        verdict: &mut Verdict,
    ) {
        let (mut stepper, mut needed) = (self.stepper(from), vec![]);
        while needed.len() < MOST_NEEDED
            && !target.is_some_and(|target| is_spelling_of(target, stepper.term(), false))
        {
            let from = stepper.term().clone();
            let Ok(Some(step)) = stepper.step(&mut Silent) else { break };
            let rules = step.reductions.iter().map(|one| one.rule).collect();
            needed.push(Taken { from, rules, output: String::new() });
        }
        let (mut place, mut is_carried_on) = (0, false);
        let befores = [&trace.start].into_iter().chain(trace.steps.iter().map(|step| &step.to));
        for (step, before) in taken.iter().zip(befores) {
            let earns = step.as_ref().is_some_and(|step| {
                let ahead = needed
                    .iter()
                    .skip(place)
                    .take(MOST_SKIPPED)
                    .position(|own| is_spelling_of(&step.from, &own.from, false));
                place += ahead.unwrap_or(0);
                // The goal may give the last state away.
                let is_copied = place + 1 == needed.len()
                    && !before
                        .exp
                        .as_ref()
                        .is_some_and(|before| is_spelling_of(before, &step.from, true));
                needed.get(place).is_some_and(|own| {
                    own.rules == step.rules
                        && !is_copied
                        && (ahead.is_some() || is_carried_on || step.has_one_slip_from(own))
                })
            });
            (place, is_carried_on) = (place + 1, earns);
            verdict.right += usize::from(earns);
        }
        verdict.needed = needed.len();
        let last = trace.steps.last().map_or(&trace.start, |step| &step.to);
        verdict.conclusions.push(trace.start.span.to(last.span));
        let end = self.last_state(from, target.map(|target| &**target), &mut Silent);
        let arrives = matches!((&last.exp, end), (Some(last), Ok(Answer::State(end, _))) if is_spelling_of(last, &end, false));
        if !arrives && taken.len() == trace.steps.len() && taken.iter().all(Option::is_some) {
            verdict
                .findings
                .push(*Finding::at(Fault::OtherGoal { goal, difference: None }, last.span));
        }
    }
}

/// Its place, its program, and the state to reach unless that is `?`.
type Goal<'a> = (Span, &'a Rc<Exp>, Option<&'a Rc<Exp>>);

fn many_steps(goal: &Document) -> Option<Goal<'_>> {
    let written = goal.judgments().next()?;
    let JudgmentKind::Steps(from, Arrow::Many, to) = &written.syntax.kind else { return None };
    Some((written.span, from, to.as_ref().map(|(to, _)| to)))
}
