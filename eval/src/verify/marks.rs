//! How much of a goal an answer has right. The nodes that are needed are those of the true derivation, which the rules give.

use super::file::File;
use super::outline::Tree;
use super::premises::{Premises, Refusal};
use super::tree::Checked;
use super::{Cause, Fault, Finding, Node, System};
use crate::unknowns::{Case, DERIVED_CASES, Lack};
use impcore_ast::{Span, notation::By, stack::deeper};
use impcore_derivation::Rule;

/// Of a true derivation. Past this, an answer is marked out of its own nodes.
const MOST_NODES: usize = 5_000;

/// A tree that concludes the goal.
pub(super) struct Attempt<S: System> {
    pub case: Option<usize>,
    nodes: Vec<Option<Node<S>>>,
    standings: Vec<Standing>,
    premises: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Right,
    /// All that is wrong is which premises it has.
    OtherPremises,
    Wrong,
}

/// A true derivation. Each node comes after its premises, and has a rule.
struct Model<S: System> {
    nodes: Vec<Option<Node<S>>>,
    rules: Vec<&'static Rule>,
}

impl<S: System> File<'_, S> {
    pub(super) fn attempt(&self, tree: &Tree, checked: &mut Checked<S>) -> Attempt<S> {
        let is_read =
            |node: &Option<Node<S>>| node.as_ref().is_some_and(|node| node.answer.is_some());
        let standings = checked
            .findings
            .iter()
            .zip(&checked.nodes)
            .map(|(own, node)| if is_read(node) { standing(own) } else { Standing::Wrong })
            .collect();
        let premises = tree.entries.iter().map(|entry| entry.premises.clone()).collect();
        Attempt {
            case: self.cases.len().checked_sub(1),
            nodes: std::mem::take(&mut checked.nodes),
            standings,
            premises,
        }
    }

    pub(super) fn count_right_nodes(&mut self, question: &S::Question, attempts: &[Attempt<S>]) {
        let facts = self.system.facts().clone();
        let models = facts.by_cases(DERIVED_CASES, || {
            let mut model = Model { nodes: vec![], rules: vec![] };
            self.derive(question, &mut model, &mut { MOST_NODES }).map(|()| model)
        });
        match models {
            Ok(models) => {
                models.iter().for_each(|(case, model)| self.mark_case(attempts, case, model))
            }
            Err(_) => {
                for attempt in attempts {
                    // Above a node that is wrong there is no telling what is needed, so nothing earns.
                    let mut pending = vec![0];
                    while let Some(index) = pending.pop() {
                        let is_right = attempt.standings[index] == Standing::Right;
                        self.verdict.right += usize::from(is_right);
                        pending.extend(attempt.premises[index].iter().filter(|_| is_right));
                    }
                    self.verdict.needed += attempt.standings.len();
                }
            }
        }
    }

    /// Of the trees that could be about this case, the worst counts, and none unless they cover it.
    fn mark_case(&mut self, attempts: &[Attempt<S>], case: &Case, model: &Model<S>) {
        let facts = self.system.facts().clone();
        let right = |attempt: &Attempt<S>| {
            let both =
                [&case[..], attempt.case.map_or(&[][..], |index| &self.cases[index].0)].concat();
            facts.supposing(&both, || {
                self.right_nodes(attempt, 0, model, model.nodes.len() - 1, true)
            })
        };
        let proved: Vec<Case> = attempts
            .iter()
            .map(|attempt| attempt.case.map_or(vec![], |index| self.cases[index].0.clone()))
            .collect();
        let is_covered =
            matches!(facts.supposing(case, || facts.missing_case(&proved)), Some(Ok(None)));
        self.verdict.right +=
            attempts.iter().filter(|_| is_covered).filter_map(right).min().unwrap_or(0);
        self.verdict.needed += model.nodes.len();
    }

    /// How many nodes from `index` up are right, of those from `needed` up in the model.
    fn right_nodes(
        &self,
        attempt: &Attempt<S>,
        index: usize,
        model: &Model<S>,
        needed: usize,
        is_its_subject: bool,
    ) -> usize {
        let Some(true_node) = &model.nodes[needed] else { return 0 };
        // A premise that is missing costs its own node, so it need not cost this one too.
        let is_true_step = |node: &Node<S>| {
            matches!(node.by, Some(By::Rule(name)) if model.rules[needed].is_called(&name.name.text()))
                && node
                    .answer
                    .as_ref()
                    .zip(true_node.answer.as_ref())
                    .is_some_and(|(one, other)| self.system.compare_answers(one, other).is_none())
        };
        let standing = attempt.standings[index];
        let mut right = usize::from(
            is_its_subject
                && (standing == Standing::Right
                    || standing == Standing::OtherPremises
                        && attempt.nodes[index].as_ref().is_some_and(is_true_step)),
        );
        let (mut unmatched, mut left) = (vec![], attempt.premises[index].clone());
        for &premise in &true_node.premises {
            let Some(true_premise) = &model.nodes[premise] else { continue };
            let question = |index: &usize| {
                attempt.nodes[*index]
                    .as_ref()
                    .map(|node| &node.question)
                    .filter(|own| S::same_subject(own, &true_premise.question))
            };
            let is_exact = |index: &usize| {
                question(index).is_some_and(|own| {
                    self.system.compare_environments(own, &true_premise.question).is_none()
                })
            };
            match left
                .iter()
                .position(is_exact)
                .or_else(|| left.iter().position(|index| question(index).is_some()))
            {
                Some(place) => {
                    right += deeper(|| {
                        self.right_nodes(attempt, left.remove(place), model, premise, true)
                    })
                }
                None => unmatched.push(premise),
            }
        }
        // A slip in a premise's expression need not cost what stands above it.
        right
            + left
                .into_iter()
                .zip(unmatched)
                .map(|(own, premise)| {
                    deeper(|| self.right_nodes(attempt, own, model, premise, false))
                })
                .sum::<usize>()
    }

    /// Applies the rule again and again, each time with the premise that it last asked for.
    fn derive(
        &mut self,
        question: &S::Question,
        model: &mut Model<S>,
        nodes_left: &mut usize,
    ) -> Result<(), Lack> {
        *nodes_left = nodes_left.checked_sub(1).ok_or_else(Lack::too_large)?;
        let mut own = vec![];
        loop {
            let mut premises = Premises::new(&model.nodes, &own, "");
            let outcome = self.system.apply(question, &mut premises);
            match (premises.refusal, premises.rule, outcome) {
                (Some(Refusal::Missing(needed)), ..) => {
                    deeper(|| self.derive(&needed, model, nodes_left))?;
                    own.push(model.nodes.len() - 1);
                }
                (None, Some(rule), Ok(answer)) => {
                    let (question, answer, span) =
                        (question.clone(), Some(answer), Span::default());
                    model.nodes.push(Some(Node {
                        question,
                        answer,
                        by: None,
                        premises: own,
                        has_unreadable_premise: false,
                        span,
                    }));
                    model.rules.push(rule);
                    return Ok(());
                }
                (.., Err(Cause::Unknown(lack))) => return Err(lack),
                _ => return Err(Lack::beyond("the true derivation")),
            }
        }
    }
}

fn standing(findings: &[Finding]) -> Standing {
    match findings {
        [] => Standing::Right,
        [
            Finding {
                fault:
                    Fault::ExtraPremise
                    | Fault::MissingPremise { .. }
                    | Fault::OtherPremise { .. }
                    | Fault::OtherPart { .. },
                ..
            },
        ] => Standing::OtherPremises,
        _ => Standing::Wrong,
    }
}
