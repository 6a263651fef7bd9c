//! How much of a goal an answer has right. The nodes that are needed are those of the true derivation, which the rules give.

use super::blame::{Judged, Reason};
use super::file::{File, TreeOf};
use super::goal::Goal;
use super::tree::CheckedTree;
use crate::unknowns::{Case, DERIVED_CASES, Lack};
use crate::{Cause, Fault, Finding, Language, TrueNode};
use impcore_ast::{notation::By, stack::deeper};

/// Of a true derivation. Past this, an answer is marked out of its own nodes.
const MOST_NODES: usize = 5_000;

/// A tree that concludes the goal.
pub(super) struct Attempt<L: Language> {
    pub case: Option<usize>,
    nodes: Vec<Option<Judged<L>>>,
    standings: Vec<Standing>,
    premises: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Right,
    /// All that may be wrong is which premises it has.
    OtherPremises,
    /// It was read only once mended, so its premises may be right.
    Mended,
    Wrong,
}

impl<L: Language> File<'_, L> {
    pub(super) fn add_attempt(&mut self, tree: &TreeOf<L>, checked: &mut CheckedTree<L>) {
        let standing = |index: usize| match &checked.nodes[index] {
            _ if tree.nodes[index].is_mended => Standing::Mended,
            Some(Judged { answer: Some(_), .. }) => {
                Standing::of(checked.reasons[index], &checked.findings[index])
            }
            _ => Standing::Wrong,
        };
        let attempt = Attempt {
            case: self.cases.all.len().checked_sub(1),
            standings: (0..tree.nodes.len()).map(standing).collect(),
            nodes: std::mem::take(&mut checked.nodes),
            premises: tree.nodes.iter().map(|node| node.premises.clone()).collect(),
        };
        if let Some(goal) = &mut self.goal {
            goal.attempts.push(attempt);
        }
    }

    pub(super) fn count_right_nodes(&mut self, goal: &Goal<L>) {
        let facts = self.language.facts().clone();
        let derivations = facts.by_cases(DERIVED_CASES, || {
            match self.language.true_derivation(&goal.question, goal.answer.as_ref(), MOST_NODES) {
                Ok(Some(nodes)) => Ok(nodes),
                Err(Cause::Stuck(_)) => Ok(vec![]),
                Err(Cause::Unknown(lack)) => Err(lack),
                Ok(None) | Err(Cause::NotAlways(_) | Cause::Limit(_) | Cause::Chance) => {
                    Err(Lack::beyond("the true derivation"))
                }
            }
        });
        let Ok(derivations) = derivations else {
            return goal.attempts.iter().for_each(|attempt| self.mark_by_itself(attempt));
        };
        for (case, truth) in derivations.iter().filter(|(_, truth)| !truth.is_empty()) {
            self.verdict.right += self.right_in_case(&goal.attempts, case, truth);
            self.verdict.needed += truth.len();
        }
    }

    /// Above a node that is wrong there is no telling what is needed, so nothing earns.
    fn mark_by_itself(&mut self, attempt: &Attempt<L>) {
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            let standing = attempt.standings[index];
            self.verdict.right += usize::from(standing == Standing::Right);
            if matches!(standing, Standing::Right | Standing::Mended) {
                pending.extend(&attempt.premises[index]);
            }
        }
        self.verdict.needed += attempt.standings.len();
    }

    /// Of the trees that could be about this case, the worst counts, and none unless they cover it.
    fn right_in_case(&self, attempts: &[Attempt<L>], case: &Case, truth: &[TrueNode<L>]) -> usize {
        let facts = self.language.facts();
        let assumed = |attempt: &Attempt<L>| {
            attempt.case.map_or(vec![], |index| self.cases.all[index].facts.clone())
        };
        let proved: Vec<Case> = attempts.iter().map(assumed).collect();
        if !matches!(facts.supposing(case, || facts.missing_case(&proved)), Some(Ok(None))) {
            return 0;
        }
        let right = |(attempt, own): (&Attempt<L>, &Case)| {
            let marker = Marker { language: &self.language, attempt, truth };
            facts.supposing(&[&case[..], own].concat(), || {
                marker.right_nodes(0, truth.len() - 1, true)
            })
        };
        attempts.iter().zip(&proved).filter_map(right).min().unwrap_or(0)
    }
}

