//! A goal in a language of the user's own, and how much of it an answer has right.

use super::Language;
use super::outline::Outline;
use super::search::Search;
use super::terms::{Term, Terms};
use super::verify::{Checker, Verdict};
use crate::engine::{Head, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::{FileId, Name, Span, notation::By, stack::deeper};
use impcore_eval::Limits;

/// Of a true derivation. Past this, an answer is marked out of its own nodes.
const MOST_NODES: usize = 5_000;

pub struct Goal {
    judgment: Pattern,
    definitions: Vec<(Name, Pattern, Option<usize>)>,
}

/// A node of a true derivation.
struct Needed {
    judgment: Term,
    rule: usize,
    question: Option<Term>,
    premises: Vec<Needed>,
}

impl Language {
    pub fn goal(&self, text: &str, file: FileId) -> Result<Goal, Vec<Mistake>> {
        let Outline { mut lines, definitions, mut mistakes } =
            self.outline(text, file, Default::default());
        let extra = lines
            .get(1)
            .map(|second| second.span)
            .or(lines.is_empty().then(|| Span::new(file, 0, 0)));
        mistakes.extend(
            extra
                .filter(|_| mistakes.is_empty())
                .map(|span| Mistake::new(Fault::NotOneJudgment, span)),
        );
        let judgment = lines.pop().and_then(|line| line.judgment).filter(|_| mistakes.is_empty());
        Ok(Goal { judgment: judgment.ok_or(mistakes)?, definitions })
    }

    /// Refuses a goal that no answer could meet.
    pub fn check_goal(&self, goal: &Goal, limits: &Limits) -> Result<(), Mistake> {
        let mut terms = Terms::new(&self.sorts, limits);
        let judgment = terms.written(&goal.judgment, &goal.definitions().collect::<Vec<_>>())?;
        let mut search = Search::run(&self.rules, &mut terms, judgment);
        let failure = search
            .answer()
            .is_none()
            .then(|| search.failure())
            .filter(|failure| failure.is_certain);
        failure.map_or(Ok(()), |failure| {
            Err(Mistake::new(Fault::Underivable(Box::new(failure)), goal.judgment.span))
        })
    }
}

impl Goal {
    /// Where its judgment is written.
    pub fn span(&self) -> Span {
        self.judgment.span
    }

    pub(super) fn names(goal: Option<&Goal>) -> rustc_hash::FxHashSet<String> {
        goal.into_iter().flat_map(Goal::definitions).map(|(name, _)| name.to_string()).collect()
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = (Name, &Pattern)> {
        self.definitions.iter().map(|(name, meaning, _)| (*name, meaning))
    }
}

impl Checker<'_> {
    pub(super) fn mark(
        &mut self,
        goal: &Goal,
        own: &[(Name, Pattern, Option<usize>)],
        verdict: &mut Verdict,
    ) {
        let in_force: Vec<_> = goal.definitions().collect();
        let Ok(wanted) = self.terms.written(&goal.judgment, &in_force) else {
            return verdict.mistakes.push(Mistake::new(Fault::NotTheGoal, goal.judgment.span));
        };
        for (name, meaning, _) in
            own.iter().filter(|(name, ..)| in_force.iter().any(|(other, _)| other == name))
        {
            let [own, goals] = [meaning, &Pattern::leaf(Head::Defined(*name, 0), meaning.span)]
                .map(|side| self.terms.written(side, &in_force).ok());
            if own != goals {
                return verdict.mistakes.push(Mistake::new(Fault::ChangesTheGoal, meaning.span));
            }
        }
        let roots: Vec<usize> =
            (0..self.lines.len()).filter(|&index| self.lines[index].depth == 0).collect();
        let meets_goal = |&root: &usize| {
            self.judgments[root].is_some_and(|judgment| self.terms.could_be(wanted, judgment))
        };
        let exact = roots.iter().copied().find(meets_goal);
        if exact.is_some() && verdict.mistakes.is_empty() {
            (verdict.mark, verdict.conclusion) = (1.0, exact.map(|root| self.lines[root].span));
            return;
        }
        // With a slip somewhere, a conclusion that has the wrong result, or cannot be read, may still be an attempt at it.
        let question = self.terms.question(wanted);
        let is_attempt = |&root: &usize| {
            self.judgments[root].is_none_or(|judgment| {
                question.is_some_and(|question| self.terms.could_be(question, judgment))
            })
        };
        let Some(root) = exact.or_else(|| {
            roots.iter().copied().find(is_attempt).filter(|_| !verdict.mistakes.is_empty())
        }) else {
            return verdict.mistakes.push(Mistake::new(
                Fault::NotTheGoal,
                roots.first().map_or(goal.judgment.span, |&root| self.lines[root].span),
            ));
        };
        let (mut search, mut room) =
            (Search::run(&self.language.rules, &mut self.terms, wanted), MOST_NODES);
        let answer = search.tables[0].answers.first().copied();
        let (right, needed) = match answer
            .and_then(|answer| search.needed(answer, search.answers[answer].judgment, &mut room))
        {
            Some(needed) => (self.right_nodes(root, Some(&needed), verdict), MOST_NODES - room),
            None => (
                self.right_nodes(root, None, verdict),
                self.lines.iter().filter(|line| line.root == root).count(),
            ),
        };
        // A fault that is in no needed node costs as much as one more would.
        verdict.mark = (right as f64 / needed.max(right + 1) as f64).min(0.99);
        verdict.conclusion = Some(self.lines[root].span);
    }

    /// With no true derivation to go by, nothing earns above a node that is wrong.
    fn right_nodes(&mut self, index: usize, needed: Option<&Needed>, verdict: &Verdict) -> usize {
        // A node that could not be checked earns only if it is the very step that is needed.
        let is_needed = |needed: &Needed| {
            self.judgments[index] == Some(needed.judgment)
                && matches!(self.lines[index].by, Some(By::Rule(name)) if self.language.rule_named(&name.name.text()) == Some(needed.rule))
        };
        let own = usize::from(
            verdict.nodes[index].is_right.unwrap_or_else(|| needed.is_some_and(is_needed)),
        );
        let mut left = self.lines[index].premises.clone();
        let Some(needed) = needed else {
            return own
                + left
                    .into_iter()
                    .filter(|_| own > 0)
                    .map(|premise| deeper(|| self.right_nodes(premise, None, verdict)))
                    .sum::<usize>();
        };
        let (mut pairs, mut unmatched) = (vec![], vec![]);
        for premise in &needed.premises {
            let is_about_it = |&other: &usize| {
                self.judgments[other].and_then(|judgment| self.terms.question(judgment))
                    == premise.question
            };
            match left.iter().position(is_about_it) {
                Some(place) => pairs.push((left.remove(place), premise)),
                None => unmatched.push(premise),
            }
        }
        // After a slip, a premise may be about something a little different. A true one about anything else is padding.
        let follows_slip = |&(other, _): &(usize, &Needed)| {
            verdict.nodes[index].is_right == Some(true)
                || verdict.nodes[other].is_right != Some(true)
        };
        pairs.extend(left.into_iter().zip(unmatched).filter(follows_slip));
        own + pairs
            .into_iter()
            .map(|(other, premise)| deeper(|| self.right_nodes(other, Some(premise), verdict)))
            .sum::<usize>()
    }
}

impl Search<'_, '_> {
    fn needed(&mut self, answer: usize, judgment: Term, room: &mut usize) -> Option<Needed> {
        *room = room.checked_sub(1)?;
        let attempt = self.answers[answer].attempt.clone()?;
        let application = self.instantiated(&attempt, judgment, true).ok()?;
        let mut premises = vec![];
        for &(premise, answer) in &attempt.used {
            let judgment =
                application.build(&application.rule.premises[premise].pattern, self.terms).ok()?;
            premises.push(deeper(|| self.needed(answer, judgment, room))?);
        }
        Some(Needed {
            judgment,
            rule: attempt.rule,
            question: self.terms.question(judgment),
            premises,
        })
    }
}

impl Terms<'_> {
    fn could_be(&mut self, one: Term, other: Term) -> bool {
        self.meanings.clear();
        let pair = self.adopted(one).and_then(|one| Ok((one, self.adopted(other)?)));
        pair.and_then(|(one, other)| self.unify(one, other)).is_ok()
    }
}
