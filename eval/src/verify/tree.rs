//! Reads one tree, working out the results that it only names, and checks it with its side conditions.

use super::checker::Checker;
use super::outline::{Entry, Tree};
use super::scope::Undefined;
use super::written::Read;
use super::{Cause, Fault, Finding, Node, Scope, System};
use impcore_ast::notation;
use impcore_ast::proof::{Fact, FactKind};
use impcore_derivation::Rule;

/// A premise that stands before the one whose result it needs is read on a later pass.
const MOST_PASSES: usize = 200;

/// Why a node could not be read whole.
type Unread = Option<Box<Finding>>;

pub(super) struct Checked<S: System> {
    pub nodes: Vec<Option<Node<S>>>,
    /// What is wrong with each.
    pub findings: Vec<Vec<Finding>>,
}

pub(super) struct Reader<'r, 'a, S: System> {
    pub system: &'r mut S,
    pub scope: &'r Scope<'a>,
    pub rules: &'r [&'static Rule],
}

impl<S: System> Reader<'_, '_, S> {
    pub(super) fn check(&mut self, tree: &Tree) -> Checked<S> {
        let (nodes, mut unread) = self.read(tree);
        let found = Checker { nodes: &nodes, system: self.system, rules: self.rules }.check();
        // A name is left without a meaning when the step that should give it one is wrong, which is then the only fault.
        let is_unnamed = |finding: &Finding| {
            matches!(finding.fault, Fault::UnknownEnvironment | Fault::UnknownValue)
        };
        let has_cause = found.iter().flatten().any(|finding| !matches!(finding.fault, Fault::Hole));
        let is_explained = has_cause
            && nodes.iter().zip(&unread).any(|(node, unread)| node.is_some() && unread.is_some());
        let mut findings = vec![];
        for (index, (entry, found)) in tree.entries.iter().zip(found).enumerate() {
            let unread = unread[index].take().map(|finding| *finding);
            // Its answer was taken for `?` because it could not be read.
            let found =
                found.filter(|finding| unread.is_none() || !matches!(finding.fault, Fault::Hole));
            let mut own: Vec<Finding> = found.into_iter().collect();
            if own.is_empty()
                || unread.as_ref().is_some_and(|unread| {
                    matches!(unread.fault, Fault::Expected(_) | Fault::RepeatedBinding)
                })
            {
                own = unread.into_iter().collect();
            }
            if let (true, Some(node)) = (own.is_empty(), &nodes[index]) {
                for &(fact, position) in &entry.conditions {
                    self.scope.position.set(position);
                    own.extend(
                        self.condition(fact, node, &nodes)
                            .err()
                            .map(|finding| Finding { node: node.span, ..*finding }),
                    );
                }
            }
            own.retain(|finding| !(is_explained && is_unnamed(finding)));
            findings.push(own);
        }
        Checked { nodes, findings }
    }

    /// A node whose answer cannot be read has `?` for it.
    fn read(&mut self, tree: &Tree) -> (Vec<Option<Node<S>>>, Vec<Unread>) {
        let mut nodes: Vec<Option<Node<S>>> = tree.entries.iter().map(|_| None).collect();
        let mut unread: Vec<Unread> = tree.entries.iter().map(|_| None).collect();
        if let Entry { node: Some(root), position, .. } = tree.entries[0] {
            self.scope.position.set(position);
            self.scope.undefined.set(Undefined::Any);
            let question = self.system.read_question(root, self.scope);
            self.scope.undefined.set(Undefined::Refused);
            match question {
                Ok(question) => nodes[0] = Some(Node::new(question, root, &tree.entries[0])),
                Err(finding) => unread[0] = Some(finding),
            }
        }
        let mut pending = tree.post_order();
        pending.retain(|&index| tree.entries[index].node.is_some() && unread[index].is_none());
        let mut is_stuck = false;
        for _ in 0..MOST_PASSES {
            let before = pending.len();
            let mut may_evaluate = is_stuck;
            pending.retain(|&index| {
                unread[index] = self.read_node(index, tree, &mut nodes, may_evaluate).err();
                may_evaluate &= unread[index].is_some();
                unread[index].is_some()
            });
            if pending.is_empty() || is_stuck && pending.len() == before {
                break;
            }
            is_stuck = pending.len() == before;
        }
        for index in 0..nodes.len() {
            let has_unreadable_premise =
                tree.entries[index].premises.iter().any(|&premise| nodes[premise].is_none());
            nodes[index]
                .iter_mut()
                .for_each(|node| node.has_unreadable_premise = has_unreadable_premise);
        }
        (nodes, unread)
    }

