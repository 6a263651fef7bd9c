//! Checks each step of a trace from the line before it, and marks a trace against a goal `e →* e′`.

use super::steps::{difference, is_spelling_of, takes_a_step};
use super::{Answer, Rules, differing_parts, state};
use crate::Silent;
use crate::javascripty::{Step, tools::lab_names::lab_rule};
use crate::verify::{Cause, Fault, Finding, System, Verdict, written::Read};
use impcore_ast::Span;
use impcore_ast::javascripty::Exp;
use impcore_ast::notation::{By, Judgment, Line, Node};
use impcore_ast::proof::{Arrow, Proof, Trace, TraceStep};
use impcore_ast::text::{shortened, visible};
use impcore_derivation::Rule;
use std::rc::Rc;

/// How far a line is looked for, among the states that are still to come.
const MOST_SKIPPED: usize = 100;
/// A longer trace is marked out of this many.
const MOST_NEEDED: usize = 10_000;

/// A step that is right, with the state that it starts from.
struct Taken {
    from: Rc<Exp>,
    rules: Vec<&'static Rule>,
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
        proof: &Proof,
        goal: Option<&Proof>,
        trees: impl FnOnce(Rules, Option<&Proof>) -> Verdict,
    ) -> Verdict {
        let (mut own, written) = (Verdict::default(), goal.and_then(many_steps));
        let checked: Vec<_> =
            proof.traces.iter().map(|trace| self.check(trace, goal.is_some(), &mut own)).collect();
        let starts_at = |trace: &Trace, exp: &Exp| {
            trace.start.exp.as_ref().is_some_and(|start| is_spelling_of(start, exp, false))
        };
        let mut attempts = proof.traces.iter().zip(&checked);
        let attempt =
            written.and_then(|(_, from, _)| attempts.find(|(trace, _)| starts_at(trace, from)));
        if let Some((attempt, goal)) = attempt.zip(written) {
            self.mark(attempt.0, attempt.1, goal, &mut own);
        }
        self.open_goal =
            written.filter(|(.., target)| target.is_none()).map(|(node, ..)| node.span);
        let mut verdict = trees(self, goal.filter(|_| attempt.is_none()));
        // That nothing concludes the goal is better said at a trace of something else.
        for finding in &mut verdict.findings {
            if let (Fault::OtherGoal { goal, .. }, Some(trace)) =
                (&finding.fault, proof.traces.first())
                && *goal == finding.span
            {
                finding.span = trace.start.span;
            }
        }
        verdict.findings.append(&mut own.findings);
        verdict.findings.sort_by_key(|finding| finding.span);
        verdict.judgments.append(&mut own.judgments);
        verdict.conclusions.append(&mut own.conclusions);
        Verdict { right: verdict.right + own.right, needed: verdict.needed + own.needed, ..verdict }
    }

    fn check(&self, trace: &Trace, has_goal: bool, verdict: &mut Verdict) -> Vec<Option<Taken>> {
        let refusal = self.has_small_steps(trace.start.span).err().or_else(|| {
            trace.start.is_open.then(|| Finding::expected("a program", trace.start.span))
        });
        if let Some(finding) = refusal {
            verdict.findings.push(*finding);
            return vec![];
        }
        // After a slip, a line may follow from the slip or from what should have been written.
        let (mut starts, mut taken): (Vec<Rc<Exp>>, _) =
            (trace.start.exp.iter().cloned().collect(), vec![]);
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
            let outcome = (!tried.is_empty() && (step.to.exp.is_some() || step.to.is_open))
                .then(|| tried.swap_remove(right.unwrap_or(0)));
            verdict.judgments.extend(outcome.as_ref().map(|_| (step.to.span, right.is_some())));
            taken.push(outcome.and_then(|(from, (_, outcome))| {
                let rules = outcome.map_err(|finding| verdict.findings.push(*finding)).ok()?;
                Some(Taken { from: from.clone(), rules })
            }));
            // A line that cannot be read might have been anything.
            starts = if step.to.exp.is_some() || step.to.is_open { truths } else { vec![] };
        }
        taken
    }

    /// The state that a line should have, if there is one, and the rules that give it, or what is wrong.
    fn follows(
        &self,
        from: &Rc<Exp>,
        step: &TraceStep,
        next: Option<&TraceStep>,
        has_goal: bool,
    ) -> (Option<Rc<Exp>>, Read<Vec<&'static Rule>>) {
        let wrong = |fault| Err(Finding::unreadable(fault, step.to.span));
        if step.arrow == Arrow::Many {
            return match (self.last_state(from, step.to.exp.as_deref()), &step.to.exp) {
                (Err(cause), _) => (None, wrong(Fault::NoAnswer(cause))),
                (Ok(Answer::State(last, _)), Some(to)) if !is_spelling_of(to, &last, false) => {
                    (None, wrong(Fault::FalseClaim(difference(to, step.to.span, &last))))
                }
                (_, None) => (None, wrong(Fault::Hole)),
                (_, to) if has_goal || !step.rules.is_empty() => (to.clone(), wrong(Fault::Claim)),
                (_, to) => (to.clone(), Ok(vec![])),
            };
        }
        let (mut stepper, mut output) = (self.stepper(from), String::new());
        let taken =
            takes_a_step(from).and_then(|_| stepper.step(&mut output).map_err(Cause::JavaScripty));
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
            true => self.misnamed(step, &derivation).or_else(|| misprinted(step, &output)),
            false
                if let Some(passed) = later.position(|state| is_spelling_of(to, &state, false)) =>
            {
                Some((
                    Fault::SeveralSteps { count: passed + 2, next: shortened(&truth, 90) },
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
            fault.map_or(Ok(rules), |(fault, span)| {
                Err(Box::new(Finding { fault, span, node: step.to.span, rule }))
            }),
        )
    }

    fn misnamed(&self, step: &TraceStep, derivation: &Step) -> Option<(Fault, Span)> {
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
                Some((Fault::OtherRule { redex: shortened(&redex.from, 60) }, written.span))
            } else {
                Some((Fault::UnknownRule { known: vec![redex.rule] }, written.span))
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
            needed
                .push(Taken { from, rules: step.reductions.iter().map(|one| one.rule).collect() });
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
        let end = self.last_state(from, target.map(|target| &**target));
        let arrives = matches!((&last.exp, end), (Some(last), Ok(Answer::State(end, _))) if is_spelling_of(last, &end, false));
        if !arrives && taken.len() == trace.steps.len() && taken.iter().all(Option::is_some) {
            verdict.findings.push(*Finding::unreadable(
                Fault::OtherGoal { goal: goal.span, difference: None },
                last.span,
            ));
        }
    }
}

/// Its judgment, its program, and the state to reach unless that is `?`.
type Goal<'a> = (&'a Node, &'a Rc<Exp>, Option<&'a Rc<Exp>>);

fn many_steps(goal: &Proof) -> Option<Goal<'_>> {
    goal.lines.iter().find_map(|line| {
        let Line::Node(node) = line else { return None };
        let Judgment::Evaluates(_, from, result) = &node.judgment else { return None };
        (Arrow::of(&node.judgment) == Some(Arrow::Many)).then(|| (&**node, from, state(result)))
    })
}

fn misprinted(step: &TraceStep, output: &str) -> Option<(Fault, Span)> {
    let (_, span) = step.output.first()?;
    let is_right = step
        .output
        .iter()
        .map(|(line, _)| line.clone())
        .eq(output.lines().map(|line| visible(line).trim().to_string()));
    let instead = if output.is_empty() {
        "nothing is printed".into()
    } else {
        format!("what is printed is {:?}", shortened(output.trim_end(), 60))
    };
    (!is_right).then_some((Fault::UntrueCondition { instead: Some(instead) }, *span))
}
