//! Gives one tree its meaning, working out the results that it only names, and has its nodes checked.

use super::blame::{Checker, Judged, Reason};
use crate::document::{Node, Tree};
use crate::names::Setting;
use crate::{Fault, Finding, Language, NamesOf, Read};
use impcore_derivation::Rule;

/// A premise that stands before the one whose result it needs is read on a later pass.
const MOST_PASSES: usize = 200;

pub(super) struct CheckedTree<L: Language> {
    /// A node whose answer has no meaning has `?` for it.
    pub nodes: Vec<Option<Judged<L>>>,
    pub reasons: Vec<Reason>,
    pub findings: Vec<Vec<Finding<L::Error>>>,
    /// Whether a slip that is reported elsewhere may have left a name without its meaning.
    pub lacks_names: bool,
}

struct Reader<'r, 'a, L: Language> {
    language: &'r mut L,
    names: &'r NamesOf<'a, L>,
    rules: &'r [&'static Rule],
    tree: &'r Tree<L::Judgment, L::Fact>,
    nodes: Vec<Option<Judged<L>>>,
    /// Why each node could not be read whole.
    unread: Vec<Option<Box<Finding<L::Error>>>>,
}

pub(super) fn check<L: Language>(
    language: &mut L,
    names: &NamesOf<L>,
    rules: &[&'static Rule],
    tree: &Tree<L::Judgment, L::Fact>,
) -> CheckedTree<L> {
    let nodes = tree.nodes.iter().map(|_| None).collect();
    let unread = tree.nodes.iter().map(|_| None).collect();
    let mut reader = Reader { language, names, rules, tree, nodes, unread };
    reader.read();
    let Reader { language, nodes, unread, .. } = reader;
    let outcomes = Checker { nodes: &nodes, language, rules }.check();
    // A name is left without a meaning when the step that should give it one is wrong, which is then the only fault.
    let has_wrong_step = outcomes
        .iter()
        .any(|one| one.as_ref().is_err_and(|wrong| !matches!(wrong.fault, Fault::Hole)));
    let has_unread_answer =
        nodes.iter().zip(&unread).any(|(node, unread)| node.is_some() && unread.is_some());
    let has_syntax_error = tree.nodes.iter().any(|node| node.judgment.is_none() || node.is_mended);
    let lacks_names = has_syntax_error || has_wrong_step && has_unread_answer;
    let mut checked = CheckedTree { nodes, reasons: vec![], findings: vec![], lacks_names };
    for (node, (outcome, unread)) in tree.nodes.iter().zip(outcomes.into_iter().zip(unread)) {
        let outcome = first_of(outcome, unread);
        checked.reasons.push(*outcome.as_ref().unwrap_or(&Reason::Unchecked));
        let is_news = |finding: &Finding<_>| {
            !(lacks_names && finding.is_of_unknown_name() || rests_on_mending(finding, node, tree))
        };
        checked
            .findings
            .push(outcome.err().map(|finding| *finding).into_iter().filter(is_news).collect());
    }
    checked
}

/// Of what checking a node found and what reading it found, the one to report.
fn first_of<E>(checked: Read<Reason, E>, unread: Option<Box<Finding<E>>>) -> Read<Reason, E> {
    let Some(unread) = unread else { return checked };
    let is_misspelt = matches!(unread.fault, Fault::Expected(_) | Fault::RepeatedBinding);
    match checked {
        // Its answer was taken for `?` only because it could not be read.
        Err(finding) if !is_misspelt && !matches!(finding.fault, Fault::Hole) => Err(finding),
        _ => Err(unread),
    }
}

/// A mended line has had its message, and the mending may be a wrong guess.
fn rests_on_mending<J, F, E>(finding: &Finding<E>, node: &Node<J, F>, tree: &Tree<J, F>) -> bool {
    let mut mended =
        node.premises.iter().map(|&premise| &tree.nodes[premise]).filter(|one| one.is_mended);
    node.is_mended || mended.any(|premise| premise.span.range().contains(&finding.span.start()))
}

impl<L: Language> CheckedTree<L> {
    pub(super) fn is_right(&self) -> bool {
        !self.lacks_names && self.findings.iter().all(Vec::is_empty)
    }
}

impl<L: Language> Reader<'_, '_, L> {
    fn read(&mut self) {
        let tree = self.tree;
        if tree.conclusion().is_none() {
            self.names.take_usual_as_unknown();
        }
        self.unread[0] = self.read_question(0, Setting::Question).err();
        let mut pending = tree.post_order();
        pending
            .retain(|&index| tree.nodes[index].judgment.is_some() && self.unread[index].is_none());
        let mut is_stuck = false;
        for _ in 0..MOST_PASSES {
            let before = pending.len();
            let mut may_evaluate = is_stuck;
            pending.retain(|&index| {
                self.unread[index] = self.read_node(index, may_evaluate).err();
                may_evaluate &= self.unread[index].is_some();
                self.unread[index].is_some()
            });
            if pending.is_empty() || is_stuck && pending.len() == before {
                break;
            }
            is_stuck = pending.len() == before;
        }
    }

    fn read_question(&mut self, index: usize, setting: Setting) -> Read<(), L::Error> {
        let Node { judgment, by, premises, span, position, .. } = &self.tree.nodes[index];
        let (Some(judgment), None) = (judgment, &self.nodes[index]) else { return Ok(()) };
        let read = || self.language.read_question(&judgment.syntax, self.names);
        let question = self.names.at(*position, setting, read)?;
        self.nodes[index] = Some(Judged {
            question,
            answer: None,
            by: *by,
            premises: premises.clone(),
            span: *span,
        });
        Ok(())
    }

    fn read_node(&mut self, index: usize, may_evaluate: bool) -> Read<(), L::Error> {
        self.read_question(index, Setting::Inference)?;
        let position = self.tree.nodes[index].position;
        let answer = self
            .names
            .at(position, Setting::Inference, || self.read_answer(index, may_evaluate))?;
        if let Some(node) = &mut self.nodes[index] {
            node.answer = answer;
        }
        Ok(())
    }

    /// A result's name gets its meaning from the node's rule, or if that has failed and it `may_evaluate`, by running.
    fn read_answer(
        &mut self,
        index: usize,
        may_evaluate: bool,
    ) -> Read<Option<L::Answer>, L::Error> {
        let (Some(written), Some(node)) = (&self.tree.nodes[index].judgment, &self.nodes[index])
        else {
            return Ok(None);
        };
        let (written, names) = (&written.syntax, self.names);
        let unnamed = match self.language.read_answer(written, names) {
            Err(finding) if finding.is_of_unknown_name() => finding,
            answer => return answer,
        };
        let has_answer =
            |&one: &usize| self.nodes[one].as_ref().is_some_and(|one| one.answer.is_some());
        let right = if may_evaluate {
            self.language.evaluate(&node.question, None).ok()
        } else if node.premises.iter().all(has_answer) {
            let mut checker =
                Checker { nodes: &self.nodes, language: self.language, rules: self.rules };
            checker.node(node, &node.question, &[]).err().and_then(|wrong| wrong.answer)
        } else {
            None
        };
        let Some(right) = right else { return Err(unnamed) };
        self.language.name_results(written, &right, names);
        let mut answer = self.language.read_answer(written, names);
        // Where the node does not go along with a slip in a premise, its names should not either.
        if let Ok(Some(own)) = &answer
            && self.language.compare_answers(own, &right).is_some()
            && let Ok(truth) = self.language.evaluate(&node.question, None)
        {
            names.forget_newest_results();
            self.language.name_results(written, &truth, names);
            answer = self.language.read_answer(written, names);
        }
        names.keep_newest_results();
        answer
    }
}