    /// A result's name gets its meaning from the node's rule, or if that has failed and it `may_evaluate`, by running.
    fn read_node(
        &mut self,
        index: usize,
        tree: &Tree,
        nodes: &mut [Option<Node<S>>],
        may_evaluate: bool,
    ) -> Read<()> {
        let entry = &tree.entries[index];
        let Some(written) = entry.node else { return Ok(()) };
        self.scope.position.set(entry.position);
        if nodes[index].is_none() {
            nodes[index] =
                Some(Node::new(self.system.read_question(written, self.scope)?, written, entry));
        }
        let mut answer = self.system.read_answer(written, self.scope);
        if let (Err(finding), Some(node)) = (&answer, &nodes[index])
            && matches!(finding.fault, Fault::UnknownEnvironment | Fault::UnknownValue)
        {
            let is_ready = node.premises.iter().all(|&premise| {
                nodes[premise].as_ref().is_some_and(|premise| premise.answer.is_some())
            });
            let right = match may_evaluate {
                true => self.system.evaluate(&node.question).ok(),
                false if is_ready => {
                    let mut checker = Checker { nodes, system: self.system, rules: self.rules };
                    checker.node(node, &node.question, &[]).err().and_then(|wrong| wrong.answer)
                }
                false => None,
            };
            let name_by = |right: &Option<S::Answer>, system: &S| {
                right.iter().for_each(|right| S::name_results(written, right, self.scope));
                system.read_answer(written, self.scope)
            };
            answer = name_by(&right, self.system);
            // Where the node does not go along with a slip in a premise, its names should not either.
            let disagrees = matches!((&answer, &right), (Ok(Some(written)), Some(right)) if self.system.compare_answers(written, right).is_some());
            if disagrees && let Ok(truth) = self.system.evaluate(&node.question) {
                self.scope.settle_results(false);
                answer = name_by(&Some(truth), self.system);
            }
            self.scope.settle_results(true);
        }
        let answer = answer?;
        nodes[index].iter_mut().for_each(|node| node.answer.clone_from(&answer));
        Ok(())
    }

    fn condition(&mut self, fact: &Fact, node: &Node<S>, nodes: &[Option<Node<S>>]) -> Read<()> {
        let fault = match (self.system.read_fact(fact, self.scope)?, &fact.kind) {
            (Some(question), _) => match self.system.facts().decide(&question) {
                Ok(true) => return Ok(()),
                Ok(false) => Fault::UntrueCondition { instead: question.opposite_in_words() },
                Err(lack) => Fault::NoAnswer(Cause::Unknown(lack.needed())),
            },
            (None, FactKind::Words(words))
                if (Checker { nodes, system: self.system, rules: self.rules })
                    .says(node, words) =>
            {
                return Ok(());
            }
            (None, _) => Fault::Expected("a premise, or a side condition that holds here"),
        };
        Err(Finding::unreadable(fault, fact.span))
    }
}

impl<S: System> Node<S> {
    fn new(question: S::Question, written: &notation::Node, entry: &Entry) -> Node<S> {
        Node {
            question,
            answer: None,
            by: written.by,
            premises: entry.premises.clone(),
            has_unreadable_premise: false,
            span: written.span,
        }
    }
}
