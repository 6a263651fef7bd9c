//! Whether an answer proves what was asked.

use super::file::{FIRST_POSITION, File};
use super::marks::Attempt;
use super::outline::{self, Part, Tree};
use super::scope::Undefined;
use super::tree::Checked;
use super::{Cause, Fault, Finding, System};
use crate::unknowns::DERIVED_CASES;
use impcore_ast::{notation, proof::Proof};

pub(super) struct Goal<'a, S: System> {
    written: &'a notation::Node,
    question: S::Question,
    attempts: Vec<Attempt<S>>,
    /// What is wrong with the first tree that concludes something else.
    near_miss: Option<Finding>,
}

impl<'a, S: System> File<'a, S> {
    /// Puts its definitions and givens in force.
    pub(super) fn set_goal(&mut self, goal: &'a Proof) {
        let parts = outline::parts(&goal.lines, &goal.remarks, 0);
        self.declare(&parts);
        let trace = goal.traces.first().map(|trace| {
            Finding::expected("`e →* e′`, since a goal is one judgment", trace.start.span)
        });
        self.verdict.findings.extend(trace.map(|finding| *finding));
        let mut trees = vec![];
        for part in parts {
            match part {
                Part::Tree(tree) => trees.push(tree),
                Part::Case(_, span, _) => self
                    .verdict
                    .findings
                    .push(*Finding::expected("a `given`, since a goal has no cases", span)),
                Part::Function(_) | Part::Name(_) | Part::Given(..) => self.part(part),
            }
        }
        let mut entries =
            trees.iter().flat_map(|tree| &tree.entries).filter_map(|entry| entry.node);
        let Some(written) = entries.next() else { return };
        let second = entries
            .next()
            .map(|node| *Finding::expected("no more, since a goal is one judgment", node.span));
        self.verdict.findings.extend(second);
        // Its `where` is in force in each answer too.
        let wheres: Vec<Part> = trees
            .iter()
            .flat_map(|tree| &tree.wheres)
            .map(|&definition| Part::Name(definition))
            .collect();
        self.declare(&wheres);
        self.scope.position.set(FIRST_POSITION);
        self.scope.undefined.set(Undefined::Any);
        match self.system.read_question(written, &self.scope) {
            Ok(question) => {
                self.goal = Some(Goal { written, question, attempts: vec![], near_miss: None })
            }
            Err(finding) => self.verdict.findings.push(*finding),
        }
        self.scope.undefined.set(Undefined::Refused);
        self.scope.end_tree(true);
    }

    /// A goal that is false, in any case that its givens allow, could never be met.
    pub(super) fn check_goal(mut self, goal: &'a Proof) -> Vec<Finding> {
        self.set_goal(goal);
        let Some(goal) = self.goal.take().filter(|_| self.verdict.findings.is_empty()) else {
            return self.verdict.findings;
        };
        let (facts, subject) = (self.system.facts().clone(), S::subject(&goal.question).1);
        let outcomes =
            facts.by_cases(DERIVED_CASES, || match self.system.evaluate(&goal.question) {
                Ok(right) => Ok(self.against(&goal, &right)),
                Err(Cause::Unknown(lack)) => Err(lack),
                Err(cause) => Ok(cause
                    .is_certain()
                    .then(|| *Finding::unreadable(Fault::NoAnswer(cause), subject))),
            });
        outcomes.into_iter().flatten().filter_map(|(_, finding)| finding).take(1).collect()
    }

    pub(super) fn compare_with_goal(&mut self, tree: &Tree, checked: &mut Checked<S>) {
        let Some(mut goal) = self.goal.take() else { return };
        for (entry, findings) in tree.entries.iter().zip(&mut checked.findings) {
            let claim = entry.node.filter(|node| node.by.is_none() && findings.is_empty());
            findings.extend(claim.map(|node| *Finding::unreadable(Fault::Claim, node.span)));
        }
        if let (Some(written), Some(root)) = (tree.entries[0].node, &checked.nodes[0]) {
            let is_right = checked.findings.iter().all(Vec::is_empty);
            let other_answer = root
                .answer
                .as_ref()
                .filter(|_| is_right)
                .and_then(|answer| self.against(&goal, answer));
            let other = if S::same_subject(&root.question, &goal.question) {
                self.system
                    .compare_environments(&root.question, &goal.question)
                    .map(|difference| (difference.span, Some(difference)))
            } else {
                Some((S::differing_part(&root.question, &goal.question).0, None))
            };
            if let Some((span, difference)) = other.or(other_answer.map(|_| (root.span, None))) {
                let fault = Fault::OtherGoal { goal: goal.written.span, difference };
                goal.near_miss.get_or_insert(Finding { fault, span, node: root.span, rule: None });
            } else {
                self.scope.position.set(tree.entries[0].position);
                if checked.findings[0].is_empty()
                    && root.answer.is_some()
                    && !self
                        .scope
                        .without_results(|| self.system.states_result(written, &self.scope))
                {
                    checked.findings[0].push(*Finding::unreadable(Fault::Unstated, root.span));
                }
                self.verdict.conclusions.push(root.span);
                goal.attempts.push(self.attempt(tree, checked));
            }
        } else if tree.entries.len() > 1 {
            // Its conclusion cannot be read, which costs that node, but its premises may be those needed.
            goal.attempts.push(self.attempt(tree, checked));
        }
        self.goal = Some(goal);
    }

    /// `is_whole` if no line of the answer had a syntax error.
    pub(super) fn mark(&mut self, is_whole: bool) {
        let Some(goal) = self.goal.take() else { return };
        let is_met = |case: Option<usize>| {
            goal.attempts.iter().any(|attempt| attempt.case.is_none() || attempt.case == case)
        };
        let unmet = (0..self.cases.len())
            .find(|&case| self.cases[case].2 && !is_met(Some(case)))
            .map(|case| self.cases[case].1);
        let assumes_more = self
            .verdict
            .findings
            .iter()
            .any(|finding| matches!(finding.fault, Fault::BeyondTheGoal));

        if (goal.attempts.is_empty() || unmet.is_some()) && !assumes_more {
            let fault = Fault::OtherGoal { goal: goal.written.span, difference: None };
            let nowhere = *Finding::unreadable(fault, unmet.unwrap_or(goal.written.span));
            self.verdict.findings.push(goal.near_miss.unwrap_or(nowhere));
        }
        if !is_whole || !self.verdict.findings.is_empty() || !self.verdict.redefined.is_empty() {
            self.count_right_nodes(&goal.question, &goal.attempts);
        }
    }

    /// How an answer differs from the result that the goal states.
    fn against(&mut self, goal: &Goal<S>, answer: &S::Answer) -> Option<Finding> {
        // The answer's own names must not change what the goal says.
        let own_names = std::mem::take(&mut self.scope.tree);
        self.scope.position.set(FIRST_POSITION);
        let stated = self.scope.without_results(|| {
            S::name_results(goal.written, answer, &self.scope);
            self.system.read_answer(goal.written, &self.scope)
        });
        self.scope.tree = own_names;
        match stated {
            Ok(stated) => {
                let difference = self.system.compare_answers(&stated?, answer)?;
                let span = difference.span;
                Some(*Finding::unreadable(Fault::FalseClaim(difference), span))
            }
            Err(finding) => Some(*finding),
        }
    }
}
