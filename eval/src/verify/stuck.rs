//! `⟨e, ξ, φ, ρ⟩ ⇓ ? by Stuck` claims that there is no derivation, as a proof by cases may have to.

use super::file::File;
use super::outline::Tree;
use super::scope::Undefined;
use super::written::Read;
use super::{Fault, Finding, System};
use impcore_ast::notation::{By, Node};

const STUCK: &str = "stuck";

impl<'a, S: System> File<'a, S> {
    /// It must stand alone, since it can be no premise, and no answer to a goal.
    pub(super) fn said_to_be_stuck(&self, tree: &Tree<'a>) -> Option<&'a Node> {
        let ([entry], None, []) = (&tree.entries[..], &self.goal, &tree.wheres[..]) else {
            return None;
        };
        let is_said = matches!(entry.node?.by?, By::Rule(name) if name.name.text().eq_ignore_ascii_case(STUCK));
        entry.node.filter(|_| {
            is_said
                && entry.conditions.is_empty()
                && !self.rules.iter().any(|rule| rule.is_called(STUCK))
        })
    }

    pub(super) fn stuck(&mut self, node: &Node, position: usize) -> Read<()> {
        self.scope.position.set(position);
        self.scope.undefined.set(Undefined::Any);
        let question = self.system.read_question(node, &self.scope);
        self.scope.undefined.set(Undefined::Refused);
        let question = question?;
        if self.system.read_answer(node, &self.scope)?.is_some() {
            return Err(Finding::expected("`?` for the result of what is stuck", node.span));
        }
        let fault = match self.system.evaluate(&question) {
            Err(cause) if cause.is_certain() => return Ok(()),
            Err(cause) => Fault::NoAnswer(cause),
            Ok(_) => Fault::NotStuck,
        };
        Err(Finding::unreadable(fault, node.span))
    }
}
