//! Whether an answer proves what was asked.

use super::blame::{Judged, Reason};
use super::file::{DocumentOf, File, TreeOf};
use super::marks::Attempt;
use super::tree::CheckedTree;
use crate::document::{Judgment, Part};
use crate::names::Setting;
use crate::unknowns::{Case, DERIVED_CASES};
use crate::{Cause, Fault, Finding, Language};
use rustc_hash::FxHashSet;

pub(super) struct Goal<'a, L: Language> {
    written: &'a Judgment<L::Judgment>,
    pub question: L::Question,
    /// Its result, if it states one that is the same in every case.
    pub answer: Option<L::Answer>,
    /// The names that it defines or starts from, which an answer cannot change.
    pub names: FxHashSet<String>,
    /// The cases in which it has no derivation.
    pub underivable: Vec<Case>,
    pub attempts: Vec<Attempt<L>>,
    /// What is wrong with the first tree that concludes something else.
    near_miss: Option<Finding<L::Error>>,
}

impl<'a, L: Language> File<'a, L> {
    /// Puts its definitions and givens in force.
    pub(super) fn set_goal(&mut self, goal: &'a DocumentOf<L>) {
        self.define_all(goal);
        for part in &goal.parts {
            match part {
                // Its `where` is in force in each answer too.
                Part::Tree(tree) => {
                    self.definitions(&tree.wheres)
                        .into_iter()
                        .for_each(|one| _ = self.names.define(one));
                }
                Part::Case(_, span) => {
                    self.report(Err(Finding::expected(
                        "a `given`, since a goal has no cases",
                        *span,
                    )));
                }
                Part::Declaration(_) | Part::Fact(_) | Part::Given(..) => self.part(part),
                Part::Aside(_) => {}
            }
        }
        self.names.leave_goal();
        let mut judgments = goal.judgments();
        let Some(written) = judgments.next() else { return };
        if let Some(second) = judgments.next() {
            self.report(Err(Finding::expected(
                "no more, since a goal is one judgment",
                second.span,
            )));
        }
        let read = || self.language.read_question(&written.syntax, &self.names);
        let question = self.names.at(0, Setting::Question, read);
        self.names.end_line();
        let question = match question {
            Ok(question) => question,
            Err(finding) => return self.report(Err(finding)),
        };
        let answer =
            self.names.as_in_goal(|names| self.language.read_answer(&written.syntax, names));
        let names = goal.facts().flat_map(|fact| &fact.names).chain(&written.mentions.question);
        self.goal = Some(Goal {
            written,
            question,
            answer: answer.ok().flatten(),
            names: names.map(|name| self.names.spelt(&name.name.text())).collect(),
            underivable: vec![],
            attempts: vec![],
            near_miss: None,
        });
    }

    /// No answer could meet a goal that is false in some case, or that has a derivation in none.
    pub(super) fn refuse_hopeless_goal(&mut self) {
        let Some(goal) = self.goal.take().filter(|_| self.verdict.findings.is_empty()) else {
            return;
        };
        let facts = self.language.facts().clone();
        let outcomes = facts.by_cases(DERIVED_CASES, || {
            match self.language.evaluate(&goal.question, goal.answer.as_ref()) {
                Ok(right) => Ok(self.against(goal.written, &right)),
                Err(Cause::Unknown(lack)) => Err(lack),
                Err(cause @ (Cause::Stuck(_) | Cause::NotAlways(_))) => Ok(Some(*Finding::at(
                    Fault::NoAnswer(cause),
                    self.language.subject(&goal.question).1,
                ))),
                Err(Cause::Limit(_) | Cause::Chance) => Ok(None),
            }
        });
        let outcomes: Vec<_> = outcomes.into_iter().flatten().map(|(_, finding)| finding).collect();
        let is_stuck =
            |finding: &Finding<_>| matches!(finding.fault, Fault::NoAnswer(Cause::Stuck(_)));
        let is_always_stuck = outcomes.iter().all(|outcome| outcome.as_ref().is_some_and(is_stuck));
        let mut findings = outcomes.into_iter().flatten();
        self.verdict
            .findings
            .extend(findings.find(|finding| is_always_stuck || !is_stuck(finding)));
    }

    pub(super) fn find_underivable_cases(&mut self) {
        let Some(goal) = &mut self.goal else { return };
        let facts = self.language.facts().clone();
        let cases =
            facts.by_cases(DERIVED_CASES, || match self.language.evaluate(&goal.question, None) {
                Err(Cause::Unknown(lack)) => Err(lack),
                outcome => Ok(matches!(outcome, Err(Cause::Stuck(_)))),
            });
        let stuck = cases.into_iter().flatten().filter(|&(_, is_stuck)| is_stuck);
        goal.underivable = stuck.map(|(case, _)| case).collect();
    }