/// Lays an attempt over the true derivation.
struct Marker<'m, L: Language> {
    language: &'m L,
    attempt: &'m Attempt<L>,
    truth: &'m [TrueNode<L>],
}

impl<L: Language> Marker<'_, L> {
    /// How many nodes from `index` up are right, of those from `needed` up in the true derivation.
    fn right_nodes(&self, index: usize, needed: usize, is_in_place: bool) -> usize {
        let (standing, needed) = (self.attempt.standings[index], &self.truth[needed]);
        let earns = match standing {
            Standing::Right => is_in_place,
            // A premise that is missing costs its own node, so it need not cost this one too.
            Standing::OtherPremises => is_in_place && self.is_true_step(index, needed),
            Standing::Mended | Standing::Wrong => false,
        };
        let (mut right, mut unmatched) = (usize::from(earns), vec![]);
        let mut left = self.attempt.premises[index].clone();
        for &premise in &needed.premises {
            match self.counterpart(&left, &self.truth[premise]) {
                Some(place) => {
                    right += deeper(|| self.right_nodes(left.remove(place), premise, true))
                }
                None => unmatched.push(premise),
            }
        }
        // After a slip, a rule may rightly ask about something a little different. Any other premise is out of place,
        // but a slip in its subject need not cost what stands above it.
        let asks_rightly = earns
            && standing == Standing::Right
            && (self.language.has_choice() || self.names_rule(index, needed));
        for (own, premise) in left.into_iter().zip(unmatched) {
            right += deeper(|| self.right_nodes(own, premise, asks_rightly));
        }
        right
    }

    /// The place of the premise that is about the same, and if possible starts from the same.
    fn counterpart(&self, premises: &[usize], needed: &TrueNode<L>) -> Option<usize> {
        let question = |index: &usize| {
            let own = &self.attempt.nodes[*index].as_ref()?.question;
            self.language.compare_subjects(own, &needed.question).is_none().then_some(own)
        };
        let is_exact = |index: &usize| {
            question(index).is_some_and(|own| {
                self.language.compare_environments(own, &needed.question).is_none()
            })
        };
        let exact = premises.iter().position(is_exact);
        exact.or_else(|| premises.iter().position(|index| question(index).is_some()))
    }

    fn is_true_step(&self, index: usize, needed: &TrueNode<L>) -> bool {
        let Some(Judged { answer: Some(answer), by, .. }) = &self.attempt.nodes[index] else {
            return false;
        };
        (by.is_none() || self.names_rule(index, needed))
            && self.language.compare_answers(answer, &needed.answer).is_none()
    }

    fn names_rule(&self, index: usize, needed: &TrueNode<L>) -> bool {
        let by = self.attempt.nodes[index].as_ref().and_then(|node| node.by);
        matches!(by, Some(By::Rule(name)) if needed.rule.is_called(&name.name.text()))
    }
}

impl Standing {
    fn of<E>(reason: Reason, findings: &[Finding<E>]) -> Standing {
        let is_about_premises = |finding: &Finding<E>| {
            matches!(
                finding.fault,
                Fault::ExtraPremise
                    | Fault::MissingPremise { .. }
                    | Fault::OtherPremise { .. }
                    | Fault::OtherPart { .. }
            )
        };
        match findings {
            [] if reason == Reason::Unchecked => Standing::OtherPremises,
            [] => Standing::Right,
            [only] if is_about_premises(only) => Standing::OtherPremises,
            _ => Standing::Wrong,
        }
    }
}