    pub(super) fn is_underivable(&self, case: &Case) -> bool {
        let (Some(goal), facts) = (&self.goal, self.language.facts()) else { return false };
        matches!(facts.supposing(case, || facts.missing_case(&goal.underivable)), Some(Ok(None)))
    }

    /// Adds the faults that only a goal makes, and gives whether the tree is an attempt at it.
    pub(super) fn compare_with_goal(
        &mut self,
        tree: &'a TreeOf<L>,
        checked: &mut CheckedTree<L>,
    ) -> bool {
        let Some(mut goal) = self.goal.take() else { return false };
        let is_right = checked.is_right();
        for (index, node) in tree.nodes.iter().enumerate() {
            let findings = &mut checked.findings[index];
            if checked.reasons[index] == Reason::Claim && findings.is_empty() && !node.is_mended {
                findings.push(*Finding::at(Fault::Claim, node.span));
            }
        }
        let is_attempt = match &checked.nodes[0] {
            Some(root) if !tree.nodes[0].is_mended => match self.miss(&goal, root, is_right) {
                Some(miss) => {
                    goal.near_miss.get_or_insert(miss);
                    false
                }
                None => {
                    if checked.findings[0].is_empty()
                        && root.answer.is_some()
                        && !self.states_value(tree)
                    {
                        checked.findings[0].push(*Finding::at(Fault::Unstated, root.span));
                    }
                    self.verdict.conclusions.push(root.span);
                    true
                }
            },
            // Its conclusion cannot be read, which costs that node, but its premises may be those needed.
            _ => tree.nodes.len() > 1,
        };
        self.goal = Some(goal);
        is_attempt
    }

    /// `is_whole` if no line of the answer had a syntax error.
    pub(super) fn mark(&mut self, is_whole: bool) {
        let Some(goal) = &self.goal else { return };
        let is_met =
            |case: usize| goal.attempts.iter().any(|one| one.case.is_none_or(|own| own == case));
        let mut cases = self.cases.all.iter().enumerate();
        let unmet = cases
            .find(|&(index, case)| {
                case.has_tree && !is_met(index) && !self.is_underivable(&case.facts)
            })
            .map(|(_, case)| case.span);
        let Some(mut goal) = self.goal.take() else { return };
        if (goal.attempts.is_empty() || unmet.is_some()) && !self.verdict.assumes_more() {
            let missed = |span| {
                *Finding::at(Fault::OtherGoal { goal: goal.written.span, difference: None }, span)
            };
            // That no tree concludes the goal is no news beside a reason why one could not.
            let has_reason = !is_whole || !self.verdict.findings.is_empty();
            let place =
                unmet.filter(|_| !self.is_spoilt).or((!has_reason).then_some(goal.written.span));
            self.verdict.findings.extend(goal.near_miss.take().or(place.map(missed)));
        }
        if !is_whole || !self.verdict.findings.is_empty() || !self.verdict.redefined.is_empty() {
            self.count_right_nodes(&goal);
        }
    }

    /// How a root differs from the goal. The result of a tree that has some slip is not held against it.
    fn miss(
        &mut self,
        goal: &Goal<L>,
        root: &Judged<L>,
        is_right: bool,
    ) -> Option<Finding<L::Error>> {
        let (span, difference) =
            if let Some(span) = self.language.compare_subjects(&root.question, &goal.question) {
                (span, None)
            } else if let Some(difference) =
                self.language.compare_environments(&root.question, &goal.question)
            {
                (difference.span, Some(difference))
            } else {
                self.against(goal.written, root.answer.as_ref().filter(|_| is_right)?)?;
                (root.span, None)
            };
        let fault = Fault::OtherGoal { goal: goal.written.span, difference };
        Some(Finding { fault, span, node: root.span, rule: None })
    }

    /// How an answer differs from the result that the goal states.
    fn against(
        &mut self,
        goal: &Judgment<L::Judgment>,
        answer: &L::Answer,
    ) -> Option<Finding<L::Error>> {
        let stated = self.names.as_in_goal(|names| {
            self.language.name_results(&goal.syntax, answer, names);
            self.language.read_answer(&goal.syntax, names)
        });
        match stated {
            Ok(stated) => {
                let difference = self.language.compare_answers(&stated?, answer)?;
                let span = difference.span;
                Some(*Finding::at(Fault::FalseClaim(difference), span))
            }
            Err(finding) => Some(*finding),
        }
    }
}
